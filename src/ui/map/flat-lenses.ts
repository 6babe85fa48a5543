import type { GeoRawProjection } from "d3";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { clamp, type Place } from "../../project/geography.ts";
import type { Size } from "../widgets/dom.ts";
import type { Camera, Vector, WorldLens } from "./lens.ts";
import { densify, outline } from "./trace.ts";

/** The share of the view that a whole map fills. */
const FILL = 0.92;

/** A world map whose central meridian follows the camera, so that the date line is no edge. */
export function worldMapLens(raw: GeoRawProjection, camera: Camera, size: Size, maxLatitude = 90): WorldLens {
  const northing = (lat: number): number => raw(0, lat * RADIANS_PER_DEGREE)[1];
  const top = northing(maxLatitude);
  const scale = (FILL / 2) * Math.min(size.width / raw(Math.PI, 0)[0], size.height / top) * camera.zoom;
  const slack = Math.max(0, top - ((FILL / 2) * size.height) / scale);
  const shift = clamp(northing(clamp(camera.lat, -maxLatitude, maxLatitude)), -slack, slack);
  const latitudeAt = (y: number): number => (raw.invert?.(0, y)[1] ?? 0) / RADIANS_PER_DEGREE;
  const centre = { lon: camera.lon, lat: latitudeAt(shift) };
  const probe = 1e-3;
  return {
    size,
    centre,
    latitudes: [-maxLatitude, maxLatitude],
    pixelSize: probe / (scale * (northing(centre.lat + probe) - northing(centre.lat))),
    project(lon, lat): Vector {
      const shown = clamp(lat, -maxLatitude, maxLatitude);
      const [x, y] = raw((lon - camera.lon) * RADIANS_PER_DEGREE, shown * RADIANS_PER_DEGREE);
      return [size.width / 2 + scale * x, size.height / 2 - scale * (y - shift), shown === lat ? 1 : -1];
    },
    invert([pixelX, pixelY]): Place | undefined {
      const [x, y] = [(pixelX - size.width / 2) / scale, (size.height / 2 - pixelY) / scale + shift];
      const [turn, lat] = raw.invert?.(x, y) ?? [Number.NaN, Number.NaN];
      if (!(Math.abs(turn) <= Math.PI && Math.abs(lat) <= maxLatitude * RADIANS_PER_DEGREE)) return undefined;
      // Some inverses give a place for pixels beyond the map's outline too.
      const [backX, backY] = raw(turn, lat);
      if (!(scale * Math.hypot(backX - x, backY - y) < 0.25)) return undefined;
      return { lon: camera.lon + turn / RADIANS_PER_DEGREE, lat: lat / RADIANS_PER_DEGREE };
    },
    rim: () => outline({ west: camera.lon - 180, east: camera.lon + 180, south: -maxLatitude, north: maxLatitude }, 90),
    light: (sun) => sun,
    dragged: ([dx, dy]) => ({
      lon: camera.lon - dx / (scale * raw(RADIANS_PER_DEGREE, centre.lat * RADIANS_PER_DEGREE)[0]),
      lat: latitudeAt(clamp(shift + dy / scale, -slack, slack)),
    }),
  };
}

/** Polar stereographic to 45° of latitude, about the north pole (1) or the south pole (−1). */
export function polarLens(pole: 1 | -1, camera: Camera, size: Size): WorldLens {
  const reachAt = (lat: number): number => Math.tan(((90 - pole * lat) * RADIANS_PER_DEGREE) / 2);
  const rim = reachAt(45 * pole);
  const scale = ((FILL / 2) * Math.min(size.width, size.height) * camera.zoom) / rim;
  const plane = (lon: number, reach: number): [number, number] => [
    reach * Math.sin(lon * RADIANS_PER_DEGREE),
    pole * reach * Math.cos(lon * RADIANS_PER_DEGREE),
  ];
  const placeAt = (x: number, y: number): Place => ({
    lon: Math.atan2(x, pole * y) / RADIANS_PER_DEGREE,
    lat: pole * (90 - (2 * Math.atan(Math.hypot(x, y))) / RADIANS_PER_DEGREE),
  });
  const centreReach = Math.min(reachAt(camera.lat), rim * (1 - 1 / camera.zoom));
  const [centreX, centreY] = plane(camera.lon, centreReach);
  return {
    size,
    centre: placeAt(centreX, centreY),
    latitudes: pole > 0 ? [45, 90] : [-90, -45],
    pixelSize: 2 / (scale * (1 + centreReach ** 2) * RADIANS_PER_DEGREE),
    project(lon, lat): Vector {
      const [x, y] = plane(lon, reachAt(lat));
      return [
        size.width / 2 + scale * (x - centreX),
        size.height / 2 + scale * (y - centreY),
        pole * lat >= 45 ? 1 : -1,
      ];
    },
    invert([pixelX, pixelY]): Place | undefined {
      const [x, y] = [centreX + (pixelX - size.width / 2) / scale, centreY + (pixelY - size.height / 2) / scale];
      return Math.hypot(x, y) <= rim ? placeAt(x, y) : undefined;
    },
    rim: () => densify({ lon: -180, lat: 45 * pole }, { lon: 180, lat: 45 * pole }, 360),
    light([right, up, out], lon): Vector {
      const [sin, cos] = [pole * Math.sin(lon * RADIANS_PER_DEGREE), Math.cos(lon * RADIANS_PER_DEGREE)];
      return [right * cos + up * sin, up * cos - right * sin, out];
    },
    dragged: ([dx, dy]) => placeAt(centreX - dx / scale, centreY - dy / scale),
  };
}
