import { Command } from "commander";
import { describeSettings } from "../../harmonics/conventions.ts";
import { prepareModel } from "../../harmonics/prepare-model.ts";
import { resolveSettings } from "../../harmonics/settings.ts";
import { GFC_OUTPUT_HELP, openGfcOutput } from "../gfc-output.ts";
import { addModelArgument, addModelOptions, type ModelFlags, readModelInput } from "../model-input.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";

async function convert(paths: string[], flags: RunOptions & ModelFlags): Promise<void> {
  const run = new Run(flags);
  const write = await openGfcOutput(run, flags.output);
  const { model, options } = await readModelInput(run, paths, flags);
  const settings = resolveSettings(model, options);
  for (const warning of settings.warnings) run.warn(warning);
  await write(prepareModel(model, options), describeSettings(settings));
}

export function convertCommand(): Command {
  const command = new Command("convert").description(
    "write a model as .gfc: at an epoch, cut, filtered or less another",
  );
  return addRunOptions(addModelOptions(addModelArgument(command)), GFC_OUTPUT_HELP).action(convert);
}
