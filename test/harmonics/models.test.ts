// Differences, filters, other bodies, block means, terrain and what is derived by degree.
import { describe, expect, it } from "vitest";
import { kaulaModel } from "../../scripts/kaula.ts";
import { coefficientIndex } from "../../src/data/harmonic-model.ts";
import { pickStations } from "../../src/data/stations.ts";
import { resolveEllipsoid } from "../../src/geodesy/ellipsoid.ts";
import { normalZonals } from "../../src/geodesy/normal-field.ts";
import { covarianceFunction } from "../../src/harmonics/covariance.ts";
import { gaussianWeights } from "../../src/harmonics/degree-filters.ts";
import { degreeContributions } from "../../src/harmonics/degree-sums.ts";
import { functionalsFor } from "../../src/harmonics/functionals.ts";
import { prepareModel } from "../../src/harmonics/prepare-model.ts";
import { degreeSpectrum } from "../../src/harmonics/spectrum.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { timeSeries } from "../../src/harmonics/time-series.ts";
import { gaussLegendre } from "../../src/numerics/gauss-legendre.ts";
import { legendreColumn } from "../../src/numerics/legendre.ts";
import { blockMean } from "../support/block-integrals.ts";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";
import { errorOverPeak, minus, peak, rms } from "../support/measures.ts";

const RADIANS = Math.PI / 180;
const model = kaulaModel(40);
const POINTS = { x: [10, -170.5, 300, 45], y: [-33, 61.2, 0, 90], z: [0, 8000, 500, 250e3] };
const byDegree = (values, factor) =>
  values.map((value, i) => value * factor(Math.floor((Math.sqrt(8 * i + 1) - 1) / 2)));

const values = async (engine, of, stations, name, options) =>
  (await synthesize(engine, of, stations, { functionals: [name], ...options })).fields[0].values;

describeOnBothEngines("a model", ({ engine, pick }) => {
  const tolerance = pick(1e-11, 1e-5);
  const hills = {
    west: 0,
    south: -90,
    stepX: 30,
    stepY: 30,
    columns: 12,
    rows: 7,
    values: new Float64Array(84).map((_, i) => 2000 + 6000 * Math.sin(i)),
  };

  it("has the block means of Tscherning and Poder's integrals, in polar caps too", async () => {
    const surface = {
      kind: "surface",
      name: "rough",
      maxDegree: 40,
      c: byDegree(model.c, (n) => (n < 3 ? 0 : n * n)),
      s: byDegree(model.s, (n) => n * n),
    };
    const grid = { west: -20, south: -90, stepX: 13, stepY: 20, columns: 4, rows: 10, height: 0 };
    const { x, y } = pickStations(grid, [...new Array(40).keys()]);
    const expected = x.map((lon, i) =>
      blockMean(surface, [lon - 6.5, lon + 6.5], [Math.max(-90, y[i] - 10), Math.min(90, y[i] + 10)]),
    );
    expect(
      errorOverPeak(await values(engine(), surface, grid, "surface_value", { blockMeans: true }), expected),
    ).toBeLessThan(tolerance);
  });

  it("gives the same on a grid as at its nodes, for each functional on the terrain", async () => {
    const grid = { west: -170, south: -90, stepX: 17, stepY: 45, columns: 21, rows: 5, height: 0 };
    const functionals = functionalsFor({})
      .filter(({ needsTerrain }) => needsTerrain)
      .map(({ name }) => name);
    const { fields } = await synthesize(engine(), model, grid, { functionals, terrain: hills });
    const direct = await synthesize(engine().exact, model, pickStations(grid, [...new Array(105).keys()]), {
      functionals,
      terrain: hills,
    });
    expect(fields).toHaveLength(10);
    for (const [i, { name, values: actual }] of fields.entries())
      expect(peak(minus(actual, direct.fields[i].values)), name).toBeLessThan(pick(1e-6, 1e-3));
  });

  it("less its own copy under other constants leaves only a small change, to that change's own accuracy", async () => {
    const [gm, radius] = [3.986e14, 6_371_000];
    const rescaled = (n) => (model.gm / gm) * (model.radius / radius) ** n;
    const other = {
      ...model,
      name: "other",
      gm,
      radius,
      tideSystem: "zero_tide",
      c: byDegree(model.c, rescaled),
      s: byDegree(model.s, rescaled),
    };
    const change = { ...model, c: model.c.map(() => 0), s: model.s.map(() => 0).with(coefficientIndex(30, 11), 1e-12) };
    const changed = { ...model, s: model.s.map((value, i) => value + change.s[i]) };
    const { fields, conventions } = await synthesize(engine(), changed, POINTS, {
      functionals: ["disturbing_potential"],
      minus: other,
      minDegree: 3,
    });
    expect(errorOverPeak(fields[0].values, await values(engine().exact, change, POINTS, "potential_ell"))).toBeLessThan(
      pick(1e-7, 1e-5),
    );
    expect(conventions.differences).toMatch(
      /GM 3.986004415e\+14 against 3.986e\+14.*radius.*tide system tide_free against zero_tide, not converted/,
    );
  });
});

