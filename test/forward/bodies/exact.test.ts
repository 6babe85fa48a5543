import { describe, expect, it } from "vitest";
import { carlsonIntegrals } from "../../../src/forward/bodies/exact/carlson.ts";
import { moveShape, shapeBounds } from "../../../src/forward/bodies/shapes.ts";
import {
  ALL_KERNELS,
  BODIES,
  byBruteForce,
  draped,
  pointsAt,
  sphereField,
  sumBody,
  worstError,
} from "../../support/bodies.ts";
import { describeOnBothEngines, useEngine } from "../../support/engines.ts";

const { box, dike, ellipsoid, section_polygon: section, map_polygon: map } = BODIES;
const CLEAR = draped(6, 2500, 200);
const trace = (values, i) => values[4][i] + values[5][i] + values[6][i];
const add = (a, b) => a.map((own, k) => own.map((value, i) => value + b[k][i]));

describeOnBothEngines("exact bodies", ({ engine, pick }) => {
  const tolerance = pick(1e-12, 1e-5);

  it.each(Object.values(BODIES))("match quadrature of a uniform $kind", async (shape) => {
    const { values } = await sumBody(engine(), shape, 250, CLEAR);
    expect(
      worstError(
        values,
        byBruteForce(shape, () => 250, CLEAR),
      ),
    ).toBeLessThan(tolerance);
  });

  it.each([dike, section])("follow a depth law in a $kind", async (shape) => {
    const law = { value: 300, depthTerms: [0.2, -1e-4], compactionDepth: 400 };
    const density = (_x, _y, z) => (300 + 0.2 * (-200 - z) - 1e-4 * (200 + z) ** 2) * Math.exp((200 + z) / 400);
    const { values } = await sumBody(engine(), shape, law, CLEAR);
    expect(worstError(values, byBruteForce(shape, density, CLEAR))).toBeLessThan(tolerance);
  });

  it("follow a formula of depth, and find its jump", async () => {
    const stations = pointsAt([0, 0, 0], [0, 0, -200], [10, 20, -500], [900, 0, -433]);
    const { values, method } = await sumBody(engine(), box, "depth < 433 ? 100 : 300*exp(-below_top/400)", stations);
    const upper = await sumBody(engine().exact, { ...box, bottom: -433 }, 100, stations);
    const law = { value: 300 * Math.exp(-233 / 400), compactionDepth: 400 };
    const lower = await sumBody(engine().exact, { ...box, top: -433 }, law, stations);
    expect(method).toMatch(/fitted depth polynomials/);
    expect(worstError(values, add(upper.values, lower.values))).toBeLessThan(pick(1e-9, 1e-5));
  });

  it("give stations on internal cuts the values of an uncut body", async () => {
    // The extra vertices cut both polygons through the origin's level or row.
    const { west, east, south, north, bottom, top } = box;
    const notched = (low, high, cut) => [
      [west, low],
      [east, low],
      [east, cut],
      [east, high],
      [west, high],
    ];
    const stations = pointsAt([0, 0, top], [0, 0, -500], [0, 0, bottom], [0, 0, 0], [700, 0, -500], [0, 0, top + 0.5]);
    const expected = await sumBody(engine().exact, box, 1, stations);
    for (const shape of [
      { ...map, top, bottom, vertices: notched(south, north, 0) },
      { ...section, origin: [0, 0], azimuth: 90, across: [south, north], vertices: notched(bottom, top, -500) },
    ]) {
      const { values, buried, singular } = await sumBody(engine(), shape, 1, stations);
      expect({ buried, singular }).toEqual({ buried: [1], singular: [] });
      expect(worstError(values, expected.values)).toBeLessThan(pick(1e-11, 1e-5));
    }
  });

  it("obey Poisson's equation on the cuts of concave polygons", async () => {
    const inMap = await sumBody(engine(), map, 1, pointsAt([-100, 50, -400], [-100, 50, -200], [-100, 50, -700]));
    const inSection = await sumBody(engine(), { ...section, origin: [0, 0], azimuth: 90 }, 1, pointsAt([200, 0, -450]));
    const traces = [0, 1, 2].map((i) => trace(inMap.values, i)).concat(trace(inSection.values, 0));
    for (const [i, inside] of [1, 0, 1, 1].entries())
      expect(traces[i] / (-4 * Math.PI)).toBeCloseTo(inside, pick(11, 5));
  });

  it("hold their accuracy at survey coordinates", async () => {
    const by = [455000, 7556000, 300];
    const moved = {
      x: CLEAR.x.map((x) => x + by[0]),
      y: CLEAR.y.map((y) => y + by[1]),
      z: CLEAR.z.map((z) => z + by[2]),
    };
    for (const shape of [dike, section, map]) {
      const [here, there] = [
        await sumBody(engine(), shape, 1, CLEAR),
        await sumBody(engine(), moveShape(shape, by), 1, moved),
      ];
      expect(worstError(there.values, here.values)).toBeLessThan(pick(1e-10, 1e-5));
    }
  });
});

