/** What `forward` does alike on a plane and on a sphere: the choice of fields and method, and the output. */
import type { Field } from "../../data/field.ts";
import { stationCount } from "../../data/stations.ts";
import type { Frame } from "../../formats/format.ts";
import type { ForwardResult, SumOptions } from "../../forward/sum-parts.ts";
import { InputError } from "../../numerics/errors.ts";
import { openResultOutput } from "../result-output.ts";
import type { Run, RunOptions } from "../run.ts";
import type { SiteOptions, Sites } from "./sites.ts";

export const METHODS = ["auto", "direct", "fft"] as const;

export interface FieldOptions extends RunOptions, SiteOptions {
  readonly field?: string[];
  readonly tolerance?: number;
  readonly method?: (typeof METHODS)[number];
  readonly contacts?: boolean;
}

const CONTACTS = ["buried", "singular"] as const;

/** With gaps at the nodes that were left out. */
function atAllSites(field: Field, { written, places }: Sites): Field {
  if (!places) return field;
  const values = new Float64Array(stationCount(written)).fill(Number.NaN);
  for (const [station, place] of places.entries()) values[place] = field.values[station];
  return { ...field, values };
}

/** Checks the output before any work is done. */
export async function openFieldOutput(
  run: Run,
  options: FieldOptions,
  frame: Frame,
): Promise<{ settings: SumOptions; write: (sites: Sites, result: ForwardResult) => Promise<void> }> {
  const { field: fields, tolerance, method, drape, geographicGrid, grid = geographicGrid } = options;
  if (!fields) throw new InputError("Name what to compute with --field, such as --field g_z.");
  const contacts = options.contacts ? CONTACTS : [];
  const output = await openResultOutput(run, { ...options, grid }, [...fields, ...contacts], frame);
  function write(sites: Sites, result: ForwardResult): Promise<void> {
    const marks = contacts.map((name): Field => {
      const values = new Float64Array(stationCount(sites.stations));
      for (const station of result[name]) values[station] = 1;
      return { name, unit: "1", values };
    });
    const all = [...result.fields, ...marks].map((field) => atAllSites(field, sites));
    const conventions = { ...result.conventions, ...(drape && { drape: `${options.height ?? 0} m above ${drape}` }) };
    return output(sites.written, { ...result, fields: all, conventions }, sites.frame);
  }
  return { settings: { fields, tolerance, method: method === "auto" ? undefined : method }, write };
}
