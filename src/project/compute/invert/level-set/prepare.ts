import { objChunks } from "../../../../formats/shapes/obj-writer.ts";
import { continuationSphere } from "../../../../inversion/level-set/continuation.ts";
import { latticeOf, sphereLevels, startingSphere } from "../../../../inversion/level-set/lattice.ts";
import { planLevelSet, roughMass } from "../../../../inversion/level-set/plan.ts";
import { centreOf, DEFAULT_ITERATIONS, usualDivisions } from "../../../../inversion/level-set/problem.ts";
import { bodyTable, describeContinuation, levelSetSurface } from "../../../../inversion/level-set/report.ts";
import {
  createLevelSetSolver,
  type LevelSetState,
  levelSetBodies,
  levelSetVoxels,
} from "../../../../inversion/level-set/solver.ts";
import { isOneSided } from "../../../../inversion/level-set/usual-box.ts";
import { checkMemory } from "../../../../numerics/memory-limit.ts";
import type { Task } from "../../../../numerics/task.ts";
import type { DataEntry } from "../../../entry-types.ts";
import type { LevelSetLayout, LevelSetPicture } from "../../../invert/level-set/choices.ts";
import type { LevelSetRequest } from "../../../invert/level-set/method.ts";
import { describeOutcome } from "../../../invert/results.ts";
import { toBlob } from "../../export-jobs.ts";
import { holdData } from "../../open-job.ts";
import type { Session } from "../../session.ts";
import { writeVoxels } from "../../study/export.ts";
import type { MethodExport, Prepared } from "../prepared.ts";
import { levelSetData } from "./data.ts";

/** Until the user gives the bodies' own; kg/m³. */
const ASSUMED_CONTRAST = 300;

function textExport(
  label: string,
  note: string,
  extension: string,
  chunks: (state: LevelSetState) => Iterable<string>,
): MethodExport<LevelSetState> {
  return {
    label,
    note,
    write: async (state, task) => [{ extension, blob: await toBlob(chunks(state), "text/plain", task) }],
  };
}

export async function prepareLevelSet(
  session: Session,
  request: LevelSetRequest,
  task: Task,
): Promise<Prepared<LevelSetState, LevelSetLayout, LevelSetPicture>> {
  const { data, problem, box } = await levelSetData(session, request, task);
  const {
    density = roughMass(problem, centreOf(box)) < 0 ? -ASSUMED_CONTRAST : ASSUMED_CONTRAST,
    divisions = usualDivisions(box),
    mostIterations = DEFAULT_ITERATIONS,
    start,
    continuation,
  } = request;
  const settings = { box, density, divisions, mostIterations, start, continuation };
  const plan = planLevelSet(problem, settings);
  // The starting sphere's cells are made below, before the frame sees the plan.
  checkMemory("The inversion", plan.bytes, "Use fewer divisions.");
  const assumed = `A contrast of ${density} kg/m³ is assumed. Type that of your bodies: their volume depends on it.`;
  const sphere = startingSphere(settings);
  const { mesh, density: first } = levelSetVoxels(settings, sphereLevels(latticeOf(settings), sphere));
  const cellsOf = ({ front }: LevelSetState): Float64Array => levelSetVoxels(settings, front.levels).density;
  const remarks = ({ verdict }: LevelSetState): string[] => [
    `Density contrast: ${density} kg/m³`,
    describeOutcome(verdict),
  ];
  return {
    plan: request.density === undefined ? { ...plan, warnings: [assumed, ...plan.warnings] } : plan,
    data,
    layout: {
      ...{ settings: { ...settings, start: sphere }, mesh, start: first },
      continuationSphere: continuationSphere(problem.stations, settings),
      isOneSided: isOneSided(problem.stations, box),
    },
    createSolver: (engine, task) => createLevelSetSolver(engine, problem, settings, task),
    picture: (state) => ({
      density: cellsOf(state),
      bodies: levelSetBodies(settings, state),
      continuation: describeContinuation(state),
    }),
    async result(state): Promise<DataEntry> {
      const origin = { name: "Level-set bodies", format: "level-set inversion", warnings: [] };
      return holdData(session, { kind: "voxels", ...origin, mesh, values: cellsOf(state), unit: "kg/m³" });
    },
    exports: {
      model: {
        label: "Voxel model (UBC)",
        note: "A mesh and its densities in g/cm³. Cells that the surface cuts hold their share of the contrast.",
        write: (state, task) => writeVoxels(mesh, cellsOf(state), false, 1, task),
      },
      surface: textExport(
        "Surface (OBJ)",
        "A closed mesh in metres, which holds the bodies' volume.",
        ".obj",
        (state) => objChunks(levelSetSurface(settings, state), remarks(state)),
      ),
      bodies: textExport("Bodies (CSV)", "The centroid, volume and excess mass of each body.", ".csv", (state) =>
        bodyTable(levelSetBodies(settings, state), remarks(state)),
      ),
    },
  };
}
