import { InputError } from "../numerics/errors.ts";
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

/** What a model tells of its body. Magnetic models have no GM, and surface series no radius either. */
export interface Body {
  readonly radius?: number;
  readonly gm?: number;
}

/** An ellipsoid of the user's. */
export interface CustomEllipsoid {
  /** m */
  readonly semiMajorAxis: number;
  readonly flattening: number;
  /** m³/s²; by default the model's. */
  readonly gm?: number;
  /** rad/s; by default that of the named body of the model's radius, and otherwise 0. */
  readonly angularVelocity?: number;
}

/** Radii and rotation after Archinal et al. (2018). They take the model's GM. */
function planet(label: string, equatorial: number, polar: number, degreesPerDay: number): NamedShape {
  const angularVelocity = (degreesPerDay * RADIANS_PER_DEGREE) / 86400;
  return { label, semiMajorAxis: equatorial, flattening: 1 - polar / equatorial, angularVelocity };
}

type NamedShape = CustomEllipsoid & { readonly label: string };

const SHAPES = {
  wgs84: WGS84,
  grs80: GRS80,
  mercury: planet("Mercury (IAU)", 2440530, 2438260, 6.1385108),
  venus: planet("Venus (IAU)", 6051800, 6051800, -1.4813688),
  moon: planet("Moon (IAU)", 1737400, 1737400, 13.17635815),
  mars: planet("Mars (IAU)", 3396190, 3376200, 350.891982443297),
} satisfies Record<string, NamedShape>;

export const ELLIPSOID_NAMES = ["wgs84", "grs80", "sphere", "mercury", "venus", "moon", "mars"] as const;
export type EllipsoidName = (typeof ELLIPSOID_NAMES)[number];

/** Beyond it the normal field would need more zonal terms than are summed. */
const LARGEST_FLATTENING = 0.1;

/** The Earth and Venus, the closest pair, differ by 5% in radius and 18% in GM. */
function fits(shape: CustomEllipsoid, { radius, gm }: Body): boolean {
  const isNear = (a?: number, b?: number): boolean => a === undefined || b === undefined || Math.abs(a / b - 1) < 0.01;
  return isNear(radius, shape.semiMajorAxis) && isNear(gm, shape.gm);
}

export function isEarth(body: Body): boolean {
  return body.radius !== undefined && fits(WGS84, body);
}

export function defaultEllipsoid(body: Body): EllipsoidName {
  return isEarth(body) ? "wgs84" : "sphere";
}

/** The named ellipsoids that suit a model. */
export function ellipsoidsFor(body: Body): { name: EllipsoidName; label: string }[] {
  return ELLIPSOID_NAMES.filter((name) => name === "sphere" || fits(SHAPES[name], body)).map((name) => ({
    name,
    label: name === "sphere" ? "Sphere" : SHAPES[name].label,
  }));
}

function namedShape(name: EllipsoidName, body: Body): NamedShape {
  if (name === "sphere") return { label: "sphere", semiMajorAxis: body.radius ?? WGS84.semiMajorAxis, flattening: 0 };
  if (!ELLIPSOID_NAMES.includes(name)) {
    throw new InputError(`Unknown ellipsoid "${name}". Choose from: ${ELLIPSOID_NAMES.join(", ")}.`);
  }
  if (fits(SHAPES[name], body)) return SHAPES[name];
  const owner = "gm" in SHAPES[name] && SHAPES[name].gm ? "the Earth" : "another body";
  const gm = body.gm ? ` and a GM of ${body.gm.toExponential()} m³/s²` : "";
  throw new InputError(
    `${SHAPES[name].label} is an ellipsoid of ${owner}, but the model has a radius of ${body.radius} m${gm}. ` +
      `Choose from: ${ellipsoidsFor(body)
        .map((entry) => entry.name)
        .join(", ")}; or correct those values.`,
  );
}

function customShape(shape: CustomEllipsoid, { radius = shape.semiMajorAxis }: Body): NamedShape {
  const { semiMajorAxis, flattening, gm = 1, angularVelocity = 0 } = shape;
  if (!(semiMajorAxis > radius / 2 && semiMajorAxis < 2 * radius)) {
    throw new InputError(
      `The ellipsoid's semi-major axis, ${semiMajorAxis} m, is far from the model's radius of ${radius} m.`,
    );
  }
  if (!(flattening >= 0 && flattening <= LARGEST_FLATTENING)) {
    throw new InputError(
      `The ellipsoid's flattening, ${flattening}, is not from 0 to ${LARGEST_FLATTENING}. Give f, not 1/f.`,
    );
  }
  if (!(gm > 0 && Number.isFinite(gm + angularVelocity))) {
    throw new InputError(`The ellipsoid needs a positive GM and a finite rotation, not ${gm} and ${angularVelocity}.`);
  }
  const known = Object.values<NamedShape>(SHAPES).find((named) => fits(named, { radius }));
  return { ...shape, label: "custom", angularVelocity: shape.angularVelocity ?? known?.angularVelocity };
}

/** @throws InputError where the choice does not suit the body */
export function resolveEllipsoid(choice: EllipsoidName | CustomEllipsoid, body: Body): Ellipsoid {
  const shape = typeof choice === "string" ? namedShape(choice, body) : customShape(choice, body);
  return { ...shape, gm: shape.gm ?? body.gm ?? WGS84.gm, angularVelocity: shape.angularVelocity ?? 0 };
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
