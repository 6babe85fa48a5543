import { randomLcg, randomNormal } from "d3-random";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { FailoverEngine } from "../../../src/engine/failover-engine.ts";
import { Commands } from "../../../src/engine/gpu/commands.ts";
import { createFocusingSolver } from "../../../src/inversion/focusing/focusing-solver.ts";
import { planFocusing } from "../../../src/inversion/focusing/plan.ts";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { bareGpuEngine, useEngine } from "../../support/engines.ts";
import { errorOverPeak, minus, rms } from "../../support/measures.ts";

const [COLUMNS, LEVELS, CELL] = [40, 12, 50];
const depths = new Float64Array(COLUMNS * LEVELS).map((_, cell) => CELL * (Math.floor(cell / COLUMNS) + 0.5));
const truth = depths.map((depth, cell) => Number(depth > 100 && depth < 300 && Math.abs((cell % COLUMNS) - 15) < 3));

/** A profile over level rods, in mGal and g/cm³, with a block of 1 g/cm³ among them. */
function profile(dataCount = 40, error = 0.02) {
  const matrix = new Float64Array(dataCount * depths.length).map((_, i) => {
    const cell = Math.floor(i / dataCount);
    const across = CELL * ((COLUMNS * (i % dataCount)) / dataCount - (cell % COLUMNS));
    return (2 * 6.6743e-3 * CELL ** 2 * depths[cell]) / (across ** 2 + depths[cell] ** 2);
  });
  const normal = randomNormal.source(randomLcg(0.7))();
  const observed = new Float64Array(dataCount).map((_, datum) =>
    truth.reduce((sum, value, cell) => sum + value * matrix[cell * dataCount + datum], error * normal()),
  );
  const columns = (first, count) => matrix.subarray(first * dataCount, (first + count) * dataCount);
  const parts = [{ kind: "dense", cells: Int32Array.from(depths.keys()), columns }];
  const operator = { dataCount, cellCount: depths.length, parts };
  const errors = observed.map(() => error);
  return { operator, observed, errors, depths, unit: { name: "g/cm³", scale: 1 }, operatorBytes: 0, isMagnetic: false };
}

const problem = profile();
const bounds = [0, 1];
const total = (values) => values.reduce((sum, value) => sum + value);

