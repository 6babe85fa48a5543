/** Hogue's (2020) gravity problems, by Golub–Kahan. */
import { hogueSurvey } from "../scripts/hogue.ts";
import { createEngine } from "../src/index.ts";
import { runToEnd } from "../src/inversion/solver.ts";
import { createVoxelSolver, planVoxelInversion } from "../src/inversion/voxels/voxel-solver.ts";
import { type Measurement, timed } from "./measurement.ts";

/** Its seconds are those of a pass, and its samples χ² per datum after each. */
export interface InversionMeasurement extends Measurement {
  readonly converged: boolean;
  readonly estimatedBytes: number;
}

export async function invertHogue(
  rank: number,
  mostPasses: number,
  isDense: number,
  ...shape: number[]
): Promise<InversionMeasurement> {
  const engine = await createEngine();
  const { problem, bounds } = await hogueSurvey(engine, "gravity", shape);
  const settings = { bounds, rank, mostPasses, solver: "gkb", operator: isDense ? "direct" : "auto" } as const;
  const solver = await createVoxelSolver(engine, problem, settings);
  const [seconds, { history, verdict }] = await timed(() => runToEnd(solver));
  return {
    seconds: seconds / (history.length - 1),
    samples: history.slice(1).map(({ misfit }) => misfit),
    converged: verdict.converged,
    estimatedBytes: planVoxelInversion(problem, settings).bytes,
  };
}
