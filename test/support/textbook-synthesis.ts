// An independent oracle: the standard column recurrence on P/uᵐ, summed by Horner's rule (Holmes and Featherstone 2002).
const SCALE = 1e-280;

/** Σn weight(n) qⁿ Σm (C cos mλ + S sin mλ) P̄nm at a geocentric latitude, in radians. Good to degree 2700. */
export function textbookSum({ maxDegree, c, s }, latitude, longitude, q, weight) {
  const [t, u] = [Math.sin(latitude), Math.cos(latitude)];
  const weights = Float64Array.from({ length: maxDegree + 1 }, (_, n) => weight(n) * q ** n);
  const sectorals = [SCALE, SCALE * Math.sqrt(3)];
  for (let m = 2; m <= maxDegree; m++) sectorals[m] = sectorals[m - 1] * Math.sqrt((2 * m + 1) / (2 * m));
  let total = 0;
  for (let m = maxDegree; m >= 0; m--) {
    const [cos, sin] = [Math.cos(m * longitude), Math.sin(m * longitude)];
    let [before, p, aBefore, sum] = [0, sectorals[m], 1, 0];
    for (let n = m; n <= maxDegree; n++) {
      const i = (n * (n + 1)) / 2 + m;
      sum += p * weights[n] * (c[i] * cos + s[i] * sin);
      const a = Math.sqrt((4 * (n + 1) ** 2 - 1) / ((n + 1) ** 2 - m * m));
      const next = a * (t * p - before / aBefore);
      before = p;
      p = next;
      aBefore = a;
    }
    total = total * u + sum;
  }
  return total / SCALE;
}
