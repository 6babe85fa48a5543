import { describe, expect, it } from "vitest";
import { coefficientCount, coefficientIndex } from "../../../src/data/harmonic-model.ts";
import { sampleNoise } from "../../../src/engine/check/samples.ts";
import { Viewpoint } from "../../../src/engine/cpu/worker/radial/viewpoint.ts";
import { forwardSources } from "../../../src/forward/forward-sources.ts";
import { forwardShape } from "../../../src/forward/shape/forward-shape.ts";
import { massProperties } from "../../../src/forward/shape/mass-properties.ts";
import { shapeHarmonics } from "../../../src/forward/shape/shape-harmonics.ts";
import { surfaceField } from "../../../src/forward/shape/surface-field.ts";
import { G } from "../../../src/geodesy/units.ts";
import { analyze } from "../../../src/harmonics/analyze.ts";
import { seriesInBodyAxes } from "../../../src/harmonics/body-axes.ts";
import { gaussLegendre } from "../../../src/numerics/gauss-legendre.ts";
import { describeOnBothEngines, useEngine } from "../../support/engines.ts";
import { errorOverPeak, minus, peak } from "../../support/measures.ts";
import {
  asStations,
  directions,
  ellipsoidMesh,
  ellipsoidRadius,
  gridOf,
  polyhedron,
  rowsOf,
  shapeRows,
  VECTOR,
} from "../../support/meshes.ts";

const layered = (referenceRadius, ...layers) => ({ kind: "layered", referenceRadius, layers });
const AXES = [
  [0, 0, 1],
  [0, 0, -1],
  [-1, 0, 0],
  [1, 0, 0],
  [1e-9, 0, 1],
];
const scaled = (unit, length) => unit.map((u) => u * length);
const potentials = (rows) => rows.map(([potential]) => potential);
const vectors = (rows) => rows.flatMap((row) => row.slice(1));
const worstError = (rows, expected) =>
  Math.max(...[potentials, vectors].map((part) => errorOverPeak(part(rows), part(expected))));

const SEMI_AXES = [17_000, 9000, 7000];
const radiusOf = ellipsoidRadius(SEMI_AXES);
const ellipsoidRows = async (engine, points, density = 2670) => {
  const body = {
    kind: "body",
    shape: { kind: "ellipsoid", centre: [0, 0, 0], semiAxes: SEMI_AXES, azimuth: 90, plunge: 0 },
    density,
  };
  return rowsOf(await forwardSources(engine.exact, [body], asStations(points), { fields: VECTOR }));
};
/** From the centre, through the surface and the Brillouin sphere, to far away. */
const AROUND = [...AXES, ...directions(11)].flatMap((unit) =>
  [0, 0.4, 0.999, 1, 1.001, 1.4, 30].map((share) => scaled(unit, share * radiusOf(...unit))),
);

describeOnBothEngines("a layered body", ({ engine, pick }) => {
  it("has the field of Fukushima's shell, inside, in, on and above it", async () => {
    const table = [
      [3000, 712681.1323699, 0],
      [6340, 712681.1323699, 0],
      [6380, 710897.1202565, -0.08901457974267],
      [6390, 709896.5155491, -0.1110949163614],
      [6400, 708787.3022435, -0.1107480159756],
    ];
    const units = [[0.36, -0.48, 0.8], ...AXES.slice(1, 3)];
    const points = table.flatMap(([km]) => units.map((unit) => scaled(unit, 1000 * km)));
    const body = layered(6380e3, { top: 6390e3, bottom: 6340e3, density: [2670] });
    const result = await forwardShape(engine(), body, asStations(points), { fields: VECTOR, tolerance: 0 });
    const rows = rowsOf(result);
    const expected = table.flatMap(([, V, g]) => units.map(([x, y, z]) => [V, ...scaled([x, y, -z], 1e5 * g)]));
    expect(worstError(rows, expected)).toBeLessThan(1e-12);
    expect(result.buried).toEqual([6, 7, 8]);
  });

  it("has an ellipsoid's field from a grid of its radii, near and at many far stations", async () => {
    const body = layered(1e4, { top: gridOf(radiusOf, 1), density: [2670] });
    expect(worstError(await shapeRows(engine(), body, AROUND), await ellipsoidRows(engine(), AROUND))).toBeLessThan(
      1e-6,
    );
    const far = directions(200).map((unit) => scaled(unit, 70_000));
    const result = await forwardShape(engine(), body, asStations(far), { fields: VECTOR });
    expect(result.conventions.method).toMatch(/^point masses/);
    expect(worstError(rowsOf(result), await ellipsoidRows(engine(), far))).toBeLessThan(pick(1e-7, 1e-6));
  });
});

