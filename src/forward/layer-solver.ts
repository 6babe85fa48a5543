import type { FieldResult } from "../data/field.ts";
import type { GridNodes } from "../data/grid.ts";
import { cellValue, type Layer } from "../data/layer.ts";
import type { Engine } from "../engine/engine.ts";
import type { Convolution, ConvolutionPlan, RowRange } from "../engine/jobs.ts";
import { InputError } from "../numerics/errors.ts";
import { COMPONENT } from "../numerics/rectangle-field.ts";
import type { Task } from "../numerics/task.ts";
import { bandGain, type Wavelengths } from "./band-filter.ts";
import { type DepthBasis, planDepthBasis } from "./depth-basis.ts";
import { EdgeContinuation, MARGIN, withMargin } from "./edge-continuation.ts";
import { describeFields, G_Z } from "./fields.ts";
import { type HeightRange, inspectStack } from "./layer-columns.ts";
import { planLayerConvolution } from "./layer-kernels.ts";
import { LayerWeights } from "./layer-weights.ts";

export interface LayerGeometry {
  /** The cells' centres, which are also the stations; m. */
  readonly cells: GridNodes;
  /** Of the stations, m. */
  readonly height: number;
  readonly continueEdges?: boolean;
  readonly wavelengths?: Wavelengths;
}

/** What lasts as long as the layers stay within `range`. */
interface Prepared {
  readonly range: HeightRange;
  readonly basis: DepthBasis;
  readonly plan: ConvolutionPlan;
  readonly convolution: Convolution;
  readonly weights: LayerWeights;
  readonly continuation?: EdgeContinuation;
  /** Rows that the convolution has not yet received, as after a cancelled call. */
  unsent?: RowRange;
  /** The GPU's largest error over the peak, from one comparison with f64. */
  relativeError?: number;
}

/** This bound on the depth series is cautious: errors come out some ten times smaller. */
const TOLERANCE = 1e-5;

/** Adds the surfaces that bound no mass yet, such as a flat Moho, which are the likeliest to be dragged. */
function withFlatSurfaces(range: HeightRange, layers: readonly Layer[]): HeightRange {
  const levels = layers.flatMap(({ top, bottom }) => [cellValue(top, 0), cellValue(bottom, 0)]).filter(Number.isFinite);
  return { lowest: Math.min(range.lowest, ...levels), highest: Math.max(range.highest, ...levels) };
}

/** Room to drag in before new kernels are needed: half the distance to the stations, and as far again beyond. */
export function roomToDrag(needed: HeightRange, layers: readonly Layer[], height: number): HeightRange {
  const { lowest, highest } = withFlatSurfaces(needed, layers);
  const moved = (level: number, isFarSide: boolean): number => height + (level - height) * (isFarSide ? 2 : 0.5);
  return { lowest: moved(lowest, lowest < height), highest: moved(highest, highest > height) };
}

function joinRows(a: RowRange | undefined, b: RowRange): RowRange {
  if (!a?.count) return b;
  if (!b.count) return a;
  const first = Math.min(a.first, b.first);
  return { first, count: Math.max(a.first + a.count, b.first + b.count) - first };
}

function peakOf(values: Float64Array): number {
  return values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
}

/** The downward attraction of layers that are being edited. Kernel spectra are kept, and an edit renews only its cells. */
export class LayerSolver {
  readonly #engine: Engine;
  readonly #geometry: LayerGeometry;
  #prepared?: Prepared;

  constructor(engine: Engine, geometry: LayerGeometry) {
    if (!Number.isFinite(geometry.height)) throw new InputError(`The height, ${geometry.height}, is not a number.`);
    this.#engine = engine;
    this.#geometry = geometry;
  }

