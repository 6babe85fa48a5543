import { describe, expect, it } from "vitest";
import { asPoints, pickStations } from "../../../src/data/stations.ts";
import { cubicLattice } from "../../../src/forward/bodies/fft/choose-lattice.ts";
import { sampledSums } from "../../../src/forward/bodies/fft/sampled-sums.ts";
import { forwardSources } from "../../../src/forward/forward-sources.ts";
import { EOTVOS, G, MGAL } from "../../../src/geodesy/units.ts";
import {
  ALL_KERNELS,
  BODIES,
  byBruteForce,
  draped,
  pointsAt,
  sphereField,
  sumBody,
  valuesAt,
  WAVY,
  worstError,
} from "../../support/bodies.ts";
import { closedFormLayers } from "../../support/closed-form-prism.ts";
import { describeOnBothEngines, useEngine } from "../../support/engines.ts";
import { errorOverPeak, minus, rms } from "../../support/measures.ts";

const [V, , GY, GZ, TXX, TYY, TZZ] = ALL_KERNELS;
/** Every component at once, as in a magnetic kernel, and scaled so that each counts. */
const MIXED = Float64Array.of(1e-6, 1e-3, -2e-3, 3e-3, 1, -2, 0.5, 1.5, -1, 2.5);
const mix = (values) => values[0].map((_, i) => MIXED.reduce((sum, weight, k) => sum + weight * values[k][i], 0));
const sampled = (dimensions, bounds, at) => ({
  dimensions,
  bounds,
  sample: ({ x, y, z }) => Float64Array.from(x, (_, i) => at(x[i], y[i], z[i])),
});

// Wu (2018): a prism 10 km wide and 15 km deep, of density 100 + 60 z, seen from 1 km above.
const PROFILE = { west: -20e3, south: 1000, stepX: 1000, stepY: 1000, columns: 41, rows: 1 };
const WU_PRISM = {
  kind: "section_polygon",
  origin: [0, 0],
  azimuth: 90,
  vertices: [
    [-5e3, 0],
    [5e3, 0],
    [5e3, -15e3],
    [-5e3, -15e3],
  ],
  across: [-1, 1],
  endless: true,
};
const WU_VALUES = { gravity: [109.6988733004, 52.84377656606], gradient: [106.7512518938, -3.993468422769] };

function missOfWu([upward, gradient], at = [20, 30]) {
  return [
    errorOverPeak(
      at.map((i) => (-G * upward[i]) / MGAL),
      WU_VALUES.gravity,
    ),
    errorOverPeak(
      at.map((i) => (G * gradient[i]) / EOTVOS),
      WU_VALUES.gradient,
    ),
  ];
}

