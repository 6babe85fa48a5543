import { describe, expect, it } from "vitest";
import { forwardShape } from "../../../src/forward/shape/forward-shape.ts";
import { findBodies } from "../../../src/inversion/level-set/bodies.ts";
import { latticeOf } from "../../../src/inversion/level-set/lattice.ts";
import { bandOf, filling } from "../../../src/inversion/level-set/motion.ts";
import { NodeField } from "../../../src/inversion/level-set/node-field.ts";
import { planLevelSet } from "../../../src/inversion/level-set/plan.ts";
import { createLevelSetSolver, levelSetBodies } from "../../../src/inversion/level-set/solver.ts";
import { closedSurface } from "../../../src/inversion/level-set/surface.ts";
import { usualBox } from "../../../src/inversion/level-set/usual-box.ts";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { describeOnBothEngines, OPENERS, useEngine } from "../../support/engines.ts";
import {
  BALL,
  ballProblem,
  CUBE,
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
  VECTOR,
} from "../../support/level-sets.ts";
import { errorOverPeak } from "../../support/measures.ts";

const SMALL = { ...SETTINGS, divisions: 14 };
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

describeOnBothEngines("the nodes' field", ({ engine, pick }) => {
  const sites = { stations: sixFaces(3), components: VECTOR };
  const [before, after] = [BALL, [{ centre: [450, 540, 600], radius: 170 }]].map((ball) =>
    levelsOf(inSpheres(ball), SMALL),
  );
  const nodes = () => new NodeField(engine(), latticeOf(SMALL), SMALL.density);

  it("follows Newton's law, also when it is updated from the nodes that changed", async () => {
    const field = await nodes().of(sites, before, {});
    const updated = await nodes().of(sites, after, {}, { levels: before, field });
    expect(errorOverPeak(field, newton(nodeMasses(before, SMALL), sites.stations))).toBeLessThan(pick(1e-13, 2e-6));
    expect(errorOverPeak(updated, newton(nodeMasses(after, SMALL), sites.stations))).toBeLessThan(pick(1e-13, 2e-6));
  });

  it.each([[VECTOR], [["g_z"]]])("has the dipoles' potential as its transpose, for %s", async (components) => {
    const stations = sixFaces(3);
    // An odd count leaves one dipole without a partner in the CPU's pairs.
    const odd = { components, stations: { x: stations.x.slice(1), y: stations.y.slice(1), z: stations.z.slice(1) } };
    const field = newton(nodeMasses(before, SMALL), odd.stations, components);
    const weights = field.map((value, i) => value + 0.3 * Math.sin(i));
    const filled = [...before.keys()].filter((node) => before[node] > -1);
    const pulls = await nodes().transpose(odd, weights, filled, {});
    const shares = filled.map((node) => filling(before[node]));
    expect(Math.abs(dot(pulls, shares) / dot(field, weights) - 1)).toBeLessThan(pick(1e-13, 2e-6));
  });
});

