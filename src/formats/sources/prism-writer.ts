import type { Prisms } from "../../data/sources.ts";
import { InputError } from "../../numerics/errors.ts";
import { formatDecimal } from "../text/decimal.ts";
import { BOUNDS, COMPONENTS } from "./prism-columns.ts";

const PRISMS_PER_CHUNK = 2000;

/** Prisms as CSV, in metres, kg/m³, SI and A/m. Values read back exactly. */
export function* prismChunks(prisms: Prisms): Iterable<string> {
  const { bounds, density, depthTerms = [], compactionDepth, susceptibility, remanence } = prisms;
  if (compactionDepth)
    throw new InputError("A table of prisms has no column for compaction. Give depth terms instead.");
  const offered: [names: readonly string[], values?: Float64Array][] = [
    [BOUNDS, bounds],
    [["density"], density],
    ...depthTerms.map((terms, k): [string[], Float64Array] => [[`density${k + 1}`], terms]),
    [["susceptibility"], susceptibility],
    [COMPONENTS, remanence],
  ];
  const groups = offered.flatMap(([names, values]) => (values ? [{ names, values }] : []));
  let text = `${groups.flatMap(({ names }) => names).join(",")}\n`;
  for (let prism = 0; prism < bounds.length / 6; prism++) {
    const cells = groups.flatMap(({ names, values }) => names.map((_, at) => values[names.length * prism + at]));
    text += `${cells.map(formatDecimal).join(",")}\n`;
    if ((prism + 1) % PRISMS_PER_CHUNK > 0) continue;
    yield text;
    text = "";
  }
  yield text;
}
