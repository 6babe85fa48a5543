/** What the commands on harmonic models share: their argument, and the options that decide the coefficients. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { combineMonths } from "../data/combine-months.ts";
import { parseEpoch } from "../data/dates.ts";
import { type HarmonicModel, isGravityModel, MAX_DEGREE, type Model } from "../data/harmonic-model.ts";
import { expectKind } from "../formats/expect-kind.ts";
import type { ModelConstants } from "../formats/format.ts";
import { parseDecimal } from "../formats/text/decimal.ts";
import { type CustomEllipsoid, ELLIPSOID_NAMES, type EllipsoidName, isEarth } from "../geodesy/ellipsoid.ts";
import { TIDE_SYSTEMS, type TideSystem } from "../geodesy/tides.ts";
import type { ModelOptions } from "../harmonics/options.ts";
import { InputError } from "../numerics/errors.ts";
import { choiceOption, finiteNumber, positiveNumber, wholeNumber } from "./option-values.ts";
import type { Run } from "./run.ts";

export interface ModelFlags
  extends ModelConstants,
    Omit<ModelOptions, "minus" | "gaussianRadius" | "loveNumbers" | "reduction"> {
  readonly modelTideSystem?: TideSystem;
  readonly minus?: string;
  /** km */
  readonly gaussian?: number;
  readonly gentleCut?: number;
  readonly loveNumbers?: string;
  readonly geoidCorrection?: string;
  readonly geoidOffset?: number;
}

export function epochValue(text: string): number {
  try {
    return parseEpoch(text);
  } catch {
    throw new InvalidArgumentError("Give a date such as 2010-04-15, or a year such as 2010.29.");
  }
}

export function ellipsoidValue(text: string): EllipsoidName | CustomEllipsoid {
  const name = ELLIPSOID_NAMES.find((known) => known === text.trim().toLowerCase());
  const numbers = text.split("/").map(parseDecimal);
  if (name) return name;
  if (numbers.length < 2 || numbers.length > 4 || numbers.some(Number.isNaN)) {
    throw new InvalidArgumentError(
      `Choose from: ${ELLIPSOID_NAMES.join(", ")}. Or give a/inverse flattening[/GM[/ω]], in SI units.`,
    );
  }
  const [semiMajorAxis, inverse, gm, angularVelocity] = numbers;
  return { semiMajorAxis, flattening: inverse === 0 ? 0 : 1 / inverse, gm, angularVelocity };
}

export function addModelArgument(command: Command): Command {
  return command.argument("<model...>", "a coefficient file; or monthly files, or an archive of them, as one series");
}

export function addModelOptions(command: Command): Command {
  const degree = wholeNumber(0, MAX_DEGREE);
  const ellipsoids = `${ELLIPSOID_NAMES.join(", ")}, or A/INVERSE_F[/GM[/OMEGA]] (default: wgs84 for the Earth, else sphere)`;
  return command
    .optionsGroup("Conventions:")
    .option("--ellipsoid <name>", ellipsoids, ellipsoidValue)
    .option("--min-degree <n>", "cuts after the normal field is removed (default: 0)", degree)
    .option("--max-degree <n>", "cuts the model and the normal field (default: the model's)", degree)
    .option("--no-zero-degree", "leave out degree 0")
    .addOption(choiceOption("--tide-system <name>", "of the result, if not the model's", TIDE_SYSTEMS))
    .option("--gentle-cut <n>", "fade the series from this degree to the highest", degree)
    .option("--gaussian <km>", "smooth with a Gaussian that halves at this distance", positiveNumber)
    .optionsGroup("Model:")
    .addOption(choiceOption("--model-tide-system <name>", "of a model that states none", TIDE_SYSTEMS))
    .option("--gm <m³/s²>", "the model's GM, in place of the file's", positiveNumber)
    .option("--radius <m>", "the model's reference radius, in place of the file's", positiveNumber)
    .option("--epoch <date|year>", "for a model that changes in time", epochValue)
    .option("--minus <model>", "subtract this model, rescaled")
    .option(
      "--minus-epoch <date|year>",
      "its epoch; without --minus, subtract the model itself at that time",
      epochValue,
    )
    .option("--love-numbers <file>", "load Love numbers for water_column (default: PREM's)")
    .option("--geoid-correction <file>", "NGA's series from height anomaly to geoid, for geoid_nga")
    .addOption(
      new Option("--geoid-offset <m>", "the constant that goes with it: -0.53 for EGM96, -0.41 for EGM2008").argParser(
        finiteNumber,
      ),
    );
}

