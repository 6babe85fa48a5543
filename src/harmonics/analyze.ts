import { columnX, type Grid, rowY } from "../data/grid.ts";
import {
  type Coefficients,
  coefficientCount,
  coefficientIndex,
  MAX_DEGREE,
  type SurfaceModel,
} from "../data/harmonic-model.ts";
import type { Engine } from "../engine/engine.ts";
import { InputError } from "../numerics/errors.ts";
import { fejerRule, type SphereRule } from "../numerics/sphere-quadrature.ts";
import { subtask, type Task } from "../numerics/task.ts";
import { sumAlongMeridian, toDoubleFourier } from "./double-fourier.ts";
import { type GlobalLayout, type GlobalNodes, globalLayout } from "./global-layout.ts";
import { analyzeParallels, type OrderSpectra } from "./order-spectra.ts";

export interface AnalysisOptions extends Task {
  readonly maxDegree: number;
  /** Of the model. */
  readonly name?: string;
  /** Of the grid's values. */
  readonly unit?: string;
  /** @internal The grid's latitudes are geodetic on an ellipsoid this flat, and the model's geocentric. */
  readonly flattening?: number;
}

/** Evenly spaced rows, or Gauss's, whose `latitudes` are then given in degrees from south to north. */
export type GlobalGrid = Grid & GlobalNodes;

/** Undefined unless the grid is global. */
export function highestAnalysisDegree(nodes: GlobalNodes): number | undefined {
  const layout = globalLayout(nodes);
  return layout && Math.min(MAX_DEGREE, layout.highestDegree);
}

function checkedLayout(grid: GlobalGrid, maxDegree: number): GlobalLayout {
  const layout = globalLayout(grid);
  if (!layout) {
    const [east, north] = [columnX(grid, grid.columns - 1), rowY(grid, grid.rows - 1)];
    throw new InputError(
      `Analysis needs a global grid in degrees, with even or Gauss latitudes. This one covers ${grid.west}/${east}/${grid.south}/${north} ` +
        `in steps of ${grid.stepX} and ${grid.stepY}.`,
    );
  }
  const highest = Math.min(MAX_DEGREE, layout.highestDegree);
  if (!Number.isInteger(maxDegree) || maxDegree < 0 || maxDegree > highest) {
    throw new InputError(
      `A grid of ${grid.columns} × ${grid.rows} nodes determines degrees 0 to ${highest}, not ${maxDegree}.`,
    );
  }
  const gap = grid.values.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) {
    const place = `longitude ${columnX(grid, gap % grid.columns)}, latitude ${rowY(grid, Math.floor(gap / grid.columns))}`;
    throw new InputError(`The grid has no value at ${place}. Fill its gaps before the analysis.`);
  }
  return layout;
}

/** A pole has order 0 alone. Its missing value is the one that leaves the shortest wave, which no degree has, at zero. */
function fillPole({ rows, values }: OrderSpectra, pole: number): void {
  let alternating = 0;
  for (let row = 0; row < rows; row++)
    alternating += ((row % 2 ? -1 : 1) * values[row]) / (row === 0 || row === rows - 1 ? 2 : 1);
  values[pole] = (pole % 2 ? 2 : -2) * alternating;
}

/** The orders on the grid's own rows, from north to south. */
async function gridSpectra(
  engine: Engine,
  grid: Grid,
  { kind, columns }: GlobalLayout,
  maxOrder: number,
  task: Task,
): Promise<OrderSpectra> {
  const fromNorth = Array.from({ length: grid.rows }, (_, i) =>
    grid.values.subarray((grid.rows - 1 - i) * grid.columns),
  );
  const missing = { "north pole": grid.rows, "south pole": 0 }[kind as string];
  if (missing !== undefined) fromNorth.splice(missing, 0, new Float64Array(columns));
  const parallels = {
    west: grid.west,
    columns,
    rows: fromNorth.length,
    row: (i: number): Float64Array => fromNorth[i],
  };
  const spectra = await analyzeParallels(engine, parallels, maxOrder, task);
  if (missing !== undefined) fillPole(spectra, missing);
  return spectra;
}

/**
 * A rule on an even grid's own rows is exact only to half the degree that they determine. So their double Fourier
 * series is summed on rows enough for an exact rule.
 */
