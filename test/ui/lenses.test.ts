import { describe, expect, it } from "vitest";
import { longitudeNear, regionContains } from "../../src/project/geography.ts";
import { visibleRegion } from "../../src/ui/map/lens.ts";
import { PROJECTIONS } from "../../src/ui/map/projections.ts";

const size = { width: 900, height: 600 };
const CAMERAS = [1, 2.2, 9, 500].flatMap((zoom) =>
  [
    [0, 0],
    [179.9, -62],
    [-70, 89.5],
    [30, -90],
  ].map(([lon, lat]) => ({ lon, lat, zoom })),
);
const PIXELS = Array.from({ length: 23 * 23 }, (_, index) => [
  3 + 40.6 * (index % 23),
  2 + 27.1 * Math.floor(index / 23),
]);

describe.each(Object.values(PROJECTIONS))("$label", ({ lens: createLens }) => {
  it.each(CAMERAS)(
    "at $lon, $lat, zoom $zoom puts the cursor's place under the cursor, and inside what is drawn",
    (camera) => {
      const lens = createLens(camera, size);
      const view = visibleRegion(lens);
      const seen = PIXELS.map((pixel) => [pixel, lens.invert(pixel)]).filter(([, place]) => place);
      expect(seen.length).toBeGreaterThan(100);
      const misses = seen.map(([pixel, place]) => {
        const [x, y] = lens.project(longitudeNear(place.lon, lens.centre.lon), place.lat);
        return Math.hypot(x - pixel[0], y - pixel[1]);
      });
      expect(Math.max(...misses)).toBeLessThan(0.5);
      expect(seen.filter(([, place]) => !regionContains(view, place))).toEqual([]);
    },
  );
});