async function readOneModel(run: Run, paths: readonly string[], constants: ModelConstants): Promise<Model> {
  const models: Model[] = [];
  for (const path of paths) {
    const files = await run.readAll(path, constants);
    const own = files.flatMap((file) => ("model" in file ? [file.model] : []));
    // This names what the file holds instead.
    if (own.length === 0) expectKind(files[0], "gravity", files[0].name);
    models.push(...own);
  }
  if (models.length === 1) return models[0];
  const other = models.find((model) => !isGravityModel(model));
  if (other)
    throw new InputError(
      `${other.name} is no gravity model, and only monthly gravity models form a series. Name one model.`,
    );
  return combineMonths(models as HarmonicModel[]);
}

async function withGeoidCorrection(
  run: Run,
  model: HarmonicModel,
  { geoidCorrection, geoidOffset }: ModelFlags,
): Promise<HarmonicModel> {
  const series = geoidCorrection ? (await run.read(geoidCorrection, "surface")).model : model.geoidCorrection;
  if (!series && geoidOffset !== undefined) throw new InputError("--geoid-offset goes with --geoid-correction.");
  if (!series) return model;
  const offset = geoidOffset ?? ("offset" in series ? series.offset : undefined);
  if (offset === undefined) throw new InputError("Give --geoid-offset too: -0.53 for EGM96, -0.41 for EGM2008, or 0.");
  if ("unit" in series && series.unit && series.unit !== "m") {
    throw new InputError(`${geoidCorrection} is in ${series.unit}, but the correction must be in metres.`);
  }
  return { ...model, geoidCorrection: { maxDegree: series.maxDegree, c: series.c, s: series.s, offset } };
}

function withTideSystem(
  run: Run,
  model: Model,
  path: string,
  { tideSystem, modelTideSystem }: ModelFlags,
  overrides: boolean,
): Model {
  if (!isGravityModel(model)) return model;
  if (model.tideSystem && (!overrides || !modelTideSystem)) return model;
  if (model.tideSystem && model.tideSystem !== modelTideSystem) {
    run.warn(`${path} states the tide system ${model.tideSystem}, but is taken as ${modelTideSystem}.`);
  }
  if (tideSystem && !modelTideSystem && isEarth(model)) {
    throw new InputError(`${path} states no tide system to convert from. Give it with --model-tide-system.`);
  }
  return { ...model, tideSystem: modelTideSystem };
}

export async function readModelInput(
  run: Run,
  paths: readonly string[],
  flags: ModelFlags,
): Promise<{ model: Model; options: ModelOptions }> {
  const { gm, radius, ellipsoid, minDegree, maxDegree, zeroDegree, tideSystem, epoch, minusEpoch, gaussian } = flags;
  const read = await readOneModel(run, paths, { gm, radius });
  const other = flags.minus === undefined ? undefined : await readOneModel(run, [flags.minus], {});
  // In a difference the flag is for whichever model needs it.
  const isForOther = other && isGravityModel(other) && !other.tideSystem;
  let model = withTideSystem(run, read, paths[0], flags, !isForOther);
  if (isGravityModel(model)) model = await withGeoidCorrection(run, model, flags);
  const minus = other
    ? withTideSystem(run, other, flags.minus ?? "", flags, false)
    : minusEpoch === undefined
      ? undefined
      : model;

  if (epoch !== undefined && !model.variation && !minus?.variation)
    run.warn(`${model.name} is a static model, so --epoch changes nothing.`);
  if (minusEpoch !== undefined && !minus?.variation)
    run.warn(`${minus?.name} is a static model, so --minus-epoch changes nothing.`);
  const loveNumbers = flags.loveNumbers ? (await run.read(flags.loveNumbers, "love_numbers")).k : undefined;
  const filters = { gentleCutFrom: flags.gentleCut, gaussianRadius: gaussian && 1000 * gaussian };
  return {
    model,
    options: {
      ellipsoid,
      minDegree,
      maxDegree,
      zeroDegree,
      tideSystem,
      epoch,
      minus,
      minusEpoch,
      loveNumbers,
      ...filters,
    },
  };
}
