import { beforeAll, describe, expect, it } from "vitest";
import { synthesize } from "../../../src/harmonics/synthesize.ts";
import { fieldOfBlocks } from "../../../src/inversion/satellite/design.ts";
import { formNormalEquations, predict } from "../../../src/inversion/satellite/normal-equations.ts";
import { planSatelliteRecovery } from "../../../src/inversion/satellite/plan.ts";
import { setUpRecovery } from "../../../src/inversion/satellite/problem.ts";
import { reduceObservations } from "../../../src/inversion/satellite/reduce.ts";
import { blockMeans } from "../../../src/inversion/satellite/results.ts";
import { Recovery } from "../../../src/inversion/satellite/satellite-solver.ts";
import { denseProduct } from "../../../src/inversion/satellite/system.ts";
import { LIKE_GOCE } from "../../../src/inversion/satellite/tracks.ts";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { OPENERS, useEngine } from "../../support/engines.ts";
import { errorOverPeak, minus, rms } from "../../support/measures.ts";
import { readPublished } from "../../support/model-files.ts";
import { describeWithData } from "../../support/shared-data.ts";

const engine = useEngine();
const ANDES = { west: -76, east: -66, south: -24, north: -16 };

describeWithData("a closed loop on EGM2008", () => {
  const gpu = useEngine(OPENERS.gpu);
  let model = null;
  beforeAll(async () => {
    ({ model } = await readPublished("EGM2008_360.gfc.gz"));
  });

  /** Over the Tonga trench and the date line, in 9 × 7 blocks. */
  const SMALL = {
    ...{ region: { west: 173, east: -169, south: -28, north: -14 }, blockSize: 2, margin: 8 },
    ...{ quantity: "second_r_derivative", source: { ...LIKE_GOCE, height: 400e3, noise: 0.002 } },
  };

  /** Without the waves that blocks of 2° would alias, which make up half of the trench's means. */
  const smooth = () => ({ ...model, maxDegree: 60 });

  async function closeLoop(problem, on = engine()) {
    const setup = setUpRecovery({ model, ...problem });
    const reduced = await reduceObservations(on, setup, {});
    const recovery = new Recovery(setup, reduced.observations);
    const solve = async (settings = {}, summing = on) => {
      const solver = await recovery.createSolver(summing, settings, {});
      const state = await runToEnd(solver);
      const { recovered, closedLoop } = blockMeans(setup, reduced, settings, state.solution);
      return { ...state, ...closedLoop, recovered, solver };
    };
    return { setup, solve, ...(await solve()) };
  }

  it("recovers the Andes' 1° means from GOCE's height, with an α near the best", async () => {
    const loop = await closeLoop({ region: ANDES, quantity: "second_r_derivative", source: LIKE_GOCE });
    const others = [
      await loop.solve({ alpha: loop.alpha / 10 }),
      await loop.solve({ alpha: loop.alpha * 10, restoresReference: true }),
    ];
    expect(loop.verdict).toMatchObject({ converged: true });
    expect(loop.error).toBeLessThan(0.25 * loop.signal);
    for (const { error } of others) expect(loop.error).toBeLessThan(error);

    const options = { functionals: ["gravity_anomaly_sa"], blockMeans: true };
    const whole = await synthesize(engine(), model, { ...loop.setup.inner, height: 0 }, options);
    // Near degree 130 the signal sinks under the noise, so all under it must have been recovered.
    const unseen = await synthesize(
      engine(),
      model,
      { ...loop.setup.inner, height: 0 },
      { ...options, minDegree: 130 },
    );
    expect(loop.error).toBeLessThan(rms(unseen.fields[0].values));
    const restored = others[1];
    expect(errorOverPeak(restored.truth, whole.fields[0].values)).toBeLessThan(1e-10);
    expect(rms(minus(restored.recovered, whole.fields[0].values))).toBeCloseTo(restored.error, 0);
  });

  it.each([
    ["second_r_derivative", 0.002, 0.1],
    ["gravity_disturbance_sa", 0.02, 0.1],
    ["disturbing_potential", 0.02, 0.1],
    // It is blind to whatever runs from east to west.
    ["g_ez", 0.002, 0.25],
  ])("recovers 2° means of a field to degree 60 across the date line, from %s", async (quantity, noise, share) => {
    const source = { ...SMALL.source, noise, count: 700 };
    const { error, signal, verdict } = await closeLoop({ ...SMALL, quantity, source, model: smooth() });
    expect(verdict).toMatchObject({ converged: true });
    expect(error).toBeLessThan(share * signal);
  });

  it("needs its margin", async () => {
    const [wide, none] = [
      await closeLoop({ ...SMALL, model: smooth() }),
      await closeLoop({ ...SMALL, model: smooth(), margin: 0 }),
    ];
    expect(none.error).toBeGreaterThan(4 * wide.error);
    expect(planSatelliteRecovery(none.setup, {}).warnings.join()).toMatch(/margin is narrower/);
  });

  it("gives the same in f32, and leaves f32 where α is too small for it", async () => {
    const noisy = { ...SMALL, source: { ...SMALL.source, noise: 0.02, count: 500 } };
    const [double, single] = [await closeLoop(noisy), await closeLoop(noisy, gpu())];
    const difference = rms(minus(single.recovered, double.recovered));
    expect(single.alpha).toBe(double.alpha);
    expect(difference).toBeGreaterThan(0);
    expect(difference).toBeLessThan(1e-3 * double.signal);
    const [exact, fallen] = [await double.solve({ alpha: 2e-4 }), await single.solve({ alpha: 2e-4 })];
    expect(errorOverPeak(fallen.recovered, exact.recovered)).toBeLessThan(1e-9);
  });

  it("keeps its matrix, goes on from any state, and says why it falls short", async () => {
    const { solve, solution } = await closeLoop({ ...SMALL, source: { ...SMALL.source, count: 500 } });
    const withoutEngine = { exact: {} };
    const cut = await solve({ maxIterations: 2 }, withoutEngine);
    expect(cut.verdict).toEqual({ converged: false, reason: expect.stringMatching(/After 2 iterations.*Raise α/) });
    const { solver } = await solve({}, withoutEngine);
    expect((await runToEnd(solver, {}, { from: { ...cut, verdict: undefined } })).solution).toEqual(solution);
    const { verdict } = await solve({ alpha: 1000 }, withoutEngine);
    expect(verdict).toEqual({ converged: false, reason: expect.stringMatching(/times their errors.*lower α/) });
  });

  it.each([
    [{ source: { ...LIKE_GOCE, height: 255 } }, /not kilometres/],
    [{ source: { ...LIKE_GOCE, inclination: 5 } }, /never passes over/],
    [{ source: { ...LIKE_GOCE, noise: -1 } }, /noise, -1/],
    [{ region: { ...ANDES, south: -10 } }, /no area of the globe/],
    [{ blockSize: 0.01 }, /no memory holds/],
    [{ referenceDegree: 360 }, /from 0 to 359/],
    [{ model: undefined }, /need a gravity model/],
  ])("refuses %j", (change, message) => {
    expect(() => setUpRecovery({ ...SMALL, model, ...change })).toThrow(message);
  });
});

