/** The field that magnetises the sources: typed, from a magnetic model, or from the stations' file. */
import { fileURLToPath } from "node:url";
import { type Command, Option } from "commander";
import { formatEpoch } from "../../data/dates.ts";
import { type MagneticVector, toAngles } from "../../data/magnetism.ts";
import { isLevelGrid } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { rangeOf } from "../../formats/results/provenance.ts";
import type { Position } from "../../harmonics/degree-sums.ts";
import { synthesize } from "../../harmonics/synthesize.ts";
import { InputError } from "../../numerics/errors.ts";
import { createProjection } from "../../survey/projection.ts";
import { epochValue } from "../model-input.ts";
import { magneticVector } from "../option-values.ts";
import type { Run } from "../run.ts";
import { positionValue } from "../table-command.ts";
import { type Sites, stationRegion } from "./sites.ts";

export interface AmbientOptions {
  readonly ambient?: MagneticVector;
  readonly ambientModel?: string;
  readonly epoch?: number;
  readonly at?: Position;
}

export interface Ambient {
  readonly field: MagneticVector;
  /** For people to read. */
  readonly origin: string;
}

const BUILT_IN_MODEL = fileURLToPath(new URL(/* @vite-ignore */ "../app/data/wmm.cof", import.meta.url));
/** nT: weaker fields are more likely typed in µT or gauss, or in another order. */
const WEAKEST_USUAL = 1000;

export function addAmbientOptions(command: Command): Command {
  const typed = new Option("--ambient <F/I/D>", "nT, inclination, and declination from the northing axis");
  return command
    .optionsGroup("Ambient magnetic field (default: as a UBC file of stations states it):")
    .addOption(typed.argParser(magneticVector).conflicts("ambientModel"))
    .option("--ambient-model <file>", "a magnetic model, or built_in for the World Magnetic Model")
    .option("--epoch <date|year>", "of the survey, for that model", epochValue)
    .option(
      "--at <lon/lat[/height]>",
      "where that model is read (default: amid the stations, through --crs)",
      positionValue,
    );
}

function placeAmid(run: Run, { stations }: Sites): Position {
  if (!run.crs) throw new InputError("--ambient-model needs a place. Give --at LON/LAT, or the stations' --crs.");
  const { west, east, south, north } = stationRegion(stations);
  const [x, y] = createProjection(run.crs).toDegrees((west + east) / 2, (south + north) / 2);
  const [low, high] = isLevelGrid(stations) ? [stations.height, stations.height] : rangeOf(stations.z);
  return { x, y, z: (low + high) / 2 };
}

/** Reads what it needs now, and leaves the sum of a model's series for when an engine runs. */
export async function readAmbient(
  run: Run,
  { ambient, ambientModel: path, epoch, at }: AmbientOptions,
  sites: Sites,
): Promise<((engine: Engine) => Promise<Ambient>) | undefined> {
  if (path === undefined) {
    if (epoch !== undefined || at) throw new InputError("--epoch and --at go with --ambient-model.");
    const field = ambient ?? sites.ambient;
    if (field && field.intensity < WEAKEST_USUAL) {
      run.warn(`The ambient field is read as ${field.intensity} nT. The Earth's is between 22,000 and 67,000 nT.`);
    }
    return field && (async () => ({ field, origin: ambient ? "typed" : "the stations' file" }));
  }
  const { x, y, z } = at ?? placeAmid(run, sites);
  const { model } = await run.read(/^built[-_]in$/i.test(path) ? BUILT_IN_MODEL : path, "magnetic");
  if (model.variation && epoch === undefined)
    throw new InputError(`${model.name} changes in time. Give the survey's date with --epoch.`);
  const convergence = run.crs ? createProjection(run.crs).convergence(x, y) : 0;
  if (!run.crs) run.warn("Without --crs, the northing axis is taken to point to true north.");
  return async (engine) => {
    const functionals = ["b_e", "b_n", "b_u"];
    const { fields, warnings } = await synthesize(
      engine.exact,
      model,
      { x: [x], y: [y], z: [z] },
      { functionals, epoch },
    );
    for (const warning of warnings) run.warn(warning);
    const [east, north, up] = fields.map(({ values }) => values[0]);
    const field = toAngles([east, north, up]);
    const place = `${x.toFixed(4)}/${y.toFixed(4)}/${z.toFixed(0)}`;
    const origin = `${model.name} at ${place}${epoch === undefined ? "" : `, ${formatEpoch(epoch)}`}`;
    return { field: { ...field, declination: field.declination - convergence }, origin };
  };
}
