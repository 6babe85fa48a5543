/** Two boxes in 50 × 30 × 8 cells at rank 187, against the passes and errors of an independent implementation. */
import { describe, expect, it } from "vitest";
import { hogueSurvey } from "../../../scripts/hogue.ts";
import { CpuEngine } from "../../../src/engine/cpu/cpu-engine.ts";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { createVoxelSolver } from "../../../src/inversion/voxels/voxel-solver.ts";
import { OPENERS, useEngine } from "../../support/engines.ts";
import { minus, peak, rms } from "../../support/measures.ts";

const FULL = { shape: [50, 30, 8], rank: 187 };
/** The software GPU takes minutes over the full size, so it does that only when asked. */
const ON_GPU = process.env.PLUMBLINE_SLOW_TESTS ? FULL : { shape: [25, 15, 4], rank: 47 };
const TARGET = 1 + Math.sqrt(2 / 1500);

async function invert(engine, kind, solver, draw, { shape, ...settings } = FULL) {
  const { problem, bounds, truth } = await hogueSurvey(engine, kind, shape, draw);
  const running = await createVoxelSolver(engine, problem, { bounds, solver, seed: draw, ...settings });
  const state = await runToEnd(running);
  const misfit = rms(minus(state.computed, problem.values).map((value, i) => value / problem.errors[i])) ** 2;
  const error = rms(minus(running.modelOf(state), truth)) / rms(truth);
  return { ...state.verdict, passes: state.history.length - 1, misfit, error };
}

describe("Hogue's boxes", () => {
  // At this size the messages to a second worker cost more than it saves.
  const cpu = useEngine(() => CpuEngine.create(1));

  it.each([
    ["gravity", 3.0932, 4],
    ["magnetic", 720.98, 2],
  ])("have a %s anomaly of %f at most", async (kind, expected, digits) => {
    expect(peak((await hogueSurvey(cpu(), kind, FULL.shape)).clean)).toBeCloseTo(expected, digits);
  });

  it.each([
    ["gravity", "rsvd", 13, 0.52, 3],
    ["gravity", "rps", 15, 0.65, 2],
    ["gravity", "gkb", 20, 0.9, 5],
    ["magnetic", "gkb", 11, 0.63, 5],
  ])(
    "are recovered from %s data by %s within %i passes, to an error of %f",
    async (kind, solver, mostPasses, mostError, draws) => {
      for (let draw = 1; draw <= draws; draw++) {
        const { converged, misfit, passes, error } = await invert(cpu(), kind, solver, draw);
        expect.soft([converged, misfit <= TARGET]).toEqual([true, true]);
        expect.soft(passes).toBeLessThanOrEqual(mostPasses);
        expect.soft(error).toBeLessThanOrEqual(mostError);
      }
    },
  );

  // As published these stall at rank 187. With cells held on their bounds they creep on, and stall on a coarser mesh.
  it.each([
    ["rsvd", { ...FULL, mostPasses: 8 }],
    ["rps", { ...FULL, mostPasses: 5 }],
    ["rsvd", { shape: [25, 15, 6], rank: 47 }],
    ["rps", { shape: [25, 15, 6], rank: 47 }],
  ])("are not fitted from magnetic data by %s with %j, which says so", async (solver, size) => {
    const { converged, reason, misfit } = await invert(cpu(), "magnetic", solver, 1, size);
    expect(misfit).toBeGreaterThan(1 + Math.sqrt(2 / (size.shape[0] * size.shape[1])));
    expect([converged, reason]).toEqual([false, expect.stringMatching(/^The (fit has stalled|limit on passes)/)]);
  });

  describe("in f32", () => {
    const gpu = useEngine(OPENERS.gpu);

    it.each([
      ["magnetic", "gkb"],
      ["gravity", "rsvd"],
    ])("come out of %s data by %s as in f64", { timeout: 900_000 }, async (kind, solver) => {
      const [single, double] = [
        await invert(gpu(), kind, solver, 1, ON_GPU),
        await invert(cpu(), kind, solver, 1, ON_GPU),
      ];
      expect(single.converged).toBe(true);
      expect(Math.abs(single.passes - double.passes)).toBeLessThanOrEqual(1);
      expect(Math.abs(single.error - double.error)).toBeLessThanOrEqual(0.02);
    });
  });
});
