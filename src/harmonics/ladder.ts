/**
 * An Earth-fixed derivative of a harmonic series is such a series again, one degree higher and divided by the reference
 * radius (equivalent to Fantino and Casotto 2009, equations 83 to 100). Nothing in it is singular at the poles.
 */
import { type Coefficients, coefficientCount } from "../data/harmonic-model.ts";

export type Axis = "x" | "y" | "z";

/** @param zonalsFrom - the zonal terms below this degree are taken as zero */
export function differentiate({ maxDegree, c, s }: Coefficients, axis: Axis, zonalsFrom = 0): Coefficients {
  const [dc, ds] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree + 1)));
  const root = Float64Array.from({ length: 2 * maxDegree + 4 }, (_, i) => Math.sqrt(i));
  for (let n = 0, from = 0; n <= maxDegree; n++) {
    const g = root[2 * n + 1] / root[2 * n + 3];
    for (let m = 0; m <= n; m++, from++) {
      if (m === 0 && n < zonalsFrom) continue;
      const to = from + n + 1;
      const cos = c[from];
      const sin = m === 0 ? 0 : s[from];
      if (axis === "z") {
        const factor = g * root[n + m + 1] * root[n - m + 1];
        dc[to] = -factor * cos;
        ds[to] = -factor * sin;
        continue;
      }
      const up = (m === 0 ? Math.SQRT1_2 : 0.5) * g * root[n + m + 1] * root[n + m + 2];
      dc[to + 1] += up * (axis === "x" ? -cos : sin);
      ds[to + 1] -= up * (axis === "x" ? sin : cos);
      if (m === 0) continue;
      const down = (m === 1 ? Math.SQRT1_2 : 0.5) * g * root[n - m + 1] * root[n - m + 2];
      dc[to - 1] += down * (axis === "x" ? cos : sin);
      if (m > 1) ds[to - 1] += down * (axis === "x" ? sin : -cos);
    }
  }
  return { maxDegree: maxDegree + 1, c: dc, s: ds };
}
