/** The options that say what to compute: functionals, and the terrain that some of them stand on. */
import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError } from "commander";
import type { Model, SurfaceModel } from "../data/harmonic-model.ts";
import { hasHeights, isLevelGrid, type Stations } from "../data/stations.ts";
import { expectKind } from "../formats/expect-kind.ts";
import type { GridContent } from "../formats/format.ts";
import { isEarth } from "../geodesy/ellipsoid.ts";
import { FUNCTIONALS, functionalOf } from "../harmonics/functionals.ts";
import { POTENTIAL_NAMES, type SynthesisOptions, type Terrain } from "../harmonics/options.ts";
import { bodyOf } from "../harmonics/settings.ts";
import { InputError } from "../numerics/errors.ts";
import { namesFrom } from "./option-values.ts";
import type { Run } from "./run.ts";
import { helpTable } from "./terminal.ts";

export interface FunctionalFlags extends Pick<SynthesisOptions, "derivativesOf"> {
  readonly terrain?: string;
}

/** The command is dist/cli/plumbline.js, beside the built app. */
export const BUILT_IN_TERRAIN = {
  path: fileURLToPath(new URL(/* @vite-ignore */ "../app/data/topography.asc.gz", import.meta.url)),
  source: "built-in (NOAA ETOPO5, 15′ means)",
};

export const functionalNames = namesFrom(
  FUNCTIONALS.flatMap(({ name, aliases = [] }) => [name, ...aliases]).map((name) => ({ name })),
);

export function oneFunctional(text: string): string {
  const [name, ...others] = functionalNames(text);
  if (others.length > 0) throw new InvalidArgumentError("Name one functional.");
  return name;
}

function potentialName(text: string): string {
  const name = POTENTIAL_NAMES.find((known) => known === text.toUpperCase());
  if (!name) throw new InvalidArgumentError(`Choose from: ${POTENTIAL_NAMES.join(", ")}.`);
  return name;
}

export function addFunctionalOptions(command: Command): Command {
  return command
    .optionsGroup("For some functionals:")
    .option(
      "--terrain <file|name>",
      "a grid or series in metres, built_in, or the stations' own: heights, heights_over_geoid (default: built_in)",
    )
    .option("--derivatives-of <T|V|W>", "the disturbing (default), gravitational or gravity potential", potentialName);
}

export function functionalsHelp(): string {
  return [...new Set(FUNCTIONALS.map(({ group }) => group))]
    .map((group) => {
      const rows = FUNCTIONALS.filter((functional) => functional.group === group).map(
        ({ name, aliases = [], formula, unit }) =>
          [[name, ...aliases].join(", "), unit ? `${formula}, in ${unit}` : formula] as const,
      );
      return helpTable(group, rows);
    })
    .join("\n");
}

/** A grid in degrees, or a series. */
export async function readSurface(run: Run, path: string, role: string): Promise<SurfaceModel | GridContent> {
  const file = await run.readAny(path);
  for (const warning of file.warnings) run.warn(`${path}: ${warning}`);
  const source = file.kind === "surface" ? file.model : expectKind(file, "grid", path);
  if (source.kind === "surface") return source;
  const { south, rows, stepY } = source.grid;
  if (source.frame === "local" || south < -91 || south + (rows - 1) * stepY > 91) {
    throw new InputError(`${path} is not in longitude and latitude, as ${role} must be. Reproject it.`);
  }
  return source;
}

async function readTerrainFile(run: Run, path: string): Promise<Terrain> {
  const source = await readSurface(run, path, "a terrain");
  if (source.unit && !/^(m|met(er|re)s?)$/i.test(source.unit))
    throw new InputError(`${path} is in ${source.unit}, but a terrain must be in metres.`);
  return source.kind === "surface" ? source : source.grid;
}

/** @returns the terrain if a functional needs one, and words for it where the result would not tell its source */
export async function readTerrain(
  run: Run,
  { terrain: choice }: FunctionalFlags,
  model: Model,
  functionals: readonly string[],
  stations: Stations,
): Promise<{ terrain?: Terrain; source?: string }> {
  const needy = functionals.find((name) => functionalOf(model, name).needsTerrain);
  if (!needy) {
    if (choice) run.warn("None of these functionals depends on the terrain, so --terrain changes nothing.");
    return {};
  }
  const ownHeights = run.hasSeaLevelHeights ? "heights_over_geoid" : "heights";
  const name = choice?.toLowerCase().replaceAll("-", "_") ?? "built_in";
  if (!choice && !isLevelGrid(stations) && hasHeights(stations))
    run.warn(`The built-in terrain is used. For the stations' own heights, give --terrain ${ownHeights}.`);
  if (name === "heights" || name === "heights_over_geoid") return { terrain: name };
  if (choice && name !== "built_in") return { terrain: await readTerrainFile(run, choice), source: choice };
  if (!isEarth(bodyOf(model)))
    throw new InputError(`${needy} needs a terrain, and the built-in one is the Earth's. Give one with --terrain.`);
  return { terrain: await readTerrainFile(run, BUILT_IN_TERRAIN.path), source: BUILT_IN_TERRAIN.source };
}
