import { Command, InvalidArgumentError } from "commander";
import { InputError } from "../../numerics/errors.ts";
import { regionCentre } from "../../project/geography.ts";
import { applySteps } from "../../survey/apply-step.ts";
import { type DerivativeStep, STEPS, type Step } from "../../survey/steps.ts";
import { guessQuantity, type Quantity } from "../../survey/survey.ts";
import { type AmbientOptions, addAmbientOptions, readAmbient } from "../forward/ambient.ts";
import { warnOfScale } from "../forward/plane.ts";
import { stationRegion } from "../forward/sites.ts";
import { finiteNumber } from "../option-values.ts";
import { openResultOutput } from "../result-output.ts";
import { Run } from "../run.ts";
import { namedField, placeSurvey, stretchWarning, writtenStations } from "../survey/placed-survey.ts";
import { addSurveyOptions, given, lengthValue, stepContext, stepOption } from "../survey/step-input.ts";
import { asGrid, readSurveyFile, type SurveyFile, type SurveyFileOptions } from "../survey/survey-file.ts";

interface FilterOptions extends SurveyFileOptions, AmbientOptions {
  readonly regional?: number;
  readonly regionalModel?: string;
  readonly maxDegree?: number;
  readonly pole?: boolean;
  readonly magnetisation?: readonly [inclination: number, declination: number];
  readonly maxGain?: number;
  readonly upward?: number;
  readonly derivative?: DerivativeStep["derivative"];
}

/** Options that mean something only beside one of some others. */
const COMPANIONS: readonly [options: (keyof FilterOptions)[], needed: (keyof FilterOptions)[]][] = [
  [["maxDegree"], ["regionalModel"]],
  [["epoch"], ["regionalModel", "ambientModel"]],
  [["ambient", "ambientModel", "at", "magnetisation", "maxGain"], ["pole"]],
  [["pole"], ["ambient", "ambientModel"]],
];

const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** In the order in which they are applied, each with the word that it adds to the values' name. */
function stepsFor(options: FilterOptions): [word: string, step: Step][] {
  for (const [keys, needed] of COMPANIONS) {
    const lone = needed.every((key) => options[key] === undefined) && keys.find((key) => options[key] !== undefined);
    if (lone) throw new InputError(`${flagOf(lone)} needs ${needed.map(flagOf).join(" or ")}.`);
  }
  const { regional, regionalModel: model, maxDegree, epoch, pole, maxGain, upward, derivative } = options;
  const [magnetisationInclination, magnetisationDeclination] = options.magnetisation ?? [];
  const steps: [string, Step][] = [];
  if (model !== undefined) steps.push(["residual", { kind: "model_regional", model, maxDegree, epoch }]);
  if (regional !== undefined) steps.push([model ? "" : "residual", { kind: "polynomial_regional", degree: regional }]);
  if (pole) {
    steps.push([
      "pole",
      { ...STEPS.pole.defaults, ...given({ maxGain, magnetisationInclination, magnetisationDeclination }) },
    ]);
  }
  if (upward !== undefined) steps.push(["continued", { kind: "upward", distance: upward }]);
  if (derivative)
    steps.push([
      /^(east|north|down)$/.test(derivative) ? `${derivative} derivative` : derivative,
      { kind: "derivative", derivative },
    ]);
  if (steps.length > 0) return steps;
  throw new InputError("Say what to do: --regional, --regional-model, --pole, --upward or --derivative.");
}

/** Values that their file does not describe are what the regional's model is of. */
async function quantityOf(run: Run, file: SurveyFile, model?: string): Promise<Quantity> {
  if (file.quantity !== "other" || model === undefined || file.unit) return file.quantity;
  if (/^built[-_]in$/i.test(model)) {
    throw new InputError(
      `${file.name} does not tell whether "${file.label}" is gravity or magnetism. Name a model's file, or put mGal or nT in the column's name.`,
    );
  }
  const unit = (await run.readAny(model)).kind === "magnetic" ? "nT" : "mGal";
  run.warn(`${file.name} states no unit, and is taken to be in ${unit}, like ${model}.`);
  return guessQuantity(unit, file.values);
}

