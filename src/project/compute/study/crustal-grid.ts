import { mean } from "d3";
import type { Grid } from "../../../data/grid.ts";
import { cellValue } from "../../../data/layer.ts";
import type { LayersContent } from "../../../formats/format.ts";
import { InputError } from "../../../numerics/errors.ts";

const PART = /^(\d+)\.(top|bottom|density)$/;

/**
 * One surface or density of a crustal model. Where a layer is absent it takes its mean density, so that it has mass when
 * it is drawn out, and its rim is not diluted on other cells.
 *
 * @param part - as `GridUse` has it
 */
export function crustalGrid({ cells, layers }: LayersContent, name: string, part: string): Grid {
  const [, index, property] = PART.exec(part) ?? [];
  const layer = layers[Number(index)];
  if (!layer) throw new InputError(`${name} has no grid "${part}".`);
  const values = new Float64Array(cells.columns * cells.rows).map((_, cell) =>
    cellValue(layer[property as "top" | "bottom" | "density"], cell),
  );
  if (property !== "density") return { ...cells, values };
  const isAbsent = (cell: number): boolean =>
    !values[cell] && cellValue(layer.top, cell) === cellValue(layer.bottom, cell);
  const usual = mean(values.filter((_, cell) => !isAbsent(cell))) ?? 0;
  return { ...cells, values: values.map((value, cell) => (isAbsent(cell) ? usual : value)) };
}