  /** Calls must not overlap, and arrays once passed must not be changed. */
  async solve(layers: readonly Layer[], task: Task = {}): Promise<FieldResult> {
    task.signal?.throwIfAborted();
    const { cells, height } = this.#geometry;
    const range = inspectStack({ cells, layers });
    const values = range
      ? await this.#attraction(layers, range, task)
      : { values: new Float64Array(cells.columns * cells.rows) };
    const warnings = range && range.highest > height ? [`Some layers rise above the stations, at ${height} m.`] : [];
    return { fields: [{ name: G_Z.name, unit: G_Z.unit, ...values }], conventions: this.#conventions(), warnings };
  }

  dispose(): void {
    this.#prepared?.convolution.dispose();
    this.#prepared = undefined;
  }

  async #attraction(
    layers: readonly Layer[],
    range: HeightRange,
    task: Task,
  ): Promise<{ values: Float64Array; errorEstimate?: number }> {
    const prepared = this.#prepare(range, layers);
    const { basis, convolution, weights, continuation } = prepared;
    const edited = weights.update(layers);
    prepared.unsent = joinRows(prepared.unsent, continuation?.update(weights.values, edited) ?? edited);
    const sources = continuation?.sources ?? weights.values;
    const values = await convolution.apply(sources, prepared.unsent, task);
    prepared.unsent = undefined;
    const errorEstimate =
      this.#engine.backend === "gpu" ? await this.#estimateError(prepared, sources, values, task) : undefined;

    if (continuation && (this.#geometry.wavelengths?.longest ?? Infinity) === Infinity) {
      // A whole plane subtends 2π at any depth, so only the series' constant terms count.
      const massBelow = basis.series.reduce((sum, { side, firstTerm }) => sum + side * continuation.slab[firstTerm], 0);
      for (let i = 0; i < values.length; i++) values[i] -= 2 * Math.PI * G_Z.kernel[COMPONENT.gz] * massBelow;
    }
    return { values, errorEstimate };
  }

  /** An FFT's rounding error follows the size of its result, so one f64 run serves the edits that follow. */
  async #estimateError(prepared: Prepared, sources: Float64Array, values: Float64Array, task: Task): Promise<number> {
    const peak = peakOf(values);
    if (prepared.relativeError === undefined && peak > 0) {
      const twin = this.#engine.exact.createConvolution(prepared.plan);
      const exact = await twin.apply(sources, { first: 0, count: 0 }, task).finally(() => twin.dispose());
      prepared.relativeError = peakOf(exact.map((value, i) => value - values[i])) / peak;
    }
    return peak * (prepared.relativeError ?? 0);
  }

  #prepare(needed: HeightRange, layers: readonly Layer[]): Prepared {
    const held = this.#prepared;
    if (held && needed.lowest >= held.range.lowest && needed.highest <= held.range.highest) return held;
    this.dispose();
    const { cells, height, continueEdges, wavelengths = {} } = this.#geometry;
    const range = roomToDrag(needed, layers, height);
    const basis = planDepthBasis(range, height, Math.min(cells.stepX, cells.stepY) / 2, TOLERANCE);
    const unfiltered = planLayerConvolution(continueEdges ? withMargin(cells) : cells, cells, basis, G_Z.kernel);
    const plan = { ...unfiltered, gain: bandGain(unfiltered, cells.stepX, cells.stepY, wavelengths) };
    this.#prepared = {
      range,
      basis,
      plan,
      convolution: this.#engine.createConvolution(plan),
      weights: new LayerWeights(cells, basis),
      continuation: continueEdges ? new EdgeContinuation(cells, basis.terms) : undefined,
    };
    return this.#prepared;
  }

  #conventions(): Record<string, string> {
    const { height, continueEdges, wavelengths: { shortest, longest = Infinity } = {} } = this.#geometry;
    const kilometres = (metres: number): string => `${Number((metres / 1000).toPrecision(4))} km`;
    const limits = [shortest && `from ${kilometres(shortest)}`, longest < Infinity && `up to ${kilometres(longest)}`];
    return {
      ...describeFields([G_Z]),
      height: `${height} m`,
      edges: continueEdges
        ? `continued outward by ${100 * MARGIN}% of the region, then as a slab of the mean edge column`
        : "the layers end at the region's edge",
      wavelengths: limits.filter(Boolean).join(" ") || "all",
      engine: this.#engine.label,
    };
  }
}
