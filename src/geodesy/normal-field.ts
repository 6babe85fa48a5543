/** The field of a level ellipsoid, after Hofmann-Wellenhof and Moritz (2006), sections 2.7 to 2.9. */
import { type Ellipsoid, eccentricitySquared, type Geocentric } from "./ellipsoid.ts";

/** q/x³ and q′/x² at x = E/u, which stay finite on a sphere. */
function ellipsoidalHarmonics(x: number): { q: number; qPrime: number } {
  const xx = x * x;
  if (x > 0.5) {
    const angle = Math.atan(x);
    return { q: ((1 + 3 / xx) * angle - 3 / x) / (2 * x * xx), qPrime: (3 * (1 + 1 / xx) * (1 - angle / x) - 1) / xx };
  }
  // At the Earth's flattening the closed forms lose five digits to cancellation.
  let q = 0;
  let qPrime = 0;
  for (let k = 1, power = 1; Math.abs(power) > 1e-17; k++, power *= -xx) {
    const term = power / ((2 * k + 1) * (2 * k + 3));
    q += 2 * k * term;
    qPrime += 6 * term;
  }
  return { q, qPrime };
}

function surfaceQ(ellipsoid: Ellipsoid): number {
  return ellipsoidalHarmonics(Math.sqrt(eccentricitySquared(ellipsoid)) / (1 - ellipsoid.flattening)).q;
}

/** The 4π-normalised C̄n0 of the normal gravitational potential, for the ellipsoid's own GM and semi-major axis. */
export function normalZonals(ellipsoid: Ellipsoid, maxDegree: number): Float64Array {
  const zonals = new Float64Array(maxDegree + 1);
  zonals[0] = 1;
  const e2 = eccentricitySquared(ellipsoid);
  const { semiMajorAxis: a, flattening, gm, angularVelocity } = ellipsoid;
  const m = (angularVelocity ** 2 * a ** 3 * (1 - flattening)) / gm;
  const j2 = e2 / 3 - (2 * m * (1 - e2)) / (45 * surfaceQ(ellipsoid));
  for (let k = 1; 2 * k <= maxDegree; k++) {
    const j2k = (3 * (-e2) ** (k - 1) * (e2 * (1 - k) + 5 * k * j2)) / ((2 * k + 1) * (2 * k + 3));
    zonals[2 * k] = -j2k / Math.sqrt(4 * k + 1);
  }
  return zonals;
}

/**
 * Normal gravity, in closed form at any height. Below the ellipsoid it is the outer field continued down.
 *
 * @returns m/s², away from the axis and along it to the north
 */
export function normalGravityVector(ellipsoid: Ellipsoid, place: Geocentric): [outward: number, northward: number] {
  const { semiMajorAxis: a, flattening, gm, angularVelocity } = ellipsoid;
  const { radius, sinLatitude, cosLatitude } = place;
  const focal2 = a * a * eccentricitySquared(ellipsoid);
  const z = radius * sinLatitude;
  const half = (radius * radius - focal2) / 2;
  const u2 = half + Math.sqrt(half * half + focal2 * z * z);
  const u = Math.sqrt(u2);
  const v2 = u2 + focal2;
  const v = Math.sqrt(v2);
  const sinBeta = z / u;
  const cosBeta = (radius * cosLatitude) / v;

  const { q, qPrime } = ellipsoidalHarmonics(Math.sqrt(focal2) / u);
  const omega2 = angularVelocity ** 2;
  const quadrupole = (omega2 * a * a * ((a * (1 - flattening)) / u) ** 3) / surfaceQ(ellipsoid);
  const byU = omega2 * u * cosBeta ** 2 - (gm + quadrupole * u * qPrime * (sinBeta ** 2 / 2 - 1 / 6)) / v2;
  const byBeta = (quadrupole * q - omega2 * v2) * sinBeta * cosBeta;
  const metric = u2 + focal2 * sinBeta ** 2;
  return [(v * (byU * u * cosBeta - byBeta * sinBeta)) / metric, (byU * v2 * sinBeta + byBeta * u * cosBeta) / metric];
}

/** Its size, m/s². */
export function normalGravity(ellipsoid: Ellipsoid, place: Geocentric): number {
  const [outward, northward] = normalGravityVector(ellipsoid, place);
  return Math.sqrt(outward * outward + northward * northward);
}
