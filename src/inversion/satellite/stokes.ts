/**
 * The extended Stokes function S = Σ (2n + 1)/(n − 1) tⁿ⁺¹ Pn(c), from degree 2, and its derivatives in closed form.
 * Here t = R/r and c = cos ψ. Radial derivatives follow from Poisson's kernel, since each only weights the degrees.
 */

/** From the source to the observer, over r. */
const distance = (t: number, c: number): number => Math.sqrt(1 - 2 * t * c + t * t);

export function stokes(t: number, c: number): number {
  const d = distance(t, c);
  return t * (2 / d + 1 - 3 * d - t * c * (5 + 3 * Math.log((1 - t * c + d) / 2)));
}

/** Σ (2n + 1) tⁿ⁺¹ Pn(c), from degree 2. */
function poisson(t: number, c: number): number {
  const d = distance(t, c);
  return t * ((1 - t * t) / (d * d * d) - 1 - 3 * t * c);
}

/** −r ∂S/∂r */
export function stokesR(t: number, c: number): number {
  return poisson(t, c) + 2 * stokes(t, c);
}

/** r² ∂²S/∂r² */
export function stokesRR(t: number, c: number): number {
  const d = distance(t, c);
  const poissonR = t * ((1 - 3 * t * t - (3 * t * (1 - t * t) * (t - c)) / (d * d)) / (d * d * d) - 1 - 6 * t * c);
  return poissonR + 3 * poisson(t, c) + 6 * stokes(t, c);
}

/** ∂S/∂c */
export function stokesC(t: number, c: number): number {
  const d = distance(t, c);
  const w = 1 - t * c + d;
  return t * t * (2 / (d * d * d) + 3 / d - 5 - 3 * Math.log(w / 2) + (3 * t * c * (d + 1)) / (d * w));
}

/** ∂²S/∂c² */
export function stokesCC(t: number, c: number): number {
  const d = distance(t, c);
  const w = 1 - t * c + d;
  const cube = d * d * d;
  const b = (d + 1) / (d * w);
  return 3 * t * t * t * ((2 / (d * d) + 1) / cube + 2 * b + t * c * (1 / (cube * w) + b * b));
}

/** −r² ∂/∂r of (∂S/∂c)/r */
export function stokesRC(t: number, c: number): number {
  const d = distance(t, c);
  return 3 * t * t * ((1 - t * t) / (d * d * d * d * d) - 1) + 3 * stokesC(t, c);
}
