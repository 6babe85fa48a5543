/** The options that say where to compute: --points, or --grid with --region and --height. */
import { type Command, InvalidArgumentError, Option, type OptionValues } from "commander";
import { nodesInRegion, type Region } from "../data/grid.ts";
import type { Stations } from "../data/stations.ts";
import type { ReadChoices } from "../formats/choices.ts";
import type { Frame } from "../formats/format.ts";
import { parseDecimal } from "../formats/text/decimal.ts";
import { InputError } from "../numerics/errors.ts";
import { finiteNumber } from "./option-values.ts";
import type { Run } from "./run.ts";

export interface WhereOptions {
  readonly points?: string;
  /** The step, in the frame's unit. */
  readonly grid?: number;
  readonly region?: Region;
  readonly height?: number;
}

interface FrameTerms {
  readonly columns: string;
  readonly stepHelp: string;
  /** By suffix: a step's value in the frame's unit. */
  readonly stepUnits: Record<string, (value: number) => number>;
  readonly regionHelp: string;
  readonly heightHelp: string;
}

export const GLOBE: Region = { west: -180, east: 180, south: -90, north: 90 };

const same = (value: number): number => value;

const FRAMES: Record<Frame, FrameTerms> = {
  geographic: {
    columns: "lon,lat,height",
    stepHelp: "degrees (0.25), arcminutes (15m) or arcseconds (30s)",
    stepUnits: { "": same, d: same, m: (minutes) => minutes / 60, s: (seconds) => seconds / 3600 },
    regionHelp: "degrees (default: -180/180/-90/90)",
    heightHelp: "above the ellipsoid",
  },
  local: {
    columns: "easting,northing,upward",
    stepHelp: "metres (500) or kilometres (2km)",
    stepUnits: { "": same, m: same, km: (kilometres) => kilometres * 1000 },
    regionHelp: "metres (default: the sources' extent)",
    heightHelp: "positive up",
  },
};

function parseStep(text: string, { stepUnits, stepHelp }: FrameTerms): number {
  const [, number = "", suffix = ""] = /^(.*?)([a-z]*)$/.exec(text) ?? [];
  const step = Object.hasOwn(stepUnits, suffix) ? stepUnits[suffix](parseDecimal(number)) : Number.NaN;
  if (step > 0) return step;
  throw new InvalidArgumentError(`Give a step above 0, in ${stepHelp}.`);
}

export const stepValue =
  (frame: Frame) =>
  (text: string): number =>
    parseStep(text, FRAMES[frame]);

export function parseRegion(text: string, frame: Frame): Region {
  const limits = text.split("/").map(parseDecimal);
  if (limits.length !== 4 || limits.some(Number.isNaN)) {
    throw new InvalidArgumentError("Give four numbers as west/east/south/north.");
  }
  const [west, givenEast, south, north] = limits;
  const crossesSeam = frame === "geographic" && givenEast < west && (west > 180 || (west > 0 && givenEast < 0));
  const east = crossesSeam ? givenEast + 360 : givenEast;
  if (west > east || south > north) {
    throw new InvalidArgumentError("The order is west/east/south/north, each pair from low to high.");
  }
  if (frame === "geographic" && (south < -90 || north > 90 || east - west > 360)) {
    throw new InvalidArgumentError("Latitudes lie within ±90°, and longitudes span at most 360°.");
  }
  return { west, east, south, north };
}

/** For a command whose other options decide the frame. */
export interface OpenFrame {
  frameOf(options: OptionValues): Frame;
  needsNoStations(options: OptionValues): boolean;
}

/** Parses a value that was kept as text, and fails in Commander's words. */
function parseLate(command: Command, name: string, parse: (text: string) => unknown): void {
  const text = command.getOptionValue(name);
  try {
    if (text !== undefined) command.setOptionValue(name, parse(text));
  } catch (error) {
    if (!(error instanceof InvalidArgumentError)) throw error;
    const flags = command.options.find((option) => option.name() === name)?.flags;
    throw new InputError(`option '${flags}' argument '${text}' is invalid. ${error.message}`);
  }
}

/** @param usual - the frame that the help describes */
export function addWhereOptions(command: Command, usual: Frame, open?: OpenFrame): Command {
  const terms = FRAMES[usual];
  const parsers = (frame: Frame): Record<"grid" | "region", (text: string) => unknown> => ({
    grid: stepValue(frame),
    region: (text) => parseRegion(text, frame),
  });
  const early = open ? { grid: String, region: String } : parsers(usual);
  const points = new Option("--points <file>", `a table of ${terms.columns}; - for standard input`);
  return command
    .optionsGroup("Where:")
    .addOption(points.conflicts(["grid", "region", "height"]))
    .option("--grid <step>", `a grid with this step, in ${terms.stepHelp}`, early.grid)
    .option("--region <w/e/s/n>", `the grid's limits, in ${terms.regionHelp}`, early.region)
    .option("--height <m>", `the grid's height, ${terms.heightHelp} (default: 0)`, finiteNumber)
    .hook("preAction", () => {
      const options = command.opts();
      const late = open ? Object.entries(parsers(open.frameOf(options))) : [];
      for (const [name, parse] of late) parseLate(command, name, parse);
      const { points, grid, geographicGrid } = options;
      if ((points ?? grid ?? geographicGrid) === undefined && !open?.needsNoStations(options)) {
        throw new InputError("Say where to compute: --points FILE, or --grid STEP.");
      }
    });
}

export async function readStations(
  run: Run,
  where: WhereOptions,
  frame: Frame,
  whole: Region,
  table?: ReadChoices,
): Promise<Stations> {
  const { points: path = "", grid: step, region = whole, height = 0 } = where;
  if (step !== undefined) return { ...nodesInRegion(region, step), height };
  const file = await run.read(path, "points", { frame, table });
  if (file.frame && file.frame !== frame) {
    throw new InputError(
      `${path} gives ${FRAMES[file.frame].columns}, but this command needs ${FRAMES[frame].columns}. Convert the positions.`,
    );
  }
  run.extraColumns = file.extra;
  run.hasSeaLevelHeights = file.isAboveSeaLevel;
  return file.points;
}
