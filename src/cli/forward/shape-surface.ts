/** `plumbline surface`: gravity, potential and slope on a body's own surface. */
import { Command, InvalidArgumentError } from "commander";
import { parseDecimal } from "../../formats/text/decimal.ts";
import { DEFAULT_FACES, MOST_FACES } from "../../forward/shape/face-count.ts";
import { massProperties } from "../../forward/shape/mass-properties.ts";
import { surfaceField } from "../../forward/shape/surface-field.ts";
import { SURFACE_FIELDS } from "../../forward/shape/surface-fields.ts";
import { finiteNumber, positiveNumber, wholeNumber } from "../option-values.ts";
import { openResultOutput } from "../result-output.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";
import { helpTable } from "../terminal.ts";
import { addInteriorOptions, readShape, SHAPE_HELP, type ShapeSourceOptions } from "./shape-source.ts";

interface SurfaceOptions extends RunOptions, ShapeSourceOptions {
  /** s */
  readonly period?: number;
  readonly faces?: number;
  readonly tolerance?: number;
}

const SECONDS: Readonly<Record<string, number>> = { s: 1, min: 60, h: 3600, d: 86400 };

/** Catalogues give hours and the rest of the program seconds, so the unit must be written. */
function periodValue(text: string): number {
  const [, number = "", unit = ""] = /^(.*?)\s*(s|min|h|d)$/.exec(text) ?? [];
  const period = parseDecimal(number) * SECONDS[unit];
  if (period > 0) return period;
  throw new InvalidArgumentError("Give a time above 0 with its unit: 5.27h, 18972s, 316min or 0.22d.");
}

async function surface(path: string, options: SurfaceOptions): Promise<void> {
  const { period, faces, tolerance } = options;
  const run = new Run(options);
  const names = SURFACE_FIELDS.map(({ name }) => name);
  const write = await openResultOutput(run, options, names, "local");
  const { body, conventions } = await readShape(run, path, options);
  if (faces && body.kind === "polyhedron") run.warn("--faces is not used: a mesh is computed on its own faces.");
  const { result, mass } = await run.compute(async (engine, task) => ({
    result: await surfaceField(engine, body, { period, faces, tolerance, ...task }),
    mass: await massProperties(engine, body),
  }));
  const whole = {
    volume: `${mass.volume} m³`,
    mass: `${mass.mass} kg`,
    "centre of mass": `${mass.centre.join(" ")} m`,
    "principal moments": `${mass.principalMoments.join(" ")} kg m²`,
  };
  await write(result.centres, { ...result, conventions: { ...conventions, ...whole, ...result.conventions } });
}

export function surfaceCommand(): Command {
  const command = new Command("surface")
    .description("compute gravity, potential and slope on each face of a spinning body")
    .argument("<shape>", SHAPE_HELP)
    .requiredOption("--density <kg/m³>", "of the body, or of its outer layer")
    .option("--period <time>", "of the spin about z, such as 5.27h (default: no spin)", periodValue)
    .option(
      "--faces <n>",
      `about how many a body of radii gets (default: ${DEFAULT_FACES})`,
      wholeNumber(20, MOST_FACES),
    )
    .option("--tolerance <share>", "the error allowed for a body of radii (default: 1e-6)", finiteNumber)
    .option("--radius <m>", "the surfaces are heights above a sphere of this radius", positiveNumber);
  const fields = SURFACE_FIELDS.map(({ name, description, unit }) => [name, `${description} (${unit})`] as const);
  return addRunOptions(addInteriorOptions(command), "a .csv file (default: standard output)")
    .addHelpText("after", helpTable("Columns", fields))
    .action(surface);
}
