/** Writes a computed field in the format that the output's extension picks. */
import { extname } from "node:path";
import type { FieldResult } from "../data/field.ts";
import type { Stations } from "../data/stations.ts";
import type { Frame } from "../formats/format.ts";
import { RESULT_FORMATS } from "../formats/result-formats.ts";
import { InputError } from "../numerics/errors.ts";
import { openOutput, STANDARD_STREAM } from "./files.ts";
import type { Run, RunOptions } from "./run.ts";
import type { WhereOptions } from "./where.ts";

const EXTENSIONS = RESULT_FORMATS.map(({ extension }) => extension).join(" or ");

export const OUTPUT_HELP = `a ${EXTENSIONS} file (default: CSV on standard output)`;

/** Checks the output before any work is done, and returns the function that writes it. */
export async function openResultOutput(
  run: Run,
  { output = STANDARD_STREAM, grid }: RunOptions & WhereOptions,
  quantities: readonly string[],
  frame: Frame,
): Promise<(stations: Stations, result: FieldResult) => Promise<void>> {
  const wanted = extname(output).toLowerCase() || ".csv";
  const format = RESULT_FORMATS.find(({ extension }) => extension === wanted);
  if (!format) throw new InputError(`Cannot write ${output}: its name must end in ${EXTENSIONS}.`);
  if (format.isRaster && (grid === undefined || quantities.length > 1)) {
    throw new InputError(`Cannot write ${output}: a ${wanted} file holds one quantity on a --grid. Use .csv.`);
  }
  const write = await openOutput(output);
  return (stations, result) => {
    for (const warning of result.warnings) run.warn(warning);
    const conventions = { ...result.conventions };
    for (const { name, unit, errorEstimate } of result.fields) {
      if (errorEstimate !== undefined) conventions[`${name} error`] = `about ${errorEstimate.toPrecision(2)} ${unit}`;
    }
    return run.write(() => write(format.chunks(stations, { ...result, conventions, warnings: run.warnings }, frame)));
  };
}