async function filter(path: string, options: FilterOptions): Promise<void> {
  const named = stepsFor(options);
  const run = new Run({ ...options, points: path });
  const needsGrid = named.some(([, { kind }]) => !kind.endsWith("regional"));
  const read = await readSurveyFile(run, path, options);
  const file = { ...(needsGrid ? asGrid(read) : read), quantity: await quantityOf(run, read, options.regionalModel) };
  const isInDegrees = file.frame === "geographic";
  if (isInDegrees && options.crs)
    throw new InputError(`${file.name} is in degrees. To project it, run plumbline grid --crs.`);
  const write = await openResultOutput(run, { ...options, grid: file.nodes?.stepY }, [file.label], file.frame);
  const { survey, projection } = placeSurvey(file, options.crs);
  if (file.frame === "local" || options.crs) warnOfScale(run, stationRegion(survey.stations), options.crs ?? file.crs);
  const stretch = isInDegrees && needsGrid && stretchWarning(file);
  if (stretch) run.warn(stretch);
  run.crs = isInDegrees ? undefined : (options.crs ?? file.crs);

  const { lon, lat } = regionCentre(file.extent);
  const at = options.at ?? (isInDegrees ? { x: lon, y: lat, z: file.points.z[0] } : undefined);
  const sites = { written: file.points, frame: file.frame, stations: survey.stations };
  const ambientOf = await readAmbient(
    run,
    options.ambientModel ? { ...options, at } : { ambient: options.ambient },
    sites,
  );
  const result = await run.compute(async (engine, task) => {
    const context = stepContext(run, { engine, projection, ambient: (await ambientOf?.(engine))?.field });
    return applySteps(
      survey,
      named.map(([, step]) => step),
      context,
      task,
    );
  });

  const field = namedField(
    file.label,
    named.map(([word]) => word),
    result.survey,
  );
  const regionals = file.nodes ? [] : (result.parts ?? []);
  const regional = {
    name: "regional",
    unit: file.unit,
    values: file.values.map((_, i) => regionals.reduce((sum, { values }) => sum + values[i], 0)),
  };
  run.extraColumns = file.extra;
  await write(writtenStations({ ...file.points, z: result.survey.stations.z }, file.nodes, options), {
    fields: file.nodes ? [field] : [field, regional],
    conventions: { input: `${file.label} of ${file.name}`, ...result.conventions },
    warnings: result.warnings,
  });
}

function directionValue(text: string): [number, number] {
  const [inclination, declination, ...rest] = text.split("/").map(finiteNumber);
  if (Math.abs(inclination) <= 90 && Math.abs(declination) <= 360 && rest.length === 0)
    return [inclination, declination];
  throw new InvalidArgumentError("Give inclination/declination in degrees, such as -40/130.");
}

export function filterCommand(): Command {
  const command = new Command("filter")
    .description("remove a regional, reduce to the pole, continue upward or differentiate, in that order")
    .optionsGroup("Regionals, of stations or a grid:")
    .option("--regional-model <file>", "subtract this gravity or magnetic model's field; built_in for the built-in one")
    .addOption(stepOption("--max-degree <n>", "model_regional", "maxDegree"))
    .addOption(stepOption("--regional <degree>", "polynomial_regional", "degree", finiteNumber, false))
    .optionsGroup("Filters, of a grid:")
    .option("--pole", "reduce a total-field anomaly to the pole")
    .option(
      "--magnetisation <I/D>",
      "the direction of the total magnetisation (default: along the field)",
      directionValue,
    )
    .addOption(stepOption("--max-gain <factor>", "pole", "maxGain"))
    .addOption(stepOption("--upward <length>", "upward", "distance", lengthValue, false))
    .addOption(stepOption("--derivative <kind>", "derivative", "derivative", finiteNumber, false));
  return addSurveyOptions(addAmbientOptions(command)).action(filter);
}
