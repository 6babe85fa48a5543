import type { Grid } from "../../data/grid.ts";
import type { SurfaceModel } from "../../data/harmonic-model.ts";
import { InputError } from "../../numerics/errors.ts";
import { BUILT_IN_TOPOGRAPHY } from "../built-in.ts";
import type { ModelReference } from "../project.ts";
import { readSource } from "./read-source.ts";
import type { Session } from "./session.ts";

let reading: Promise<Grid> | undefined;

/** Read once for all jobs, so no single job's cancellation stops it. */
export function builtInTopography(session: Session): Promise<Grid> {
  const read = async (): Promise<Grid> => {
    const [file] = await readSource(await session.builtIn(BUILT_IN_TOPOGRAPHY.path));
    if (file.kind !== "grid") throw new Error(`${BUILT_IN_TOPOGRAPHY.path} is not a grid.`);
    return file.grid;
  };
  reading ??= read().catch((error) => {
    reading = undefined;
    throw error;
  });
  return reading;
}

/** @param id - of a grid or surface model; without it, the built-in topography */
export async function terrainFor(session: Session, model: ModelReference, id?: string): Promise<Grid | SurfaceModel> {
  const { holdings } = session;
  if (id && holdings.hasData(id)) return holdings.data(id, "grid").grid;
  if (id) return (await holdings.coefficients({ id, name: "The terrain model" })) as SurfaceModel;
  if (model.isEarth) return builtInTopography(session);
  throw new InputError(
    `This functional needs terrain, and ${model.name} is not of the Earth. Drop a grid or a surface model of its heights in metres, and choose that as Terrain.`,
  );
}

/** Where the grid that `terrainFor` gives comes from. A surface model carries its own name. */
export function terrainSource({ holdings }: Session, id?: string): string | undefined {
  if (!id) return BUILT_IN_TOPOGRAPHY.source;
  return holdings.hasData(id) ? holdings.data(id, "grid").name : undefined;
}
