import { Command, InvalidArgumentError } from "commander";
import { type HarmonicModel, MAX_DEGREE } from "../../data/harmonic-model.ts";
import type { ModelConstants } from "../../formats/format.ts";
import { ELLIPSOID_NAMES, isEarth } from "../../geodesy/ellipsoid.ts";
import { TIDE_SYSTEMS, type TideSystem } from "../../geodesy/tides.ts";
import { FUNCTIONALS } from "../../harmonics/functionals.ts";
import type { SynthesisOptions } from "../../harmonics/options.ts";
import { synthesize } from "../../harmonics/synthesize.ts";
import { InputError } from "../../numerics/errors.ts";
import { choiceOption, namesFrom, positiveNumber, wholeNumber } from "../option-values.ts";
import { OUTPUT_HELP, openResultOutput } from "../result-output.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";
import { helpTable } from "../terminal.ts";
import { addWhereOptions, readStations, type WhereOptions } from "../where.ts";

interface SynthOptions extends RunOptions, WhereOptions, ModelConstants, Omit<SynthesisOptions, "functionals"> {
  readonly functional: string[];
  readonly modelTideSystem?: TideSystem;
  readonly epoch?: string;
}

const GLOBE = { west: -180, east: 180, south: -90, north: 90 };

function dateOrYear(text: string): string {
  if (/^\d{4}(\.\d*)?$/.test(text) || (/^\d{4}-\d\d-\d\d/.test(text) && !Number.isNaN(Date.parse(text)))) return text;
  throw new InvalidArgumentError("Give a date such as 2010-04-15, or a year such as 2010.29.");
}

async function readModel(run: Run, path: string, options: SynthOptions): Promise<HarmonicModel> {
  const { gm, radius, tideSystem, modelTideSystem, epoch } = options;
  const { model } = await run.read(path, "gravity", { gm, radius });
  if (epoch) run.warn(`${model.name} is a static model, so --epoch changes nothing.`);
  if (model.tideSystem && modelTideSystem && model.tideSystem !== modelTideSystem) {
    run.warn(`${path} states the tide system ${model.tideSystem}, but is taken as ${modelTideSystem}.`);
  }
  if (tideSystem && !model.tideSystem && !modelTideSystem && isEarth(model)) {
    throw new InputError(`${path} states no tide system to convert from. Give it with --model-tide-system.`);
  }
  return { ...model, tideSystem: modelTideSystem ?? model.tideSystem };
}

async function synth(path: string, options: SynthOptions): Promise<void> {
  const { functional: functionals, ellipsoid, minDegree, maxDegree, zeroDegree, tideSystem } = options;
  const run = new Run(options);
  const write = await openResultOutput(run, options, functionals, "geographic");
  const stations = await readStations(run, options, "geographic", GLOBE);
  const model = await readModel(run, path, options);
  const settings = { functionals, ellipsoid, minDegree, maxDegree, zeroDegree, tideSystem };
  const result = await run.compute((engine, task) => synthesize(engine, model, stations, { ...settings, ...task }));
  await write(stations, result);
}

export function synthCommand(): Command {
  const degree = wholeNumber(0, MAX_DEGREE);
  const command = new Command("synth")
    .description("compute functionals of a gravity model at points or on a grid")
    .argument("<model>", "a coefficient file")
    .requiredOption("--functional <names>", "one or more of those below, separated by commas", namesFrom(FUNCTIONALS));
  addWhereOptions(command, "geographic")
    .optionsGroup("Conventions:")
    .addOption(
      choiceOption(
        "--ellipsoid <name>",
        "wgs84 for the Earth and sphere for other bodies, unless given",
        ELLIPSOID_NAMES,
      ),
    )
    .option("--min-degree <n>", "cuts after the normal field is removed (default: 0)", degree)
    .option("--max-degree <n>", "cuts the model and the normal field (default: the model's)", degree)
    .option("--no-zero-degree", "leave out degree 0")
    .addOption(choiceOption("--tide-system <name>", "of the result, if not the model's", TIDE_SYSTEMS))
    .optionsGroup("Model:")
    .addOption(choiceOption("--model-tide-system <name>", "of a model that states none", TIDE_SYSTEMS))
    .option("--gm <m³/s²>", "the model's GM, in place of the file's", positiveNumber)
    .option("--radius <m>", "the model's reference radius, in place of the file's", positiveNumber)
    .option("--epoch <date|year>", "has no effect on a static model", dateOrYear)
    .addOption(choiceOption("--method <name>", "both sum the series directly", ["auto", "direct"]));
  const functionals = FUNCTIONALS.map(
    ({ name, label, formula, unit }) => [name, `${label}: ${formula}, in ${unit}`] as const,
  );
  return addRunOptions(command, OUTPUT_HELP).addHelpText("after", helpTable("Functionals", functionals)).action(synth);
}
