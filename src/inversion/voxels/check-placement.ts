/** Refuses stations and a mesh that are not in the same coordinates. */
import type { Points } from "../../data/stations.ts";
import type { VoxelMesh } from "../../data/voxels.ts";
import { InputError } from "../../numerics/errors.ts";
import { rangeOf, rounded } from "../../survey/figures.ts";
import type { Remarks } from "./problem.ts";

/** In cells. A survey that is no wider than this was not measured for the mesh. */
const NARROWEST_SURVEY = 0.25;

const isWithin = (edges: Float64Array, value: number): boolean => value >= edges[0] && value <= edges[edges.length - 1];

function describeArea(x: ArrayLike<number>, y: ArrayLike<number>): string {
  const [eastings, northings] = [x, y].map((values) => rangeOf(values).map((value) => rounded(value, 7)));
  return `easting ${eastings.join(" to ")} and northing ${northings.join(" to ")}`;
}

function countOver({ x, y }: VoxelMesh, eastings: ArrayLike<number>, northings: ArrayLike<number>): number {
  let count = 0;
  for (let i = 0; i < eastings.length; i++) if (isWithin(x, eastings[i]) && isWithin(y, northings[i])) count++;
  return count;
}

export function checkPlacement({ x, y }: Points, mesh: VoxelMesh, { warnings }: Remarks): void {
  const [[west, east], [south, north]] = [x, y].map(rangeOf);
  const size = Math.max(east - west, north - south);
  const [cell] = rangeOf(mesh.x.subarray(1).map((edge, i) => edge - mesh.x[i]));
  const mayBeDegrees = west >= -180 && east <= 360 && south >= -90 && north <= 90;
  const over = countOver(mesh, x, y);
  const areas = `The stations span ${describeArea(x, y)}, and the mesh ${describeArea(mesh.x, mesh.y)} m.`;
  if (mayBeDegrees && (over === 0 || (size > 0 && size < NARROWEST_SURVEY * cell))) {
    throw new InputError(
      `The stations seem to be in degrees or kilometres, and must be in the mesh's metres. ${areas} Project or scale them.`,
    );
  }
  if (over === 0) {
    const advice = countOver(mesh, y, x)
      ? "Their eastings and northings seem to be swapped."
      : "Bring both into one coordinate system.";
    throw new InputError(`No station lies over the mesh. ${areas} ${advice}`);
  }
  if (over < x.length) {
    warnings.push(
      `${x.length - over} of ${x.length} stations lie beside the mesh. Whatever is beneath them will be put into its edge cells.`,
    );
  }
}
