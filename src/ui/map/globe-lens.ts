import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { clamp, type Place } from "../../project/geography.ts";
import type { Size } from "../widgets/dom.ts";
import type { Camera, Vector, WorldLens } from "./lens.ts";

/** The surface's radius at a place, where the plain sphere's is 1. */
export type Relief = (lon: number, lat: number) => number;

/** A globe seen from far away, north up. */
export function globeLens(camera: Camera, size: Size, relief?: Relief): WorldLens {
  const radius = 0.455 * Math.min(size.width, size.height) * camera.zoom;
  const sinTilt = Math.sin(camera.lat * RADIANS_PER_DEGREE);
  const cosTilt = Math.cos(camera.lat * RADIANS_PER_DEGREE);

  const onSphere = (right: number, up: number): Place => {
    const out = Math.sqrt(Math.max(0, 1 - right * right - up * up));
    const meridian = out * cosTilt - up * sinTilt;
    return {
      lon: camera.lon + Math.atan2(right, meridian) / RADIANS_PER_DEGREE,
      lat: Math.atan2(out * sinTilt + up * cosTilt, Math.hypot(right, meridian)) / RADIANS_PER_DEGREE,
    };
  };

  return {
    size,
    centre: camera,
    latitudes: [-90, 90],
    pixelSize: 1 / (radius * RADIANS_PER_DEGREE),
    project(lon, lat): Vector {
      const turn = (lon - camera.lon) * RADIANS_PER_DEGREE;
      const pole = Math.sin(lat * RADIANS_PER_DEGREE);
      const parallel = Math.cos(lat * RADIANS_PER_DEGREE);
      const meridian = parallel * Math.cos(turn);
      const reach = radius * (relief?.(lon, lat) ?? 1);
      return [
        size.width / 2 + reach * parallel * Math.sin(turn),
        size.height / 2 - reach * (pole * cosTilt - meridian * sinTilt),
        pole * sinTilt + meridian * cosTilt,
      ];
    },
    invert([x, y]): Place | undefined {
      const [right, up] = [(x - size.width / 2) / radius, (size.height / 2 - y) / radius];
      let place = onSphere(right, up);
      let reach = 1;
      for (let pass = 0; relief && pass < 6; pass++) {
        reach = relief(place.lon, place.lat);
        place = onSphere(right / reach, up / reach);
      }
      return Math.hypot(right, up) <= reach ? place : undefined;
    },
    light([lightEast, lightUp, lightOut], lon, lat): Vector {
      // First into the body's axes: to the centre meridian, east of it, and north.
      const lightMeridian = lightOut * cosTilt - lightUp * sinTilt;
      const lightPole = lightOut * sinTilt + lightUp * cosTilt;
      const turn = (lon - camera.lon) * RADIANS_PER_DEGREE;
      const pole = Math.sin(lat * RADIANS_PER_DEGREE);
      const parallel = Math.cos(lat * RADIANS_PER_DEGREE);
      const outward = lightMeridian * Math.cos(turn) + lightEast * Math.sin(turn);
      const east = lightEast * Math.cos(turn) - lightMeridian * Math.sin(turn);
      return [east, lightPole * parallel - outward * pole, lightPole * pole + outward * parallel];
    },
    dragged([dx, dy]): Place {
      const degrees = 1 / (radius * RADIANS_PER_DEGREE);
      // The floor keeps the globe from spinning wildly under a pointer near a pole.
      const parallel = Math.max(cosTilt, 0.6 / camera.zoom);
      return { lon: camera.lon - (dx * degrees) / parallel, lat: clamp(camera.lat + dy * degrees, -90, 90) };
    },
  };
}
