/** A run's result in words and tables, for the page and the command line alike. */
import type { TriangleMesh } from "../../data/closed-shapes.ts";
import { InputError } from "../../numerics/errors.ts";
import type { FoundBody } from "./bodies.ts";
import { latticeOf } from "./lattice.ts";
import type { LevelSetSettings } from "./problem.ts";
import type { LevelSetState } from "./solver.ts";
import { closedSurface } from "./surface.ts";

/** χ² per value beyond which the layer on the sphere has plainly failed. */
const POOR_LAYER = 2;

export function describeContinuation({ continuation }: LevelSetState): string | undefined {
  if (!continuation) return undefined;
  const { singularValues, misfit } = continuation;
  const doubt = misfit > POOR_LAYER ? ". That is a poor fit: the sphere may not enclose the bodies" : "";
  return `${singularValues} singular values, with χ² per value ${Number(misfit.toPrecision(3))}${doubt}`;
}

/** CSV, with each remark on a line of its own above it. */
export function bodyTable(bodies: readonly FoundBody[], remarks: readonly string[]): string[] {
  return [
    ...remarks.map((remark) => `# ${remark}`),
    "body,easting,northing,upward,volume_m3,excess_mass_kg",
    ...bodies.map(({ centroid, volume, mass }, index) => [index + 1, ...centroid, volume, mass].join(",")),
  ].map((line) => `${line}\n`);
}

export function levelSetSurface(settings: LevelSetSettings, { front }: LevelSetState): TriangleMesh {
  const mesh = closedSurface(latticeOf(settings), front.levels);
  if (mesh.indices.length > 0) return mesh;
  throw new InputError(
    "The surface has vanished, so there is no mesh to write. Check the contrast's sign, and the box.",
  );
}
