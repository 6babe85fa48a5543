import type { Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { longitudeNear, type Place } from "../../project/geography.ts";
import type { Size } from "../widgets/dom.ts";
import type { Pixel } from "../widgets/drag.ts";

export type Vector = readonly [number, number, number];

/** Maps places to the screen and back. Everything drawn over a map goes through one, whatever the projection. */
export interface Lens {
  readonly size: Size;
  /** The middle of the view. Longitudes are cut half a turn from it. */
  readonly centre: Place;
  /** Degrees of latitude that one pixel spans at the centre. */
  readonly pixelSize: number;
  /** Screen x and y, and a depth towards the viewer that is negative where the place is not shown. */
  project(lon: number, lat: number): Vector;
  /** The place under a pixel, if any. */
  invert(pixel: Pixel): Place | undefined;
}

/** Where the user looks. */
export interface Camera extends Place {
  /** 1 fits the whole projection into the view. */
  readonly zoom: number;
}

/** A lens on a whole body. */
export interface WorldLens extends Lens {
  /** The latitudes that the projection can show. */
  readonly latitudes: readonly [south: number, north: number];
  /** The edge of a flat map. */
  readonly rim?: () => number[];
  /** A direction in the screen's axes (right, up, out), as east, north and up at a place. */
  light(sun: Vector, lon: number, lat: number): Vector;
  /** The centre after the picture is dragged by some pixels. */
  dragged(by: Pixel): Place;
}

/** Sine of the sun's angle above the screen. */
export const SUN_HEIGHT = 0.74;

/** Right, up and out of the screen, for an azimuth in degrees clockwise from the top of the view. */
export function sunDirection(azimuth: number): Vector {
  const level = Math.sqrt(1 - SUN_HEIGHT ** 2);
  return [level * Math.sin(azimuth * RADIANS_PER_DEGREE), level * Math.cos(azimuth * RADIANS_PER_DEGREE), SUN_HEIGHT];
}

export function isOnScreen({ size }: Lens, [x, y, depth]: Vector): boolean {
  return depth >= 0 && x >= 0 && x <= size.width && y >= 0 && y <= size.height;
}

/** For each corner of a short label about a point, whether the world lies under it. */
export function cornersOnWorld(lens: Lens, [x, y]: Vector): boolean[] {
  return [-17, 17].flatMap((right) => [-6, 6].map((down) => lens.invert([x + right, y + down]) !== undefined));
}

/** A box of longitude and latitude around all that a lens shows. */
export function visibleRegion(lens: WorldLens): Region {
  const { size, centre, latitudes } = lens;
  const seen: Place[] = [centre];
  const probes = 16;
  let showsEdge = false;
  for (let row = 0; row <= probes; row++) {
    for (let column = 0; column <= probes; column++) {
      const place = lens.invert([(size.width * column) / probes, (size.height * row) / probes]);
      if (place) seen.push({ lon: longitudeNear(place.lon, centre.lon), lat: place.lat });
      else showsEdge = true;
    }
  }
  // Near the world's edge a pixel spans many degrees, so there the search runs from places to pixels.
  const lattice = 5;
  for (let lat = latitudes[0]; showsEdge && lat <= latitudes[1]; lat += lattice) {
    for (let lon = centre.lon - 180; lon <= centre.lon + 180; lon += lattice) {
      if (isOnScreen(lens, lens.project(lon, lat))) seen.push({ lon, lat });
    }
  }
  for (const lat of latitudes) {
    const isPole = Math.abs(lens.project(centre.lon + 90, lat)[0] - lens.project(centre.lon, lat)[0]) < 1e-3;
    if (isPole && isOnScreen(lens, lens.project(centre.lon, lat))) {
      seen.push({ lon: centre.lon - 180, lat }, { lon: centre.lon + 180, lat });
    }
  }
  const padded = (values: number[], low: number, high: number): [number, number] => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const margin = (most - least) * 0.02 + (showsEdge ? lattice : 0);
    return [Math.max(low, least - margin), Math.min(high, most + margin)];
  };
  const [longitudes, parallels] = [seen.map(({ lon }) => lon), seen.map(({ lat }) => lat)];
  const [west, east] = padded(longitudes, centre.lon - 180, centre.lon + 180);
  const [south, north] = padded(parallels, ...latitudes);
  return { west, east, south, north };
}
