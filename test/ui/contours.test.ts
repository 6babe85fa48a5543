import { geoDistance } from "d3";
import { describe, expect, it } from "vitest";
import { createFieldImage } from "../../src/project/compute/field-image.ts";
import { globalNodes } from "../../src/project/evaluation/view-grid.ts";
import { mapNodes, WHOLE_GLOBE } from "../../src/project/geography.ts";
import { traceContours } from "../../src/ui/map/contour-lines.ts";
import { inSlices } from "../../src/ui/map/in-slices.ts";

const degreesBetween = (a, b) => (geoDistance(a, b) * 180) / Math.PI;
const imageOf = (nodes, value) => createFieldImage(nodes, mapNodes(nodes, value));
const trace = (image, view, pixelSize, interval, isAngle) =>
  inSlices(traceContours(image, view, { pixelSize, interval, isAngle }));
const placesOf = ({ points }) =>
  Array.from({ length: points.length / 2 }, (_, i) => [points[2 * i], points[2 * i + 1]]);
const lengthOf = (line) =>
  placesOf(line).reduce((sum, place, i, all) => sum + degreesBetween(place, all[i - 1] ?? place), 0);

describe("contours", () => {
  const CELL_CENTRES = { west: 0.25, south: -89.75, stepX: 0.5, stepY: 0.5, columns: 720, rows: 360 };
  it.each([
    ["across the date line", [179, 10], globalNodes(0.5), WHOLE_GLOBE],
    ["about a pole", [40, 85], globalNodes(0.5), WHOLE_GLOBE],
    [
      "in a close view of the date line",
      [-178, -20],
      globalNodes(0.5),
      { west: 130, east: 230, south: -60, north: 20 },
    ],
    ["across the seam of a grid of cell centres", [0, 0], CELL_CENTRES, WHOLE_GLOBE],
  ])("of the distance from a place are whole circles %s", async (_, centre, nodes, view) => {
    const { interval, lines } = await trace(
      imageOf(nodes, (lon, lat) => degreesBetween(centre, [lon, lat])),
      view,
      0.2,
      10,
    );
    expect(interval).toBe(10);
    for (const radius of [10, 20, 30]) {
      const circle = lines.filter(({ step }) => step * interval === radius);
      // Two bilinear interpolations on half a degree: h²/8 times a curvature of 1/10°, in each of two directions.
      for (const place of circle.flatMap(placesOf))
        expect(Math.abs(degreesBetween(centre, place) - radius)).toBeLessThan(0.013);
      const length = circle.reduce((sum, line) => sum + lengthOf(line), 0);
      expect(length / (360 * Math.sin((radius * Math.PI) / 180))).toBeCloseTo(1, 3);
    }
  });

  const REGION = { west: 10, south: 40, stepX: 0.1, stepY: 0.1, columns: 101, rows: 101 };
  const AROUND = { west: 0, east: 30, south: 30, north: 60 };

  it("stop at a grid's edges and gaps", async () => {
    const image = imageOf(REGION, (lon, lat) => (Math.abs(lon - 15) < 1.05 ? Number.NaN : lat + 0.5));
    const { lines } = await trace(image, AROUND, 0.02, 1);
    expect(lines).toHaveLength(20);
    for (const line of lines) {
      for (const [lon, lat] of placesOf(line)) {
        expect(lat + 0.5).toBeCloseTo(line.step, 5);
        expect(Math.abs(lon - 15)).toSatisfy((offset) => offset > 1.09 && offset < 5.0001);
      }
    }
  });

  it("keep the two branches of a saddle apart", async () => {
    const { lines } = await trace(
      imageOf(REGION, (lon, lat) => (lon - 15.03) * (lat - 45.02) + 1e-5),
      AROUND,
      0.02,
      10,
    );
    const branches = lines.filter(({ step }) => step === 0).map(placesOf);
    expect(branches).toHaveLength(2);
    for (const branch of branches)
      expect(new Set(branch.map(([lon, lat]) => Math.sign(lon - 15.03 - (lat - 45.02)))).size).toBe(1);
  });

  it.each([0.01, 0.1])(
    "of a direction are one ray each, and none where it wraps round, at %s° a pixel",
    async (pixelSize) => {
      const direction = (lon, lat) => (Math.atan2(lon - 15.03, lat - 45.02) * 180) / Math.PI;
      const { lines } = await trace(imageOf(REGION, direction), AROUND, pixelSize, 40, true);
      const clear = lines.flatMap((line) =>
        placesOf(line)
          .filter(([lon, lat]) => Math.hypot(lon - 15, lat - 45) > 1)
          .map((place) => [line.step, direction(...place)]),
      );
      expect(new Set(clear.map(([step]) => step)).size).toBe(9);
      for (const [step, degrees] of clear) expect(Math.abs(degrees - 40 * step)).toBeLessThan(1);
    },
  );

  it("fall back on a multiple of an interval that is too fine, and leave a level field bare", async () => {
    const { interval } = await trace(
      imageOf(REGION, (_, lat) => lat),
      AROUND,
      0.02,
      3e-6,
    );
    expect(interval).toBe(0.06);
    expect(
      (
        await trace(
          imageOf(REGION, () => 7),
          AROUND,
          0.02,
        )
      ).lines,
    ).toEqual([]);
  });
});

describe("an image with gaps", () => {
  it("has the statistics of the area that is covered", () => {
    const nodes = { west: -179.5, south: -89.5, stepX: 1, stepY: 1, columns: 360, rows: 180 };
    const { summary, shape } = imageOf(nodes, (_, lat) => (lat > 0 ? Math.sin((lat * Math.PI) / 180) : Number.NaN));
    // Over a hemisphere the sine of latitude is spread evenly from 0 to 1.
    expect(summary.mean).toBeCloseTo(1 / 2, 3);
    expect(summary.rms).toBeCloseTo(Math.sqrt(1 / 3), 3);
    expect(summary.sample.filter((value) => value < 0.5).length / summary.sample.length).toBeCloseTo(0.5, 2);
    expect(shape).toBeUndefined();
  });
});
