/** Commands that write one small CSV table about a model. */
import { extname } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { Model } from "../data/harmonic-model.ts";
import { csvComment } from "../formats/csv-writer.ts";
import { parseDecimal } from "../formats/text/decimal.ts";
import { describeSettings } from "../harmonics/conventions.ts";
import type { Position } from "../harmonics/degree-sums.ts";
import type { ModelOptions } from "../harmonics/options.ts";
import { resolveSettings } from "../harmonics/settings.ts";
import { InputError } from "../numerics/errors.ts";
import { openOutput } from "./files.ts";
import { addModelArgument, addModelOptions, type ModelFlags, readModelInput } from "./model-input.ts";
import { addRunOptions, Run, type RunOptions } from "./run.ts";

export interface Table {
  /** These add to the model's conventions, or replace them. */
  readonly notes: Record<string, string>;
  /** In place of the model's at a single epoch. */
  readonly warnings?: readonly string[];
  /** Those that are undefined are left out. */
  readonly columns: Record<string, ArrayLike<number | string> | undefined>;
}

export interface TableInput<Flags> {
  readonly run: Run;
  readonly model: Model;
  readonly options: ModelOptions;
  readonly flags: Flags;
}

export function positionValue(text: string): Position {
  const [x, y, z = 0, ...rest] = text.split("/").map(parseDecimal);
  if (rest.length > 0 || !Number.isFinite(x + y + z))
    throw new InvalidArgumentError("Give longitude/latitude, or longitude/latitude/height.");
  return { x, y, z };
}

export const describePosition = ({ x, y, z }: Position): string => `longitude ${x}°, latitude ${y}°, height ${z} m`;

function* csvLines(
  notes: Record<string, string>,
  warnings: readonly string[],
  table: Table["columns"],
): Iterable<string> {
  for (const [label, text] of Object.entries(notes)) yield csvComment(`${label}: ${text}`);
  for (const warning of warnings) yield csvComment(`Warning: ${warning}`);
  const columns = Object.entries(table).flatMap(([name, values]) => (values ? [{ name, values }] : []));
  yield `${columns.map(({ name }) => name).join(",")}\n`;
  for (let row = 0; row < columns[0].values.length; row++)
    yield `${columns.map(({ values }) => values[row]).join(",")}\n`;
}

/** @param command - with its own options added */
export function tableCommand<Flags>(
  command: Command,
  tabulate: (input: TableInput<Flags>) => Promise<Table> | Table,
): Command {
  addRunOptions(addModelOptions(addModelArgument(command)), "a .csv file (default: standard output)");
  return command.action(async (paths: string[], flags: Flags & ModelFlags & RunOptions) => {
    const extension = extname(flags.output ?? "").toLowerCase();
    if (extension && extension !== ".csv")
      throw new InputError(`Cannot write ${flags.output}: its name must end in .csv.`);
    const run = new Run(flags);
    const write = await openOutput(flags.output);
    const { model, options } = await readModelInput(run, paths, flags);
    const { notes, warnings, columns } = await tabulate({ run, model, options, flags });
    const settings = resolveSettings(model, options);
    for (const warning of warnings ?? settings.warnings) run.warn(warning);
    await run.write(() => write(csvLines({ ...describeSettings(settings), ...notes }, run.warnings, columns)));
  });
}
