import { Command } from "commander";
import { nodeExtent } from "../../data/extent.ts";
import { FORWARD_FIELDS } from "../../forward/fields.ts";
import { forwardLayers } from "../../forward/forward-layers.ts";
import { addLayerOptions, type LayerOptions, readLayer } from "../layer-source.ts";
import { namesFrom } from "../option-values.ts";
import { OUTPUT_HELP, openResultOutput } from "../result-output.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";
import { helpTable } from "../terminal.ts";
import { addWhereOptions, readStations, type WhereOptions } from "../where.ts";

interface ForwardOptions extends RunOptions, WhereOptions, LayerOptions {
  readonly field: string[];
}

async function forward(options: ForwardOptions): Promise<void> {
  const { field: fields } = options;
  const run = new Run(options);
  const write = await openResultOutput(run, options, fields, "local");
  const stack = await readLayer(run, options);
  const stations = await readStations(run, options, "local", nodeExtent(stack.cells));
  const result = await run.compute((engine, task) => forwardLayers(engine, stack, stations, { fields, ...task }));
  await write(stations, result);
}

export function forwardCommand(): Command {
  const command = new Command("forward")
    .description("compute the field of a density layer at points or on a grid")
    .requiredOption("--field <names>", "one or more of those below, separated by commas", namesFrom(FORWARD_FIELDS));
  addWhereOptions(addLayerOptions(command), "local");
  const fields = FORWARD_FIELDS.map(({ name, description, unit }) => [name, `${description}, in ${unit}`] as const);
  return addRunOptions(command, OUTPUT_HELP).addHelpText("after", helpTable("Fields", fields)).action(forward);
}