async function refine(
  engine: Engine,
  spectra: OrderSpectra,
  hasPoles: boolean,
  flattening: number,
  task: Task,
): Promise<[OrderSpectra, SphereRule]> {
  const fourier = await toDoubleFourier(engine, spectra, hasPoles, subtask(task, 0, 2));
  // In geodetic latitude the harmonics' waves are a little shorter.
  const margin = flattening > 0 ? 8 + 3 * flattening * spectra.maxOrder : 0;
  const half = Math.ceil((fourier.maxWave + spectra.maxOrder + 1 + margin) / 2);
  const colatitudes = { first: 45 / half, step: 90 / half, count: 2 * half };
  return [await sumAlongMeridian(engine, fourier, colatitudes, subtask(task, 1, 2)), fejerRule(half)];
}

/** The same rings at their geocentric latitudes, with the areas that they stand for there. */
function geocentricRule({ sinLatitude, cosLatitude, weights }: SphereRule, flattening: number): SphereRule {
  const squeeze = (1 - flattening) ** 2;
  const lengths = sinLatitude.map((sin, ring) => Math.hypot(squeeze * sin, cosLatitude[ring]));
  return {
    sinLatitude: sinLatitude.map((sin, ring) => (squeeze * sin) / lengths[ring]),
    cosLatitude: cosLatitude.map((cos, ring) => cos / lengths[ring]),
    weights: weights.map((weight, ring) => (weight * squeeze) / lengths[ring] ** 3),
  };
}

/** The coefficients, from orders on a rule's rings, north to south. */
export async function integrateRings(
  engine: Engine,
  { maxOrder: maxDegree, rows, values }: OrderSpectra,
  rule: SphereRule,
  task: Task,
): Promise<Coefficients> {
  const ringCount = rule.weights.length;
  const lumped = new Float64Array(4 * ringCount * (maxDegree + 1));
  for (let order = 0, to = 0; order <= maxDegree; order++) {
    for (let ring = 0; ring < ringCount; ring++) {
      // cos² and sin² of mλ have the mean ½.
      const weight = rule.weights[ring] / (order === 0 ? 1 : 2);
      const north = 2 * rows * order + ringCount - 1 - ring;
      const south = 2 * rows * order + rows - ringCount + ring;
      lumped[to++] = weight * values[north];
      lumped[to++] = weight * values[north + rows];
      lumped[to++] = weight * values[south];
      lumped[to++] = weight * values[south + rows];
    }
  }
  const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree)));
  const onOrder = (order: number, pairs: ArrayLike<number>, offset: number): void => {
    for (let degree = order, to = coefficientIndex(order, order); degree <= maxDegree; to += ++degree) {
      c[to] = pairs[offset++];
      s[to] = order === 0 ? 0 : pairs[offset];
      offset++;
    }
  };
  await engine.projectHarmonics({ maxDegree, rings: rule, lumped, onOrder }, task);
  return { maxDegree, c, s };
}

/**
 * The 4π-normalised coefficients of a global grid, whose latitudes are taken as those of a sphere.
 * They are exact if the field has no degree beyond what the grid determines.
 *
 * @throws InputError where the grid is not global, has gaps, or is too coarse for the degree
 */
export async function analyze(
  engine: Engine,
  grid: GlobalGrid,
  options: AnalysisOptions,
): Promise<{ model: SurfaceModel; warnings: string[] }> {
  const { maxDegree, name = "analysed grid", unit, flattening = 0 } = options;
  const layout = checkedLayout(grid, maxDegree);
  const own = await gridSpectra(engine, grid, layout, maxDegree, subtask(options, 0, 3));
  const [spectra, rule] = layout.gauss
    ? [own, layout.gauss]
    : await refine(engine, own, layout.kind !== "centres", flattening, subtask(options, 1, 3));
  const rings = flattening > 0 ? geocentricRule(rule, flattening) : rule;
  const coefficients = await integrateRings(engine, spectra, rings, subtask(options, 2, 3));
  const warnings =
    engine.backend === "gpu" ? ["Analysed in f32: each coefficient is good to about 1e-7 of the grid's RMS."] : [];
  return { model: { kind: "surface", name, unit, ...coefficients }, warnings };
}
