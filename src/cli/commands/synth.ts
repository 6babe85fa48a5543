import { Command } from "commander";
import type { Model } from "../../data/harmonic-model.ts";
import { METHODS, type SynthesisOptions } from "../../harmonics/options.ts";
import { synthesize } from "../../harmonics/synthesize.ts";
import { subtask } from "../../numerics/task.ts";
import {
  addFunctionalOptions,
  type FunctionalFlags,
  functionalNames,
  functionalsHelp,
  readTerrain,
} from "../functional-input.ts";
import { addModelArgument, addModelOptions, type ModelFlags, readModelInput } from "../model-input.ts";
import { choiceOption } from "../option-values.ts";
import { addReductionOptions, type ReductionFlags, readReduction } from "../reduction-input.ts";
import { OUTPUT_HELP, openResultOutput } from "../result-output.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";
import { addWhereOptions, GLOBE, readStations, type WhereOptions } from "../where.ts";

interface SynthFlags
  extends RunOptions,
    WhereOptions,
    ModelFlags,
    FunctionalFlags,
    ReductionFlags,
    Pick<SynthesisOptions, "method" | "blockMeans"> {
  readonly functional: string[];
}

function warnOfDates(run: Run, model: Model): void {
  const dates = run.extraColumns?.find(({ label }) => /date|time|epoch|year/i.test(label));
  if (dates && model.variation)
    run.warn(`The column "${dates.label}" is only passed through: all stations are computed at one --epoch.`);
}

async function synth(paths: string[], flags: SynthFlags): Promise<void> {
  const { functional: functionals, method, blockMeans, derivativesOf } = flags;
  const run = new Run(flags);
  const write = await openResultOutput(run, flags, functionals, "geographic");
  const stations = await readStations(run, flags, "geographic", GLOBE);
  const { model, options } = await readModelInput(run, paths, flags);
  warnOfDates(run, model);
  const reduce = await readReduction(run, flags, model, options, functionals);
  const { terrain, source } = await readTerrain(run, flags, model, functionals, stations);
  const settings = { ...options, functionals, terrain, method, blockMeans, derivativesOf };
  const { conventions, ...result } = await run.compute(async (engine, task) => {
    const reduction = await reduce?.(engine, subtask(task, 0, 2));
    return synthesize(engine, model, stations, { ...settings, reduction, ...(reduce ? subtask(task, 1, 2) : task) });
  });
  await write(stations, {
    ...result,
    conventions: { ...conventions, ...(source && { terrain: `${source}: ${conventions.terrain}` }) },
  });
}

export function synthCommand(): Command {
  const command = addModelArgument(new Command("synth"))
    .description("compute functionals of a gravity, magnetic or surface model at points or on a grid")
    .requiredOption("--functional <names>", "one or more of those below, separated by commas", functionalNames);
  addWhereOptions(command, "geographic")
    .option("--block-means", "the mean over the cell around each node of the grid")
    .addOption(
      choiceOption(
        "--method <name>",
        "auto is direct; fourier goes through a double Fourier series, on a sphere",
        METHODS,
      ),
    );
  addReductionOptions(addFunctionalOptions(addModelOptions(command)));
  return addRunOptions(command, OUTPUT_HELP).addHelpText("after", functionalsHelp).action(synth);
}
