import { RADIANS_PER_DEGREE } from "./units.ts";

/** A level ellipsoid: the reference for positions, and the source of the normal field. */
export interface Ellipsoid {
  readonly label: string;
  /** m */
  readonly semiMajorAxis: number;
  readonly flattening: number;
  /** m³/s² */
  readonly gm: number;
  /** rad/s */
  readonly angularVelocity: number;
}

export const WGS84: Ellipsoid = {
  label: "WGS84",
  semiMajorAxis: 6378137,
  flattening: 1 / 298.257223563,
  gm: 3.986004418e14,
  angularVelocity: 7.292115e-5,
};

/** Moritz (1980). The flattening follows from the defining J2 = 108263e-8. */
export const GRS80: Ellipsoid = {
  label: "GRS80",
  semiMajorAxis: 6378137,
  flattening: 1 / 298.2572221008827,
  gm: 3.986005e14,
  angularVelocity: 7.292115e-5,
};

interface Body {
  readonly radius: number;
  readonly gm: number;
}

export const ELLIPSOID_NAMES = ["wgs84", "grs80", "sphere"] as const;
export type EllipsoidName = (typeof ELLIPSOID_NAMES)[number];

export const ELLIPSOIDS: readonly { readonly name: EllipsoidName; readonly of: (body: Body) => Ellipsoid }[] = [
  { name: "wgs84", of: () => WGS84 },
  { name: "grs80", of: () => GRS80 },
  {
    name: "sphere",
    of: ({ radius, gm }) => ({ label: "sphere", semiMajorAxis: radius, flattening: 0, gm, angularVelocity: 0 }),
  },
];

/** Venus, the nearest rival, differs by 5% in radius and 18% in GM. */
export function isEarth({ radius, gm }: Body): boolean {
  return Math.abs(radius / WGS84.semiMajorAxis - 1) < 0.01 && Math.abs(gm / WGS84.gm - 1) < 0.01;
}

export function defaultEllipsoid(body: Body): EllipsoidName {
  return isEarth(body) ? "wgs84" : "sphere";
}

export function eccentricitySquared({ flattening }: Ellipsoid): number {
  return flattening * (2 - flattening);
}

/** A parallel in spherical coordinates. */
export interface Geocentric {
  /** m */
  readonly radius: number;
  readonly sinLatitude: number;
  readonly cosLatitude: number;
}

/**
 * @param latitude - geodetic, degrees
 * @param height - above the ellipsoid, m
 */
export function toGeocentric(ellipsoid: Ellipsoid, latitude: number, height: number): Geocentric {
  const sinLatitude = Math.sin(latitude * RADIANS_PER_DEGREE);
  // By the colatitude, so that it is exactly 0 at the poles.
  const cosLatitude = Math.sin((90 - Math.abs(latitude)) * RADIANS_PER_DEGREE);
  const e2 = eccentricitySquared(ellipsoid);
  if (e2 === 0) return { radius: ellipsoid.semiMajorAxis + height, sinLatitude, cosLatitude };
  const primeVertical = ellipsoid.semiMajorAxis / Math.sqrt(1 - e2 * sinLatitude * sinLatitude);
  const fromAxis = (primeVertical + height) * cosLatitude;
  const fromEquator = (primeVertical * (1 - e2) + height) * sinLatitude;
  const radius = Math.sqrt(fromAxis * fromAxis + fromEquator * fromEquator);
  return { radius, sinLatitude: fromEquator / radius, cosLatitude: fromAxis / radius };
}
