import { basename } from "node:path";
import { Command } from "commander";
import { MAX_DEGREE } from "../../data/harmonic-model.ts";
import { analyze } from "../../harmonics/analyze.ts";
import { InputError } from "../../numerics/errors.ts";
import { inputName } from "../files.ts";
import { GFC_OUTPUT_HELP, openGfcOutput } from "../gfc-output.ts";
import { wholeNumber } from "../option-values.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";

async function analyzeGrid(path: string, flags: RunOptions & { maxDegree: number }): Promise<void> {
  const run = new Run(flags);
  const write = await openGfcOutput(run, flags.output);
  const { grid, latitudes, unit, quantity } = await run.read(path, "grid");
  const name = basename(inputName(path));
  const { model, warnings, label } = await run.compute(async (engine, task) => {
    const result = await analyze(
      engine,
      { ...grid, latitudes },
      { maxDegree: flags.maxDegree, name, unit, ...task },
    ).catch((error) => {
      throw error instanceof InputError ? new InputError(`${inputName(path)}: ${error.message}`) : error;
    });
    return { ...result, label: engine.label };
  });
  for (const warning of warnings) run.warn(warning);
  const source = `${quantity ? `${quantity} in ` : ""}${name}, ${grid.columns} × ${grid.rows} nodes, taken as lying on a sphere`;
  await write(model, { "analysis of": source, engine: label });
}

export function analyzeCommand(): Command {
  const command = new Command("analyze")
    .description("find the spherical harmonic coefficients of a global grid")
    .argument("<grid>", "a global grid, with evenly spaced or Gauss latitudes")
    .requiredOption(
      "--max-degree <n>",
      "below both the number of rows and half the number of columns",
      wholeNumber(0, MAX_DEGREE),
    );
  return addRunOptions(command, GFC_OUTPUT_HELP).action(analyzeGrid);
}
