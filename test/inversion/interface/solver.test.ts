import { describe, expect, it } from "vitest";
import { cellAt } from "../../../src/inversion/interface/limits.ts";
import { movingMass } from "../../../src/inversion/interface/moving-mass.ts";
import { planInterfaceInversion } from "../../../src/inversion/interface/plan.ts";
import { Sensitivity } from "../../../src/inversion/interface/sensitivity.ts";
import { setUp } from "../../../src/inversion/interface/setup.ts";
import { createInterfaceSolver } from "../../../src/inversion/interface/solver.ts";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { mapNodes } from "../../../src/project/geography.ts";
import { closedFormLayers } from "../../support/closed-form-prism.ts";
import { describeOnBothEngines, useEngine } from "../../support/engines.ts";
import { minus, rms } from "../../support/measures.ts";
import { basinProblem, CELLS, DENSITY, FLOOR, fit, floorAt, floorError, SURVEY } from "./basin.ts";

const dot = (one, other) => one.reduce((sum, value, i) => sum + value * other[i], 0);
const prismField = (bottom, { x, y, z }) =>
  x.map((_, i) =>
    closedFormLayers({ cells: CELLS, layers: [{ top: 0, bottom, density: DENSITY }] }, "g_z", [x[i], y[i], z[i]]),
  );

describeOnBothEngines("a basin's floor", ({ engine, backend }) => {
  it("is recovered to 3 % RMS of its depth from 1 % noise, and fits by direct prisms", async () => {
    const { surface, verdict, computed } = await fit(engine());
    const inside = (values) => values.filter((_, cell) => FLOOR[cell] < 0);
    const errorInside = rms(minus(inside(surface), inside(FLOOR)));
    console.info(`${backend}: ${floorError(surface)} of the depth; ${errorInside} m RMS within the basin`);
    expect(verdict).toMatchObject({ converged: true, reason: expect.stringMatching(/fitted to their errors/) });
    expect(floorError(surface)).toBeLessThan(0.03);
    expect(errorInside).toBeLessThan(0.03 * rms(inside(FLOOR)));
    expect(Math.max(...surface)).toBeLessThanOrEqual(0);
    expect(rms(minus(prismField(surface, SURVEY.stations), computed))).toBeLessThan(0.01 * SURVEY.errors[0]);
  });
});