describe("a focusing inversion", () => {
  const engine = useEngine();
  const invert = async (settings, changes) =>
    runToEnd(await createFocusingSolver(engine(), { ...problem, ...changes }, { bounds, ...settings }));

  it.each([[bounds], [[-1, 1]], [[-Infinity, Infinity]]])(
    "within %j is the more compact the lower its norm",
    async (own) => {
      const runs = [
        await invert({ bounds: own, norm: 0 }),
        await invert({ bounds: own, norm: 1 }),
        await invert({ bounds: own, norm: 2 }),
      ];
      expect(runs.map(({ verdict }) => verdict.converged)).toEqual([true, true, true]);
      // The number of cells that share the mass.
      const [compact, usual, smooth] = runs.map(
        ({ model }) => total(model.map(Math.abs)) ** 2 / total(model.map((value) => value ** 2)),
      );
      expect([compact < usual, usual < smooth]).toEqual([true, true]);
    },
  );

  it("finds the block's mass and depth, which it puts too high without depth weighting", async () => {
    const meanDepth = (model) => total(model.map((value, cell) => value * depths[cell])) / total(model);
    const { model } = await invert({});
    expect(Math.abs(total(model) / total(truth) - 1)).toBeLessThan(0.1);
    expect(Math.abs(meanDepth(model) - meanDepth(truth))).toBeLessThan(CELL);
    expect(meanDepth((await invert({ depthExponent: 0 })).model)).toBeLessThan(meanDepth(model));
  });

  it("keeps what a prior knows", async () => {
    const { model } = await invert({}, { prior: truth.map((value) => 0.8 * value) });
    expect(rms(minus(model, truth))).toBeLessThan(0.5 * rms(minus((await invert({})).model, truth)));
  });

  it("changes nothing, and says so, where the start already fits", async () => {
    const { history, verdict } = await invert({}, { errors: problem.errors.map(() => 50) });
    expect([history.length, verdict]).toEqual([1, { converged: true, reason: expect.stringMatching(/not too large/) }]);
  });

  it("gives the same model in kg/m³", async () => {
    const [dense] = problem.operator.parts;
    const parts = [{ ...dense, columns: (...range) => dense.columns(...range).map((value) => value / 1000) }];
    const { model } = await invert(
      { bounds: [0, 1000] },
      { operator: { ...problem.operator, parts }, unit: { name: "kg/m³", scale: 1000 } },
    );
    expect(
      errorOverPeak(
        model.map((value) => value / 1000),
        (await invert({})).model,
      ),
    ).toBeLessThan(1e-6);
  });

  it("goes on from a saved state as if it had never stopped, and draws by its seed", async () => {
    const settings = { bounds, solver: "rsvd", rank: 15 };
    const solver = await createFocusingSolver(engine(), problem, settings);
    const saved = structuredClone(await solver.step(solver.start, {}));
    await expect(solver.step(saved, { signal: AbortSignal.abort() })).rejects.toThrow(/aborted/);
    const resumed = await runToEnd(solver, {}, { from: saved });
    expect(resumed).toEqual(await invert(settings));
    expect(resumed.model).not.toEqual((await invert({ ...settings, seed: 2 })).model);
  });

  it("raises a rank of its own choice that holds the fit back, and no other", async () => {
    // It starts from an eighth of the data.
    const precise = profile(40, 0.002);
    const [chosen, given] = [
      await invert({ solver: "rps" }, precise),
      await invert({ solver: "rps", rank: 5 }, precise),
    ];
    expect([chosen.verdict.converged, chosen.stage > 0, given.verdict.converged, given.stage]).toEqual([
      true,
      true,
      false,
      0,
    ]);
  });

  it.each([
    [
      "of the wrong sign",
      { bounds: [-1, 0] },
      {},
      /^No model within the bounds.* 480 of 480 cells sit on the upper bound, 0 g\/cm³/,
    ],
    ["too strong", { bounds: [-1, 0.05] }, {}, /bounds.* \d+ of 480 cells sit on the upper bound, 0.05 g\/cm³/],
    [
      "partly negative",
      { bounds: [0, Infinity] },
      { observed: problem.observed.map((value) => value - 1) },
      /bounds.* \d+ of 480 cells sit on the lower bound, 0 g/,
    ],
    ["cut short", { mostPasses: 1 }, {}, /^The limit on passes.*allow more passes/],
    [
      "at odds with each other",
      { bounds: [-Infinity, Infinity] },
      { ...profile(200), errors: new Float64Array(200).fill(0.005) },
      /errors may be too small/,
    ],
  ])("says why data that are %s are not fitted", async (_name, settings, changes, reason) => {
    expect((await invert(settings, changes)).verdict).toEqual({
      converged: false,
      reason: expect.stringMatching(reason),
    });
  });

  it.each([
    [{ bounds: [1, 0] }, {}, /lower bound, 1, is above the upper bound, 0\. Swap them/],
    [{ bounds: [1, 1] }, {}, /no room/],
    [{ rank: 2.5 }, {}, /rank, 2.5/],
    [{ norm: 3 }, {}, /norm, 3/],
    [{ solver: "lsqr" }, {}, /Choose from: gkb, rsvd, rps/],
    [{}, { errors: problem.errors.with(6, 0) }, /error of station 7 is 0/],
  ])("refuses the settings %j or their problem", async (settings, changes, message) => {
    await expect(invert(settings, changes)).rejects.toThrow(message);
  });

  it("repeats on the CPU a pass during which the GPU is lost", async () => {
    const [gpu, onFallback] = [await bareGpuEngine(), vi.fn()];
    const failing = new FailoverEngine(gpu, onFallback);
    onTestFinished(() => failing.dispose());
    const settings = { bounds, solver: "gkb", rank: 12 };
    const solver = await createFocusingSolver(failing, problem, settings);
    const reads = vi.spyOn(Commands.prototype, "read");
    const first = await solver.step(solver.start, {});
    // Twelve steps of the recurrence read nothing back; the pass around them reads a few vectors.
    expect(reads.mock.calls.length).toBeLessThan(10);
    const second = await solver.step(first, { onProgress: () => gpu.context.device.destroy() });
    expect(onFallback).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/The CPU has taken over/));
    const exact = await createFocusingSolver(gpu.exact, problem, settings);
    expect(second).toEqual(await exact.step(first, {}));
  });
});

describe("the plan", () => {
  const sized = (dataCount, cellCount, isMagnetic = false) => ({ dataCount, cellCount, isMagnetic, operatorBytes: 0 });

  it.each([
    [sized(191, 160_000), { solver: "gkb", rank: 191 }],
    [sized(6000, 48_000), { solver: "rsvd", rank: 750, width: 787 }],
    [sized(6000, 48_000, true), { solver: "gkb", rank: 750 }],
    [sized(18_375, 257_250), { solver: "gkb", rank: 2297 }],
  ])("for %j starts with %j, in under 1 GB", (size, stage) => {
    const { stages, bytes } = planFocusing(size, { bounds });
    expect(stages[0]).toMatchObject(stage);
    expect(bytes).toBeLessThan(1e9);
  });

  it("lowers a rank of its own choice to fit the memory, and refuses one that was given", () => {
    const [size, settings] = [sized(120_000, 2e6), { bounds, memoryLimit: 1e9 }];
    const { bytes, warnings } = planFocusing(size, settings);
    expect([bytes <= 1e9, warnings]).toEqual([true, [expect.stringMatching(/memory holds the rank to \d+/)]]);
    expect(() => planFocusing(size, { ...settings, rank: 2000 })).toThrow(/limit is 1.0 GB. Lower the rank/);
  });
});
