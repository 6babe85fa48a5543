import { describe, expect, it } from "vitest";
import { kaulaModel } from "../../scripts/kaula.ts";
import { pickStations, stationCount } from "../../src/data/stations.ts";
import { CpuEngine } from "../../src/engine/cpu/cpu-engine.ts";
import { GRS80, WGS84 } from "../../src/geodesy/ellipsoid.ts";
import { normalZonals } from "../../src/geodesy/normal-field.ts";
import { functionalsFor } from "../../src/harmonics/functionals.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { bareGpuEngine, describeOnBothEngines, useEngine } from "../support/engines.ts";
import { errorOverPeak, minus, peak } from "../support/measures.ts";
import { textbookSum } from "../support/textbook-synthesis.ts";

const model = kaulaModel(100);
const RADIANS = Math.PI / 180;
const POINTS = { x: [10, -170.5, 359, 45, 0], y: [-33, 61.2, 0, 90, -90], z: [0, 8000, -100, 250e3, 0] };

const grid = (west, south, step, columns, rows, height = 0) => ({
  west,
  south,
  stepX: step,
  stepY: step,
  columns,
  rows,
  height,
});
const asPoints = (stations) => pickStations(stations, [...new Array(stationCount(stations)).keys()]);

async function values(engine, stations, functional, options = {}, of = model) {
  return (await synthesize(engine, of, stations, { functionals: [functional], ...options })).fields[0].values;
}

describeOnBothEngines("synthesis", ({ engine, pick }) => {
  const tolerance = pick(1e-11, 1e-5);

  it.each([
    ["global, with folded orders", grid(-180, -90, 30, 13, 7)],
    ["global, two columns a turn", grid(5, -90, 180, 3, 2)],
    ["past a full turn, from 0°", grid(0, -45, 22.5, 20, 5, 3000)],
    ["a step with a large prime factor", grid(-180, -60, 360 / 23, 23, 4)],
    ["a step that does not divide 360°", grid(-13.37, -20.1, 7.77, 11, 6)],
    ["regional and fine, across the date line", grid(179.9, 64, 1 / 120, 30, 3)],
    ["up to the pole", grid(20, 89.7, 0.1, 9, 4)],
    ["a single node", grid(12, -7, 1, 1, 1, 400e3)],
    ["a single long row", grid(-180, 33, 0.25, 1441, 1)],
  ])("on a grid equals the textbook sum: %s", async (_name, nodes) => {
    const { x, y } = asPoints(nodes);
    const radius = model.radius + nodes.height;
    const sum = (i) =>
      textbookSum(model, y[i] * RADIANS, x[i] * RADIANS, model.radius / radius, (n) => (n < 3 ? 0 : n + 1));
    const expected = x.map((_, i) => (1e5 * model.gm * sum(i)) / radius ** 2);
    const actual = await values(engine(), nodes, "gravity_disturbance_sa", { ellipsoid: "sphere", minDegree: 3 });
    expect(errorOverPeak(actual, expected)).toBeLessThan(tolerance);
  });

  it("gives the same on a grid and at its nodes, for all functionals at once or singly", async () => {
    const nodes = grid(-180, -90, 20, 19, 10, 2500);
    const { fields } = await synthesize(engine(), model, nodes, {
      functionals: functionalsFor({})
        .filter(({ hasBlockMeans }) => hasBlockMeans)
        .map(({ name }) => name),
    });
    for (const { name, values: onGrid } of fields) {
      expect(errorOverPeak(await values(engine(), asPoints(nodes), name), onGrid), name).toBeLessThan(tolerance);
    }
  });

  it("adds up over degree bands", async () => {
    const band = (minDegree, maxDegree) => values(engine(), POINTS, "gravity_anomaly_sa", { minDegree, maxDegree });
    const [low, middle, high, all] = await Promise.all([band(0, 4), band(5, 37), band(38, 100), band(0, 100)]);
    expect(
      errorOverPeak(
        low.map((value, i) => value + middle[i] + high[i]),
        all,
      ),
    ).toBeLessThan(tolerance);
  });

  it("is right far above the body, where high degrees vanish", async () => {
    const [x, y, z] = [
      [40, 40],
      [25, 25],
      [36e6, 380e6],
    ];
    const actual = await values(engine(), { x, y, z }, "potential_ell", { ellipsoid: "sphere", minDegree: 1 });
    for (const [i, radius] of z.map((height) => model.radius + height).entries()) {
      const sum = textbookSum(model, 25 * RADIANS, 40 * RADIANS, model.radius / radius, (n) => Math.min(n, 1));
      expect(Math.abs((actual[i] * radius) / (model.gm * sum) - 1)).toBeLessThan(tolerance);
    }
  });

  it("reports progress, and stops when cancelled without harm to the next call", async () => {
    const many = grid(0, -89.99, 0.005, 2, 35999);
    const controller = new AbortController();
    const fractions = [];
    const onProgress = (fraction) => fractions.push(fraction) && controller.abort();
    const options = { maxDegree: 24, signal: controller.signal, onProgress };
    await expect(values(engine(), many, "height_anomaly_ell", options)).rejects.toHaveProperty("name", "AbortError");
    expect(fractions).toHaveLength(1);
    expect(fractions[0]).toBeLessThan(1);
    const after = await values(engine(), POINTS, "height_anomaly_ell");
    expect(errorOverPeak(after, await values(engine().exact, POINTS, "height_anomaly_ell"))).toBeLessThan(tolerance);
  });
});