describe("interface inversion", () => {
  const engine = useEngine();
  const regional = { observed: SURVEY.observed.map((value) => value + 10), offset: undefined };

  it("has a derivative that follows the prisms' field, and that derivative's transpose", async () => {
    // Between the cells' centres, where it interpolates.
    const inward = (places, span) => places.map((place) => 500 + (place * (span - 1000)) / span);
    const stations = { ...SURVEY.stations, x: inward(SURVEY.stations.x, 32_000), y: inward(SURVEY.stations.y, 24_000) };
    const setup = setUp(basinProblem({ stations, offset: undefined, errors: undefined }), {});
    const floor = FLOOR.map((height) => height - 1000);
    const rise = mapNodes(CELLS, (x, y) => Math.sin(x / 3000) * Math.cos(y / 4000));
    const sensitivity = new Sensitivity(engine(), setup, movingMass(setup, floor));
    const change = await sensitivity.apply(rise, {});
    const exact = minus(
      prismField(
        floor.map((height, cell) => height + rise[cell]),
        stations,
      ),
      prismField(floor, stations),
    );
    const mean = dot(
      exact,
      exact.map(() => 1 / exact.length),
    );
    expect(
      rms(
        minus(
          change,
          exact.map((value) => value - mean),
        ),
      ),
    ).toBeLessThan(0.04 * rms(exact));
    expect(dot(await sensitivity.backProject(SURVEY.observed, {}), rise) / dot(SURVEY.observed, change)).toBeCloseTo(
      1,
      10,
    );
    sensitivity.dispose();
  });

  it("finds the noise's size where the errors are not known", async () => {
    const { surface, verdict, history } = await fit(engine(), { errors: undefined });
    expect(verdict.converged).toBe(true);
    expect(floorError(surface)).toBeLessThan(0.03);
    expect(history.at(-1).misfit / SURVEY.errors[0]).toSatisfy((share) => share > 0.7 && share < 1.05);
  });

  it("passes through wells exactly, and takes its level from them and not from the start", async () => {
    // The basin lies under 800 m of the same fill, which the offset would hide without the wells.
    const deep = FLOOR.map((height) => height - 800);
    const noise = minus(SURVEY.observed, prismField(FLOOR, SURVEY.stations));
    const observed = prismField(deep, SURVEY.stations).map((value, i) => value + noise[i] + 10);
    const places = [
      [16_500, 8500],
      [26_500, 14_500],
      [3500, 20_500],
    ];
    const controls = places.map(([x, y]) => ({ x, y, height: floorAt(x, y) - 800 }));
    const { surface, offset, verdict } = await fit(engine(), { observed, offset: undefined }, { controls });
    expect(verdict.converged).toBe(true);
    for (const { x, y, height } of controls) expect(surface[cellAt(CELLS, x, y)]).toBe(height);
    expect(rms(minus(surface, deep))).toBeLessThan(0.03 * 3800);
    expect(Math.abs(offset - 10)).toBeLessThan(1);
  });

  it("sinks from too shallow a start until the fill just pinches out, and goes on from a stored state", async () => {
    const open = () => createInterfaceSolver(engine(), basinProblem({ ...regional, start: 0 }), {});
    const first = await open();
    const from = structuredClone(await first.step(first.start, {}));
    const { surface, verdict } = await runToEnd(await open(), {}, { from });
    expect(verdict.converged).toBe(true);
    expect(floorError(surface)).toBeLessThan(0.03);
  });

  it("halves relief of the wavelength that is typed as the smoothing", async () => {
    const wave = mapNodes(CELLS, (x) => 50 * Math.cos((2 * Math.PI * x) / 8000));
    const stations = { x: mapNodes(CELLS, (x) => x), y: mapNodes(CELLS, (_, y) => y), z: mapNodes(CELLS, () => 1) };
    const observed = prismField(
      wave.map((height) => height - 1500),
      stations,
    );
    const changes = { stations, observed, errors: undefined, start: -1500 };
    const { surface, smoothing } = await fit(engine(), changes, { smoothing: 8000 });
    const middle = mapNodes(CELLS, (x, y) => Number(Math.abs(x - 16_000) < 8000 && Math.abs(y - 12_000) < 4000)).map(
      (share, cell) => share * wave[cell],
    );
    expect(smoothing).toBeCloseTo(8000, -1);
    expect(dot(surface, middle) / dot(wave, middle)).toBeCloseTo(0.5, 1);
  });

  it("keeps to a limit, and says that it holds the fit back", async () => {
    const { surface, verdict } = await fit(engine(), {}, { lowest: -1500 });
    expect(Math.min(...surface)).toBe(-1500);
    expect(verdict).toMatchObject({ converged: false, reason: expect.stringMatching(/cannot explain.*Limits/) });
  });

  it("does not call a contrast of the wrong sign converged", async () => {
    const { verdict } = await fit(engine(), { density: 400, errors: undefined });
    expect(verdict).toMatchObject({ converged: false, reason: expect.stringMatching(/contrast's sign/) });
  });

  it("stays a basin where the stated errors are too small to reach", async () => {
    const { surface, verdict } = await fit(engine(), { errors: SURVEY.errors.map((error) => error / 2) });
    expect(verdict).toMatchObject({ converged: false, reason: expect.stringMatching(/errors may be too small/) });
    expect(floorError(surface)).toBeLessThan(0.03);
  });

  it("refuses a layer without contrast", async () => {
    await expect(fit(engine(), { density: 0 })).rejects.toThrow(/density does not change across this surface/);
  });

  const well = { x: 9000, y: 9000 };
  it.each([
    [{}, { lowest: -100, highest: -2000 }, /lowest height, -100 m, must lie under the highest/],
    [{}, { lowest: 3000 }, /above every station.*negative/],
    [{}, { smoothing: 0 }, /smoothing must be a length above 0/],
    [
      {},
      { controls: [{ ...well, height: 1200 }] },
      /Control point 1 .* above the highest .* give a depth as a negative/,
    ],
    [{}, { lowest: -900, controls: [{ ...well, height: -1200 }] }, /Control point 1 .* below the lowest/],
    [{}, { controls: [{ x: 9, y: -9000, height: -1 }] }, /No control point lies on the layer/],
    [{}, { controls: [{ ...well, height: Number.NaN }] }, /Control point 1 lacks/],
    [{ errors: SURVEY.errors.with(6, 0) }, {}, /Station 7 has an error of 0/],
    [{ observed: SURVEY.observed.map((value, i) => (i < 3 ? value : Number.NaN)) }, {}, /at least 4 stations/],
    [{ field: "potential" }, {}, /Fit a surface to g_z/],
  ])("refuses faulty input %#", (changes, settings, message) => {
    expect(() => planInterfaceInversion(basinProblem(changes), settings)).toThrow(message);
  });

  it("warns of control points that share a cell, or lie off the layer", () => {
    const controls = [
      { x: 9100, y: 9100, height: -1000 },
      { x: 9900, y: 9900, height: -1100 },
      { x: -5, y: 0, height: -1 },
    ];
    expect(planInterfaceInversion(basinProblem(), { controls }).warnings.join()).toMatch(/1 of 3.*misses one by 50 m/);
  });
});
