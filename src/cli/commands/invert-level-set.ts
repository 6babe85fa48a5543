import { extname } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { objChunks } from "../../formats/shapes/obj-writer.ts";
import { ubcModelChunks } from "../../formats/sources/ubc-writer.ts";
import { latticeOf, meshOf } from "../../inversion/level-set/lattice.ts";
import { planLevelSet } from "../../inversion/level-set/plan.ts";
import {
  type Bounds,
  DEFAULT_ITERATIONS,
  FEWEST_DIVISIONS,
  ITERATIONS_PER_ROUND,
  type LevelSetSettings,
  type Sphere,
  usualDivisions,
} from "../../inversion/level-set/problem.ts";
import { bodyTable, describeContinuation, levelSetSurface } from "../../inversion/level-set/report.ts";
import { LAYER_TERMS } from "../../inversion/level-set/single-layer.ts";
import {
  createLevelSetSolver,
  type LevelSetState,
  levelSetBodies,
  levelSetVoxels,
} from "../../inversion/level-set/solver.ts";
import { isOneSided, usualBox } from "../../inversion/level-set/usual-box.ts";
import { describeVerdict, type Verdict } from "../../inversion/solver.ts";
import { InputError } from "../../numerics/errors.ts";
import { checkOwnNames, openOutput } from "../files.ts";
import { type GravityDataOptions, readGravityData } from "../invert/gravity-data.ts";
import { addSolverOptions, runSolver, type SolverOptions } from "../invert/run-solver.ts";
import { designedMeshPath, openMeshOutput } from "../invert/voxel-output.ts";
import { finiteNumber, positiveNumber, wholeNumber } from "../option-values.ts";
import { Run } from "../run.ts";
import { addSurveyFile } from "../survey/step-input.ts";

interface LevelSetOptions extends SolverOptions, GravityDataOptions {
  readonly density: number;
  readonly divisions?: number;
  readonly start?: Sphere;
  readonly maxIterations?: number;
  readonly continue?: boolean;
  readonly singularValues?: number;
  readonly continuationSphere?: Sphere;
}

type Write = (state: LevelSetState & { verdict: Verdict }, remarks: string[]) => Promise<void>;

function numbersIn(text: string, form: string): number[] {
  const words = text.split("/");
  if (words.length !== form.split("/").length) throw new InvalidArgumentError(`Give ${form}, in metres.`);
  return words.map(finiteNumber);
}

function boxValue(text: string): Bounds {
  const [west, east, south, north, bottom, top] = numbersIn(text, "west/east/south/north/bottom/top");
  return { west, east, south, north, bottom, top };
}

function sphereValue(text: string): Sphere {
  const [east, north, up, radius] = numbersIn(text, "easting/northing/upward/radius");
  return { centre: [east, north, up], radius };
}

const isSurface = (path: string): boolean => /\.obj$/i.test(path);

function checkNames(input: string, { output, checkpoint }: LevelSetOptions): void {
  if (output !== undefined && !/^\.(obj|den|mod)$/i.test(extname(output))) {
    throw new InputError(
      `Cannot write ${output}: its name must end in .obj, .den or .mod. The table of bodies goes to standard output.`,
    );
  }
  const mesh = output && !isSurface(output) ? designedMeshPath({ output }) : [];
  checkOwnNames([output ?? [], mesh, checkpoint ?? []].flat(), [input]);
}

/** Checks the output before any work is done. */
async function openModelOutput(output: string | undefined, settings: LevelSetSettings): Promise<Write | undefined> {
  if (output === undefined) return undefined;
  const write = await openOutput(output);
  if (isSurface(output)) {
    return (state, remarks) => {
      if (levelSetBodies(settings, state).length > 0)
        return write(objChunks(levelSetSurface(settings, state), remarks));
      throw new InputError(`${describeVerdict(state.verdict)} There is no surface to write to ${output}.`);
    };
  }
  const mesh = meshOf(latticeOf(settings));
  const writeMesh = await openMeshOutput(designedMeshPath({ output }), mesh, "Delete it, or change -o.");
  return async ({ front }) => {
    await writeMesh();
    await write(ubcModelChunks(mesh, levelSetVoxels(settings, front.levels).density, 1000));
  };
}

async function invertLevelSet(path: string, options: LevelSetOptions): Promise<void> {
  const run = new Run(options);
  run.crs = options.crs;
  checkNames(path, options);
  const problem = await readGravityData(run, path, options);
  const { density, box = usualBox(problem.stations), start, singularValues, continuationSphere: sphere } = options;
  const continuation = options.continue || singularValues || sphere ? { singularValues, sphere } : undefined;
  const lasting = { density, box, start, continuation, divisions: options.divisions ?? usualDivisions(box) };
  const settings = { ...lasting, mostIterations: options.maxIterations ?? DEFAULT_ITERATIONS };
  const plan = planLevelSet(problem, settings);
  const [writeModel, writeTable] = [await openModelOutput(options.output, settings), await openOutput()];
  const caution = "noisy data from the top alone give a body's volume and position, but a poor shape";
  const notes = {
    ...plan.notes,
    ...(run.crs && { crs: run.crs }),
    ...(isOneSided(problem.stations, box) && { caution }),
  };
  await runSolver<LevelSetState>(run, options, {
    plan: { ...plan, notes },
    advice: "Give fewer --divisions.",
    identity: { problem, ...lasting },
    create: (engine, task) => createLevelSetSolver(engine, problem, settings, task),
    async write(state) {
      const continued = describeContinuation(state);
      const facts = Object.entries({ ...notes, ...(continued && { continued }) }).map((fact) => fact.join(": "));
      const remarks = [...facts, describeVerdict(state.verdict)];
      await writeModel?.(state, remarks);
      await writeTable(bodyTable(levelSetBodies(settings, state), remarks));
    },
  });
}

export function invertLevelSetCommand(): Command {
  const command = new Command("invert-level-set")
    .description("find sharp bodies of a known density contrast, and list each one's centroid, volume and mass")
    .requiredOption("--density <kg/m³>", "the bodies' contrast; negative for light ones", finiteNumber)
    .option("--box <W/E/S/N/BOTTOM/TOP>", "where they may lie (default: under or within the stations)", boxValue)
    .option(
      "--divisions <n>",
      "steps of the grid along the box's longest side (default: 32, or more in a flat box)",
      wholeNumber(FEWEST_DIVISIONS, 1024),
    )
    .option(
      "--start <E/N/UP/RADIUS>",
      "the sphere that the surface starts as (default: in the box's middle)",
      sphereValue,
    )
    .option(
      "--max-iterations <n>",
      `the limit (default: ${DEFAULT_ITERATIONS})`,
      wholeNumber(ITERATIONS_PER_ROUND, 1e6),
    );
  addSurveyFile(command)
    .option(
      "--error-floor <mGal>",
      "in place of the file's errors: one standard deviation for all values",
      positiveNumber,
    )
    .option("--error-percent <p>", "likewise: this share of each value's size, added to the floor", positiveNumber)
    .optionsGroup("One-sided data:")
    .option("--continue", "first fit their continuation to all sides of the box")
    .option("--singular-values <n>", "how many it keeps (default: as the errors allow)", wholeNumber(1, LAYER_TERMS))
    .option("--continuation-sphere <E/N/UP/RADIUS>", "encloses the bodies, clear of the stations", sphereValue);
  return addSolverOptions(
    command,
    "the surface as .obj, or a UBC model as .den or .mod with its .msh beside it",
  ).action(invertLevelSet);
}
