/** What every command that reads files shares: its options, warnings, progress and timing. */
import type { Command } from "commander";
import { createEngine } from "../engine/create-engine.ts";
import type { Engine, EngineOptions } from "../engine/engine.ts";
import type { ReadChoices } from "../formats/choices.ts";
import { expectKind, type FileOfKind, type Kind } from "../formats/expect-kind.ts";
import type { ExtraColumn } from "../formats/format.ts";
import { type DataFile, type NamedFile, type ReadOptions, readAll, readData } from "../formats/registry.ts";
import type { ByteSource } from "../formats/text/byte-chunks.ts";
import type { Task } from "../numerics/task.ts";
import { inputName, namesBeside, openBeside, openInput } from "./files.ts";
import { choiceOption, wholeNumber } from "./option-values.ts";
import { clearProgress, printWarning, progressLine } from "./terminal.ts";

export interface RunOptions extends Pick<EngineOptions, "backend" | "threads">, ReadChoices {
  readonly points?: string;
  readonly output?: string;
  readonly timing?: boolean;
  readonly quiet?: boolean;
}

const MAX_THREADS = 256;

export function addRunOptions(command: Command, outputHelp: string): Command {
  return command
    .optionsGroup("Input files, where their content leaves it open:")
    .option("--columns <names>", "a table's columns, in place of its header: name,lat,lon,height; _ is no coordinate")
    .addOption(choiceOption("--decimal <mark>", "of a table; the other mark may set off thousands", ["point", "comma"]))
    .addOption(choiceOption("--latitudes <kind>", "geocentric ones are converted on WGS84", ["geodetic", "geocentric"]))
    .option("--variable <name>", "the variable, band or column that holds a grid's values")
    .option("--member <name>", "the file to take from a zip or tar archive")
    .option("--encoding <name>", "the code page of text that is not Unicode (default: windows-1252)")
    .optionsGroup("Run:")
    .option("-o, --output <file>", outputHelp)
    .addOption(
      choiceOption("--backend <name>", "auto is the f64 CPU engine; gpu needs the webgpu package", [
        "auto",
        "cpu",
        "gpu",
      ]),
    )
    .option("--threads <n>", "CPU workers (default: one a core)", wholeNumber(1, MAX_THREADS))
    .option("--timing", "end standard error with a JSON line of seconds")
    .option("--quiet", "print no progress and no warnings");
}

export class Run {
  /** All so far, for the output's header. */
  readonly warnings: string[] = [];
  /** Of the table of stations, to pass through to the output. */
  extraColumns?: readonly ExtraColumn[];
  /** That table's heights are above the geoid. */
  hasSeaLevelHeights?: boolean;
  /** The projection that the user or the input grids state, to pass on likewise. */
  crs?: string;
  private readonly options: RunOptions;
  private readonly seconds = { read: 0, compute: 0, write: 0 };
  private isWriting = false;

  constructor(options: RunOptions) {
    this.options = options;
  }

  warn(text: string): void {
    if (this.warnings.includes(text)) return;
    this.warnings.push(text);
    if (!this.options.quiet) printWarning(text);
  }

  /** Leaves the file's warnings to the caller. */
  readAny(path: string, options?: ReadOptions): Promise<DataFile> {
    return this.readWith(readData, path, options);
  }

  async read<K extends Kind>(path: string, kind: K, options?: ReadOptions): Promise<FileOfKind<K>> {
    const file = await this.readWith(
      async (source, all) => expectKind(await readData(source, all), kind, source.name),
      path,
      { expected: kind, ...options },
    );
    for (const warning of file.warnings) this.warn(`${inputName(path)}: ${warning}`);
    return file;
  }

  /** Every readable member of an archive, or the one file. Their warnings are printed. */
  async readAll(path: string, options?: ReadOptions): Promise<NamedFile[]> {
    const files = await this.readWith(readAll, path, options);
    for (const { name, warnings } of files) for (const warning of warnings) this.warn(`${name}: ${warning}`);
    return files;
  }

  private readWith<Result>(
    read: (source: ByteSource, options: ReadOptions) => Promise<Result>,
    path: string,
    options?: ReadOptions,
  ): Promise<Result> {
    const { variable, member, encoding, unit, columns, decimal, latitudes, points = path } = this.options;
    // Where there are stations, these describe their table, and not a grid that is also a table.
    const layout = path === points ? { columns, decimal, latitudes } : {};
    const table = { variable, member, encoding, unit, ...layout, ...options?.table };
    const sibling = (name: string): Promise<ByteSource | undefined> => openBeside(path, name);
    return this.stage("read", `Reading ${path}`, async (task) =>
      read(await openInput(path), {
        sibling,
        siblingNames: () => namesBeside(path),
        assumesOrder: true,
        ...options,
        table,
        ...task,
      }),
    );
  }

  /** Starts an engine for the work, and counts that as computing. */
  compute<Result>(work: (engine: Engine, task: Task) => Promise<Result>): Promise<Result> {
    const { backend, threads } = this.options;
    return this.stage("compute", "Computing", async (task) => {
      const engine = await createEngine({ backend, threads, onFallback: (reason) => this.warn(reason) });
      try {
        return await work(engine, task);
      } finally {
        engine.dispose();
      }
    });
  }

  /** The last stage. A writer that is called within it joins it. */
  async write(work: () => Promise<void>): Promise<void> {
    if (this.isWriting) return work();
    this.isWriting = true;
    await this.stage("write", "Writing", work);
    this.isWriting = false;
    if (this.options.timing) console.error(JSON.stringify(this.seconds, roundToMicroseconds));
  }

  private async stage<Result>(
    name: keyof Run["seconds"],
    label: string,
    work: (task: Task) => Promise<Result>,
  ): Promise<Result> {
    const start = performance.now();
    const result = await work({ onProgress: this.options.quiet ? undefined : progressLine(label) });
    this.seconds[name] += (performance.now() - start) / 1000;
    clearProgress();
    return result;
  }
}

function roundToMicroseconds(_: string, value: unknown): unknown {
  return typeof value === "number" ? Number(value.toFixed(6)) : value;
}
