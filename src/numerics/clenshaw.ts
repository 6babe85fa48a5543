/** Σ coefficients[n]·Pn(t) over ordinary Legendre polynomials, without forming them (Tscherning and Poder 1982). */
export function legendreSeries(coefficients: ArrayLike<number>, t: number): number {
  let next = 0;
  let afterNext = 0;
  for (let n = coefficients.length - 1; n >= 0; n--) {
    const value = coefficients[n] + ((2 * n + 1) / (n + 1)) * t * next - ((n + 1) / (n + 2)) * afterNext;
    afterNext = next;
    next = value;
  }
  return next;
}
