import { Command, InvalidArgumentError, Option } from "commander";
import type { MagneticVector } from "../../data/magnetism.ts";
import { parseDecimal } from "../../formats/text/decimal.ts";
import { FOCUSING_SOLVER_NAMES } from "../../inversion/focusing/problem.ts";
import type { Plan } from "../../inversion/solver.ts";
import type { VoxelSettings } from "../../inversion/voxels/problem.ts";
import { INVERTIBLE_FIELDS } from "../../inversion/voxels/property.ts";
import type { VoxelSolver, VoxelState } from "../../inversion/voxels/voxel-solver.ts";
import { InputError } from "../../numerics/errors.ts";
import { addAmbientOptions, readAmbient } from "../forward/ambient.ts";
import { addSolverOptions, runSolver, type SolverOptions } from "../invert/run-solver.ts";
import { readVoxelMesh, type VoxelMeshOptions } from "../invert/voxel-mesh.ts";
import { designedMeshPath, openVoxelOutput, type VoxelOutputOptions } from "../invert/voxel-output.ts";
import { readVoxelSurvey, type VoxelSurvey, type VoxelSurveyOptions } from "../invert/voxel-survey.ts";
import { choiceOption, finiteNumber, positiveNumber, refuseRepeats, wholeNumber } from "../option-values.ts";
import { Run } from "../run.ts";
import { addSurveyFile } from "../survey/step-input.ts";

type InvertOptions = SolverOptions &
  VoxelSurveyOptions &
  VoxelMeshOptions &
  VoxelOutputOptions &
  Omit<VoxelSettings, "mostPasses"> & { readonly passes?: number };

function boundsValue(text: string): [number, number] {
  const bounds = text.split("/").map((word) => {
    const [, sign] = /^([+-]?)inf(?:inity)?$/i.exec(word.trim()) ?? [];
    return sign === undefined ? parseDecimal(word.trim()) : Number(`${sign}Infinity`);
  });
  if (bounds.length === 2 && !bounds.some(Number.isNaN)) return [bounds[0], bounds[1]];
  throw new InvalidArgumentError("Give LOW/HIGH with decimal points, such as -0.6/0.3 or 0/inf.");
}

async function ambientOf(run: Run, options: InvertOptions, survey: VoxelSurvey): Promise<MagneticVector | undefined> {
  const { file, stations, field, ambient } = survey;
  if (!field.isMagnetic) {
    if (options.ambient || options.ambientModel) run.warn(`The ambient field has no part in ${field.name}.`);
    return undefined;
  }
  const find = await readAmbient(run, options, { written: file.points, frame: file.frame, stations, ambient });
  if (find) return options.ambientModel ? (await run.compute(find)).field : (options.ambient ?? ambient);
  throw new InputError(`${field.name} needs the ambient field. Give --ambient F/I/D, or --ambient-model with --epoch.`);
}

/** The plan itself refuses a run that needs too much memory, and knows of no flag. */
function namingMemoryFlag(plan: () => Plan): Plan {
  try {
    return plan();
  } catch (error) {
    const isOfMemory = error instanceof InputError && error.message.includes("of memory, and the limit is");
    throw isOfMemory ? new InputError(`${error.message} Or raise --memory-limit.`) : error;
  }
}

