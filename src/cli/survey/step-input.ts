/** The options that the survey commands share, and the models and terrain that their steps name. */
import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError, Option } from "commander";
import { nodeExtent } from "../../data/extent.ts";
import type { Model } from "../../data/harmonic-model.ts";
import { InputError } from "../../numerics/errors.ts";
import { BUILT_IN_EARTH, BUILT_IN_MAGNETIC, BUILT_IN_TOPOGRAPHY } from "../../project/built-in.ts";
import type { StepContext, TerrainGrid } from "../../survey/step-context.ts";
import { type Parameter, type StepKind, stepEntry, unmetDemand } from "../../survey/steps.ts";
import { mayBeDegrees } from "../forward/plane.ts";
import { crsValue } from "../forward/sites.ts";
import { toMetres } from "../forward/source-grid.ts";
import { choiceOption, finiteNumber } from "../option-values.ts";
import { OUTPUT_HELP } from "../result-output.ts";
import { addRunOptions, type Run } from "../run.ts";
import type { SurveyFile } from "./survey-file.ts";

const BUILT_IN_MODELS = { gravity: BUILT_IN_EARTH, magnetic: BUILT_IN_MAGNETIC };

/** The command is dist/cli/plumbline.js, beside the built app. */
const APP = new URL(/* @vite-ignore */ "../app/", import.meta.url);

const isBuiltIn = (path?: string): path is undefined => path === undefined || /^built[-_]in$/i.test(path);

const lowerFirst = (text: string): string => text[0].toLowerCase() + text.slice(1);

/** The survey's file, and how it is placed. */
export function addSurveyFile(command: Command): Command {
  return command
    .argument("<file>", "a table of stations or a grid; - for standard input")
    .optionsGroup("The survey:")
    .option(
      "--crs <system>",
      'of its metres, or to project into: EPSG:32735, "UTM 35S", a PROJ string or WKT',
      crsValue,
    )
    .addOption(
      choiceOption("--frame <kind>", "degrees or metres, where the file does not tell", ["geographic", "local"]),
    )
    .option("--height-columns <names>", "the columns whose sum is the height, separated by commas", (text) =>
      text.split(",").map((name) => name.trim()),
    )
    .option("--height <m>", "a grid's height, or one to add to a table's (default: 0)", finiteNumber);
}

export function addSurveyOptions(command: Command): Command {
  return addRunOptions(addSurveyFile(command), OUTPUT_HELP);
}

/** An option for a step's parameter, with the help, the default and the limits that the page's form has. */
export function stepOption(
  flags: string,
  kind: StepKind,
  key: string,
  parse = finiteNumber,
  showsDefault = true,
): Option {
  const { parameters, defaults } = stepEntry({ kind });
  const parameter = parameters.find((candidate) => candidate.key === key) as Parameter;
  const usual = showsDefault && (Reflect.get(defaults, key) ?? (parameter.absent && lowerFirst(parameter.absent)));
  const unit = parameter.type === "number" && parameter.unit ? `; ${parameter.unit}` : "";
  const help = `${lowerFirst(parameter.help)}${unit}${usual ? ` (default: ${usual})` : ""}`;
  if (parameter.type === "choice") return choiceOption(flags, help, Object.keys(parameter.choices));
  if (parameter.type !== "number") return new Option(flags, help);
  return new Option(flags, help).argParser((text) => {
    const demand = unmetDemand(parameter, parse(text));
    if (demand) throw new InvalidArgumentError(`Give ${demand}.`);
    return parse(text);
  });
}

/** A length in metres, or with "km". */
export function lengthValue(text: string): number {
  return finiteNumber(text.replace(/k?m$/, "")) * (text.endsWith("km") ? 1000 : 1);
}

/** @param path - absent or "built_in" for the built-in model */
export async function readStepModel(run: Run, path: string | undefined, kind: "gravity" | "magnetic"): Promise<Model> {
  return (await run.read(isBuiltIn(path) ? fileURLToPath(new URL(BUILT_IN_MODELS[kind].path, APP)) : path, kind)).model;
}

/** @returns the grid in metres of height, and the coordinate system that it states */
export async function readTerrainGrid(
  run: Run,
  path: string | undefined,
  survey: SurveyFile,
): Promise<TerrainGrid & { crs?: string }> {
  if (isBuiltIn(path)) {
    const { grid } = await run.read(fileURLToPath(new URL(BUILT_IN_TOPOGRAPHY.path, APP)), "grid");
    return { name: `the built-in terrain (${BUILT_IN_TOPOGRAPHY.source})`, grid, isGeographic: true };
  }
  const { grid, frame, crs, unit } = await run.read(path, "grid");
  const factor = toMetres(unit?.toLowerCase() ?? "");
  if (factor === undefined) throw new InputError(`${path} is in ${unit}, but a terrain must hold heights.`);
  if (factor !== 1) run.warn(`${path}: the heights are converted from ${unit}.`);
  const isGeographic = frame ? frame === "geographic" : survey.frame === "geographic" && mayBeDegrees(nodeExtent(grid));
  const values = factor === 1 ? grid.values : grid.values.map((height) => factor * height);
  return { name: path, grid: { ...grid, values }, isGeographic, crs: isGeographic ? undefined : crs };
}

/** Serves the steps with models, which are read when a step asks for them. */
export function stepContext(run: Run, known: Pick<StepContext, "engine"> & Partial<StepContext>): StepContext {
  return {
    model: (path, kind) => readStepModel(run, path, kind),
    terrain: () => Promise.reject(new Error("No terrain was read.")),
    ...known,
  };
}

/** The entries that have a value, to lay over a step's defaults. */
export function given<Values extends object>(
  values: Values,
): { [Key in keyof Values]?: Exclude<Values[Key], undefined> } {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as object;
}
