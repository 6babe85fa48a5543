import { nodeExtent } from "../../data/extent.ts";
import type { GridContent } from "../../formats/format.ts";
import { unitFactor } from "../../formats/points/point-columns.ts";
import type { Run } from "../run.ts";
import { mayBeDegrees } from "./plane.ts";

/** From a unit in lower case to SI; undefined for one that is not known. */
export type ToSi = (unit: string) => number | undefined;

export const toMetres: ToSi = (unit) => unitFactor(unit, "z");

/** The first system that is stated holds for all. */
export function noteCrs(run: Run, path: string, crs?: string): void {
  if (crs && run.crs && crs !== run.crs) run.warn(`${path} is in ${crs}, but is read as being in ${run.crs}.`);
  run.crs ??= crs;
}

/** Reads a grid of heights or of a property, in SI units, and notes its coordinate system. */
export async function readSourceGrid(run: Run, path: string, toSi: ToSi): Promise<GridContent> {
  const file = await run.read(path, "grid", { frame: "local" });
  const { grid, frame, crs, unit } = file;
  if (frame !== "geographic") {
    noteCrs(run, path, crs);
    if (grid.stepX < 1 && mayBeDegrees(nodeExtent(grid))) {
      run.warn(
        `${path}: the coordinates look like degrees, but are read as metres. If they are degrees, project the grid.`,
      );
    }
  }
  const factor = toSi(unit?.toLowerCase() ?? "") ?? 1;
  if (factor === 1) return file;
  run.warn(`${path}: the values are converted from ${unit}.`);
  return { ...file, grid: { ...grid, values: grid.values.map((value) => value * factor) } };
}
