// An independent oracle for means over blocks on a sphere.
import { coefficientIndex } from "../../src/data/harmonic-model.ts";
import { legendreColumn } from "../../src/numerics/legendre.ts";

const RADIANS = Math.PI / 180;

/** ∫P̄nm dt between two latitudes, by the recurrences of Tscherning and Poder (1982); indexed [m][n]. */
function legendreIntegrals(maxDegree, south, north) {
  const ends = [south, north].map((latitude) => {
    const [t, u] = [Math.sin(latitude * RADIANS), Math.cos(latitude * RADIANS)];
    const p = Array.from({ length: maxDegree + 1 }, () => new Float64Array(maxDegree + 1));
    for (const [m, column] of p.entries()) legendreColumn(m, maxDegree, t, u, column);
    return { t, u, p };
  });
  const between = (term) => term(ends[1]) - term(ends[0]);
  const s = (m) => Math.sqrt(m === 1 ? 3 : (2 * m + 1) / (2 * m));
  const a = (n, m) => Math.sqrt((4 * n * n - 1) / (n * n - m * m));
  const integrals = [];
  for (let m = 0; m <= maxDegree; m++) {
    const own = new Float64Array(maxDegree + 1);
    if (m === 0) own[0] = between(({ t }) => t);
    else if (m === 1) own[1] = (Math.sqrt(3) / 2) * between(({ t, u }) => t * u + Math.asin(t));
    else own[m] = (m * s(m) * s(m - 1) * integrals[m - 2][m - 2] + between(({ t, p }) => t * p[m][m])) / (m + 1);
    for (let n = m + 1; n <= maxDegree; n++) {
      const earlier = n > m + 1 ? ((n - 2) * a(n, m) * own[n - 2]) / a(n - 1, m) : 0;
      own[n] = (earlier - a(n, m) * between(({ u, p }) => u * u * p[m][n - 1])) / (n + 1);
    }
    integrals.push(own);
  }
  return integrals;
}

export function blockMean(of, [west, east], [south, north]) {
  const integrals = legendreIntegrals(of.maxDegree, south, north);
  let sum = 0;
  for (let m = 0; m <= of.maxDegree; m++) {
    const mean = (primitive) =>
      (primitive(m * east * RADIANS) - primitive(m * west * RADIANS)) / (m * (east - west) * RADIANS);
    const [cos, sin] = m === 0 ? [1, 0] : [mean(Math.sin), -mean(Math.cos)];
    for (let n = m; n <= of.maxDegree; n++)
      sum += integrals[m][n] * (of.c[coefficientIndex(n, m)] * cos + of.s[coefficientIndex(n, m)] * sin);
  }
  return sum / integrals[0][0];
}
