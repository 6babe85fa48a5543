/** The mesh of a voxel inversion, and the ground in it. */
import type { VoxelMesh } from "../../../../data/voxels.ts";
import { designMesh } from "../../../../inversion/voxels/design-mesh.ts";
import { columnCentres, surfaceThrough } from "../../../../inversion/voxels/surface.ts";
import { InputError } from "../../../../numerics/errors.ts";
import { rangeOf, rounded } from "../../../../survey/figures.ts";
import type { GroundName } from "../../../invert/voxels/choices.ts";
import type { VoxelRequest } from "../../../invert/voxels/method.ts";
import { topographyAt } from "../../study/ground.ts";
import type { StudyData } from "../study-data.ts";

type Seen = Pick<StudyData, "data" | "model">;

interface Ground {
  readonly description: string;
  /** At each column of cells, m. */
  heights(mesh: VoxelMesh): Float64Array;
}

const GROUNDS: Record<GroundName, (seen: Seen, request: VoxelRequest) => Ground | Promise<Ground>> = {
  stations({ data: { stations } }, { sensorHeight = 0 }): Ground {
    if (sensorHeight < 0) throw new InputError("The sensor's height above the ground cannot be negative.");
    const feet = { ...stations, z: stations.z.map((height) => height - sensorHeight) };
    const description = sensorHeight ? `${sensorHeight} m under the stations` : "through the stations";
    return { description, heights: (mesh) => surfaceThrough(feet, mesh) };
  },
  async topography({ model: { session, terms, frame } }): Promise<Ground> {
    if (!terms.terrain && !(terms.isEarth && frame.isOnGlobe)) {
      throw new InputError("The study has no topography. Drop a grid of it, or choose another ground.");
    }
    const heightAt = await topographyAt(session, terms, frame);
    const heights = (mesh: VoxelMesh): Float64Array => {
      const { x, y } = columnCentres(mesh);
      const all = x.map((easting, column) => heightAt(frame.fromMetres(easting, y[column])));
      if (all.every(Number.isNaN)) throw new InputError("The study's topography does not cover the mesh.");
      return all;
    };
    return { description: terms.terrain ? "the study's topography" : "the built-in topography", heights };
  },
  level: ({ model }, { groundLevel = model.observation.surface }) => ({
    description: `level, at ${rounded(groundLevel, 6)} m`,
    heights: (mesh) => columnCentres(mesh).x.fill(groundLevel),
  }),
};

function usualGround({ model: { terms, observation } }: Seen): GroundName {
  const { observed, terrain } = terms;
  if (observed.kind !== "survey") return "level";
  if (terrain || observed.isDraped) return "topography";
  // Values that were continued upward no longer stand on the ground.
  return observed.steps.some(({ kind }) => kind === "upward") && observation.isGrid ? "level" : "stations";
}

export interface Placed {
  readonly mesh: VoxelMesh;
  readonly groundName: GroundName;
  /** Absent where the method is left to find it, from the air in a prior or from stations inside the mesh. */
  readonly ground?: { readonly heights: Float64Array; readonly description: string };
}

export async function placeMesh(seen: Seen, request: VoxelRequest): Promise<Placed> {
  const { cellSize, depth, padding, sensorHeight } = request;
  const groundName = request.ground ?? usualGround(seen);
  const given = request.mesh && seen.model.session.holdings.data(request.mesh.id, "voxels").mesh;
  const isLeftOpen = groundName === "stations" ? !sensorHeight : groundName === "level" && !request.ground;
  if (given && isLeftOpen && request.groundLevel === undefined) return { mesh: given, groundName };
  const ground = await GROUNDS[groundName](seen, request);
  const design = (groundRange: readonly [number, number]): VoxelMesh =>
    designMesh(seen.data.stations, { cellSize, depth, padding, groundRange });
  // Its columns do not depend on the ground.
  const heights = ground.heights(given ?? design([0, 0]));
  const mesh = given ?? design(rangeOf(heights.filter(Number.isFinite)));
  return { mesh, groundName, ground: { heights, description: ground.description } };
}
