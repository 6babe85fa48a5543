/** The exterior potential of layers of tesseroids, as spherical harmonics. */
import type { GridNodes } from "../data/grid.ts";
import { coefficientCount, type HarmonicModel, MAX_DEGREE } from "../data/harmonic-model.ts";
import { cellValue, type Layer, type LayerStack } from "../data/layer.ts";
import type { Engine } from "../engine/engine.ts";
import type { RowRange } from "../engine/jobs.ts";
import { G } from "../geodesy/units.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { integrateCells, integrateRows } from "./masses/cell-integrals.ts";
import { changedRows, checkCells, holdsMass, spanOfLayers } from "./masses/layer-span.ts";
import { type HeightSpan, RadialSeries } from "./masses/radial-series.ts";
import type { OrderSpectra } from "./order-spectra.ts";

export interface LayerHarmonicsSettings {
  readonly maxDegree: number;
  /** Of the sphere that heights count from, and of the model; m. */
  readonly radius: number;
  /** Of the body, m³/s². C̄00 is the layers' mass over the body's. */
  readonly gm: number;
  readonly name?: string;
  /** Of the radial series: 1e-13 in f64 and 1e-8 in f32 by default. A larger one needs fewer terms. */
  readonly tolerance?: number;
}

/** What lasts as long as the layers span the same heights. */
interface Prepared {
  readonly span: HeightSpan;
  readonly series: RadialSeries;
  /** Of each term's weights, where they fit in memory. */
  readonly spectra?: OrderSpectra[];
  /** The layers that those belong to. Absent while they are being renewed, and so after a cancelled call. */
  layers?: readonly Layer[];
}

const KEPT_BYTES = 256e6;
const BATCH_BYTES = 256e6;
const MOST_BYTES_A_TERM = 2.5e9;

function checkSettings({ maxDegree, radius, gm }: LayerHarmonicsSettings): void {
  if (!Number.isInteger(maxDegree) || maxDegree < 0 || maxDegree > MAX_DEGREE) {
    throw new InputError(`The degree is ${maxDegree}, but must be a whole number from 0 to ${MAX_DEGREE}.`);
  }
  for (const [name, value] of Object.entries({ "The radius": radius, GM: gm })) {
    if (!(value > 0 && value < Infinity)) throw new InputError(`${name} is ${value}, but must be a positive number.`);
  }
}

/** The potential of layers that are being edited. An edit renews the weights of its own rows only. */
export class LayerHarmonics {
  readonly #engine: Engine;
  readonly #cells: GridNodes;
  readonly #settings: LayerHarmonicsSettings;
  /** Of work space: weights, spectra, and four tables on the way to the coefficients. */
  readonly #bytesATerm: number;
  #prepared?: Prepared;

  /** @param settings - `cells` are their centres, in degrees. Those that reach past a pole end there. */
  constructor(engine: Engine, { cells, ...settings }: LayerHarmonicsSettings & { readonly cells: GridNodes }) {
    checkSettings(settings);
    checkCells(cells);
    const waves = settings.maxDegree + 1;
    this.#bytesATerm = 8 * (cells.rows * (cells.columns + 2 * waves) + 7 * waves * waves);
    if (this.#bytesATerm > MOST_BYTES_A_TERM) {
      throw new InputError(
        `Degree ${settings.maxDegree} of ${cells.columns} × ${cells.rows} cells needs ${(this.#bytesATerm / 1e9).toFixed(1)} GB. Choose a lower degree, or larger cells.`,
      );
    }
    this.#engine = engine;
    this.#cells = cells;
    this.#settings = settings;
  }

