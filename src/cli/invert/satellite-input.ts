/** From the flags of `invert-satellite` to its problem. */
import { fileURLToPath } from "node:url";
import type { Region } from "../../data/grid.ts";
import type { ObservableName } from "../../inversion/satellite/observables.ts";
import type { SatelliteProblem } from "../../inversion/satellite/problem.ts";
import { LIKE_GOCE, type Simulation } from "../../inversion/satellite/tracks.ts";
import { InputError } from "../../numerics/errors.ts";
import { BUILT_IN_EARTH } from "../../project/built-in.ts";
import { dataEntry } from "../../project/compute/entries.ts";
import { readObservations } from "../../project/compute/invert/satellite/read-observations.ts";
import type { StationsEntry } from "../../project/entry-types.ts";
import { regionAround } from "../../project/invert/satellite/columns.ts";
import { inputName } from "../files.ts";
import type { Run } from "../run.ts";

export interface SatelliteFlags
  extends Partial<Simulation>,
    Pick<SatelliteProblem, "blockSize" | "margin" | "referenceDegree" | "ellipsoid"> {
  readonly functional?: ObservableName;
  readonly region?: Region;
  readonly model?: string;
  readonly simulate?: boolean;
}

type Observed = Pick<SatelliteProblem, "region" | "quantity" | "source">;

const OF_SIMULATION = ["height", "inclination", "count", "noise", "seed"] as const;

function simulated(flags: SatelliteFlags): Observed {
  const { region, model, functional = "second_r_derivative", count, noise } = flags;
  const { height = LIKE_GOCE.height, inclination = LIKE_GOCE.inclination, seed = LIKE_GOCE.seed } = flags;
  if (!region || !model) throw new InputError("--simulate needs --region, and --model with a file or built_in.");
  return { region, quantity: functional, source: { height, inclination, count, noise, seed } };
}

async function fromFile(run: Run, path: string, flags: SatelliteFlags): Promise<Observed> {
  const stray = OF_SIMULATION.find((name) => flags[name] !== undefined);
  if (stray) throw new InputError(`--${stray} goes with --simulate. A file gives its own heights and errors.`);
  const table = { ...(await run.read(path, "points", { frame: "geographic" })), name: inputName(path) };
  const { quantity, source, warnings } = readObservations(table, flags.functional);
  for (const warning of warnings) run.warn(warning);
  const { extent } = dataEntry(path, { ...table, frame: "geographic" }) as StationsEntry;
  return { region: flags.region ?? regionAround(extent), quantity, source };
}

/** The command is dist/cli/plumbline.js, beside the built app. */
function modelPath(choice: string): string {
  const builtIn = new URL(/* @vite-ignore */ "../app/", import.meta.url);
  return /^built[_-]in$/i.test(choice) ? fileURLToPath(new URL(BUILT_IN_EARTH.path, builtIn)) : choice;
}

export async function readSatelliteProblem(
  run: Run,
  path: string | undefined,
  flags: SatelliteFlags,
): Promise<SatelliteProblem> {
  const { blockSize, margin, referenceDegree, ellipsoid } = flags;
  if (!!flags.simulate === (path !== undefined)) {
    throw new InputError("Give either a file of observations, or --simulate for a closed loop.");
  }
  if (referenceDegree !== undefined && !flags.model) throw new InputError("--reference-degree needs --model.");
  const observed = path === undefined ? simulated(flags) : await fromFile(run, path, flags);
  const model = flags.model ? (await run.read(modelPath(flags.model), "gravity")).model : undefined;
  return { ...observed, blockSize, margin, referenceDegree, ellipsoid, model };
}
