/** Turns grids and series into the tables that the quadrature interpolates. */
import type { SphereFunction } from "../../../data/closed-shapes.ts";
import type { Grid } from "../../../data/grid.ts";
import { type Coefficients, coefficientCount, coefficientIndex } from "../../../data/harmonic-model.ts";
import type { Engine } from "../../../engine/engine.ts";
import { type HarmonicJob, HOST_ZONAL_DEGREE } from "../../../engine/jobs.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { InputError } from "../../../numerics/errors.ts";
import { legendreColumn } from "../../../numerics/legendre.ts";
import { type SphereTable, stencil, type Tabulated } from "../../../numerics/sphere-table.ts";
import type { Task } from "../../../numerics/task.ts";

const GRID_POINTS = 4;
const SERIES_POINTS = 8;
/** Nodes to a series' shortest wave. Interpolation then errs by 2e-4 of that wave, and by 7e-7 of one twice as long. */
const NODES_PER_WAVE = 8;
const MOST_COLUMNS = 5760;
const HIGHEST_DEGREE = MOST_COLUMNS / 4;
/** Share of a step by which a grid's limits may be off: programs round their headers. */
const MISMATCH = 0.01;

const tables = new WeakMap<object, SphereTable>();

/** @param grid - with `columns` nodes to a turn, and rows that end on the poles or half a step before them */
function padAtPoles(grid: Grid, columns: number, points: number, detail: number): SphereTable {
  const hasPoles = grid.south < -90 + grid.stepY / 4;
  const [extra, stepY] = [points / 2 + 1, Math.PI / (hasPoles ? grid.rows - 1 : grid.rows)];
  const values = new Float64Array(columns * (grid.rows + 2 * extra));
  const weights = new Float64Array(points);
  const opposite = stencil(columns / 2, points, weights, 0) + columns;
  for (let row = -extra; row < grid.rows + extra; row++) {
    const to = columns * (row + extra);
    if (row >= 0 && row < grid.rows) {
      values.set(grid.values.subarray(grid.columns * row, grid.columns * row + columns), to);
      continue;
    }
    const mirrored = row < 0 ? -row - Number(!hasPoles) : 2 * grid.rows - 1 - Number(hasPoles) - row;
    for (let column = 0; column < columns; column++) {
      for (let k = 0; k < points; k++) {
        values[to + column] += weights[k] * grid.values[grid.columns * mirrored + ((column + opposite + k) % columns)];
      }
    }
  }
  const south = -Math.PI / 2 + stepY * ((hasPoles ? 0 : 0.5) - extra);
  return { west: grid.west * RADIANS_PER_DEGREE, south, stepY, columns, values, points, detail };
}

function tabulateGrid(grid: Grid, name: string): SphereTable {
  const { west, south, stepX, stepY, rows, values } = grid;
  const [columns, north] = [Math.round(360 / stepX), south + (rows - 1) * stepY];
  const isNear = (a: number, b: number, step: number): boolean => Math.abs(a - b) <= MISMATCH * step;
  const isGlobal =
    isNear(columns * stepX, 360, stepX) &&
    grid.columns >= columns &&
    [90, 90 - stepY / 2].some((limit) => isNear(-south, limit, stepY) && isNear(north, limit, stepY));
  if (!isGlobal || Math.min(columns, rows) < GRID_POINTS || values.length !== grid.columns * rows) {
    const extent = [west, west + (grid.columns - 1) * stepX, south, north].map((limit) => Number(limit.toFixed(6)));
    throw new InputError(
      `${name} is a grid of ${grid.columns} × ${rows} nodes over ${extent.join("/")}. It must cover the globe in degrees, with rows on the poles or half a step from them.`,
    );
  }
  const gap = values.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) {
    const place = `longitude ${west + (gap % grid.columns) * stepX}, latitude ${south + Math.floor(gap / grid.columns) * stepY}`;
    throw new InputError(`${name} has no value at ${place}. Fill the grid's gaps.`);
  }
  return padAtPoles(grid, columns, GRID_POINTS, (Math.min(stepX, stepY) * RADIANS_PER_DEGREE) / 2);
}

async function tabulateSeries(engine: Engine, series: Coefficients, name: string, task: Task): Promise<SphereTable> {
  const { maxDegree, c, s } = series;
  if (maxDegree > HIGHEST_DEGREE) {
    throw new InputError(`${name} is of degree ${maxDegree}, and the limit is ${HIGHEST_DEGREE}. Cut the series.`);
  }
  if (![c, s].every((part) => part.length >= coefficientCount(maxDegree) && part.every(Number.isFinite))) {
    throw new InputError(`${name} needs ${coefficientCount(maxDegree)} finite coefficients in both c and s.`);
  }
  const columns = Math.min(MOST_COLUMNS, 720 * Math.max(1, Math.ceil((NODES_PER_WAVE * maxDegree) / 720)));
  const [half, step] = [columns / 4, 360 / columns];
  const latitudes = new Float64Array(half).map((_, ring) => (ring + 0.5) * step * RADIANS_PER_DEGREE);
  const values = new Float64Array(2 * half * columns);
  const [zonalDegree, legendre] = [Math.min(maxDegree, HOST_ZONAL_DEGREE), new Float64Array(HOST_ZONAL_DEGREE + 1)];
  const job: HarmonicJob = {
    // A copy, since the engine is told to release it.
    series: { maxDegree, c: c.slice(), s },
    maxDegree,
    degreeWeights: [new Float64Array(maxDegree + 1).fill(1)],
    rings: {
      sinLatitude: latitudes.map(Math.sin),
      cosLatitude: latitudes.map(Math.cos),
      radiusRatio: new Float64Array(half).fill(1),
      rows: new Int32Array(2 * half).map((_, i) => (i % 2 ? half - 1 - (i >> 1) : half + (i >> 1))),
    },
    longitudes: { first: 0, step, count: columns },
    onRow(_sum, row, sums, offset): void {
      const latitude = (row + 0.5 - half) * step * RADIANS_PER_DEGREE;
      legendreColumn(0, zonalDegree, Math.sin(latitude), Math.cos(latitude), legendre);
      let zonal = 0;
      for (let degree = zonalDegree; degree >= 0; degree--) zonal += c[coefficientIndex(degree, 0)] * legendre[degree];
      for (let column = 0; column < columns; column++) values[row * columns + column] = zonal + sums[offset + column];
    },
  };
  await engine.exact.sumHarmonics(job, task).finally(() => engine.exact.release(job.series));
  const grid = { west: 0, south: step / 2 - 90, stepX: step, stepY: step, columns, rows: 2 * half, values };
  return padAtPoles(grid, columns, SERIES_POINTS, (2 * Math.PI) / (NODES_PER_WAVE * Math.max(1, maxDegree)));
}

/** @param name - for messages: "The top of layer 2" */
export async function tabulate(engine: Engine, f: SphereFunction, name: string, task: Task): Promise<Tabulated> {
  if (typeof f === "number" && Number.isFinite(f)) return f;
  if (!f || typeof f !== "object") throw new InputError(`${name} is ${f}, but must be a number, a grid or a series.`);
  const table = tables.get(f) ?? ("values" in f ? tabulateGrid(f, name) : await tabulateSeries(engine, f, name, task));
  tables.set(f, table);
  return table;
}
