import { describe, expect, test } from "vitest";
import { coefficientCount, coefficientIndex } from "../../src/data/harmonic-model.ts";
import { analyze } from "../../src/harmonics/analyze.ts";
import { topographicReduction } from "../../src/harmonics/reduction/topographic-reduction.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { gaussLegendre } from "../../src/numerics/gauss-legendre.ts";
import { legendreColumn } from "../../src/numerics/legendre.ts";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";

const G = 6.6743e-11;
const RAD = Math.PI / 180;
const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const direction = (lon, lat) => [
  Math.cos(lat * RAD) * Math.cos(lon * RAD),
  Math.cos(lat * RAD) * Math.sin(lon * RAD),
  Math.sin(lat * RAD),
];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function modelOf(gm, radius, maxDegree, term = () => [0, 0]) {
  const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree)));
  for (let n = 1; n <= maxDegree; n++) {
    for (let m = 0; m <= n; m++) [c[coefficientIndex(n, m)], s[coefficientIndex(n, m)]] = term(n, m);
  }
  c[0] = 1;
  return { name: "body", gm, radius, maxDegree, c, s };
}

/** With both poles, and both ends of each parallel. */
function gridOf(value, { step = 3, unit } = {}) {
  const [columns, rows] = [360 / step + 1, 180 / step + 1];
  const values = Float64Array.from({ length: columns * rows }, (_, i) =>
    value((i % columns) * step - 180, Math.floor(i / columns) * step - 90),
  );
  const grid = { west: -180, south: -90, stepX: step, stepY: step, columns, rows, values };
  return { kind: "grid", name: "relief", unit, grid };
}

const POINTS = { x: [0, 33, 101, -140, 12], y: [90, 47, -8, -61, 0], z: [0, 0, 0, 0, 0] };
const EARTH = modelOf(3.986004418e14, 6378137, 58);

describeOnBothEngines("a uniform ball that lies off the origin", ({ engine, pick }) => {
  const [size, shift, density, axis] = [1737e3, 120e3, 2550, direction(50, 25)];
  const column = new Float64Array(17);
  const model = modelOf((4 / 3) * Math.PI * G * density * size ** 3, 1738e3, 16, (n, m) => {
    legendreColumn(m, n, Math.sin(25 * RAD), Math.cos(25 * RAD), column);
    const term = ((shift / 1738e3) ** n * column[n]) / (2 * n + 1);
    return [term * Math.cos(m * 50 * RAD), term * Math.sin(m * 50 * RAD)];
  });
  const radius = (lon, lat) => {
    const along = shift * dot(axis, direction(lon, lat));
    return along + Math.sqrt(size ** 2 - shift ** 2 + along ** 2);
  };
  const inKilometres = gridOf((lon, lat) => radius(lon, lat) / 1000, { step: 6 });
  const asSeries = async () => (await analyze(engine().exact, inKilometres.grid, { maxDegree: 20 })).model;

  test.each([
    ["radii in metres", () => gridOf(radius, { step: 6 }), /radii, in m,/],
    ["radii in kilometres", () => inKilometres, /radii, in km,/],
    ["a series of radii", asSeries, /radii, in km,/],
  ])("has no Bouguer anomaly, from %s", async (_, topography, reading) => {
    const settings = { kind: "bouguer", crustDensity: density };
    const reduction = await topographicReduction(engine().exact, model, await topography(), settings);
    const options = { functionals: ["gravity_disturbance_sa", "g_nn", "height_anomaly_ell"], zeroDegree: false };
    const [free, reduced] = await Promise.all(
      [options, { ...options, reduction }].map((own) => synthesize(engine(), model, POINTS, own)),
    );
    for (const [index, { values }] of reduced.fields.entries()) {
      expect(peak(values) / peak(free.fields[index].values)).toBeLessThan(pick(1e-7, 1e-6));
    }
    expect(reduced.conventions.topography).toMatch(reading);
  });
});

