import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkPolygon, signedArea, toTrapezoids } from "../../../src/forward/bodies/polygon.ts";
import {
  checkShape,
  crossSection,
  footprint,
  moveShape,
  shapeBounds,
  shapeContains,
  shapeMesh,
} from "../../../src/forward/bodies/shapes.ts";
import { BODIES } from "../../support/bodies.ts";

const { box, dike, ellipsoid, section_polygon: section, map_polygon: map } = BODIES;
const area = (polygon) => Math.abs(signedArea(polygon));
/** Pairs from a flat list. */
const outline = (...numbers) => numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]]]));

/** Positive only if the triangles face outward. */
function enclosedVolume({ positions, indices }) {
  let sum = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => positions.subarray(3 * indices[at + corner]));
    for (let i = 0; i < 3; i++) sum += a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]);
  }
  return sum / 6;
}

const VOLUMES = {
  box: 1000 * 800 * 700,
  dike: 150 * 1200 * 700,
  ellipsoid: (4 / 3) * Math.PI * 700 * 400 * 250,
  section_polygon: 407500 * 800,
  map_polygon: 600000 * 500,
};

describe.each(Object.values(BODIES))("a $kind", (shape) => {
  // A mesh lies within its ellipsoid.
  const digits = shape.kind === "ellipsoid" ? 2 : 10;

  it("has a closed mesh of its volume", () => {
    expect(enclosedVolume(shapeMesh(shape)) / VOLUMES[shape.kind]).toBeCloseTo(1, digits);
  });

  it("has bounds that its footprint and its mesh reach", () => {
    const { west, north, top } = shapeBounds(shape);
    expect(Math.min(...footprint(shape).map(([x]) => x)) / west).toBeCloseTo(1, digits);
    expect(Math.max(...footprint(shape).map(([, y]) => y)) / north).toBeCloseTo(1, digits);
    expect(Math.max(...shapeMesh(shape).positions.filter((_, i) => i % 3 === 2)) / top).toBeCloseTo(1, digits);
  });

  it("has oblique sections that add up to its volume", () => {
    let volume = 0;
    for (let offset = -1203; offset < 1200; offset += 20) {
      const start = [-0.6 * offset, 0.8 * offset];
      for (const cut of crossSection(shape, start, [start[0] + 8, start[1] + 6])) volume += 20 * area(cut);
    }
    expect(volume / VOLUMES[shape.kind]).toBeCloseTo(1, 2);
  });

  it("moves as a whole", () => {
    const by = [700, -1300, 90];
    const [before, after] = [shape, moveShape(shape, by)].map((each) => shapeMesh(each).positions);
    for (const [i, value] of before.entries()) expect(after[i] - value).toBeCloseTo(by[i % 3], 9);
  });
});

describe("shapes", () => {
  it("dip to the right of the strike, and plunge along the azimuth", () => {
    const northward = { ...dike, centre: [0, 0], strike: 0, dip: 45 };
    expect([600, -600].map((x) => shapeContains(northward, [x, 0, -800]))).toEqual([true, false]);
    const eastward = { ...ellipsoid, centre: [0, 0, 0], azimuth: 90, plunge: 45 };
    expect([-450, 450].map((z) => shapeContains(eastward, [450, 0, z]))).toEqual([true, false]);
  });

  it("show a polygon's own vertices in its section, also along an end", () => {
    for (const across of [
      [-300, 500],
      [0, 500],
      [-500, 0],
    ]) {
      const cuts = crossSection({ ...section, origin: [0, 0], azimuth: 90, across }, [0, 0], [2000, 0]);
      expect(cuts.map((cut) => cut.map((point) => point.map(Math.round)).sort())).toEqual([
        section.vertices.toSorted(),
      ]);
    }
  });

  it("show an endless body in any parallel section, and a notched one in two parts", () => {
    expect(crossSection({ ...section, azimuth: 90, endless: true }, [0, 9000], [1, 9000]).map(area)[0]).toBeCloseTo(
      407500,
      3,
    );
    expect(crossSection(map, [300, -1000], [300, 1000])).toHaveLength(2);
  });

  it.each([
    [
      { ...map, vertices: outline(0, 0, 1, 1, 1, 0, 0, 1) },
      /crosses itself: the edge from vertex 1 to 2 meets the edge from vertex 3 to 4/,
    ],
    [{ ...map, vertices: outline(0, 0, 4, 0, 4, 4, 2, 0, 0, 4) }, /crosses itself/],
    [{ ...map, vertices: outline(0, 0, 4, 0, 2, 0, 2, 3) }, /crosses itself/],
    [{ ...section, vertices: outline(0, 0, 1, 1, 3, 3) }, /no area/],
    [{ ...section, vertices: outline(0, 0, 1, 1, 0, 0) }, /at least 3/],
    [{ ...map, vertices: outline(0, 0, 1, NaN, 1, 0) }, /Vertex 2/],
    [{ ...section, across: [5, 5] }, /needs a length/],
    [{ ...box, top: -900, bottom: -200 }, /top, -900 m, must lie above/],
    [{ ...box, east: -700 }, /east side/],
    [{ ...dike, dip: 0 }, /dip/],
    [{ ...dike, width: undefined }, /"width" must be a finite number/],
    [{ ...ellipsoid, semiAxes: [1, 0, 1] }, /semi-axes/],
    [{ kind: "torus" }, /Unknown shape "torus"/],
  ])("are refused when faulty: %#", (shape, message) => {
    expect(() => checkShape(shape)).toThrow(message);
  });

  it("may repeat a vertex, as a closed ring does", () => {
    const ring = { ...map, vertices: [map.vertices[0], ...map.vertices, map.vertices[0]] };
    checkShape(ring);
    expect(enclosedVolume(shapeMesh(ring)) / VOLUMES.map_polygon).toBeCloseTo(1, 10);
  });

  it("keep their area when any simple polygon is cut into trapezoids or triangles", () => {
    const coordinate = fc.integer({ min: 0, max: 6 });
    const polygons = fc.array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength: 12 });
    const property = fc.property(polygons, (points) => {
      const angle = ([x, y]) => Math.atan2(y - 3.1, x - 2.9);
      const vertices = points.toSorted((a, b) => angle(a) - angle(b));
      try {
        checkPolygon(vertices);
      } catch {
        fc.pre(false);
      }
      const parts = toTrapezoids(vertices).map(
        (t) => ((t.high - t.low) * (t.atLow[1] - t.atLow[0] + t.atHigh[1] - t.atHigh[0])) / 2,
      );
      expect(parts.reduce((sum, part) => sum + Math.abs(part), 0)).toBeCloseTo(area(vertices), 10);
      expect(enclosedVolume(shapeMesh({ ...map, vertices }))).toBeCloseTo(500 * area(vertices), 6);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