async function invert(path: string, options: InvertOptions): Promise<void> {
  const { createVoxelSolver, planVoxelInversion } = await import("../../inversion/voxels/voxel-solver.ts");
  const run = new Run({ ...options, points: path });
  run.crs = options.crs;
  const meshPath = options.mesh ?? designedMeshPath(options);
  const survey = await readVoxelSurvey(run, path, options);
  const { field, errors, file } = survey;
  const problem = {
    ...(await readVoxelMesh(run, survey, options, field.isMagnetic ? "SI" : "g/cm³")),
    ...{ values: file.values, errors, field: field.name },
    ambient: await ambientOf(run, options, survey),
    densityUnit: "g/cm³" as const,
  };
  const { bounds, solver, rank, norm, depthExponent, seed, errorFloor, errorPercent, operator } = options;
  const choices = { bounds, solver, rank, norm, depthExponent, seed, errorFloor, errorPercent, operator };
  const memoryLimit = options.memoryLimit && 1e9 * options.memoryLimit;
  const settings = { ...choices, mostPasses: options.passes, memoryLimit };
  const own = namingMemoryFlag(() => planVoxelInversion(problem, settings));
  const plan = options.mesh ? own : { ...own, notes: { ...own.notes, mesh: `${own.notes.mesh}, in ${meshPath}` } };
  const inputs = [path, options.mesh ?? [], options.topography ?? [], options.active ?? []].flat();
  const write = await openVoxelOutput(run, options, inputs, survey, problem);
  await runSolver<VoxelState, VoxelSolver>(run, options, {
    plan,
    advice: "Use fewer cells or stations, or a lower --rank.",
    identity: { problem, choices },
    create: (engine, task) => createVoxelSolver(engine, problem, settings, task),
    write: (state, ended) => write(state, ended, plan),
  });
}

export function addDataOptions(command: Command): Command {
  const fields = INVERTIBLE_FIELDS.map(({ name }) => name);
  const column = new Option("--error-column <name>", "of standard deviations (default: the one so named)");
  return addSurveyFile(command)
    .addOption(choiceOption("--field <name>", "what the values are (default: as the file tells, or g_z)", fields))
    .addOption(column.conflicts(["errorFloor", "errorPercent"]))
    .option("--error-floor <value>", "an error for every station, in place of the file's", finiteNumber)
    .option("--error-percent <percent>", "likewise, of each value; it is added to the floor", finiteNumber);
}

function addMeshOptions(command: Command): Command {
  const designed = (flags: string, help: string, parse: (text: string) => number): Option =>
    new Option(flags, `of a designed mesh: ${help}`).argParser(parse).conflicts("mesh");
  return command
    .optionsGroup("The mesh:")
    .option("--mesh <file>", "a UBC mesh (default: one is designed, and written beside the model)")
    .option("--topography <file|m>", "a grid, points or one height (default: from any stations inside the mesh)")
    .option("--active <file>", "a UBC file with 1 for each cell to solve for, and 0 for air")
    .addOption(designed("--cell-size <m>", "its cells' width", positiveNumber))
    .addOption(designed("--depth <m>", "below the lowest ground", positiveNumber))
    .addOption(designed("--padding <cells>", "beyond the stations, on each side", wholeNumber(0, 1000)));
}

function addMethodOptions(command: Command): Command {
  return command
    .optionsGroup("The model:")
    .requiredOption("--bounds <low/high>", "of the contrast, in g/cm³ or SI; either may be inf", boundsValue)
    .option("--prior <file>", "a UBC model to start from, in the same unit (default: 0)")
    .option("--norm <p>", "from 0, compact, to 2, smooth (default: 1)", finiteNumber)
    .option("--depth-exponent <β>", "of the depth weighting (default: 0.8; 1.4 for magnetics)", finiteNumber)
    .optionsGroup("The solver:")
    .addOption(choiceOption("--solver <name>", "by default it is chosen", FOCUSING_SOLVER_NAMES))
    .option("--rank <n>", "singular values a pass (default: chosen, and raised if need be)", wholeNumber(1, 1e6))
    .option("--passes <n>", "at most (default: 25)", wholeNumber(1, 1000))
    .option("--seed <n>", "of the randomised solvers (default: 1)", wholeNumber(0, 2 ** 31 - 1))
    .addOption(choiceOption("--operator <name>", "direct stores the matrix even where FFTs apply", ["auto", "direct"]));
}

export function invertCommand(): Command {
  const command = new Command("invert").description("recover a voxel model of density or susceptibility from a survey");
  for (const add of [addDataOptions, addMeshOptions, addMethodOptions, addAmbientOptions]) add(command);
  refuseRepeats(command, ["mesh", "topography", "active", "prior"]);
  return addSolverOptions(command, "the UBC model, with −100 for air (default: standard output)")
    .option("--predicted <file>", "a CSV table of the observed and predicted values and their residuals")
    .action(invert);
}
