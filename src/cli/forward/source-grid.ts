import { basename } from "node:path";
import { nodeExtent } from "../../data/extent.ts";
import type { GridContent } from "../../formats/format.ts";
import { unitFactor } from "../../formats/points/point-columns.ts";
import { InputError } from "../../numerics/errors.ts";
import { typicalValue } from "../../survey/survey.ts";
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
  const { grid, frame, crs } = file;
  if (frame !== "geographic") {
    noteCrs(run, path, crs);
    if (grid.stepX < 1 && mayBeDegrees(nodeExtent(grid))) {
      run.warn(
        `${path}: the coordinates look like degrees, but are read as metres. If they are degrees, project the grid.`,
      );
    }
  }
  return inSi(run, path, file, toSi);
}

/** The same for a source on a sphere, whose grids are in degrees. */
export async function readGlobalGrid(run: Run, path: string, toSi: ToSi): Promise<GridContent> {
  const file = await run.read(path, "grid", { frame: "geographic" });
  const { south, north } = nodeExtent(file.grid);
  if (file.frame === "local" || Math.max(-south, north) > 90 + file.grid.stepY / 100) {
    throw new InputError(`${path} is not in longitude and latitude, as grids on a sphere must be. Reproject it.`);
  }
  if (file.latitudes) throw new InputError(`${path} has its rows at Gauss latitudes. Resample it onto even ones.`);
  return inSi(run, path, file, toSi);
}

/** −1 for a grid that says it holds depths. Many that say so count them negative, and are heights already. */
function signOfHeights(run: Run, path: string, { grid, quantity }: GridContent): number {
  if (!(typicalValue(grid.values) > 0)) return 1;
  if (/depth/i.test(quantity ?? "")) {
    run.warn(`${path}: "${quantity}" is taken as depths, and negated to give heights.`);
    return -1;
  }
  if (/depth/i.test(basename(path)))
    run.warn(`${path} is read as heights, positive up. If it holds depths, negate it.`);
  return 1;
}

export function inSi(run: Run, path: string, file: GridContent, toSi: ToSi): GridContent {
  const { grid, unit } = file;
  const scale = toSi(unit?.toLowerCase() ?? "") ?? 1;
  if (scale !== 1) run.warn(`${path}: the values are converted from ${unit}.`);
  const factor = toSi === toMetres ? scale * signOfHeights(run, path, file) : scale;
  return factor === 1 ? file : { ...file, grid: { ...grid, values: grid.values.map((value) => value * factor) } };
}
