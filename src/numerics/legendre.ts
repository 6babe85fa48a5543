// Values below the range of f64 are held as x·2^(−400k) until the recurrence has raised them.
const SCALE = 2 ** 400;

/**
 * The 4π-normalised P̄nm of one order, for n = order…maxDegree, by the difference recurrence.
 * It stays accurate at the poles. The engines have their own, faster sums; this is for single columns.
 *
 * @param values - receives P̄nm at index n
 */
export function legendreColumn(
  order: number,
  maxDegree: number,
  sinLatitude: number,
  cosLatitude: number,
  values: Float64Array,
): void {
  let p = 1;
  let scalings = 0;
  for (let m = 1; m <= order; m++) {
    p *= sectoralFactor(m) * cosLatitude;
    if (p > 0 && p < 1 / SCALE) {
      p *= SCALE;
      scalings++;
    }
  }
  const w = versine(sinLatitude, cosLatitude);
  const hemisphere = sinLatitude < 0 ? -1 : 1;
  let sign = 1;
  let difference = 0;
  values[order] = scalings === 0 ? p : 0;
  for (let n = order + 1; n <= maxDegree; n++) {
    const rho = growthAtPole(n, order);
    difference = (rho * ((n - order - 1) * difference - (2 * n - 1) * w * p)) / (n + order);
    p = rho * p + difference;
    if (scalings > 0 && Math.abs(p) > 1) {
      p /= SCALE;
      difference /= SCALE;
      scalings--;
    }
    sign *= hemisphere;
    values[n] = scalings === 0 ? sign * p : 0;
  }
}

/** P̄mm / (cos φ · P̄m−1,m−1). */
export function sectoralFactor(order: number): number {
  return Math.sqrt(order === 1 ? 3 : (2 * order + 1) / (2 * order));
}

/** The limit of P̄nm / P̄n−1,m at the north pole. */
export function growthAtPole(degree: number, order: number): number {
  return Math.sqrt(((2 * degree + 1) * (degree + order)) / ((2 * degree - 1) * (degree - order)));
}

/** 1 − |sin φ|, without cancellation near the poles. */
export function versine(sinLatitude: number, cosLatitude: number): number {
  return (cosLatitude * cosLatitude) / (1 + Math.abs(sinLatitude));
}

/**
 * The order above which every P̄nm up to `maxDegree` is below about 1e-16 on a parallel.
 * Past the turning point m = N cos φ they decay like Airy's function, on the scale of the cube root.
 */
export function highestSignificantOrder(maxDegree: number, cosLatitude: number): number {
  const turningPoint = (maxDegree + 0.5) * cosLatitude;
  const margin = 12 * Math.cbrt(turningPoint * (1 - cosLatitude * cosLatitude)) + 16;
  return Math.min(maxDegree, Math.ceil(turningPoint + margin));
}
