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

/** Bilinear in a tile's corners; nothing where that would be visibly wrong. */
function interpolation(exact: Locate, left: number, top: number, corners: Place[], slip: number): Locate | undefined {
  const [a, b, c, d] = corners.map(({ lon, lat }) => ({ lon: longitudeNear(lon, corners[0].lon), lat }));
  const between = (x: number, y: number): Place => {
    const [u, v] = [(x - left) / TILE, (y - top) / TILE];
    return {
      lon: (1 - v) * (a.lon + u * (b.lon - a.lon)) + v * (c.lon + u * (d.lon - c.lon)),
      lat: (1 - v) * (a.lat + u * (b.lat - a.lat)) + v * (c.lat + u * (d.lat - c.lat)),
    };
  };
  const holdsAt = (x: number, y: number): boolean => {
    const [place, { lon, lat }] = [exact(x, y), between(x, y)];
    const east = place ? longitudeNear(place.lon - lon) * Math.cos(lat * RADIANS_PER_DEGREE) : 0;
    return !!place && Math.hypot(east, place.lat - lat) <= slip;
  };
  const isNarrow = [b, c, d].every(({ lon }) => Math.abs(lon - a.lon) < WIDEST_TILE);
  // Not at the centre, where the errors of the two directions cancel in a conformal projection.
  return isNarrow && holdsAt(left + TILE / 2, top) && holdsAt(left, top + TILE / 2) ? between : undefined;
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
      const quick = corners.length === 4 && interpolation(exact, left, top, corners, (SLIP * lens.pixelSize) / density);
      const locate = quick || exact;
      for (let y = top; y < Math.min(top + TILE, height); y++) {
        for (let x = left; x < Math.min(left + TILE, width); x++) {
          const place = locate(x + 0.5, y + 0.5);
          if (!place) continue;
          lon[y * width + x] = place.lon;
          lat[y * width + x] = place.lat;
        }
      }
    }
    upper = lower;
  }
  return { width, height, lon, lat };
}
