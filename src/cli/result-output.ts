/** Writes a computed field in the format that the output's extension picks. */
import { extname } from "node:path";
import type { FieldResult } from "../data/field.ts";
import type { Stations } from "../data/stations.ts";
import type { Frame } from "../formats/format.ts";
import { canHold, RESULT_FORMATS, type ResultFormat } from "../formats/result-formats.ts";
import { InputError } from "../numerics/errors.ts";
import { openOutput, STANDARD_STREAM } from "./files.ts";
import type { Run, RunOptions } from "./run.ts";
import type { WhereOptions } from "./where.ts";

function listExtensions(formats: readonly ResultFormat[]): string {
  const usual = formats.map(({ extensions }) => extensions[0]);
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(usual);
}

function describeCapacity({ holdsSeveral, frames }: ResultFormat): string {
  return `${holdsSeveral ? "quantities" : "one quantity"} on a ${frames.length === 1 ? `${frames[0]} ` : ""}--grid`;
}

export const OUTPUT_HELP = `a ${listExtensions(RESULT_FORMATS)} file (default: CSV on standard output)`;

/** Checks the output before any work is done, and returns the function that writes it. */
export async function openResultOutput(
  run: Run,
  { output = STANDARD_STREAM, grid }: RunOptions & WhereOptions,
  quantities: readonly string[],
  frame: Frame,
): Promise<(stations: Stations, result: FieldResult, stationFrame?: Frame) => Promise<void>> {
  const wanted = extname(output).toLowerCase() || ".csv";
  const format = RESULT_FORMATS.find(({ extensions }) => extensions.includes(wanted));
  if (!format) throw new InputError(`Cannot write ${output}: its name must end in ${listExtensions(RESULT_FORMATS)}.`);
  const shape = { isGrid: grid !== undefined, quantities: quantities.length, frame };
  if (!canHold(format, shape)) {
    const others = listExtensions(RESULT_FORMATS.filter((other) => canHold(other, shape)));
    throw new InputError(`Cannot write ${output}: a ${wanted} file holds ${describeCapacity(format)}. Use ${others}.`);
  }
  const write = await openOutput(output);
  return (stations, result, stationFrame = frame) => {
    for (const warning of result.warnings) run.warn(warning);
    const conventions = { ...result.conventions };
    for (const { name, unit, errorEstimate } of result.fields) {
      if (errorEstimate !== undefined) conventions[`${name} error`] = `about ${errorEstimate.toPrecision(2)} ${unit}`;
    }
    if (run.crs) conventions[stationFrame === "local" ? "crs" : "computed in"] = run.crs;
    const recorded = { ...result, conventions, warnings: run.warnings };
    return run.write(() => write(format.write(stations, recorded, stationFrame, run.extraColumns)));
  };
}
