import { Command } from "commander";
import { AmbiguousInput } from "../../formats/choices.ts";
import type { ModelConstants } from "../../formats/format.ts";
import { type DataFile, FORMATS } from "../../formats/registry.ts";
import { archiveFacts, type Fact, factsOf } from "../file-facts.ts";
import { openOutput, STANDARD_STREAM } from "../files.ts";
import { unitOption } from "../forward/shape-source.ts";
import { positiveNumber } from "../option-values.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";
import { helpTable, printable } from "../terminal.ts";
import { addVoxelOptions, type VoxelOptions, voxelReading } from "../voxel-input.ts";

interface InfoOptions extends RunOptions, ModelConstants, VoxelOptions {
  readonly json?: boolean;
}

interface Report {
  readonly facts: readonly Fact[];
  readonly warnings: readonly string[];
  /** Of an archive that holds several files. */
  readonly members?: readonly Report[];
}

function show(value: Fact[2], unit = ""): string {
  if (value === null) return "not stated";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "object") return value.join(", ") || "none";
  return `${typeof value === "number" && value >= 1e9 ? value.toExponential() : value} ${unit}`;
}

function asText({ facts, warnings, members = [] }: Report): string {
  const rows = [
    ...facts.map(([, label, value, unit]) => [label, show(value, unit)]),
    ...warnings.map((warning) => ["Warning", warning]),
  ];
  const own = rows.map(([label, text]) => `${label.padEnd(15)}${printable(text).trimEnd()}`).join("\n");
  return [own, ...members.map(asText)].join("\n\n");
}

function asObject({ facts, warnings, members }: Report): object {
  return {
    ...Object.fromEntries(facts.map(([key, , value]) => [key, value])),
    warnings,
    members: members?.map(asObject),
  };
}

const reportOn = (file: DataFile, ...first: Fact[]): Report => ({
  facts: [...first, ...factsOf(file)],
  warnings: file.warnings,
});

/** Where other commands ask which member of an archive is meant, this one lists them all. */
async function describe(run: Run, path: string, options: InfoOptions): Promise<Report> {
  const reading = { gm: options.gm, radius: options.radius, ...(await voxelReading(run, options)) };
  try {
    return reportOn(await run.readAny(path, reading));
  } catch (error) {
    const asksForMember = error instanceof AmbiguousInput && error.questions[0].option === "member";
    if (!asksForMember || path === STANDARD_STREAM) throw error;
    const files = await run.readAll(path, reading);
    return { ...archiveFacts(files), members: files.map((file) => reportOn(file, ["file", "File", file.name])) };
  }
}

async function info(path: string, options: InfoOptions): Promise<void> {
  const run = new Run(options);
  const write = await openOutput(options.output);
  const report = await describe(run, path, options);
  await run.write(() => write([`${options.json ? JSON.stringify(asObject(report), null, 2) : asText(report)}\n`]));
}

export function infoCommand(): Command {
  const command = new Command("info")
    .description("check a file and describe what it holds")
    .argument("<file>", "in any format below, plain or in gzip, zip or tar; - for standard input")
    .option("--json", "print JSON, in SI units")
    .option("--gm <m³/s²>", "a model's GM, in place of the file's", positiveNumber)
    .option("--radius <m>", "a model's reference radius, in place of the file's", positiveNumber)
    .addOption(unitOption());
  const formats = FORMATS.map(({ name, description }) => [name, description] as const);
  return addRunOptions(addVoxelOptions(command), "a file (default: standard output)")
    .addHelpText("after", helpTable("Formats", formats))
    .action(info);
}
