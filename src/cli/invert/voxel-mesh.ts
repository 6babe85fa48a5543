/** The mesh of a voxel inversion, read or designed, with its ground, its air and its prior. */
import type { Points } from "../../data/stations.ts";
import type { VoxelMesh } from "../../data/voxels.ts";
import { expectKind } from "../../formats/expect-kind.ts";
import { VOXEL_UNITS, type VoxelUnit } from "../../formats/sources/voxel-units.ts";
import { parseDecimal } from "../../formats/text/decimal.ts";
import { designMesh, type MeshDesign } from "../../inversion/voxels/design-mesh.ts";
import type { VoxelProblem } from "../../inversion/voxels/problem.ts";
import { columnCentres, surfaceThrough } from "../../inversion/voxels/surface.ts";
import { InputError } from "../../numerics/errors.ts";
import { rangeOf } from "../../survey/figures.ts";
import { projectionOf, projectPoints, type Sampler, samplerOf } from "../forward/plane.ts";
import { inSi, toMetres } from "../forward/source-grid.ts";
import type { Run } from "../run.ts";
import type { VoxelSurvey } from "./voxel-survey.ts";

export interface VoxelMeshOptions extends Omit<MeshDesign, "groundRange"> {
  readonly mesh?: string;
  readonly topography?: string;
  readonly active?: string;
  readonly prior?: string;
  readonly height?: number;
}

type Topography = Sampler | Points;

async function readTopography(run: Run, path: string): Promise<Topography> {
  const level = parseDecimal(path.trim());
  if (!Number.isNaN(level)) return () => level;
  const file = await run.readAny(path, { frame: "local" });
  for (const warning of file.warnings) run.warn(`${path}: ${warning}`);
  if (file.kind === "grid") return samplerOf(run, path, inSi(run, path, file, toMetres));
  const { points, frame, heightLabel } = expectKind(file, "points", path);
  if (!heightLabel) throw new InputError(`${path} has no column of heights. Name it height or elevation.`);
  return frame === "geographic" ? projectPoints(points, projectionOf(run, `${path} is in degrees`)) : points;
}

const sampleAt = (sample: Sampler, { x, y }: Pick<Points, "x" | "y">): Float64Array =>
  Float64Array.from(x, (easting, i) => sample(easting, y[i]));

function groundOf(topography: Topography, mesh: VoxelMesh): Float64Array {
  const ground =
    typeof topography === "function" ? sampleAt(topography, columnCentres(mesh)) : surfaceThrough(topography, mesh);
  if (!ground.every(Number.isNaN)) return ground;
  throw new InputError("The topography does not cover the mesh. Check that both are in one coordinate system.");
}

/** Stations without heights of their own stand on the topography, or --height above it. */
function placeStations(run: Run, survey: VoxelSurvey, { height }: VoxelMeshOptions, topography?: Topography): Points {
  const { stations, file } = survey;
  if (!survey.followsGround) return stations;
  if (!topography) {
    if (height === undefined && rangeOf(stations.z)[1] === 0) {
      run.warn(
        `${file.name} gives no heights, so its stations are put at 0 m. For others, give --height or --topography.`,
      );
    }
    return stations;
  }
  if (typeof topography !== "function") {
    throw new InputError(
      `${file.name} gives no heights, and can be laid only on a grid. Run plumbline grid on the topography.`,
    );
  }
  const z = sampleAt(topography, stations).map((ground, i) => ground + stations.z[i]);
  const off = z.filter((own, i) => Number.isNaN(own) && !Number.isNaN(file.values[i])).length;
  if (off > 0)
    throw new InputError(`The topography has no height at ${off} of the stations, which have none of their own.`);
  run.warn(`${file.name} gives no heights above sea level, so its stations are laid over the topography.`);
  return { ...stations, z: z.map((own) => own || 0) };
}

function designFor(stations: Points, values: Float64Array, design: MeshDesign, topography?: Topography): VoxelMesh {
  const [x, y, z] = [stations.x, stations.y, stations.z].map((places) =>
    Float64Array.from(places).filter((_, i) => !Number.isNaN(values[i])),
  );
  const mesh = designMesh({ x, y, z }, design);
  return topography ? designMesh({ x, y, z }, { ...design, groundRange: rangeOf(groundOf(topography, mesh)) }) : mesh;
}

/** @param unit - that of the bounds, which the prior shares */
export async function readVoxelMesh(
  run: Run,
  survey: VoxelSurvey,
  options: VoxelMeshOptions,
  unit: VoxelUnit,
): Promise<Pick<VoxelProblem, "stations" | "mesh" | "ground" | "active" | "prior">> {
  const topography = options.topography === undefined ? undefined : await readTopography(run, options.topography);
  const stations = placeStations(run, survey, options, topography);
  const isAloft = (options.height ?? 0) > 0 || (survey.followsGround && rangeOf(stations.z)[1] > 0);
  if (isAloft && !topography && !options.mesh && !options.active) {
    run.warn(
      "The designed mesh has rock right up to the stations. If they are above the ground, give --topography, as a grid or one height.",
    );
  }
  const mesh = options.mesh
    ? (await run.read(options.mesh, "voxels")).mesh
    : designFor(stations, survey.file.values, options, topography);

  const readModel = async (path: string, { choice } = VOXEL_UNITS[unit]): Promise<Float64Array> => {
    const meshes = [{ name: options.mesh ?? "the designed mesh", mesh }];
    const { values } = await run.read(path, "voxels", {
      meshes,
      siblingNames: () => [],
      table: { valuesUnit: choice },
    });
    if (values) return values;
    throw new InputError(`${path} is a mesh, and a model on it is needed here.`);
  };
  const readActive = async (path: string): Promise<Uint8Array> => {
    const flags = await readModel(path, VOXEL_UNITS["g/cm³"]);
    const other = flags.find((flag) => !Number.isNaN(flag) && ![-1, 0, 1].includes(flag));
    if (other) throw new InputError(`${path} holds ${other}, but active cells are marked 1, and air 0 or −1.`);
    return Uint8Array.from(flags, (flag) => Number(flag === 1));
  };
  return {
    stations,
    mesh,
    ground: topography && groundOf(topography, mesh),
    active: options.active ? await readActive(options.active) : undefined,
    prior: options.prior ? await readModel(options.prior) : undefined,
  };
}
