import type { GridNodes } from "./grid.ts";
import type { Vector } from "./magnetism.ts";

/** One number for all cells, or one a cell: west to east, rows from south to north. */
export type CellValues = number | Float64Array;

/** Flat-topped columns of rock between two surfaces. A cell with NaN in any of its values holds no mass. */
export interface Layer {
  /** m, positive up. */
  readonly top: CellValues;
  /** m, positive up. */
  readonly bottom: CellValues;
  /** Density contrast at the top, kg/m³. */
  readonly density: CellValues;
  /** Entry k − 1 multiplies the k-th power of the depth below the cell's top, in metres, and adds to `density`. */
  readonly depthTerms?: readonly number[];
  /** The density is multiplied by exp(−depth/compactionDepth); m. */
  readonly compactionDepth?: number;
  /** SI */
  readonly susceptibility?: CellValues;
  /** A/m */
  readonly remanence?: Vector;
  /**
   * Lets `bottom` rise above `top`, where the contrast then changes sign: an interface about a reference level.
   * Otherwise that is an error.
   */
  readonly signed?: boolean;
}

/** Layers on shared cells. */
export interface LayerStack {
  /** The cells' centres, in metres. */
  readonly cells: GridNodes;
  readonly layers: readonly Layer[];
}

export function cellValue(values: CellValues, cell: number): number {
  return typeof values === "number" ? values : values[cell];
}
