import { randomLcg } from "d3-random";
import { describe, expect, it } from "vitest";
import { kaulaModel } from "../../scripts/kaula.ts";
import { coefficientCount, coefficientIndex } from "../../src/data/harmonic-model.ts";
import { WGS84 } from "../../src/geodesy/ellipsoid.ts";
import { analyze, highestAnalysisDegree } from "../../src/harmonics/analyze.ts";
import { PLAIN_SURFACE_SUM } from "../../src/harmonics/evaluation.ts";
import { convertToDoubleFourier } from "../../src/harmonics/fourier-grids.ts";
import { surfacePotential } from "../../src/harmonics/potential.ts";
import { sumRadially } from "../../src/harmonics/radial-sums.ts";
import { arrangeRows } from "../../src/harmonics/station-rings.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { gaussRule } from "../../src/numerics/sphere-quadrature.ts";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";
import { errorOverPeak, minus, peak, rms } from "../support/measures.ts";
import { textbookSum } from "../support/textbook-synthesis.ts";

const RADIANS = Math.PI / 180;

/** Uniform in [−1, 1], as Ishioka (2018) has them. */
function whiteNoise(maxDegree) {
  const random = randomLcg(0.3);
  const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree)).map(() => 2 * random() - 1));
  for (let degree = 0; degree <= maxDegree; degree++) s[coefficientIndex(degree, 0)] = 0;
  return { kind: "surface", name: "noise", maxDegree, c, s };
}

const misfit = (actual, expected) => [
  ...minus(actual.c, expected.c.subarray(0, actual.c.length)),
  ...minus(actual.s, expected.s.subarray(0, actual.s.length)),
];

async function gaussGrid(engine, model, rows) {
  const { sinLatitude, cosLatitude } = gaussRule(rows);
  const north = [...sinLatitude].map((sin, i) => ({ radius: 1, sinLatitude: sin, cosLatitude: cosLatitude[i] }));
  const places = [
    ...north
      .slice(rows % 2)
      .map((place) => ({ ...place, sinLatitude: -place.sinLatitude }))
      .reverse(),
    ...north,
  ];
  const layout = arrangeRows(places, { first: 0, step: 180 / rows, count: 2 * rows });
  const [values] = await sumRadially({ engine, potential: surfacePotential(model), task: {} }, layout, [
    PLAIN_SURFACE_SUM,
  ]);
  // Rounded, as in a file.
  const latitudes = places.map((place) => Math.fround(Math.asin(place.sinLatitude) / RADIANS));
  return {
    west: 0,
    south: latitudes[0],
    stepX: 180 / rows,
    stepY: 180 / rows,
    columns: 2 * rows,
    rows,
    latitudes,
    values,
  };
}

function textbookGrid(model, west, south, stepX, stepY, columns, rows) {
  const values = Float64Array.from({ length: columns * rows }, (_, i) =>
    textbookSum(
      model,
      (south + stepY * Math.floor(i / columns)) * RADIANS,
      (west + stepX * (i % columns)) * RADIANS,
      1,
      () => 1,
    ),
  );
  return { west, south, stepX, stepY, columns, rows, values };
}

describeOnBothEngines("analysis", ({ engine, pick }) => {
  const model = whiteNoise(29);

  it.each([
    ["both poles and a repeated meridian", [-180, -90, 6, 6, 61, 31]],
    ["cell centres", [3, -87, 6, 6, 60, 30]],
    ["the north pole alone", [0, -84, 6, 6, 60, 30]],
    ["the south pole alone, and an odd number of bands", [17, -90, 360 / 59, 180 / 31, 59, 31]],
  ])("recovers every degree that an even grid determines: %s", async (_name, shape) => {
    const grid = textbookGrid(model, ...shape);
    expect(highestAnalysisDegree(grid)).toBe(29);
    for (const maxDegree of [29, 7]) {
      const found = (await analyze(engine(), grid, { maxDegree })).model;
      expect(peak(misfit(found, model))).toBeLessThan(pick(1e-13, 1e-5));
    }
  });

  it.each([30, 161])("recovers them from a Gauss grid of %i rows", async (rows) => {
    const noise = whiteNoise(rows - 1);
    const found = (await analyze(engine(), await gaussGrid(engine().exact, noise, rows), { maxDegree: rows - 1 }))
      .model;
    expect(peak(misfit(found, noise))).toBeLessThan(pick(2e-13, 3e-5));
  });

  it("by a double Fourier series gives the grids of a direct sum", async () => {
    const kaula = kaulaModel(70);
    const options = { functionals: ["gravity_anomaly_sa", "height_anomaly_ell"], ellipsoid: "sphere", minDegree: 3 };
    for (const grid of [
      { west: -180, south: -90, stepX: 7.5, stepY: 5, columns: 49, rows: 37, height: 9000 },
      { west: 171.3, south: -48.2, stepX: 0.37, stepY: 0.21, columns: 50, rows: 31, height: 9000 },
    ]) {
      const { fields, conventions } = await synthesize(engine(), kaula, grid, { ...options, method: "fourier" });
      const direct = await synthesize(engine().exact, kaula, grid, options);
      expect(conventions.method).toMatch(/Fourier/);
      for (const i of [0, 1])
        expect(errorOverPeak(fields[i].values, direct.fields[i].values)).toBeLessThan(pick(1e-12, 1e-5));
    }
  });
});