describe("a model", () => {
  const engine = useEngine();

  it.each(["gravity_anomaly_sa", "g_nz", "gravity_ell", "vertical_deflection_abs"])(
    "less a shorter one gives the difference of their %s",
    async (name) => {
      const other = { ...kaulaModel(25), gm: 3.9860044e14, tideSystem: "mean_tide" };
      const run = (of, minusModel) =>
        values(engine(), of, POINTS, name, { minus: minusModel, tideSystem: "zero_tide" });
      expect(errorOverPeak(await run(model, other), minus(await run(model), await run(other)))).toBeLessThan(1e-9);
    },
  );

  it.each([{ minus: kaulaModel(10) }, { minDegree: 3 }, { zeroDegree: false }])(
    "saved without its central term is read as T: %#",
    async (options) => {
      const { fields, warnings } = await synthesize(engine(), prepareModel(model, options), POINTS, {
        functionals: ["height_anomaly_ell"],
      });
      expect(
        errorOverPeak(fields[0].values, await values(engine(), model, POINTS, "height_anomaly_ell", options)),
      ).toBeLessThan(1e-11);
      expect(warnings).toEqual([expect.stringMatching(/no central term.*no normal field is removed/)]);
    },
  );

  it("whose C00 is stored as 0 loses degree 0 alone", async () => {
    const actual = await values(engine(), { ...model, c: model.c.with(0, 0) }, POINTS, "height_anomaly_ell");
    expect(
      errorOverPeak(actual, await values(engine(), model, POINTS, "height_anomaly_ell", { zeroDegree: false })),
    ).toBeLessThan(1e-12);
  });

  it("stands on a series' terrain at the latitude of its map", async () => {
    // √3·sin φ, in kilometres.
    const terrain = {
      kind: "surface",
      name: "slope",
      maxDegree: 1,
      c: Float64Array.of(0, 1000, 0),
      s: new Float64Array(3),
    };
    const expected = POINTS.y.map((latitude) => 1000 * Math.sqrt(3) * Math.sin(latitude * RADIANS));
    expect(
      errorOverPeak(await values(engine(), model, POINTS, "h_topo_over_geoid", { terrain }), expected),
    ).toBeLessThan(1e-14);
  });

  it("prepared once gives what its options give", async () => {
    const options = { minDegree: 2, maxDegree: 30, gentleCutFrom: 12, gaussianRadius: 400e3, tideSystem: "zero_tide" };
    const prepared = await values(engine(), prepareModel(model, options), POINTS, "gravity_anomaly_sa", {
      minDegree: 2,
    });
    expect(errorOverPeak(prepared, await values(engine(), model, POINTS, "gravity_anomaly_sa", options))).toBeLessThan(
      1e-11,
    );
    const cut = prepareModel(model, { maxDegree: 30, gentleCutFrom: 10 });
    const kept = [10, 20, 30].map((n) => cut.c[coefficientIndex(n, 1)] / model.c[coefficientIndex(n, 1)]);
    expect(peak(minus(kept, [1, 9 / 16, 0]))).toBeLessThan(1e-15);
  });

  it.each([3, 40])("is smoothed by the Legendre transform of a Gaussian that halves at %i°", (angle) => {
    const sharpness = Math.LN2 / (1 - Math.cos(angle * RADIANS));
    const { nodes, weights } = gaussLegendre(400);
    const [sums, column] = [new Float64Array(301), new Float64Array(301)];
    for (const [i, node] of nodes.entries()) {
      const [t, u] = [Math.cos(Math.PI * node), Math.sin(Math.PI * node)];
      legendreColumn(0, 300, t, u, column);
      for (let n = 0; n <= 300; n++)
        sums[n] += (weights[i] * u * Math.exp(sharpness * (t - 1)) * column[n]) / Math.sqrt(2 * n + 1);
    }
    expect(
      peak(
        minus(
          gaussianWeights(300, angle * RADIANS),
          sums.map((sum) => sum / sums[0]),
        ),
      ),
    ).toBeLessThan(1e-12);
  });

  it("turns the potential of a water load on a rigid body back into its height", async () => {
    // A layer h·P̄(7,3)cos 3λ has the coefficient 4πGρR²h/(GM(2n + 1)).
    const c = model.c
      .map(() => 0)
      .with(coefficientIndex(7, 3), (4 * Math.PI * 6.6743e-11 * 1000 * model.radius ** 2 * 0.25) / (15 * model.gm));
    const load = { ...model, c, s: c.map(() => 0) };
    const shape = await values(
      engine(),
      { kind: "surface", name: "shape", maxDegree: 40, c: c.map((value) => (value ? 0.25 : 0)), s: load.s },
      POINTS,
      "surface_value",
    );
    const options = { ellipsoid: "sphere", minDegree: 1 };
    expect(
      errorOverPeak(
        await values(engine(), load, POINTS, "water_column", { ...options, loveNumbers: new Float64Array(41) }),
        shape,
      ),
    ).toBeLessThan(1e-13);
    expect(
      errorOverPeak(
        await values(engine(), load, POINTS, "water_column", options),
        shape.map((height) => height / (1 - 0.081)),
      ),
    ).toBeLessThan(1e-13);
  });

  it("loses Bouguer's plate on land and gains it at sea, and has no value off the terrain", async () => {
    const terrain = {
      west: 350,
      south: 0,
      stepX: 10,
      stepY: 10,
      columns: 2,
      rows: 1,
      values: Float64Array.of(1000, -1000),
    };
    const points = { x: [-10, 0, 90], y: [0, 0, 0], z: [0, 0, 0] };
    const { fields, warnings } = await synthesize(engine(), model, points, {
      functionals: ["gravity_anomaly_bg", "gravity_anomaly_cl", "gravity_anomaly_sa"],
      terrain,
    });
    const plate = minus(fields[0].values, fields[1].values);
    expect(peak(minus(plate.subarray(0, 2), [-111.969, 68.985]))).toBeLessThan(1e-3);
    // At sea the classical anomaly is the spherical one, but for terms of the order of the flattening.
    expect(Math.abs(fields[1].values[1] - fields[2].values[1])).toBeLessThan(0.3);
    expect([plate[2], warnings]).toEqual([NaN, [expect.stringMatching(/no value at 1 of 3 stations/)]]);
  });

  it.each([
    ["mars", 4.282837e13, 3396e3],
    ["moon", 4.9028e12, 1738e3],
    [{ semiMajorAxis: 470e3, flattening: 0.075, angularVelocity: 1.9e-4 }, 6.26e10, 470e3],
  ])("of the normal field of %j is level on that ellipsoid, with normal gravity", async (ellipsoid, gm, radius) => {
    const shape = resolveEllipsoid(ellipsoid, { gm, radius });
    const c = model.c.map(() => 0);
    for (const [n, term] of normalZonals(shape, 40).entries())
      c[coefficientIndex(n, 0)] = term * (shape.semiMajorAxis / radius) ** n;
    const meridian = { west: 0, south: -90, stepX: 1, stepY: 15, columns: 1, rows: 13, height: 0 };
    const run = (name) =>
      values(engine(), { name: "level", maxDegree: 40, gm, radius, c, s: c.map(() => 0) }, meridian, name, {
        ellipsoid,
      });
    const potential = await run("gravity_potential");
    expect(
      errorOverPeak(
        potential,
        potential.map(() => potential[0]),
      ),
    ).toBeLessThan(1e-13);
    expect(errorOverPeak(await run("normal_gravity"), await run("gravity"))).toBeLessThan(1e-13);
  });

  it("has partial sums that equal its truncations", async () => {
    const options = { functional: "gravity_anomaly_sa", tideSystem: "mean_tide" };
    const { partialSums } = degreeContributions(model, { x: -170.5, y: 61.2, z: 8000 }, options);
    for (const maxDegree of [2, 17, 40]) {
      expect(partialSums[maxDegree]).toBeCloseTo(
        (await values(engine(), model, POINTS, options.functional, { ...options, maxDegree }))[1],
        10,
      );
    }
  });

  it("has the spectrum and covariance of its own values", async () => {
    const options = { functional: "gravity_disturbance_sa", ellipsoid: "sphere", minDegree: 3, height: 100e3 };
    const { nodes, weights } = gaussLegendre(41);
    const x = [...nodes].flatMap(() => Array.from({ length: 82 }, (_, j) => (360 * j) / 82));
    const y = x.map((_, i) => Math.asin(2 * nodes[Math.floor(i / 82)] - 1) / RADIANS);
    const field = await values(engine(), model, { x, y, z: x.map(() => 100e3) }, options.functional, options);
    const meanProduct = (other) =>
      field.reduce((sum, value, i) => sum + (weights[Math.floor(i / 82)] * value * field[other(i)]) / 82, 0);
    const antipode = (i) => (40 - Math.floor(i / 82)) * 82 + ((i + 41) % 82);
    const covariance = covarianceFunction(model, [0, 180], options);
    expect(errorOverPeak(covariance.values, [meanProduct((i) => i), meanProduct(antipode)])).toBeLessThan(1e-12);
    expect(covariance.unit).toBe("mGal²");
    const { signal, kaula } = degreeSpectrum(model, options);
    expect(rms(signal.map((value, i) => value / kaula[i]))).toBeCloseTo(1, 1);
  });

  it("follows its trend and annual term through time", async () => {
    const term = { index: coefficientIndex(3, 0), s: 0, epoch: 2010, from: -Infinity, until: Infinity };
    const terms = [
      { ...term, kind: "bias", c: 1e-6 },
      { ...term, kind: "trend", c: 1e-10 },
      { ...term, kind: "cos", c: 3e-10, period: 1 },
    ];
    const varying = {
      ...model,
      c: model.c.with(term.index, 1e-6 + 3e-10),
      variation: { kind: "terms", terms, defaultEpoch: 2010, first: 2005, last: 2015 },
    };
    const options = { functional: "disturbing_potential", ellipsoid: "sphere", minus: varying, minusEpoch: 2010 };
    const { epochs, values: actual } = await timeSeries(engine(), varying, { x: 0, y: 90, z: 0 }, options);
    const expected = epochs.map(
      (t) =>
        ((Math.sqrt(7) * model.gm) / model.radius) * (1e-10 * (t - 2010) + 3e-10 * (Math.cos(2 * Math.PI * t) - 1)),
    );
    expect(epochs).toHaveLength(120);
    expect(errorOverPeak(actual, expected)).toBeLessThan(1e-9);
  });

  it.each([
    ["geoid", {}, /geoid needs a terrain/],
    ["geoid_nga", {}, /needs NGA's correction series/],
    ["b_u", {}, /b_u needs a magnetic model, and Kaula40 is a gravity one/],
    ["g_z", { blockMeans: true }, /g_z is not a weighted sum of degrees, and so has no block means/],
    ["g_z", { minus: { ...model, gm: 4.9e12 } }, /not models of one body/],
    ["g_z", { ellipsoid: { semiMajorAxis: 6378137, flattening: 298.257 } }, /Give f, not 1\/f/],
    ["g_z", { gentleCutFrom: 40 }, /must start below the highest degree/],
    ["potential_ell", { method: "fourier" }, /nodes of a grid only/],
  ])("refuses %s with a wrong setting: %#", async (name, options, message) => {
    await expect(values(engine(), model, POINTS, name, options)).rejects.toThrow(message);
  });
});
