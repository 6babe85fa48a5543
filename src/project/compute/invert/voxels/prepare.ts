/** The study's data and the user's choices, as a problem of the focusing voxel inversion. */
import type { VoxelMesh } from "../../../../data/voxels.ts";
import type { VoxelProblem } from "../../../../inversion/voxels/problem.ts";
import {
  createVoxelSolver,
  previewVoxelInversion,
  type VoxelSolver,
  type VoxelState,
} from "../../../../inversion/voxels/voxel-solver.ts";
import type { Task } from "../../../../numerics/task.ts";
import { rangeOf } from "../../../../survey/figures.ts";
import type { VoxelsEntry } from "../../../entry-types.ts";
import type { VoxelLayout } from "../../../invert/voxels/choices.ts";
import type { VoxelRequest } from "../../../invert/voxels/method.ts";
import { PROPERTIES } from "../../../study/layers.ts";
import type { StationPoints } from "../../../study/results.ts";
import { holdData } from "../../open-job.ts";
import type { Session } from "../../session.ts";
import { writeVoxels } from "../../study/export.ts";
import type { Prepared } from "../prepared.ts";
import { studyData } from "../study-data.ts";
import { placeMesh } from "./ground.ts";
import { priorOn } from "./prior.ts";
import { thinnedToBand } from "./thinning.ts";

/** What a designed mesh was made with. */
function designOf({ x, z }: VoxelMesh, stations: StationPoints, lowestGround: number): VoxelLayout["chosen"] {
  const cellSize = x[1] - x[0];
  return { cellSize, depth: lowestGround - z[0], padding: Math.floor((rangeOf(stations.x)[0] - x[0]) / cellSize) };
}

export async function prepareVoxels(
  session: Session,
  request: VoxelRequest,
  task: Task,
): Promise<Prepared<VoxelState, VoxelLayout, Float64Array, VoxelsEntry>> {
  const seen = await studyData(session, request.data, task);
  const [data, { model }] = [thinnedToBand(seen), seen];
  const { stations, values, errors } = data;
  const { ambient, isMagnetic, terms, observation } = model;
  const { mesh, ground, groundName } = await placeMesh({ data, model }, request);
  const prior = request.prior && priorOn(mesh, request.prior, session);
  const problem: VoxelProblem = {
    ...{ stations, values, errors, ambient, mesh },
    ...{ field: terms.field, ground: ground?.heights, prior: prior?.values },
  };
  const { bounds, solver: name, rank, norm, depthExponent, mostPasses } = request;
  const settings = { bounds, solver: name, rank, norm, depthExponent, mostPasses };
  const { plan, start } = previewVoxelInversion(problem, settings);
  // The data have their own note of where their errors come from.
  const { errors: _, ...notes } = plan.notes;
  const property = isMagnetic ? "susceptibility" : "density";
  const design =
    !request.mesh && ground && designOf(mesh, stations, rangeOf(ground.heights.filter(Number.isFinite))[0]);
  let solver: VoxelSolver;
  return {
    plan: {
      ...plan,
      notes: {
        ...notes,
        ...(ground && { ground: ground.description }),
        ...(prior && { prior: prior.description }),
        ...(terms.harmonic && {
          band: "the model's whole field is fitted; the Model workspace filters it to the band",
        }),
      },
    },
    data,
    layout: { mesh, property, start, ground: groundName, chosen: { ...design, groundLevel: observation.surface } },
    async createSolver(engine, own): Promise<VoxelSolver> {
      solver = await createVoxelSolver(engine, problem, settings, own);
      return solver;
    },
    picture: (state) => solver.modelOf(state),
    async result(state): Promise<VoxelsEntry> {
      const origin = { name: `Recovered ${property}`, format: "focusing inversion", warnings: [] };
      const { unit } = PROPERTIES[property];
      return holdData(session, { kind: "voxels", ...origin, mesh, values: solver.modelOf(state), unit }) as VoxelsEntry;
    },
    exports: {
      voxels: {
        label: "Voxel model",
        note: `A UBC mesh, and a model in ${isMagnetic ? "SI" : "g/cm³"} with −100 for air.`,
        write: (state, own) => writeVoxels(mesh, solver.modelOf(state), isMagnetic, 1, own),
      },
    },
  };
}
