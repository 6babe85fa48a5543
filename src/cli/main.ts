#!/usr/bin/env node
import { Command } from "commander";
import { description, version } from "../../package.json";
import { AmbiguousInput } from "../formats/choices.ts";
import { InputError } from "../numerics/errors.ts";
import { analyzeCommand } from "./commands/analyze.ts";
import { convertCommand } from "./commands/convert.ts";
import { convertMeshCommand } from "./commands/convert-mesh.ts";
import { covarianceCommand } from "./commands/covariance.ts";
import { degreesCommand } from "./commands/degrees.ts";
import { filterCommand } from "./commands/filter.ts";
import { forwardCommand } from "./commands/forward.ts";
import { gridCommand } from "./commands/grid.ts";
import { infoCommand } from "./commands/info.ts";
import { invertCommand } from "./commands/invert.ts";
import { invertInterfaceCommand } from "./commands/invert-interface.ts";
import { invertLevelSetCommand } from "./commands/invert-level-set.ts";
import { invertSatelliteCommand } from "./commands/invert-satellite.ts";
import { reduceCommand } from "./commands/reduce.ts";
import { runCommand } from "./commands/run.ts";
import { seriesCommand } from "./commands/series.ts";
import { serveCommand } from "./commands/serve.ts";
import { spectrumCommand } from "./commands/spectrum.ts";
import { synthCommand } from "./commands/synth.ts";
import { surfaceCommand } from "./forward/shape-surface.ts";
import { clearProgress, printable } from "./terminal.ts";

function fail(error: unknown): never {
  // The reader of a pipe, such as `head`, has seen enough.
  if ((error as NodeJS.ErrnoException)?.code === "EPIPE") process.exit(0);
  clearProgress();
  const message = error instanceof Error ? error.message : String(error);
  const advice = error instanceof AmbiguousInput ? ` ${error.advice}` : "";
  const hint = error instanceof InputError ? advice : " (unexpected; set PLUMBLINE_DEBUG=1 for details)";
  console.error(process.env.PLUMBLINE_DEBUG ? error : `error: ${printable(message)}${hint}`);
  process.exit(1);
}

process.on("uncaughtException", fail);

const program = new Command("plumbline").description(`${description}.`).version(version).enablePositionalOptions();
const COMMANDS = [
  serveCommand,
  infoCommand,
  synthCommand,
  analyzeCommand,
  convertCommand,
  spectrumCommand,
  covarianceCommand,
  degreesCommand,
  seriesCommand,
  forwardCommand,
  surfaceCommand,
  convertMeshCommand,
  reduceCommand,
  gridCommand,
  filterCommand,
  invertCommand,
  invertInterfaceCommand,
  invertSatelliteCommand,
  invertLevelSetCommand,
  runCommand,
];
for (const command of COMMANDS) program.addCommand(command());

// Commander's own default command would take a mistyped command for an argument of `serve`.
const words = process.argv.slice(2);
const namesNoCommand = words.length === 0 || /^-(?!(h|V|-help|-version)$)/.test(words[0]);
program.parseAsync(namesNoCommand ? ["serve", ...words] : words, { from: "user" }).catch(fail);
