/** The field of a level ellipsoid, after Hofmann-Wellenhof and Moritz (2006), sections 2.7 to 2.9. */
import { type Ellipsoid, eccentricitySquared, type Geocentric } from "./ellipsoid.ts";

/** q and q′ at x = E/u. The closed forms lose five digits to cancellation, so their series are summed. */
function ellipsoidalHarmonics(x: number): { q: number; qPrime: number } {
  let q = 0;
  let qPrime = 0;
  let power = x * x;
  for (let k = 1; Math.abs(power) > 1e-18 * x * x && k < 1000; k++, power *= -x * x) {
    const term = power / ((2 * k + 1) * (2 * k + 3));
    q += 2 * k * x * term;
    qPrime += 6 * term;
  }
  return { q, qPrime };
}

/** The 4π-normalised C̄n0 of the normal gravitational potential, for the ellipsoid's own GM and semi-major axis. */
export function normalZonals(ellipsoid: Ellipsoid, maxDegree: number): Float64Array {
  const zonals = new Float64Array(maxDegree + 1);
  zonals[0] = 1;
  const e2 = eccentricitySquared(ellipsoid);
  if (e2 === 0) return zonals;
  const { semiMajorAxis: a, flattening, gm, angularVelocity } = ellipsoid;
  const secondEccentricity = Math.sqrt(e2) / (1 - flattening);
  const m = (angularVelocity ** 2 * a ** 3 * (1 - flattening)) / gm;
  const j2 = (e2 / 3) * (1 - (2 * m * secondEccentricity) / (15 * ellipsoidalHarmonics(secondEccentricity).q));
  for (let k = 1; 2 * k <= maxDegree; k++) {
    const j2k = (-3 * (-e2) ** k * (1 - k + (5 * k * j2) / e2)) / ((2 * k + 1) * (2 * k + 3));
    zonals[2 * k] = -j2k / Math.sqrt(4 * k + 1);
  }
  return zonals;
}

/**
 * The size of normal gravity, in closed form at any height. Below the ellipsoid it is the outer field continued down.
 *
 * @returns m/s²
 */
export function normalGravity(ellipsoid: Ellipsoid, { radius, sinLatitude, cosLatitude }: Geocentric): number {
  const { semiMajorAxis: a, flattening, gm, angularVelocity } = ellipsoid;
  if (flattening === 0) return gm / (radius * radius);
  const focal2 = a * a * eccentricitySquared(ellipsoid);
  const focal = Math.sqrt(focal2);
  const z = radius * sinLatitude;
  const half = (radius * radius - focal2) / 2;
  const u2 = half + Math.sqrt(half * half + focal2 * z * z);
  const u = Math.sqrt(u2);
  const v2 = u2 + focal2;
  const v = Math.sqrt(v2);
  const sinBeta = z / u;
  const cosBeta = (radius * cosLatitude) / v;

  const q0 = ellipsoidalHarmonics(focal / (a * (1 - flattening))).q;
  const { q, qPrime } = ellipsoidalHarmonics(focal / u);
  const omega2 = angularVelocity ** 2;
  const alongU =
    gm / v2 + ((omega2 * a * a * focal * qPrime) / (v2 * q0)) * (sinBeta ** 2 / 2 - 1 / 6) - omega2 * u * cosBeta ** 2;
  const alongBeta = omega2 * (v - (a * a * q) / (v * q0)) * sinBeta * cosBeta;
  return Math.sqrt(((alongU ** 2 + alongBeta ** 2) * v2) / (u2 + focal2 * sinBeta ** 2));
}