describeOnBothEngines("Conv-Gauss-FFT", ({ engine, pick }) => {
  it("converges on Wu's prism in two dimensions", async () => {
    const bounds = { west: -5e3, east: 5e3, south: -15e3, north: 0, bottom: 0, top: 0 };
    const body = sampled(2, bounds, (_, up) => (up < 0 ? 100 - 0.06 * up : 0));
    for (const [nodes, gravity, gradient] of [
      [2, 1e-5, 1e-3],
      [4, 1e-7, 1e-5],
      [10, 1e-12, 1e-12],
    ]) {
      const misses = missOfWu(
        await sampledSums(engine(), body, cubicLattice(body, PROFILE, 0, 1, nodes), 0, [GY, TYY], {}),
      );
      expect(misses[0]).toBeLessThan(Math.max(gravity, pick(0, 1e-5)));
      expect(misses[1]).toBeLessThan(Math.max(gradient, pick(0, 1e-5)));
    }
  });

  it("gives Wu's cylinder inside and out at 30 nodes", async () => {
    const grid = { ...PROFILE, south: -20e3, rows: 41 };
    const bounds = { west: -1e4, east: 1e4, south: -1e4, north: 1e4, bottom: 0, top: 0 };
    const body = sampled(2, bounds, (x, y) => (x * x + y * y < 1e8 ? 1000 : 0));
    const [upward] = await sampledSums(engine(), body, cubicLattice(body, grid, 0, 1, 30), 0, [GY], {});
    const { x, y } = asPoints({ ...grid, height: 0 });
    const expected = y.map((up, i) => (419.3586 * 1e4 * up) / Math.max(1e8, x[i] ** 2 + up ** 2));
    const misses = minus(
      upward.map((value) => (-G * value) / MGAL),
      expected,
    );
    expect(rms(misses) / rms(expected)).toBeLessThan(1e-4);
    expect(misses.filter((miss) => Math.abs(miss) < 0.01).length).toBeGreaterThan(0.9 * misses.length);
  });

  it.each([
    ["inside", -500, 100, 4],
    ["inside, with oblong cells", -500, 200 / 3, 5],
    ["on the top", -200, 100, 6],
  ])("repairs the diagonal at stations %s", async (_, height, stepY, nodes) => {
    const bounds = { west: -300, east: 300, south: -200, north: 200, bottom: -800, top: -200 };
    const body = sampled(3, bounds, (x, y, z) =>
      Number(Math.abs(x) < 300 && Math.abs(y) < 200 && z > -800 && z < -200),
    );
    const grid = { west: -200, south: 0, stepX: 100, stepY, columns: 4, rows: 1 };
    const values = await sampledSums(
      engine(),
      body,
      cubicLattice(body, grid, height, 1, nodes),
      height,
      [TXX, TZZ],
      {},
    );
    const cells = { west: 0, south: 0, stepX: 600, stepY: 400, columns: 1, rows: 1 };
    const prism = { cells, layers: [{ top: -200, bottom: -800, density: EOTVOS / G }] };
    for (const [k, field] of ["g_ee", "g_zz"].entries()) {
      const expected = [-200, -100, 0, 100].map((x) => closedFormLayers(prism, field, [x, 0, height + 1e-9]));
      expect(errorOverPeak(values[k], expected)).toBeLessThan(1e-5);
    }
  });

  const GRID = { west: -1500, south: -1200, stepX: 300, stepY: 400, columns: 11, rows: 7, height: 300 };

  it.each(Object.values(BODIES))("meets the tolerance on a grid above a $kind", async (shape) => {
    const [tolerance, some] = [pick(1e-8, 1e-4), [0, 27, 38, 39, 50, 76]];
    const { values, method, warnings } = await sumBody(engine(), shape, WAVY.formula, GRID, {
      method: "fft",
      tolerance,
      kernels: [MIXED],
    });
    expect([method, warnings]).toEqual(["Conv-Gauss-FFT", undefined]);
    const expected = mix(byBruteForce(shape, WAVY.density, pickStations(GRID, some), 40));
    expect(errorOverPeak(valuesAt(values, some)[0], expected)).toBeLessThan(tolerance);
  });

  it("gives the exact sphere, and the magnetic field of the exact prism", async () => {
    const sphere = { ...BODIES.ellipsoid, centre: [0, 0, 0], semiAxes: [500, 500, 500] };
    const [grid, tolerance] = [{ ...GRID, height: 1000 }, pick(1e-7, 1e-4)];
    const { values } = await sumBody(engine(), sphere, 1, grid, { method: "fft", tolerance, kernels: [MIXED] });
    expect(errorOverPeak(values[0], mix(sphereField(500, [1], asPoints(grid))))).toBeLessThan(tolerance);

    const { kind: _, ...sides } = BODIES.box;
    const options = {
      fields: ["total_field"],
      ambient: { intensity: 5e4, inclination: -50, declination: 7 },
      tolerance,
    };
    const body = { kind: "body", shape: BODIES.box, susceptibility: 0.05, remanence: [1, -2, 0.5] };
    const bounds = Float64Array.from(Object.values(sides));
    const prism = {
      kind: "prisms",
      bounds,
      susceptibility: Float64Array.of(0.05),
      remanence: Float64Array.of(1, -2, 0.5),
    };
    const actual = await forwardSources(engine(), [body], GRID, { ...options, method: "fft" });
    const expected = await forwardSources(engine().exact, [prism], GRID, { ...options, tolerance: 0 });
    expect(errorOverPeak(actual.fields[0].values, expected.fields[0].values)).toBeLessThan(tolerance);
  });

  it("interpolates between levels for draped stations", async () => {
    const stations = draped(40, 1200, 900);
    const options = { method: "fft", tolerance: 1e-4, kernels: [MIXED] };
    const { values, method } = await sumBody(engine(), BODIES.dike, 1, stations, options);
    expect(method).toBe("Conv-Gauss-FFT on several levels");
    expect(errorOverPeak(values[0], mix(byBruteForce(BODIES.dike, () => 1, stations, 20)))).toBeLessThan(1e-4);
  });
});

