/** On a sphere, x and y are longitude and latitude as lengths of arc on the equator, and z is the height. */
import type { Points } from "../../data/stations.ts";
import { COMPONENT, COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { Space } from "../zones/space.ts";

const { gx, txx, tyy, tzz, txy, txz, tyz } = COMPONENT;
const TENSOR = [txx, txy, txz, txy, tyy, tyz, txz, tyz, tzz];

/** East, north and up, as rows. */
function localAxes(lon: number, lat: number): number[] {
  const [sinLon, cosLon, sinLat, cosLat] = [Math.sin(lon), Math.cos(lon), Math.sin(lat), Math.cos(lat)];
  return [-sinLon, cosLon, 0, -sinLat * cosLon, -sinLat * sinLon, cosLat, cosLat * cosLon, cosLat * sinLon, sinLat];
}

function turn(components: Float64Array, at: number, axes: readonly number[]): void {
  const before = components.slice(at, at + COMPONENT_COUNT);
  components.fill(0, at + gx, at + COMPONENT_COUNT);
  for (let i = 0; i < 3; i++) {
    for (let k = 0; k < 3; k++) {
      components[at + gx + i] += axes[3 * i + k] * before[gx + k];
      for (let j = i; j < 3; j++) {
        for (let l = 0; l < 3; l++) {
          components[at + TENSOR[3 * i + j]] += axes[3 * i + k] * axes[3 * j + l] * before[TENSOR[3 * k + l]];
        }
      }
    }
  }
}

export function sphereSpace(radius: number): Space {
  const turnLength = 2 * Math.PI * radius;
  const haversine = (arc: number): number => (arc > 0 ? Math.sin(arc / (2 * radius)) ** 2 : 0);
  const leastCosine = (box: Float64Array): number => Math.max(0, Math.cos(Math.max(-box[2], box[3]) / radius));
  const cartesian = (x: number, y: number, z: number): number[] => {
    const across = (radius + z) * Math.cos(y / radius);
    return [across * Math.cos(x / radius), across * Math.sin(x / radius), (radius + z) * Math.sin(y / radius)];
  };
  return {
    sphereRadius: radius,
    squaredGap(one, other): number {
      const between = (one[0] + one[1] - other[0] - other[1]) / 2;
      const widths = (one[1] - one[0] + other[1] - other[0]) / 2;
      const east = haversine(Math.abs(between - turnLength * Math.round(between / turnLength)) - widths);
      const north = haversine(Math.max(one[2] - other[3], other[2] - one[3]));
      const up = Math.max(0, one[4] - other[5], other[4] - one[5]);
      const angular = east > 0 ? north + east * leastCosine(one) * leastCosine(other) : north;
      return up * up + 4 * (radius + one[4]) * (radius + other[4]) * angular;
    },
    placeMasses(masses): void {
      for (let at = 0; at < masses.length; at += 4) {
        masses[at + 3] *= (1 + masses[at + 2] / radius) ** 2 * Math.cos(masses[at + 1] / radius);
        masses.set(cartesian(masses[at], masses[at + 1], masses[at + 2]), at);
      }
    },
    placeStations({ x, y, z }): Points {
      const axes = [0, 1, 2].map(() => new Float64Array(x.length));
      for (let i = 0; i < x.length; i++) [axes[0][i], axes[1][i], axes[2][i]] = cartesian(x[i], y[i], z[i]);
      return { x: axes[0], y: axes[1], z: axes[2] };
    },
    turnComponents(components, { x, y }): void {
      for (let i = 0; i < x.length; i++) turn(components, COMPONENT_COUNT * i, localAxes(x[i] / radius, y[i] / radius));
    },
  };
}
