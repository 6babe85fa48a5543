/** `plumbline forward --shape`. */
import type { Command } from "commander";
import type { Points } from "../../data/stations.ts";
import { forwardShape } from "../../forward/shape/forward-shape.ts";
import { solidOf } from "../../forward/shape/solid-of.ts";
import { InputError } from "../../numerics/errors.ts";
import { Run } from "../run.ts";
import { readStations } from "../where.ts";
import { type FieldOptions, openFieldOutput } from "./field-output.ts";
import { addInteriorOptions, readShape, SHAPE_HELP, type ShapeSourceOptions } from "./shape-source.ts";
import { readSites, type Sites } from "./sites.ts";

export interface ShapeFieldOptions extends FieldOptions, ShapeSourceOptions {
  readonly shape?: string;
}

/** Besides the options of every run. */
const WITH_SHAPE =
  "shape density unit inner radius referenceRadius field tolerance contacts points grid region height drape";
const ONLY_WITH_SHAPE = ["unit", "inner", "referenceRadius"];
const RUN_GROUPS = /^(Run|Input files)/;

export const addShapeOptions = (command: Command): Command =>
  addInteriorOptions(
    command
      .optionsGroup("A whole body, with --density (stations are x, y and z in its axes, in metres):")
      .option("--shape <file>", SHAPE_HELP),
  );

/** Whether the source is a shape. Options that do not go with the answer are refused. */
export function isShapeCommand(command: Command): boolean {
  const isShape = command.getOptionValue("shape") !== undefined;
  const stray = command.options.find((option) => {
    const name = option.attributeName();
    if (command.getOptionValueSource(name) !== "cli" || (name === "method" && command.opts().method !== "fft"))
      return false;
    if (!isShape) return ONLY_WITH_SHAPE.includes(name);
    return !WITH_SHAPE.split(" ").includes(name) && !RUN_GROUPS.test(option.helpGroupHeading ?? "");
  });
  if (isShape && command.getOptionValue("layers")?.length > 1) {
    throw new InputError("--shape takes one --density. Give further layers with --inner.");
  }
  if (!stray) return isShape;
  throw new InputError(
    `${stray.long} ${isShape ? "does not go with --shape, which is computed alone" : "goes with --shape"}.`,
  );
}

export async function forwardOfShape(options: ShapeFieldOptions): Promise<void> {
  const run = new Run(options);
  const { settings, write } = await openFieldOutput(run, options, "local");
  const { body, conventions } = await readShape(run, options.shape as string, options);
  // A default grid must know the body's size, which for a series takes an engine.
  const { centre, radius } =
    options.grid === undefined || options.region
      ? { centre: [0, 0], radius: 0 }
      : await run.compute(async (engine, task) => (await solidOf(engine, body, task)).sphere);
  const step = options.grid ?? 1;
  const [west, south] = centre.map((middle) => step * Math.floor((middle - radius) / step));
  const [east, north] = centre.map((middle) => step * Math.ceil((middle + radius) / step));
  const whole = { west, east, south, north };
  const points =
    options.points === undefined ? undefined : ((await readStations(run, options, "local", whole)) as Points);
  const sites: Sites = points
    ? { written: points, stations: points, frame: "local" }
    : await readSites(run, options, whole);
  const result = await run.compute((engine, task) =>
    forwardShape(engine, body, sites.stations, { ...settings, ...task }),
  );
  await write(sites, { ...result, conventions: { ...conventions, ...result.conventions } });
}
