/** The exterior potential of layers of tesseroids, as spherical harmonics. */
import type { GridNodes } from "../data/grid.ts";
import type { Coefficients, HarmonicModel } from "../data/harmonic-model.ts";
import { cellValue, type Layer, type LayerStack } from "../data/layer.ts";
import type { Engine } from "../engine/engine.ts";
import type { Task } from "../numerics/task.ts";
import { emptySpectra, integrateCells, integrateRows } from "./masses/cell-integrals.ts";
import { changedRows, checkCells, holdsMass, spanOfLayers } from "./masses/layer-span.ts";
import {
  type Columns,
  checkMassModel,
  type MassModelSettings,
  massModel,
  radialSeriesFor,
  weighCells,
} from "./masses/mass-model.ts";
import type { HeightSpan, RadialSeries } from "./masses/radial-series.ts";
import type { OrderSpectra } from "./order-spectra.ts";

export type LayerHarmonicsSettings = MassModelSettings;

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

/** The potential of layers that are being edited. An edit renews the weights of its own rows only. */
export class LayerHarmonics {
  readonly #engine: Engine;
  readonly #cells: GridNodes;
  readonly #settings: LayerHarmonicsSettings;
  #prepared?: Prepared;

  /** @param settings - `cells` are their centres, in degrees. Those that reach past a pole end there. */
  constructor(engine: Engine, { cells, ...settings }: LayerHarmonicsSettings & { readonly cells: GridNodes }) {
    checkCells(cells);
    checkMassModel(settings, cells);
    this.#engine = engine;
    this.#cells = cells;
    this.#settings = settings;
  }

  /** Calls must not overlap, and arrays once passed must not be changed. No result depends on earlier calls. */
  async solve(layers: readonly Layer[], task: Task = {}): Promise<HarmonicModel> {
    task.signal?.throwIfAborted();
    const span = spanOfLayers(this.#cells, layers, this.#settings.radius);
    if (!span) return massModel(undefined, this.#settings, task);
    const prepared = this.#prepare(span);
    const columns = this.#columns(prepared, layers);
    prepared.layers = undefined;
    const model = await massModel(columns, this.#settings, task);
    prepared.layers = [...layers];
    return model;
  }

  dispose(): void {
    this.#prepared = undefined;
  }

  #prepare(span: HeightSpan): Prepared {
    const held = this.#prepared;
    if (held?.span.lowest === span.lowest && held.span.highest === span.highest) return held;
    const { maxDegree } = this.#settings;
    const series = radialSeriesFor(this.#engine, span, this.#settings);
    const fits = 16 * series.factors.length * this.#cells.rows * (maxDegree + 1) <= KEPT_BYTES;
    const spectra = fits ? series.factors.map(() => emptySpectra(this.#cells, maxDegree)) : undefined;
    this.#prepared = { span, series, spectra };
    return this.#prepared;
  }

  #columns({ series, spectra: kept, layers: before }: Prepared, layers: readonly Layer[]): Columns {
    const [engine, cells, { maxDegree }] = [this.#engine, this.#cells, this.#settings];
    const rows = kept && before ? changedRows(cells, before, layers) : { first: 0, count: cells.rows };
    const start = rows.first * cells.columns;
    const addLayers = (weights: Float64Array, cell: number): void => {
      for (const layer of layers) {
        const top = cellValue(layer.top, start + cell);
        const bottom = cellValue(layer.bottom, start + cell);
        const density = cellValue(layer.density, start + cell);
        if (holdsMass(top, bottom, density, layer)) series.addColumn(weights, top, bottom, density, layer);
      }
    };
    return {
      nodes: cells,
      series,
      weigh: (first, end) => weighCells(rows.count * cells.columns, first, end, addLayers),
      async expand(weights, term, task): Promise<Coefficients> {
        const spectra = kept?.[term] ?? emptySpectra(cells, maxDegree);
        if (rows.count > 0) await integrateRows(engine, cells, weights, rows.first, spectra, task);
        return integrateCells(engine, cells, spectra, task);
      },
    };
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