describe("conventions", () => {
  const engine = useEngine();
  const EQUATOR_AND_POLE = { x: [0, 0], y: [0, 90], z: [0, 0] };

  it.each([
    ["wgs84", WGS84],
    ["grs80", GRS80],
  ])("leave nothing of %s's own field, even under another GM and radius", async (name, ellipsoid) => {
    const { gm, radius } = model;
    const [c, s] = [new Float64Array(231), new Float64Array(231)];
    for (const [n, term] of normalZonals(ellipsoid, 20).entries()) {
      c[(n * (n + 1)) / 2] = term * (ellipsoid.gm / gm) * (ellipsoid.semiMajorAxis / radius) ** n;
    }
    const normal = { name, maxDegree: 20, gm, radius, c, s };
    expect(peak(await values(engine(), POINTS, "height_anomaly_ell", { ellipsoid: name }, normal))).toBeLessThan(1e-8);
  });

  it("give degree 0 its known size on GRS80", async () => {
    for (const [functional, known] of [
      ["height_anomaly_ell", -0.94],
      ["gravity_disturbance_sa", -0.144],
      ["gravity_anomaly_sa", 0.144],
    ]) {
      const kept = await values(engine(), EQUATOR_AND_POLE, functional, { ellipsoid: "grs80" });
      const dropped = await values(engine(), EQUATOR_AND_POLE, functional, { ellipsoid: "grs80", zeroDegree: false });
      expect((kept[0] - dropped[0]) / known).toBeCloseTo(1, 2);
    }
  });

  it("have the radial derivatives of T, in every tide system", async () => {
    for (const tideSystem of ["tide_free", "mean_tide"]) {
      const options = { ellipsoid: "sphere", tideSystem };
      const column = { x: [30, 30, 30], y: [50, 50, 50], z: [900, 1000, 1100] };
      const [below, t, above] = await values(engine(), column, "disturbing_potential", options);
      const at = async (functional) => (await values(engine(), column, functional, options))[1];
      const slope = (above - below) / 200;
      expect(await at("gravity_disturbance_sa")).toBeCloseTo(-1e5 * slope, 4);
      expect(await at("gravity_anomaly_sa")).toBeCloseTo(-1e5 * (slope + (2 * t) / (model.radius + 1000)), 4);
      expect(await at("second_r_derivative")).toBeCloseTo((1e9 * (above - 2 * t + below)) / 100 ** 2, 4);
    }
  });

  it("move the geoid between tide systems as Ekman (1989) gives", async () => {
    const geoid = (tideSystem) => values(engine(), EQUATOR_AND_POLE, "height_anomaly_ell", { tideSystem });
    const [free, zero, mean] = await Promise.all(["tide_free", "zero_tide", "mean_tide"].map(geoid));
    // 9.9 − 29.6 sin²φ cm, and k = 0.3 times that.
    expect(peak(minus(minus(mean, zero), [0.099, -0.197]))).toBeLessThan(1e-3);
    expect(peak(minus(minus(zero, free), [0.0297, -0.0591]))).toBeLessThan(1e-3);
  });

  it("are stated with the result", async () => {
    const options = { functionals: ["gravity_anomaly_sa"], minDegree: 2, maxDegree: 500, tideSystem: "zero_tide" };
    const { conventions, warnings } = await synthesize(engine(), model, POINTS, options);
    expect(conventions).toMatchObject({
      degrees: "2 to 100",
      "degree 0": "left out",
      "tide system": "zero_tide, converted from tide_free",
    });
    expect(warnings).toEqual(["Kaula100 ends at degree 100, not 500."]);
  });

  it.each([
    [
      POINTS,
      { functionals: ["geoid_height"] },
      model,
      /Unknown functional "geoid_height". Choose from: height_anomaly_ell/,
    ],
    [POINTS, { minDegree: 101 }, model, /lowest degree, 101, is above the highest, 100/],
    [POINTS, { maxDegree: 2.5 }, model, /Degree 2.5 is not a whole number/],
    [POINTS, { tideSystem: "zero_tide" }, { ...model, tideSystem: undefined }, /states no tide system/],
    [POINTS, { ellipsoid: "wgs84" }, { ...model, radius: 1738e3 }, /ellipsoid of the Earth/],
    [POINTS, {}, { ...model, gm: NaN }, /must both be positive/],
    [{ x: [45], y: [120], z: [0] }, {}, model, /Point 1 \(45, 120\) has a latitude beyond/],
    [{ x: [45], y: [NaN], z: [0] }, {}, model, /Point 1 .* not a finite number/],
    [{ x: [0], y: [0], z: [-3e6] }, {}, model, /diverges/],
    [grid(0, 80, 5, 2, 4), {}, model, /beyond a pole/],
    [grid(-180, -90, 0.001, 360001, 180001), {}, model, /would take 518.4 GB/],
  ])("refuse bad input: %#", async (stations, options, of, message) => {
    await expect(values(engine(), stations, "height_anomaly_ell", options, of)).rejects.toThrow(message);
  });
});

describe("the way that work is divided", () => {
  const nodes = grid(-180, -90, 1.5, 241, 121);
  const reference = useEngine(() => CpuEngine.create(1));
  const fiveThreads = useEngine(() => CpuEngine.create(5));
  const tinyBindings = useEngine(() => bareGpuEngine({ bindingBytes: 16384 }));

  it.each([100, 3, 0])("does not change the CPU's result at degree %i", async (maxDegree) => {
    for (const stations of [nodes, POINTS]) {
      const run = (engine) => values(engine, stations, "gravity_anomaly_sa", {}, kaulaModel(maxDegree));
      expect(errorOverPeak(await run(fiveThreads()), await run(reference()))).toBeLessThan(1e-13);
    }
  });

  it("does not change the GPU's result, in many tiles and batches", async () => {
    const run = (engine) => values(engine, nodes, "gravity_anomaly_sa");
    expect(errorOverPeak(await run(tinyBindings()), await run(reference()))).toBeLessThan(1e-5);
  });
});
