import type { GridNodes } from "../data/grid.ts";
import type { ConvolutionPlan } from "../engine/jobs.ts";
import { InputError } from "../numerics/errors.ts";
import { tabulateCellField } from "./cell-field-table.ts";
import type { DepthBasis } from "./depth-basis.ts";
import type { Kernel } from "./kernel.ts";
import { convolutionBytes, MAX_CONVOLUTION_BYTES, planLags } from "./lag-axis.ts";

/**
 * The field of one cell at every lag and depth term.
 *
 * @param outputs - stations with the cells' spacing
 */
export function planLayerConvolution(
  cells: GridNodes,
  outputs: GridNodes,
  basis: DepthBasis,
  kernel: Kernel,
): ConvolutionPlan {
  const bytes = convolutionBytes(cells, outputs, basis.terms);
  if (bytes > MAX_CONVOLUTION_BYTES) {
    throw new InputError(
      `${cells.columns} × ${cells.rows} cells would take ${(bytes / 1e9).toFixed(1)} GB, and the limit is ` +
        `${MAX_CONVOLUTION_BYTES / 1e9} GB. Use fewer cells.`,
    );
  }
  const lags = planLags(cells, outputs, kernel);
  return { x: lags.x, y: lags.y, terms: basis.terms, kernels: tabulateCellField(cells, lags, basis) };
}
