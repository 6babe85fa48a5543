import { Command } from "commander";
import { type DataFile, FORMATS } from "../../formats/registry.ts";
import { extentOf } from "../extent.ts";
import { openOutput } from "../files.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";
import { helpTable, printable } from "../terminal.ts";

/** A key of the JSON, its label for people, the value (null if the file has none) and the unit. */
type Fact = readonly [key: string, label: string, value: string | number | null, unit?: string];

function range(values: ArrayLike<number>): { min: number | null; max: number | null; gaps: number } {
  let [min, max, gaps] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) gaps++;
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return gaps === values.length ? { min: null, max: null, gaps } : { min, max, gaps };
}

function limits(west: number | null, east: number | null, south: number | null, north: number | null): Fact[] {
  return [
    ["west", "West", west],
    ["east", "East", east],
    ["south", "South", south],
    ["north", "North", north],
  ];
}

function factsOf(file: DataFile): Fact[] {
  if (file.kind === "gravity") {
    const { model, assumed, body, normalization } = file;
    return [
      ["name", "Name", model.name],
      ["body", "Body", body ?? null],
      ["maxDegree", "Degree", model.maxDegree],
      ["gm", "GM", assumed.includes("gm") ? null : model.gm, "m³/s²"],
      ["radius", "Radius", assumed.includes("radius") ? null : model.radius, "m"],
      ["normalization", "Normalisation", normalization],
      ["tideSystem", "Tide system", model.tideSystem ?? null],
    ];
  }
  if (file.kind === "grid") {
    const { west, east, south, north } = extentOf(file.grid);
    const { min, max, gaps } = range(file.grid.values);
    return [
      ["columns", "Columns", file.grid.columns],
      ["rows", "Rows", file.grid.rows],
      ...limits(west, east, south, north),
      ["stepX", "Step east", file.grid.stepX],
      ["stepY", "Step north", file.grid.stepY],
      ["min", "Minimum", min],
      ["max", "Maximum", max],
      ["gaps", "Gaps", gaps],
    ];
  }
  const [x, y, z] = [file.points.x, file.points.y, file.points.z].map(range);
  return [
    ["count", "Points", file.points.x.length],
    ["frame", "Frame", file.frame ?? null],
    ...limits(x.min, x.max, y.min, y.max),
    ["minHeight", "Lowest", z.min, "m"],
    ["maxHeight", "Highest", z.max, "m"],
  ];
}

function asText(facts: readonly Fact[], warnings: readonly string[]): string {
  const show = (value: Fact[2]): string =>
    typeof value === "number" && value >= 1e9 ? value.toExponential() : `${value}`;
  const rows = [
    ...facts.map(([, label, value, unit = ""]) => [label, value === null ? "not stated" : `${show(value)} ${unit}`]),
    ...warnings.map((warning) => ["Warning", warning]),
  ];
  return rows.map(([label, text]) => `${label.padEnd(15)}${printable(text).trimEnd()}`).join("\n");
}

function asJson(facts: readonly Fact[], warnings: readonly string[]): string {
  return JSON.stringify({ ...Object.fromEntries(facts.map(([key, , value]) => [key, value])), warnings }, null, 2);
}

async function info(path: string, options: RunOptions & { json?: boolean }): Promise<void> {
  const run = new Run(options);
  const write = await openOutput(options.output);
  const file = await run.readAny(path);
  const facts: Fact[] = [["kind", "Kind", file.kind], ["format", "Format", file.format], ...factsOf(file)];
  await run.write(() => write([`${(options.json ? asJson : asText)(facts, file.warnings)}\n`]));
}

export function infoCommand(): Command {
  const command = new Command("info")
    .description("check a file and describe what it holds")
    .argument("<file>", "in any format below, plain or gzipped; - for standard input")
    .option("--json", "print JSON, in SI units");
  const formats = FORMATS.map(({ name, description }) => [name, description] as const);
  return addRunOptions(command, "a file (default: standard output)")
    .addHelpText("after", helpTable("Formats", formats))
    .action(info);
}