describe("a level-set run", () => {
  const engine = useEngine();
  const gpu = useEngine(OPENERS.gpu);
  const invert = async (problem, settings, on = engine()) =>
    runToEnd(await createLevelSetSolver(on, problem, settings));

  it("finds the volume, mass and centre of a light sphere, in map coordinates and from g_z alone", async () => {
    const box = { west: 500_000, east: 503_000, south: 7_200_000, north: 7_202_400, bottom: -1500, top: 300 };
    const ball = { centre: [501_900, 7_201_000, -450], radius: 400 };
    const [x, y] = [(i) => 499_700 + 300 * (i % 13), (i) => 7_199_700 + 300 * Math.floor(i / 13)].map((place) =>
      Array.from({ length: 143 }, (_, i) => place(i)),
    );
    const stations = { x, y, z: x.map((_, i) => 320 + 20 * Math.sin(i)) };
    const problem = problemOf(sphereMasses([ball], -250), stations, { components: ["g_z"], floor: 0.01, seed: 0.2 });
    const settings = { box, density: -250, divisions: 24, mostIterations: 2000 };
    const state = await invert(problem, settings);
    const [body, ...others] = levelSetBodies(settings, state);
    expect([state.verdict.converged, others]).toEqual([true, []]);
    expect(Math.abs(body.volume / ((4 / 3) * Math.PI * 400 ** 3) - 1)).toBeLessThan(0.06);
    expect(body.mass).toBe(-250 * body.volume);
    // Half a cell.
    expect(Math.hypot(...body.centroid.map((at, axis) => at - ball.centre[axis]))).toBeLessThan(62);
  });

  it("ends in f32 where it does in f64", async () => {
    const [exact, single] = [await invert(ballProblem(), SMALL), await invert(ballProblem(), SMALL, gpu())];
    const [first, second] = [exact, single].map((state) => levelSetBodies(SMALL, state)[0]);
    expect([exact.verdict.converged, single.verdict.converged]).toEqual([true, true]);
    expect(Math.abs(single.history[3].misfit / exact.history[3].misfit - 1)).toBeLessThan(1e-3);
    expect(overlap(exact.front.levels, single.front.levels)).toBeGreaterThan(0.95);
    expect(Math.abs(second.volume / first.volume - 1)).toBeLessThan(0.01);
  });

  it("goes on from a copy of a state, in a new solver, to the same end", async () => {
    const solver = await createLevelSetSolver(engine(), ballProblem(), SMALL);
    const from = structuredClone(await solver.step(solver.start, {}));
    const resumed = await runToEnd(await createLevelSetSolver(engine(), ballProblem(), SMALL), {}, { from });
    expect(resumed).toEqual(await runToEnd(solver));
  });

  it.each([
    ["the limit", { mostIterations: 20 }, undefined, /limit of 20 iterations.*Allow more/],
    ["the wrong sign", { density: -500 }, undefined, /vanished.*sign of the density contrast/],
    ["errors far under the noise", { mostIterations: 5000 }, 0.1, /came to rest with 1 body.*errors are not too small/],
    [
      "too low a contrast",
      { density: 25, mostIterations: 5000 },
      undefined,
      /came to rest.*wall.*larger box or contrast/,
    ],
  ])("does not converge with %s, and says why", async (_, change, errorScale = 1, reason) => {
    const problem = ballProblem();
    const errors = problem.errors.map((error) => errorScale * error);
    const { verdict } = await invert({ ...problem, errors }, { ...SMALL, ...change });
    expect(verdict).toEqual({ converged: false, reason: expect.stringMatching(reason) });
  });

  it("stops when it is cancelled", async () => {
    const solver = await createLevelSetSolver(engine(), ballProblem(), SMALL);
    await expect(solver.step(solver.start, { signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
  });

  it("draws a closed surface that has the cells' field", async () => {
    const levels = levelsOf(inSpheres(TWO_SPHERES));
    const body = { kind: "polyhedron", mesh: closedSurface(latticeOf(SETTINGS), levels), density: 500 };
    const { fields } = await forwardShape(engine(), body, topFace(), { fields: ["g_z"] });
    expect(errorOverPeak(fields[0].values, newton(nodeMasses(levels), topFace(), ["g_z"]))).toBeLessThan(2e-3);
  });
});

describe("the surface and its bodies", () => {
  it("give every edge two faces, which run along it in opposite ways, however ragged the model", () => {
    const levels = levelsOf(([x, y, z]) => 60 * Math.round(Math.sin(x * y + 3 * z)), SMALL);
    const { indices } = closedSurface(latticeOf(SMALL), levels);
    const edges = Array.from(indices, (from, i) => [from, indices[i % 3 === 2 ? i - 2 : i + 1]]);
    const keys = new Set(edges.map(String));
    expect(edges.length).toBeGreaterThan(1000);
    expect(keys.size).toBe(edges.length);
    expect(edges.every(([from, to]) => keys.has(`${to},${from}`))).toBe(true);
  });

  it("are measured one by one, the largest first", () => {
    const balls = [
      { centre: [310, 290, 305], radius: 150 },
      { centre: [700, 690, 720], radius: 200 },
    ];
    const levels = levelsOf(inSpheres(balls));
    const bodies = findBodies(latticeOf(SETTINGS), levels, 500);
    expect(bandOf(levels).length).toBeLessThan(levels.length / 8);
    for (const [index, { centre, radius }] of balls.toReversed().entries()) {
      // The smoothed step adds 0.39 (h/r)² to a sphere.
      expect(bodies[index].volume / ((4 / 3) * Math.PI * radius ** 3)).toBeCloseTo(1 + 0.39 * (31.25 / radius) ** 2, 2);
      for (const axis of [0, 1, 2]) expect(bodies[index].centroid[axis]).toBeCloseTo(centre[axis], 0);
    }
  });
});

describe("a level set's plan", () => {
  const ball = (centre, radius) => ({ centre, radius });
  it.each([
    [{ density: 0 }, /contrast is 0 kg\/m³/],
    [{ box: { ...CUBE, bottom: 1000, top: 0 } }, /bottom and top are 1000 and 0 m.*positive up/],
    [{ box: { ...CUBE, west: -100, top: 1100 } }, /box holds 32 of the 96 stations/],
    [{ box: { ...CUBE, bottom: 900 } }, /takes 80 divisions/],
    [{ start: ball([500, 500, 2000], 200) }, /starting sphere.*centre inside the box/],
    [{ mostIterations: 0 }, /at least 10 iterations/],
    [{ continuation: { singularValues: 700 } }, /from 1 to 676/],
    [{ continuation: { sphere: ball([500, 500, 500], 900) } }, /clear of the stations/],
  ])("refuses %j", (change, message) => {
    expect(() => planLevelSet(ballProblem(), { ...SMALL, ...change })).toThrow(message);
  });

  it("refuses an error of zero, by station", () => {
    const problem = ballProblem();
    expect(() => planLevelSet({ ...problem, errors: problem.errors.with(97, 0) }, SMALL)).toThrow(
      /g_n at station 2 is 0/,
    );
  });

  it("doubts a contrast of the wrong sign, or in g/cm³", () => {
    const warnings = (density) => planLevelSet(ballProblem(), { ...SMALL, density }).warnings.join(" ");
    expect(warnings(500)).toBe("");
    expect(warnings(-500)).toMatch(/look like a mass excess/);
    expect(warnings(0.5)).toMatch(/multiply it by 1000.*full box/);
  });

  it("puts the box within stations that surround it, and else under the lowest", () => {
    expect(usualBox(sixFaces(4))).toEqual(CUBE);
    const hill = { x: [0, 1000, 0, 1000, 500], y: [0, 0, 800, 800, 400], z: [10, 20, 30, 40, 600] };
    expect(usualBox(hill)).toEqual({ west: 0, east: 1000, south: 0, north: 800, bottom: -490, top: 10 });
  });
});
