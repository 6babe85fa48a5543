/** The options that turn a functional into a Bouguer or isostatic map. */
import type { Command } from "commander";
import { isGravityModel, type Model } from "../data/harmonic-model.ts";
import type { Engine } from "../engine/engine.ts";
import { isEarth } from "../geodesy/ellipsoid.ts";
import { functionalOf } from "../harmonics/functionals.ts";
import type { ModelOptions } from "../harmonics/options.ts";
import {
  type Crust,
  checkReducible,
  DATUMS,
  LATITUDE_KINDS,
  REDUCTION_KINDS,
  type Reduction,
  type ReductionSettings,
  TOPOGRAPHY_UNITS,
} from "../harmonics/reduction/settings.ts";
import { topographicReduction } from "../harmonics/reduction/topographic-reduction.ts";
import type { Topography } from "../harmonics/reduction/topography-grid.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { BUILT_IN_TERRAIN, readSurface } from "./functional-input.ts";
import { choiceOption, finiteNumber, positiveNumber } from "./option-values.ts";
import type { Run } from "./run.ts";

export interface ReductionFlags extends Partial<Crust> {
  readonly reduction?: ReductionSettings["kind"];
  readonly topography?: string;
  readonly topographyUnit?: ReductionSettings["unit"];
  readonly topographyDatum?: ReductionSettings["datum"];
  readonly topographyLatitudes?: ReductionSettings["latitudes"];
}

export function addReductionOptions(command: Command): Command {
  const units = Object.keys(TOPOGRAPHY_UNITS);
  return command
    .optionsGroup("Bouguer and isostatic maps (the header states each default):")
    .addOption(
      choiceOption("--reduction <kind>", "take off the relief, or the relief and Airy's roots", REDUCTION_KINDS),
    )
    .option("--topography <file>", "a global grid or a series, of heights or radii (default: the Earth's built-in one)")
    .addOption(choiceOption("--topography-unit <unit>", "of its values", units))
    .addOption(choiceOption("--topography-datum <name>", "what they count from; centre means radii", DATUMS))
    .addOption(choiceOption("--topography-latitudes <kind>", "of its nodes or its series", LATITUDE_KINDS))
    .option("--crust-density <kg/m³>", "of the relief (default: 2670 on the Earth)", positiveNumber)
    .option("--water-density <kg/m³>", "of the sea (default: 1030 on the Earth, else 0)", finiteNumber)
    .option("--sea-level <m>", "up to which water fills the relief (default: 0)", finiteNumber)
    .option("--mantle-density <kg/m³>", "below the roots (default: 3270 on the Earth)", positiveNumber)
    .option("--compensation-depth <m>", "of the Moho without relief (default: 30000 on the Earth)", positiveNumber);
}

async function readTopography(run: Run, path: string | undefined, model: Model): Promise<Topography> {
  const isBuiltIn = path === undefined || /^built[-_]in$/i.test(path);
  if (isBuiltIn && !(isGravityModel(model) && isEarth(model))) {
    throw new InputError(`The built-in topography is the Earth's. Give that of ${model.name} with --topography.`);
  }
  const file = await readSurface(run, isBuiltIn ? BUILT_IN_TERRAIN.path : path, "a topography");
  const name = isBuiltIn ? BUILT_IN_TERRAIN.source : path;
  if (file.kind === "surface") return { ...file, name };
  return { kind: "grid", name, unit: file.unit, grid: { ...file.grid, latitudes: file.latitudes } };
}

/** @returns the work that is left for the engine, if a reduction is asked for */
export async function readReduction(
  run: Run,
  flags: ReductionFlags,
  model: Model,
  { ellipsoid, maxDegree }: ModelOptions,
  functionals: readonly string[],
): Promise<((engine: Engine, task: Task) => Promise<Reduction>) | undefined> {
  const { reduction: kind, topography: path, crustDensity, waterDensity, seaLevel } = flags;
  const { topographyUnit: unit, topographyDatum: datum, topographyLatitudes: latitudes } = flags;
  const roots = { mantleDensity: flags.mantleDensity, compensationDepth: flags.compensationDepth };
  const given = { unit, datum, latitudes, crustDensity, waterDensity, seaLevel, ...roots };
  const hasAny = (values: object): boolean => Object.values(values).some((value) => value !== undefined);
  if (kind !== "isostatic" && hasAny(roots)) {
    throw new InputError("--mantle-density and --compensation-depth go with --reduction isostatic.");
  }
  if (!kind && hasAny({ path, ...given })) {
    throw new InputError("A topography and its densities go with --reduction bouguer or --reduction isostatic.");
  }
  if (!kind) return undefined;
  checkReducible(functionals.map((name) => functionalOf(model, name)));
  if (!isGravityModel(model)) return undefined;
  if (roots.compensationDepth && roots.compensationDepth < model.radius / 1e4) {
    run.warn(`--compensation-depth is in metres, and ${roots.compensationDepth} m is very shallow.`);
  }
  const topography = await readTopography(run, path, model);
  // Small differences of large weights need f64, whichever engine sums the map.
  return (engine, task) =>
    topographicReduction(engine.exact, model, topography, { kind, ...given, ellipsoid, maxDegree, ...task });
}