describe("a layered body", () => {
  const engine = useEngine();

  it("has a rule that gives Fukushima's test integral C35", () => {
    // His η and ζ are a tenth as large here, along a thin strip of the equator.
    const [zeta, width] = [1e-3, 1e-9];
    const relief = { low: zeta / 10, high: 1, stretchX: 1, stretchY: 1, share: 1e9 };
    let sum = 0;
    new Viewpoint(0, 1, 1e-13).subdivide(
      0,
      Math.PI / 5,
      0,
      width,
      relief,
      (west, east, _south, _north, { columns }) => {
        const { nodes, weights } = gaussLegendre(columns);
        for (const [i, node] of nodes.entries()) {
          sum +=
            10 * (east - west) * weights[i] * Math.log(zeta + Math.hypot(10 * (west + (east - west) * node), zeta));
        }
      },
    );
    expect(Math.abs(sum / 5.274975652413996 - 1)).toBeLessThan(1e-14);
  });

  it("has an ellipsoid's field from a series of its radii", async () => {
    const { model: top } = await analyze(engine(), gridOf(radiusOf, 1, true), { maxDegree: 64 });
    const rows = await shapeRows(engine(), layered(1e4, { top, density: [2670] }), AROUND, { tolerance: 1e-10 });
    expect(worstError(rows, await ellipsoidRows(engine(), AROUND))).toBeLessThan(1e-10);
  });

  it("adds layers of polynomial density as Newton's theorem has it", async () => {
    const layers = [
      { top: 1200, bottom: 500, density: [7956.5, -6476.1, 5528.3, -3080.7] },
      { top: 500, density: [13_088.5, 0, -8838.1] },
    ];
    const integral = (power, from, to) =>
      layers.reduce((sum, { top, bottom = 0, density }) => {
        const [low, high] = [from, to].map((r) => Math.min(top, Math.max(bottom, r)));
        return (
          sum +
          density.reduce(
            (own, a, n) => own + (a * (high ** (n + power) - low ** (n + power))) / ((n + power) * 1000 ** n),
            0,
          )
        );
      }, 0);
    const radii = [1e-3, 300, 500, 800, 1200, 1201, 9000];
    const expected = radii.map((r) => {
      const g = (-4e5 * Math.PI * G * integral(3, 0, r)) / (r * r);
      return [4 * Math.PI * G * (integral(3, 0, r) / r + integral(2, r, 1200)), 0.6 * g, 0, -0.8 * g];
    });
    const body = layered(1000, ...layers);
    const result = await forwardShape(engine(), body, asStations(radii.map((r) => [0.6 * r, 0, 0.8 * r])), {
      fields: VECTOR,
      tolerance: 0,
    });
    expect(worstError(rowsOf(result), expected)).toBeLessThan(1e-12);
    expect(result.buried).toEqual([0, 1, 2, 3]);
    const { mass, principalMoments } = await massProperties(engine(), body);
    expect(mass / (4 * Math.PI * integral(3, 0, 1200))).toBeCloseTo(1, 12);
    expect(principalMoments[0] / ((8 / 3) * Math.PI * integral(5, 0, 1200))).toBeCloseTo(1, 12);
  });

  it("takes a density that varies sideways: k·y in a ball", async () => {
    const [a, k] = [1000, 2];
    const [c, s] = [0, 1].map(() => new Float64Array(3));
    s[coefficientIndex(1, 1)] = (k * a) / Math.sqrt(3);
    const points = [...AXES, ...directions(6)].flatMap((unit) => [400, 1000, 1500].map((r) => scaled(unit, r)));
    const expected = points.map(([x, y, z]) => {
      const r = Math.hypot(x, y, z);
      // V = y·f(r), and `slope` is f′/r.
      const [f, slope] = (r < a ? [(5 * a * a - 3 * r * r) / 2, -3] : [a ** 5 / r ** 3, (-3 * a ** 5) / r ** 5]).map(
        (v) => (4 * Math.PI * G * k * v) / 15,
      );
      return [y * f, ...scaled([x * y * slope, f + y * y * slope, -z * y * slope], 1e5)];
    });
    for (const term of [{ maxDegree: 1, c, s }, gridOf((_x, y) => k * a * y, 2, true)]) {
      expect(
        worstError(await shapeRows(engine(), layered(a, { top: a, density: [0, term] }), points), expected),
      ).toBeLessThan(1e-6);
    }
  });

  it("meets its tolerance on a rough shape, and has its series' field outside", async () => {
    const maxDegree = 40;
    const noise = sampleNoise(2 * coefficientCount(maxDegree));
    const [c, s] = [0, 1].map((part) =>
      noise
        .slice(0, noise.length / 2)
        .map((_, i) => (i === 0 ? 1e4 * (1 - part) : (900 * noise[2 * i + part]) / (2 * i) ** 0.85)),
    );
    const body = layered(1e4, { top: { maxDegree, c, s }, density: [2000, 500] });
    const { centres } = await surfaceField(engine(), body, { faces: 20 });
    const points = [...centres.x].map((x, i) => [x, centres.y[i], centres.z[i]]);
    const best = await shapeRows(engine(), body, points, { tolerance: 1e-10 });
    for (const tolerance of [1e-3, 1e-6]) {
      expect(worstError(await shapeRows(engine(), body, points, { tolerance }), best)).toBeLessThan(tolerance);
    }
    const outside = directions(12).map((unit) => scaled(unit, 25_000));
    const series = await seriesInBodyAxes(
      engine(),
      await shapeHarmonics(engine(), body, { maxDegree: 30 }),
      asStations(outside),
    );
    expect(worstError(rowsOf(series), await shapeRows(engine(), body, outside, { tolerance: 1e-10 }))).toBeLessThan(
      1e-10,
    );
  });

  it("finds a Maclaurin spheroid level, from its radii and from its mesh", async () => {
    const [e, density] = [0.8, 2000];
    const semiAxes = [1000, 1000, 600];
    const spin = 2 * Math.PI * G * density * ((0.6 * (3 - 2 * e * e) * Math.asin(e)) / e ** 3 - (3 * 0.36) / (e * e));
    const period = (2 * Math.PI) / Math.sqrt(spin);
    const body = layered(1000, { top: gridOf(ellipsoidRadius(semiAxes), 1), density: [density] });
    const named = async (...given) =>
      Object.fromEntries((await surfaceField(engine(), ...given)).fields.map(({ name, values }) => [name, values]));
    const spread = (values) => (Math.max(...values) - Math.min(...values)) / peak(values);
    const level = await named(body, { period, faces: 80 });
    expect(peak(level.slope)).toBeLessThan(1e-3);
    expect(spread(level.potential)).toBeLessThan(1e-6);
    expect(peak((await named(body, { faces: 80 })).slope)).toBeGreaterThan(10);
    const mesh = ellipsoidMesh(semiAxes, 1280);
    const moved = { ...mesh, positions: mesh.positions.map((value) => value + 5000) };
    const faceted = await named(polyhedron(moved, density), { period });
    expect(peak(faceted.slope)).toBeLessThan(1);
    expect(
      peak(
        minus(
          faceted.potential,
          faceted.potential.map(() => level.potential[0]),
        ),
      ) / level.potential[0],
    ).toBeLessThan(0.01);
    expect((await surfaceField(engine(), body, { period: period / 3, faces: 20 })).warnings[0]).toMatch(/points away/);
  });

  it("is refused with the cause", async () => {
    const run = (layer, options) =>
      shapeRows(engine(), layered(1000, { density: [1], ...layer }), [[0, 0, 0]], options);
    const grid = gridOf(() => 1000, 10);
    await expect(run({ top: 900, bottom: gridOf((x) => 800 + 200 * x, 10) })).rejects.toThrow(
      /bottom of layer 1 lies above its top at longitude 0.0/,
    );
    await expect(run({ top: gridOf((x) => 500 * x, 10) })).rejects.toThrow(/radius -.*heights/);
    await expect(run({ top: { ...grid, stepX: 5 } })).rejects.toThrow(/cover the globe/);
    await expect(run({ top: { ...grid, values: grid.values.with(40, NaN) } })).rejects.toThrow(
      /no value at longitude 30, latitude -80/,
    );
    await expect(run({ top: 1000, density: [] })).rejects.toThrow(/1 to 11 terms/);
    await expect(run({ top: 1000 }, { fields: ["g_zz"] })).rejects.toThrow(/no g_zz/);
  });
});
