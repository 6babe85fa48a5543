import type { GridNodes } from "../data/grid.ts";
import { type CellValues, cellValue, type Layer, type LayerStack } from "../data/layer.ts";
import type { RowRange } from "../engine/jobs.ts";
import { addCellWeights, type DepthBasis } from "./depth-basis.ts";

function markDifferences(before: CellValues, after: CellValues, marks: Uint8Array): void {
  if (before === after) return;
  for (let cell = 0; cell < marks.length; cell++) {
    if (cellValue(before, cell) !== cellValue(after, cell)) marks[cell] = 1;
  }
}

const lawOf = ({ depthTerms = [], compactionDepth }: Layer): string => `${depthTerms} ${compactionDepth}`;

function changedCells(before: readonly Layer[] | undefined, after: readonly Layer[], count: number): Uint8Array {
  const marks = new Uint8Array(count);
  if (before?.length !== after.length) return marks.fill(1);
  for (const [index, layer] of after.entries()) {
    if (lawOf(layer) !== lawOf(before[index])) return marks.fill(1);
    for (const key of ["top", "bottom", "density"] as const) markDifferences(before[index][key], layer[key], marks);
  }
  return marks;
}

/** The depth weights of a stack. All layers add into one array, so that their number does not affect the FFTs. */
export class LayerWeights {
  /** Indexed [y][x][term]. */
  readonly values: Float64Array;
  readonly #cells: GridNodes;
  readonly #basis: DepthBasis;
  #layers?: readonly Layer[];

  static of({ cells, layers }: LayerStack, basis: DepthBasis): Float64Array {
    const weights = new LayerWeights(cells, basis);
    weights.update(layers);
    return weights.values;
  }

  constructor(cells: GridNodes, basis: DepthBasis) {
    this.#cells = cells;
    this.#basis = basis;
    this.values = new Float64Array(cells.columns * cells.rows * basis.terms);
  }

  /** Integrates only the cells that differ from the last call's, and returns their rows. */
  update(layers: readonly Layer[]): RowRange {
    const { columns, rows } = this.#cells;
    const { terms } = this.#basis;
    const marks = changedCells(this.#layers, layers, columns * rows);
    this.#layers = layers;
    for (let cell = 0; cell < marks.length; cell++) {
      if (!marks[cell]) continue;
      for (let term = 0; term < terms; term++) this.values[cell * terms + term] = 0;
      for (const layer of layers) addCellWeights(this.#basis, layer, cell, this.values, cell * terms);
    }
    if (!marks.includes(1)) return { first: 0, count: 0 };
    const first = Math.floor(marks.indexOf(1) / columns);
    return { first, count: Math.floor(marks.lastIndexOf(1) / columns) + 1 - first };
  }
}
