/** Writes a voxel inversion's model, its designed mesh and its predicted data. */
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import type { VoxelMesh } from "../../data/voxels.ts";
import { csvChunks } from "../../formats/csv-writer.ts";
import { ubcMeshChunks, ubcModelChunks } from "../../formats/sources/ubc-writer.ts";
import { describeVerdict, type Plan, type Verdict } from "../../inversion/solver.ts";
import type { VoxelProblem } from "../../inversion/voxels/problem.ts";
import type { VoxelSolver, VoxelState } from "../../inversion/voxels/voxel-solver.ts";
import { InputError } from "../../numerics/errors.ts";
import { checkOwnNames, openOutput, STANDARD_STREAM } from "../files.ts";
import type { Run, RunOptions } from "../run.ts";
import type { VoxelSurvey } from "./voxel-survey.ts";

export interface VoxelOutputOptions extends RunOptions {
  readonly mesh?: string;
  readonly predicted?: string;
  readonly checkpoint?: string;
}

type Write = (state: VoxelState & { verdict: Verdict }, solver: VoxelSolver, plan: Plan) => Promise<void>;

/** Beside the model, where `plumbline forward` looks for it. */
export function designedMeshPath({ output = STANDARD_STREAM }: VoxelOutputOptions): string {
  if (output === STANDARD_STREAM) {
    throw new InputError(
      "Give --mesh, or name the model with -o so that a mesh can be designed and written beside it.",
    );
  }
  return `${output.slice(0, output.length - extname(output).length)}.msh`;
}

/**
 * A mesh of the user's may have that name, and is never replaced.
 *
 * @param advice - a sentence on what to do then
 */
export async function openMeshOutput(path: string, mesh: VoxelMesh, advice: string): Promise<() => Promise<void>> {
  const text = [...ubcMeshChunks(mesh)].join("");
  const write = await openOutput(path);
  if (text !== (await readFile(path, "utf8").catch(() => text))) {
    throw new InputError(`The designed mesh would replace ${path}, which holds another. ${advice}`);
  }
  return () => write([text]);
}

/** @param inputs - the files that were read */
function checkNames(options: VoxelOutputOptions, inputs: readonly string[], isMagnetic: boolean): void {
  const { output = STANDARD_STREAM, predicted, checkpoint, mesh } = options;
  const [wrong, right] = isMagnetic ? [".den", ".sus"] : [".sus", ".den"];
  if (extname(output).toLowerCase() === wrong) {
    const held = isMagnetic ? "susceptibilities" : "densities";
    throw new InputError(`The model holds ${held}, but ${output} would be read as the other kind. End it in ${right}.`);
  }
  if (predicted && !["", ".csv"].includes(extname(predicted).toLowerCase())) {
    throw new InputError(`--predicted writes a table. End ${predicted} in .csv.`);
  }
  const outputs = [output, predicted ?? [], checkpoint ?? [], mesh ? [] : designedMeshPath(options)].flat();
  checkOwnNames(outputs, inputs);
}

/** Checks every path before any work is done. */
export async function openVoxelOutput(
  run: Run,
  options: VoxelOutputOptions,
  inputs: readonly string[],
  { file, field }: VoxelSurvey,
  { mesh, stations, values }: Omit<VoxelProblem, "field">,
): Promise<Write> {
  checkNames(options, inputs, field.isMagnetic);
  const writeModel = await openOutput(options.output);
  const advice = "Use that one with --mesh, delete it, or change -o.";
  const writeMesh = options.mesh ? undefined : await openMeshOutput(designedMeshPath(options), mesh, advice);
  const writeData = options.predicted === undefined ? undefined : await openOutput(options.predicted);
  return async (state, solver, { notes }) => {
    await writeMesh?.();
    await writeModel(ubcModelChunks(mesh, solver.modelOf(state)));
    const columns = {
      observed: values,
      error: solver.errors,
      predicted: state.computed,
      residual: values.map((value, station) => value - state.computed[station]),
    };
    const result = {
      fields: Object.entries(columns).map(([name, own]) => ({ name, unit: field.unit, values: own })),
      conventions: {
        ...notes,
        ...(run.crs && { [file.frame === "local" ? "crs" : "computed in"]: run.crs }),
        residual: "observed less predicted",
        verdict: describeVerdict(state.verdict),
      },
      warnings: run.warnings,
    };
    await writeData?.(csvChunks({ ...file.points, z: stations.z }, result, file.frame));
  };
}
