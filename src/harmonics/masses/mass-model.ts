/** From the weights of a radial series, term by term, to the coefficients of a potential. */
import type { GridNodes } from "../../data/grid.ts";
import { type Coefficients, coefficientCount, type HarmonicModel, MAX_DEGREE } from "../../data/harmonic-model.ts";
import type { Engine } from "../../engine/engine.ts";
import { G } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { type HeightSpan, RadialSeries } from "./radial-series.ts";

export interface MassModelSettings {
  readonly maxDegree: number;
  /** Of the sphere that heights count from, and of the model; m. */
  readonly radius: number;
  /** Of the body, m³/s². C̄00 is the sources' mass over the body's. */
  readonly gm: number;
  readonly name?: string;
  /** Of the radial series: 1e-13 in f64 and 1e-8 in f32 by default. A larger one needs fewer terms. */
  readonly tolerance?: number;
}

/** Columns of rock on a grid. */
export interface Columns {
  readonly nodes: GridNodes;
  readonly series: RadialSeries;
  /** The weights of the terms from `first` up to `end`. */
  weigh(first: number, end: number): Float64Array[];
  /** The 4π-normalised coefficients of one term's weights. */
  expand(weights: Float64Array, term: number, task: Task): Promise<Coefficients>;
}

const BATCH_BYTES = 256e6;
const MOST_BYTES_A_TERM = 2.5e9;
/** Of the largest power of r/R, which must stay far from overflow. */
const LARGEST_LOGARITHM = 200;

/** Weights, their orders, and the tables on the way to the coefficients. */
function bytesATerm({ columns, rows }: GridNodes, maxDegree: number): number {
  return 8 * (rows * (columns + 2 * (maxDegree + 1)) + 7 * (maxDegree + 1) ** 2);
}

export function checkMassModel({ maxDegree, radius, gm }: MassModelSettings, nodes: GridNodes): void {
  if (!Number.isInteger(maxDegree) || maxDegree < 0 || maxDegree > MAX_DEGREE) {
    throw new InputError(`The degree is ${maxDegree}, but must be a whole number from 0 to ${MAX_DEGREE}.`);
  }
  for (const [name, value] of Object.entries({ "The radius": radius, GM: gm })) {
    if (!(value > 0 && value < Infinity)) throw new InputError(`${name} is ${value}, but must be a positive number.`);
  }
  const bytes = bytesATerm(nodes, maxDegree);
  if (bytes > MOST_BYTES_A_TERM) {
    throw new InputError(
      `Degree ${maxDegree} of ${nodes.columns} × ${nodes.rows} cells needs ${(bytes / 1e9).toFixed(1)} GB. Choose a lower degree, or larger cells.`,
    );
  }
}

export function radialSeriesFor(engine: Engine, span: HeightSpan, settings: MassModelSettings): RadialSeries {
  const { maxDegree, radius, tolerance = engine.backend === "gpu" ? 1e-8 : 1e-13 } = settings;
  if (maxDegree * Math.log1p(span.highest / radius) > LARGEST_LOGARITHM) {
    throw new InputError(
      `The masses rise some ${span.highest} m above the sphere, too far for degree ${maxDegree}. Give heights, not radii.`,
    );
  }
  return new RadialSeries(span, radius, maxDegree, tolerance);
}

/** @param addColumns - adds one cell's weights, which start at 0 */
export function weighCells(
  count: number,
  first: number,
  end: number,
  addColumns: (weights: Float64Array, cell: number) => void,
): Float64Array[] {
  const weights = Array.from({ length: end - first }, () => new Float64Array(count));
  const column = new Float64Array(end);
  for (let cell = 0; cell < count; cell++) {
    addColumns(column, cell);
    for (let k = first; k < end; k++) {
      weights[k - first][cell] = column[k];
      column[k] = 0;
    }
  }
  return weights;
}

/** Without columns there is no mass. */
export async function massModel(
  columns: Columns | undefined,
  { maxDegree, radius, gm, name = "layers" }: MassModelSettings,
  { signal, onProgress }: Task,
): Promise<HarmonicModel> {
  const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree)));
  const model = { kind: "gravity", name, maxDegree, radius, gm, c, s } as const;
  if (!columns) return model;
  const terms = columns.series.factors.length;
  const batch = Math.max(1, Math.floor(BATCH_BYTES / bytesATerm(columns.nodes, maxDegree)));
  let finished = 0;
  for (let first = 0; first < terms; first += batch) {
    signal?.throwIfAborted();
    const running = columns.weigh(first, Math.min(terms, first + batch)).map(async (weights, k) => {
      const means = await columns.expand(weights, first + k, { signal });
      onProgress?.(++finished / terms);
      return means;
    });
    // After a failure no term may still be writing to what its owner keeps.
    await Promise.allSettled(running);
    for (const [k, means] of (await Promise.all(running)).entries()) {
      columns.series.addTerm([c, s], first + k, [means.c, means.s], (4 * Math.PI * G * radius ** 2) / gm);
    }
  }
  return model;
}