describe("normal equations in batches", () => {
  it("equal AᵀPA and AᵀPl", async () => {
    const wave = (count, rate, middle, size) =>
      Float64Array.from({ length: count }, (_, i) => middle + size * Math.sin(rate * i));
    const points = { x: wave(4301, 1, 5, 4), y: wave(4301, Math.SQRT2, 3, 3), z: wave(4301, 0.1, 900e3, 50e3) };
    const source = { points, values: wave(4301, 3, 0, 1), errors: wave(4301, 5, 0.02, 0.01) };
    const region = { west: 0, east: 11, south: 0, north: 7 };
    const setup = setUpRecovery({ region, blockSize: 1, margin: 0, quantity: "g_z", source });
    const equations = await formNormalEquations(engine(), setup, source, {});
    const x = wave(77, 2, 3, 10);
    const field = await fieldOfBlocks(setup, points, x);
    const weighted = (values) => field.reduce((sum, value, i) => sum + (value * values[i]) / source.errors[i] ** 2, 0);
    const timesX = (values) => values.reduce((sum, value, i) => sum + value * x[i], 0);
    expect(equations.batches).toHaveLength(3);
    expect(timesX(denseProduct(equations.matrix, x)) / weighted(field)).toBeCloseTo(1, 10);
    expect(timesX(equations.right) / weighted(source.values)).toBeCloseTo(1, 8);
    expect(errorOverPeak(await predict(equations, x, true, {}), field)).toBeLessThan(1e-13);
  });
});
