/** The place under each dot of a picture, which all pictures through one lens can share. */
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { longitudeNear, type Place } from "../../project/geography.ts";
import type { Lens } from "./lens.ts";

/** Dots a side of a tile, over which places are interpolated if that puts them no more than `SLIP` dots out. */
const TILE = 8;
const SLIP = 0.2;
/** Degrees. A tile that spans more lies at a pole. */
const WIDEST_TILE = 20;

/** Rows run from the top down. Latitudes are NaN off the world. */
export interface DotPlaces {
  readonly width: number;
  readonly height: number;
  readonly lon: Float32Array;
  readonly lat: Float32Array;
}

type Locate = (x: number, y: number) => Place | undefined;

/** Upper left, upper right, lower left and lower right; at shares of the way to the right and down. */
function bilinear(corners: readonly number[], across: number, down: number): number {
  const upper = corners[0] + across * (corners[1] - corners[0]);
  return upper + down * (corners[2] + across * (corners[3] - corners[2]) - upper);
}

/** Whether a tile's places follow from those of its corners, to within `slip` degrees. */
function isSmooth(exact: Locate, left: number, top: number, lons: number[], lats: number[], slip: number): boolean {
  const holdsAt = (across: number, down: number): boolean => {
    const place = exact(left + across * TILE, top + down * TILE);
    if (!place) return false;
    const east = longitudeNear(place.lon - bilinear(lons, across, down)) * Math.cos(place.lat * RADIANS_PER_DEGREE);
    return Math.hypot(east, place.lat - bilinear(lats, across, down)) <= slip;
  };
  // Not at the centre, where the errors of the two directions cancel in a conformal projection.
  return (
    lons.length === 4 &&
    lons.every((lon) => Math.abs(lon - lons[0]) < WIDEST_TILE) &&
    holdsAt(0.5, 0) &&
    holdsAt(0, 0.5)
  );
}

/** @param density - dots in a pixel of the lens */
export function dotPlaces(lens: Lens, density: number): DotPlaces {
  const [width, height] = [lens.size.width, lens.size.height].map((pixels) => Math.ceil(pixels * density));
  const [lon, lat] = [new Float32Array(width * height), new Float32Array(width * height).fill(Number.NaN)];
  const exact: Locate = (x, y) => lens.invert([(x * lens.size.width) / width, (y * lens.size.height) / height]);
  const cornersAt = (y: number): (Place | undefined)[] =>
    Array.from({ length: Math.ceil(width / TILE) + 1 }, (_, index) => exact(index * TILE, y));
  for (let top = 0, upper = cornersAt(0); top < height; top += TILE) {
    const lower = cornersAt(top + TILE);
    for (let left = 0, index = 0; left < width; left += TILE, index++) {
      const corners = [upper[index], upper[index + 1], lower[index], lower[index + 1]].filter((place) => !!place);
      if (corners.length === 0) continue;
      const [lons, lats] = [
        corners.map((one) => longitudeNear(one.lon, corners[0].lon)),
        corners.map((one) => one.lat),
      ];
      const isQuick = isSmooth(exact, left, top, lons, lats, (SLIP * lens.pixelSize) / density);
      for (let y = top; y < Math.min(top + TILE, height); y++) {
        for (let x = left; x < Math.min(left + TILE, width); x++) {
          const across = (x + 0.5 - left) / TILE;
          const down = (y + 0.5 - top) / TILE;
          const place = isQuick ? undefined : exact(x + 0.5, y + 0.5);
          if (!isQuick && !place) continue;
          lon[y * width + x] = place ? place.lon : bilinear(lons, across, down);
          lat[y * width + x] = place ? place.lat : bilinear(lats, across, down);
        }
      }
    }
    upper = lower;
  }
  return { width, height, lon, lat };
}