describe("in f64", () => {
  const engine = useEngine();

  it("a Gauss round trip at degree 1023 holds 2e-12 at most and 1e-13 RMS", async () => {
    const model = whiteNoise(1023);
    const errors = misfit(
      (await analyze(engine(), await gaussGrid(engine(), model, 1024), { maxDegree: 1023 })).model,
      model,
    );
    expect(peak(errors)).toBeLessThan(2e-12);
    expect(rms(errors)).toBeLessThan(1e-13);
  });

  it.each([
    [2, 0, 0, Math.sqrt(5) / 4],
    [2, 0, 2, (3 * Math.sqrt(5)) / 4],
    [2, 1, 2, Math.sqrt(15) / 2],
    [3, 1, 3, (5 * Math.sqrt(42)) / 16],
    [3, 3, 3, -Math.sqrt(70) / 16],
    [4, 0, 4, 105 / 64],
    [4, 2, 4, (-21 * Math.sqrt(5)) / 32],
    [4, 4, 2, (-3 * Math.sqrt(35)) / 16],
  ])("P̄(%i, %i) has the coefficient of Fukushima (2018) at k = %i", async (degree, order, wave, expected) => {
    const [c, s] = [new Float64Array(15), new Float64Array(15)];
    c[coefficientIndex(degree, order)] = 1;
    const summation = { engine: engine(), potential: surfacePotential({ maxDegree: 4, c, s }), task: {} };
    const { maxWave, values } = await convertToDoubleFourier(
      summation,
      { ...WGS84, flattening: 0 },
      0,
      PLAIN_SURFACE_SUM,
    );
    expect(Math.abs(values[2 * order * (maxWave + 1) + wave] - expected)).toBeLessThan(1e-15);
  });

  it("repeated grids on one sphere change over to the Fourier series, within 1e-12 of the signal", async () => {
    const model = kaulaModel(1000);
    const options = { functionals: ["gravity_anomaly_sa"], ellipsoid: "sphere", minDegree: 3, repeated: true };
    const grid = { west: 10, south: 20, stepX: 0.05, stepY: 0.05, columns: 40, rows: 300, height: 0 };
    const results = [];
    for (const height of [0, 0, 0, 0, 5000])
      results.push(await synthesize(engine(), model, { ...grid, height }, options));
    expect(results.map(({ conventions }) => "method" in conventions)).toEqual([false, false, true, true, false]);
    expect(errorOverPeak(results[3].fields[0].values, results[0].fields[0].values)).toBeLessThan(1e-12);
  });

  const ones = (shape) => textbookGrid(whiteNoise(0), ...shape);

  it.each([
    [ones([0, -60, 10, 10, 36, 13]), 3, /needs a global grid.*covers 0\/350\/-60\/60/],
    [ones([0, -90, 10, 10, 36, 19]), 18, /36 × 19 nodes determines degrees 0 to 17, not 18/],
    [
      { ...ones([0, -90, 10, 10, 36, 19]), values: new Float64Array(684).fill(NaN, 38, 39) },
      3,
      /no value at longitude 20, latitude -80/,
    ],
  ])("a grid that cannot be analysed is refused: %#", async (grid, maxDegree, message) => {
    await expect(analyze(engine(), grid, { maxDegree })).rejects.toThrow(message);
  });
});
