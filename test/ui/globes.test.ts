import { geoDistance } from "d3";
import { describe, expect, it } from "vitest";
import { mapNodes, WHOLE_GLOBE } from "../../src/project/geography.ts";
import { StudyFrame } from "../../src/project/study/frame.ts";
import { tesseroidsInPlane } from "../../src/project/study/spherical-data.ts";
import { PALETTE_SIZE } from "../../src/ui/colour/colour-scale.ts";
import { colourDots } from "../../src/ui/map/colour-dots.ts";
import { dotPlaces } from "../../src/ui/map/dot-places.ts";
import { PROJECTIONS } from "../../src/ui/map/projections.ts";
import { blockOutline } from "../../src/ui/model/maps/block-outline.ts";
import { Course } from "../../src/ui/model/section/course.ts";
import { cutImport, stationsNear } from "../../src/ui/model/section/cuts.ts";

const RADIUS = 1e6;
const DEGREE = (RADIUS * Math.PI) / 180;
const TURN = 360 * DEGREE;
const frame = new StudyFrame({ frame: "geographic", region: WHOLE_GLOBE, cellSize: 120, spherical: true }, RADIUS);
const course = (x0, y0, x1, y1) => new Course(frame, { start: { x: x0, y: y0 }, end: { x: x1, y: y1 } });

/** Each as west, east, south and north; their densities count from 1. */
function blocks(...sides) {
  const bounds = Float64Array.from(sides.flatMap((box) => [...box, -1000, 0]));
  const values = Float64Array.from(sides, (_, index) => index + 1);
  return { values, bounds: tesseroidsInPlane({ bounds, density: values }, frame).bounds };
}

describe("the dots of a globe", () => {
  it.each(Object.keys(PROJECTIONS))("lie within half a dot of their true places in %s", (name) => {
    const lens = PROJECTIONS[name].lens(
      { lon: 170, lat: name === "south" ? -70 : 70, zoom: 1.2 },
      { width: 200, height: 150 },
    );
    const { width, lon, lat } = dotPlaces(lens, 1);
    let [worst, missed, seen] = [0, 0, 0];
    for (let dot = 0; dot < lat.length; dot++) {
      const place = lens.invert([(dot % width) + 0.5, Math.floor(dot / width) + 0.5]);
      if (!place) continue;
      seen++;
      if (Number.isNaN(lat[dot])) missed++;
      else worst = Math.max(worst, (180 / Math.PI) * geoDistance([place.lon, place.lat], [lon[dot], lat[dot]]));
    }
    expect(seen).toBeGreaterThan(10_000);
    expect(missed).toBeLessThan(3);
    expect(worst / lens.pixelSize).toBeLessThan(0.5);
  });

  // Each colour is its own index.
  const scale = {
    range: [-1, 1],
    palette: new Uint8ClampedArray(Uint32Array.from({ length: PALETTE_SIZE }, (_, i) => i).buffer),
  };
  const shown = (nodes, values, ...places) => {
    const [lon, lat] = [0, 1].map((axis) => Float32Array.from(places, (place) => place[axis]));
    const indices = new Uint32Array(colourDots({ lon, lat }, nodes, values, scale).buffer);
    return Array.from(indices, (index) => (index < PALETTE_SIZE ? (2 * (index + 0.5)) / PALETTE_SIZE - 1 : "bare"));
  };
  const eastward = (lon, lat) => Math.sin((lon * Math.PI) / 180) * Math.cos((lat * Math.PI) / 180);

  it("show no seam at the date line, and no hole at a pole", () => {
    const places = [
      [179.5, 0],
      [180, 0],
      [-179.5, 0],
      [540, 0],
      [-450, 10],
      [0, 90],
      [180, -90],
    ];
    const values = shown(frame.nodes, mapNodes(frame.nodes, eastward), ...places);
    for (const [index, place] of places.entries())
      expect(Math.abs(values[index] - eastward(...place))).toBeLessThan(0.003);
  });

  it("leave the globe bare around a region across the date line, and in its gaps", () => {
    const nodes = { west: 151, south: -9, stepX: 2, stepY: 2, columns: 40, rows: 10 };
    const values = mapNodes(nodes, (lon) => (lon === 201 ? Number.NaN : 0.5));
    const inside = shown(nodes, values, [150.1, 0], [-130.1, 9.9], [-160.1, 0]);
    for (const value of inside) expect(value).toBeCloseTo(0.5, 2);
    expect(shown(nodes, values, [149.9, 0], [-129.9, 0], [180, 10.1], [-159, 0])).toEqual(Array(4).fill("bare"));
  });
});

describe("a section along a great circle", () => {
  const cut = (source, line) =>
    cutImport(source, line, TURN).map(([from, to, , , value]) => [
      ...[from, to].map((at) => Math.round((10 * at) / DEGREE) / 10),
      value,
    ]);

  it("cuts tesseroids on both sides of the date line, and one that lies across it", () => {
    const source = blocks([160, 170, -5, 5], [175, -175, -5, 5], [-170, -165, -5, 5], [0, 10, -5, 5], [160, 170, 5, 9]);
    expect(cut(source, course(150, 0, -150, 0))).toEqual([
      [10, 20, 1],
      [25, 35, 2],
      [40, 45, 3],
    ]);
  });

  it("cuts a polar cap in one piece, and a ring twice", () => {
    expect(cut(blocks([-180, 180, 80, 90], [-180, 180, 70, 75]), course(20, 60, -160, 60))).toEqual([
      [20, 40, 1],
      [10, 15, 2],
      [45, 50, 2],
    ]);
  });

  it("takes the stations beside the circle, and not those beside the straight line on the map", () => {
    const [x, y] = [
      [0, 0],
      [89 * DEGREE, 60 * DEGREE],
    ];
    const [near, ...others] = stationsNear({ x, y }, course(-90, 60, 90, 60), 2 * DEGREE);
    expect(others).toEqual([]);
    expect(near.distance / DEGREE).toBeCloseTo(30, 9);
    expect(near.offset / DEGREE).toBeCloseTo(1, 9);
  });
});

it("outlines tesseroids without the sides that they share, be those on the date line", () => {
  const { bounds } = blocks([170, 180, 0, 10], [170, 180, 0, 10], [-180, -170, 0, 10]);
  const lengths = blockOutline(bounds, TURN).map(({ start, end }) => Math.hypot(end[0] - start[0], end[1] - start[1]));
  expect(lengths.reduce((sum, length) => sum + length) / DEGREE).toBeCloseTo(60, 9);
});