describe("reductions", () => {
  const engine = useEngine();
  const reduce = (model, topography, settings) =>
    topographicReduction(engine(), model, topography, { kind: "bouguer", ...settings });

  test.each(["bouguer", "isostatic"])("%s on the Earth equals Newton's integral over the ellipsoid", async (kind) => {
    const [a, e2, seaLevel] = [6378137, 0.00669437999014, 9000];
    // All of it lies under that sea, so that the load is smooth.
    const height = (lon, lat) => 7000 * Math.exp(40 * (dot(direction(lon, lat), direction(30, 45)) - 1)) - 1000;
    const reduction = await reduce(EARTH, gridOf(height), { kind, seaLevel, compensationDepth: 40e3 });
    const station = direction(33, 41).map((part) => part * (a + 600e3));
    const [across, along] = [gaussLegendre(150), gaussLegendre(3)];
    let expected = 0;
    for (const [ring, node] of across.nodes.entries()) {
      const latitude = Math.asin(2 * node - 1);
      const level = a * Math.sqrt((1 - e2) / (1 - e2 * Math.cos(latitude) ** 2));
      for (let lon = 0; lon < 359; lon += 1.2) {
        const ground = level + height(lon, Math.atan(Math.tan(latitude) / (1 - e2)) / RAD);
        const parts = [
          [level, ground, 2670],
          [ground, level + seaLevel, 1030],
        ];
        const load = parts.reduce((sum, [low, high, density]) => sum + density * (high ** 3 - low ** 3), 0);
        if (kind === "isostatic") parts.push([Math.cbrt((level - 40e3) ** 3 - load / 600), level - 40e3, -600]);
        const cosine = dot(direction(lon, latitude / RAD), station);
        for (const [low, high, density] of parts) {
          for (const [k, share] of along.nodes.entries()) {
            const r = low + share * (high - low);
            const mass = density * r * r * (high - low) * along.weights[k] * 2 * across.weights[ring] * 1.2 * RAD;
            expected += (G * mass) / Math.sqrt(r * r + (a + 600e3) ** 2 - 2 * r * cosine);
          }
        }
      }
    }
    const at = { x: [33], y: [41], z: [600e3] };
    const options = { functionals: ["potential_ell"], ellipsoid: "sphere" };
    const { fields } = await synthesize(engine(), reduction.potential, at, options);
    expect(fields[0].values[0] / expected).toBeCloseTo(1, 5);
    if (kind === "isostatic") expect(Math.abs(reduction.potential.c[0])).toBeLessThan(1e-13);
  });

  const MARS = modelOf(4.282837e13, 3396e3, 20, (n, m) => [n === 2 && m === 0 ? -8.75e-4 : 3e-5 / n ** 2, 0]);
  const onMars = (lat) => 3376200 / Math.sqrt(1 - (1 - (3376200 / 3396190) ** 2) * Math.cos(lat * RAD) ** 2);

  test("a shape's flattening is relief over a sphere, but not over its own ellipsoid", async () => {
    const shape = gridOf((_, lat) => onMars(lat));
    const { c } = (await reduce(MARS, shape, { crustDensity: 3000 })).potential;
    // A uniform spheroid has C − A = M(a² − b²)/5.
    const moment = ((4 / 3) * Math.PI * 3000 * 3396190 ** 2 * 3376200 * (3396190 ** 2 - 3376200 ** 2)) / 5;
    expect((-c[coefficientIndex(2, 0)] * Math.sqrt(5) * MARS.gm * MARS.radius ** 2) / (G * moment)).toBeCloseTo(1, 7);
    expect(Math.abs(c[0])).toBeLessThan(1e-5);
    expect(peak((await reduce(MARS, shape, { ellipsoid: "mars" })).potential.c)).toBeLessThan(1e-14);
  });

  test("heights above the areoid, heights above a sphere and radii are told apart, and agree", async () => {
    const hills = (lon, lat) => 4000 * direction(lon, lat)[0] * direction(lon, lat)[2];
    const heights = gridOf(hills);
    const { columns, rows } = heights.grid;
    const y = Array.from({ length: columns * rows }, (_, i) => Math.floor(i / columns) * 3 - 90);
    const geodetic = y.map((lat) => Math.atan(Math.tan(lat * RAD) * (3396190 / 3376200) ** 2) / RAD);
    const nodes = { x: y.map((_, i) => (i % columns) * 3 - 180), y: geodetic, z: y.map(() => 0) };
    const options = { functionals: ["height_anomaly_ell"], ellipsoid: "mars", zeroDegree: false };
    const [areoid] = (await synthesize(engine(), MARS, nodes, options)).fields;
    const radii = heights.grid.values.map((value, i) => value + areoid.values[i] + onMars(y[i]));
    const withValues = (values) => ({ ...heights, grid: { ...heights.grid, values } });
    const aboveSphere = radii.map((radius) => (radius - 3389526.7) / 1000);
    const all = await Promise.all(
      [heights, withValues(radii), withValues(aboveSphere)].map((one) => reduce(MARS, one)),
    );
    expect(all.map(({ choices }) => `${choices.datum} ${choices.unit}`)).toEqual(["geoid m", "centre m", "sphere km"]);
    expect(all[2].warnings).toEqual([
      "relief states no unit, and is read as kilometres.",
      expect.stringMatching(/flattening stays/),
    ]);
    for (const { potential } of all) {
      const difference = potential.c.map((value, i) => value - all[1].potential.c[i]);
      expect(peak(difference) / peak(potential.c)).toBeLessThan(1e-4);
    }
  });

  test("the gravity is cut where the topography ends, and a Moho above the ground is reported", async () => {
    const deep = gridOf((_, lat) => -9000 * Math.sin(lat * RAD) ** 2, { step: 10 });
    const reduction = await reduce(EARTH, deep, { kind: "isostatic", datum: "geoid" });
    const options = { functionals: ["gravity_anomaly_sa"], reduction };
    const { conventions, warnings } = await synthesize(engine(), EARTH, POINTS, options);
    expect(conventions.degrees).toBe("0 to 17");
    expect(warnings.join("\n")).toMatch(
      /resolves degree 17, so .* not at 58.*\n.*Moho would rise.*\n.*indirect effect/,
    );
    const run = (more) => synthesize(engine(), EARTH, POINTS, { ...options, ...more });
    await expect(run({ minDegree: 20 })).rejects.toThrow(/no term is left/);
    await expect(run({ minus: EARTH })).rejects.toThrow(/cancels in a difference/);
    await expect(run({ functionals: ["gravity_anomaly_bg"] })).rejects.toThrow(/cannot be reduced/);
  });

  const hill = gridOf((lon) => 3000 * Math.cos(lon * RAD), { step: 10 });
  test.each([
    [{ ...hill, grid: { ...hill.grid, stepX: 1 } }, {}, /does not cover the globe/],
    [gridOf((_, lat) => (lat === 30 ? Number.NaN : 100)), {}, /gaps, the first at latitude 30/],
    [{ ...hill, unit: "mGal" }, {}, /in mGal/],
    [gridOf((lon) => 1737 + Math.cos(lon * RAD)), {}, /read as radii, but .* does not suit body/],
    [hill, { unit: "km" }, /read as heights, but reaches 3000.000 km/],
    [hill, { crustDensity: 2.67 }, /in kg\/m³/],
    [hill, { kind: "isostatic", mantleDensity: 600 }, /not as a contrast/],
  ])("refuses what does not fit (%#)", async (topography, settings, message) => {
    await expect(reduce(EARTH, topography, settings)).rejects.toThrow(message);
  });
});