describe("Conv-Gauss-FFT on demand", () => {
  const engine = useEngine();

  it("serves stations beside and below a body", async () => {
    const stations = pointsAt([1500, 0, -500], [1600, 300, -450], [-1400, 900, -600], [0, 0, -2000]);
    const { values, method } = await sumBody(engine(), BODIES.box, 1, stations, {
      method: "fft",
      tolerance: 1e-4,
      kernels: [MIXED],
    });
    expect(method).toBe("Conv-Gauss-FFT on several levels");
    expect(errorOverPeak(values[0], mix(byBruteForce(BODIES.box, () => 1, stations, 20)))).toBeLessThan(1e-4);
  });

  it("samples a sphere that the grid cuts, and states the error that is left", async () => {
    const sphere = { ...BODIES.ellipsoid, centre: [0, 0, 0], semiAxes: [500, 500, 500] };
    const grid = { west: -900, south: -900, stepX: 300, stepY: 300, columns: 7, rows: 7, height: 100 };
    const { values, buried, warnings } = await sumBody(engine(), sphere, 1, grid, {
      method: "fft",
      kernels: [GZ, TZZ],
    });
    const expected = sphereField(500, [1], asPoints(grid));
    expect(buried).toHaveLength(9);
    expect(errorOverPeak(values[0], expected[3])).toBeLessThan(1e-3);
    expect(errorOverPeak(values[1], expected[6])).toBeLessThan(1e-2);
    expect(warnings[0]).toMatch(/off by about \de-[34] of its peak.*leave the method open/);
  });

  it("refuses a grid that would take too much memory, before it starts", async () => {
    const grid = { west: 0, south: 0, stepX: 0.01, stepY: 0.01, columns: 3, rows: 3, height: -300 };
    await expect(sumBody(engine(), BODIES.box, 1, grid, { method: "fft" })).rejects.toThrow(
      /would take [\d.]+ GB.*larger step/,
    );
  });
});

describe("an endless body", () => {
  const engine = useEngine();
  const law = { value: 100, depthTerms: [0.06] };
  const profile = asPoints({ ...PROFILE, south: 7e4, height: 1000 });

  it.each([
    ["exact prisms", law, undefined],
    ["Conv-Gauss-FFT", law, "fft"],
    ["quadrature", "100 + 60*depth_km + 0*x", "direct"],
  ])("gives Wu's prism by %s", async (name, property, method) => {
    const sums = await sumBody(engine(), WU_PRISM, property, profile, { method, tolerance: 1e-12, kernels: [GZ, TZZ] });
    expect(sums.method).toContain(name);
    expect(Math.max(...missOfWu(sums.values))).toBeLessThan(1e-12);
  });

  it("has the same fields by every route, at any azimuth and on and in the mass", async () => {
    const shape = { ...BODIES.section_polygon, endless: true };
    const stations = pointsAt([0, 0, -200], [0, 0, -300], [5e3, -9e3, 40], [-2000, 100, -500], [300, 300, 100]);
    const { values, buried } = await sumBody(engine(), shape, "300 + 0.1*z", stations);
    expect(buried).toEqual([1]);
    for (const method of ["direct", "fft"]) {
      expect(
        worstError((await sumBody(engine(), shape, "300 + 0.1*z + 0*y", stations, { method })).values, values),
      ).toBeLessThan(1e-6);
    }
  });

  it("has the potential −2 ln r of a line", async () => {
    const rod = {
      ...WU_PRISM,
      vertices: [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ],
    };
    const { values } = await sumBody(engine(), rod, 1, pointsAt([3000, 0, 4000]), { kernels: [V] });
    expect(values[0][0]).toBeCloseTo(-8 * Math.log(5000), 10);
  });
});
