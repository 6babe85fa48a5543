/** The three-dimensional cases of Lu, Leung and Qian (2015), at 33³ nodes and, but for one, within 400 iterations. */
import { sum } from "d3";
import { describe, expect, it } from "vitest";
import { continueData } from "../../../src/inversion/level-set/continuation.ts";
import { createLevelSetSolver, levelSetBodies } from "../../../src/inversion/level-set/solver.ts";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { useEngine } from "../../support/engines.ts";
import {
  inSpheres,
  levelsOf,
  newton,
  nodeMasses,
  overlap,
  problemOf,
  SETTINGS,
  sixFaces,
  sphereMasses,
  TWO_SPHERES,
  topFace,
} from "../../support/level-sets.ts";

/** To first order in the distance from its surface. */
function inEllipsoid(place) {
  const semiAxes = [400, 300, 200];
  const scaled = place.map((at, axis) => (at - 500) / semiAxes[axis]);
  const size = Math.hypot(...scaled);
  return size === 0 ? 200 : ((1 - size) * size) / Math.hypot(...scaled.map((value, axis) => value / semiAxes[axis]));
}

const inCubes = (place) => Math.max(...[300, 700].map((at) => 100 - Math.max(...place.map((x) => Math.abs(x - at)))));
const analytic = sphereMasses(TWO_SPHERES, SETTINGS.density);

const ROWS = [
  { name: "an ellipsoid", depth: inEllipsoid, least: 0.9, count: 1 },
  { name: "two spheres", depth: inSpheres(TWO_SPHERES), least: 0.9, count: 2 },
  {
    name: "two spheres in 5% noise",
    depth: inSpheres(TWO_SPHERES),
    least: 0.85,
    count: 2,
    noise: { share: 0.05, seed: 0.3 },
  },
  { name: "two cubes", depth: inCubes, least: 0.65, count: 2 },
];

describe("level sets on the published cases", () => {
  const engine = useEngine();

  async function recover(problem, settings, truth, masses) {
    const state = await runToEnd(await createLevelSetSolver(engine(), problem, settings));
    const bodies = levelSetBodies(settings, state);
    const volume = sum(bodies, (body) => body.mass) / sum(masses, (mass) => mass[3]);
    expect(state.verdict.converged).toBe(true);
    return { overlap: overlap(state.front.levels, truth), count: bodies.length, volumeError: Math.abs(volume - 1) };
  }

  it.each(ROWS)("recover $name from six faces", async ({ depth, least, count, noise }) => {
    const truth = levelsOf(depth);
    const masses = nodeMasses(truth);
    const found = await recover(problemOf(masses, sixFaces(), noise), SETTINGS, truth, masses);
    expect(found.overlap).toBeGreaterThanOrEqual(least);
    expect(found.count).toBe(count);
    expect(found.volumeError).toBeLessThan(0.06);
  });

  it("recover two spheres from the clean top face, continued", async () => {
    const settings = { ...SETTINGS, continuation: { singularValues: 297 } };
    const found = await recover(problemOf(analytic, topFace()), settings, levelsOf(inSpheres(TWO_SPHERES)), analytic);
    expect(found.overlap).toBeGreaterThanOrEqual(0.75);
    expect(found.count).toBe(2);
    expect(found.volumeError).toBeLessThan(0.06);
  });

  it("give the volume, but not the shape, from the top face in 5% noise", async () => {
    const problem = problemOf(analytic, topFace(), { share: 0.05, seed: 0.3 });
    const found = await recover(
      problem,
      { ...SETTINGS, mostIterations: 2000, continuation: {} },
      levelsOf(inSpheres(TWO_SPHERES)),
      analytic,
    );
    expect(found.volumeError).toBeLessThan(0.06);
    expect(found.overlap).toBeLessThan(0.65);
  });
});

describe("the continuation of the top face", () => {
  async function errorOf(masses, problem, continuation) {
    const { stations, observed, ...rest } = await continueData(problem, { ...SETTINGS, continuation }, {});
    const truth = newton(masses, stations);
    return { ...rest, error: Math.hypot(...truth.map((value, i) => value - observed[i])) / Math.hypot(...truth) };
  }

  it("is within 3.6% on six faces with 297 singular values of clean data", async () => {
    expect((await errorOf(analytic, problemOf(analytic, topFace()), { singularValues: 297 })).error).toBeLessThan(
      0.036,
    );
  });

  it("is about a quarter off with 46 of data in 5% noise, and also when the errors choose how many", async () => {
    const noisy = problemOf(analytic, topFace(), { share: 0.05, floor: 1e-9, seed: 0.3 });
    const published = await errorOf(analytic, { ...noisy, errors: noisy.errors.map(() => 1) }, { singularValues: 46 });
    expect(published.error).toBeGreaterThan(0.15);
    expect(published.error).toBeLessThan(0.35);
    const automatic = await errorOf(analytic, problemOf(analytic, topFace(), { share: 0.05, seed: 0.3 }), {});
    expect(automatic.error).toBeLessThan(0.35);
    expect(automatic.misfit).toBeCloseTo(1, 0);
  });

  it("gives the whole vector from g_z alone, for a mass well inside the sphere", async () => {
    const masses = [[520, 470, 540, 1e9]];
    const problem = problemOf(masses, topFace(), { components: ["g_z"], floor: 1e-6, seed: 0.5 });
    expect((await errorOf(masses, problem, {})).error).toBeLessThan(0.01);
  });
});
