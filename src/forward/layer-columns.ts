/** A layer's cells as columns of rock. */
import { checkNodes } from "../data/check-stations.ts";
import { columnX, rowY } from "../data/grid.ts";
import { cellValue, type Layer, type LayerStack } from "../data/layer.ts";
import { InputError } from "../numerics/errors.ts";
import { checkCompaction } from "./depth-law.ts";

/** False for a gap, and for a cell of no thickness or no contrast. */
export function holdsMass(layer: Layer, cell: number): boolean {
  const thickness = cellValue(layer.top, cell) - cellValue(layer.bottom, cell);
  const density = cellValue(layer.density, cell);
  return Math.abs(thickness) > 0 && (Math.abs(density) > 0 || (density === 0 && !!layer.depthTerms?.length));
}

export interface HeightRange {
  readonly lowest: number;
  readonly highest: number;
}

/** The heights that the stack's mass spans; undefined if it has none. Refuses a stack that is malformed. */
export function inspectStack({ cells, layers }: LayerStack): HeightRange | undefined {
  checkNodes(cells);
  const count = cells.columns * cells.rows;
  let [lowest, highest] = [Infinity, -Infinity];
  for (const [index, layer] of layers.entries()) {
    const which = layers.length > 1 ? `Layer ${index + 1}` : "The layer";
    for (const key of ["top", "bottom", "density"] as const) {
      const values = layer[key];
      if (typeof values === "number" ? !Number.isNaN(values) : values?.length === count) continue;
      throw new InputError(
        `${which} needs as its ${key} a number, or one for each of ${cells.columns} × ${cells.rows} cells.`,
      );
    }
    if (layer.depthTerms?.some((term) => !Number.isFinite(term))) {
      throw new InputError(`${which} has a depth term that is not a finite number.`);
    }
    checkCompaction(layer.compactionDepth, which);
    for (let cell = 0; cell < count; cell++) {
      if (!holdsMass(layer, cell)) continue;
      const top = cellValue(layer.top, cell);
      const bottom = cellValue(layer.bottom, cell);
      const isBounded = Number.isFinite(top - bottom + cellValue(layer.density, cell));
      if (!isBounded || (bottom > top && !layer.signed)) {
        const place = `easting ${columnX(cells, cell % cells.columns)}, northing ${rowY(cells, Math.floor(cell / cells.columns))}`;
        throw new InputError(
          isBounded
            ? `${which} has its bottom (${bottom} m) above its top (${top} m) at ${place}. Heights are positive up: ` +
                "give depths as negative numbers."
            : `${which} has an infinite value at ${place}.`,
        );
      }
      lowest = Math.min(lowest, top, bottom);
      highest = Math.max(highest, top, bottom);
    }
  }
  return lowest < highest ? { lowest, highest } : undefined;
}