describe("stations that touch a body", () => {
  const engine = useEngine();

  it("are singular on edges and upright sides only, and keep their attraction there", async () => {
    const wedge = {
      ...section,
      origin: [0, 0],
      azimuth: 90,
      vertices: [
        [0, 0],
        [300, -300],
        [0, -300],
      ],
    };
    const places = [
      [0, 0, 0],
      [0, 0, -100],
      [100, 500, -200],
      [100, 500, -100],
      [100, 0, -100],
      [100, 0, -300],
      [50, 0, -100],
    ];
    const { values, buried, singular } = await sumBody(engine(), wedge, 1, pointsAt(...places));
    expect({ buried, singular }).toEqual({ buried: [6], singular: [0, 1, 2, 3] });
    const above = await sumBody(engine(), wedge, 1, pointsAt(...places.map(([x, y, z]) => [x, y, z + 1e-8])));
    for (const k of ALL_KERNELS.keys()) {
      for (const i of k < 4 ? places.keys() : [4, 5]) expect(values[k][i]).toBeCloseTo(above.values[k][i], 4);
    }
  });

  it("rest on the outcrop of a turned dike", async () => {
    const { buried, singular, values } = await sumBody(engine(), dike, 1, pointsAt([50, -80, -200], [70, -60, -200]));
    expect([buried, singular]).toEqual([[], []]);
    for (const i of [0, 1]) expect(trace(values, i)).toBeCloseTo(0, 10);
  });
});

describe("an ellipsoid", () => {
  const engine = useEngine();

  it("has Carlson's published integrals", () => {
    const secondKind = new Float64Array(3);
    expect(carlsonIntegrals(2, 3, 4, secondKind)).toBeCloseTo(0.58408284167715, 13);
    expect(secondKind[2]).toBeCloseTo(0.16510527294261, 13);
  });

  it("is a sphere when its axes agree: outside, on top and inside", async () => {
    const sphere = { ...ellipsoid, centre: [0, 0, 0], semiAxes: [500, 500, 500] };
    const stations = pointsAt([0, 0, 0], [100, -200, 300], [0, 0, 500], [400, 400, 400], [3e6, 0, 1e6]);
    const { values, buried, singular } = await sumBody(engine(), sphere, 1, stations);
    expect({ buried, singular }).toEqual({ buried: [0, 1], singular: [] });
    expect(worstError(values, sphereField(500, [1], stations))).toBeLessThan(1e-12);
  });

  it("attracts nothing within a shell of similar surfaces (Newton)", async () => {
    const stations = pointsAt([100, 0, -600], [-50, -100, -700]);
    const larger = { ...ellipsoid, semiAxes: ellipsoid.semiAxes.map((axis) => 1.7 * axis) };
    const [inner, outer] = [
      await sumBody(engine(), ellipsoid, 1, stations),
      await sumBody(engine(), larger, 1, stations),
    ];
    expect(worstError(outer.values.with(0, inner.values[0]), inner.values)).toBeLessThan(1e-13);
  });

  it("has the demagnetising factor of a needle", async () => {
    const needle = { ...ellipsoid, semiAxes: [1000, 1, 1], azimuth: 90, plunge: 0 };
    const { values } = await sumBody(engine(), needle, 1, pointsAt(needle.centre));
    const factor = ((1000 * Math.acosh(1000)) / Math.sqrt(1e6 - 1) - 1) / (1e6 - 1);
    expect(values[4][0] / (-4 * Math.PI * factor)).toBeCloseTo(1, 12);
    expect(shapeBounds(needle).east).toBe(1030);
  });
});