  /** Calls must not overlap, and arrays once passed must not be changed. No result depends on earlier calls. */
  async solve(layers: readonly Layer[], task: Task = {}): Promise<HarmonicModel> {
    task.signal?.throwIfAborted();
    const { maxDegree, radius, gm, name = "layers" } = this.#settings;
    const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree)));
    const span = spanOfLayers(this.#cells, layers, radius);
    if (span) await this.#addPotential([c, s], this.#prepare(span), layers, task);
    return { kind: "gravity", name, maxDegree, radius, gm, c, s };
  }

  dispose(): void {
    this.#prepared = undefined;
  }

  #emptySpectra(): OrderSpectra {
    const [maxOrder, rows] = [this.#settings.maxDegree, this.#cells.rows];
    return { maxOrder, rows, values: new Float64Array(2 * rows * (maxOrder + 1)) };
  }

  #prepare(span: HeightSpan): Prepared {
    const held = this.#prepared;
    if (held?.span.lowest === span.lowest && held.span.highest === span.highest) return held;
    const { maxDegree, radius, tolerance = this.#engine.backend === "gpu" ? 1e-8 : 1e-13 } = this.#settings;
    if (maxDegree * Math.log1p(span.highest / radius) > 200) {
      throw new InputError(
        `The layers rise ${span.highest} m above the sphere, too far for degree ${maxDegree}. Heights are not radii.`,
      );
    }
    const series = new RadialSeries(span, radius, maxDegree, tolerance);
    const fits = 16 * series.factors.length * this.#cells.rows * (maxDegree + 1) <= KEPT_BYTES;
    this.#prepared = { span, series, spectra: fits ? series.factors.map(() => this.#emptySpectra()) : undefined };
    return this.#prepared;
  }

  async #addPotential(sums: Float64Array[], prepared: Prepared, layers: readonly Layer[], task: Task): Promise<void> {
    const [engine, cells, { radius, gm }] = [this.#engine, this.#cells, this.#settings];
    const { series, spectra: kept, layers: before } = prepared;
    const rows = kept && before ? changedRows(cells, before, layers) : { first: 0, count: cells.rows };
    const terms = series.factors.length;
    const batch = Math.max(1, Math.floor(BATCH_BYTES / this.#bytesATerm));
    const quiet = { signal: task.signal };
    let finished = 0;
    prepared.layers = undefined;
    for (let first = 0; first < terms; first += batch) {
      const weights = this.#weigh(series, layers, rows, first, Math.min(terms, first + batch));
      const running = weights.map(async (values, k) => {
        const spectra = kept?.[first + k] ?? this.#emptySpectra();
        if (rows.count > 0) await integrateRows(engine, cells, values, rows.first, spectra, quiet);
        const means = await integrateCells(engine, cells, spectra, quiet);
        task.onProgress?.(++finished / terms);
        return means;
      });
      // After a failure no term may still be writing to the kept spectra.
      await Promise.allSettled(running);
      for (const [k, { c, s }] of (await Promise.all(running)).entries()) {
        series.addTerm(sums, first + k, [c, s], (4 * Math.PI * G * radius ** 2) / gm);
      }
    }
    prepared.layers = [...layers];
  }

  /** The weights of the terms from `first` up to `end`, on some rows. */
  #weigh(series: RadialSeries, layers: readonly Layer[], rows: RowRange, first: number, end: number): Float64Array[] {
    const [start, count] = [rows.first * this.#cells.columns, rows.count * this.#cells.columns];
    const weights = Array.from({ length: end - first }, () => new Float64Array(count));
    const column = new Float64Array(end);
    for (let cell = 0; cell < count; cell++) {
      for (const layer of layers) {
        const top = cellValue(layer.top, start + cell);
        const bottom = cellValue(layer.bottom, start + cell);
        const density = cellValue(layer.density, start + cell);
        if (holdsMass(top, bottom, density, layer)) series.addColumn(column, top, bottom, density, layer);
      }
      for (let k = first; k < end; k++) {
        weights[k - first][cell] = column[k];
        column[k] = 0;
      }
    }
    return weights;
  }
}

/**
 * The coefficients of the layers' potential outside their mass. Each cell is a tesseroid, and is integrated exactly.
 *
 * @param stack - its cells are in degrees, regional or global; its heights are metres above the sphere
 */
export async function layerHarmonics(
  engine: Engine,
  { cells, layers }: LayerStack,
  { signal, onProgress, ...settings }: LayerHarmonicsSettings & Task,
): Promise<HarmonicModel> {
  return await new LayerHarmonics(engine, { ...settings, cells }).solve(layers, { signal, onProgress });
}
