/** Rules for the mean of a polynomial in sin φ over a sphere. They are symmetric, so only one hemisphere is given. */
import { legendreColumn } from "./legendre.ts";

/** From the equator to the pole. The weights of both hemispheres sum to 1; a ring on the equator has half of its own. */
export interface SphereRule {
  readonly sinLatitude: Float64Array;
  readonly cosLatitude: Float64Array;
  readonly weights: Float64Array;
}

/** Exact up to degree 2·count − 1. Newton's method runs in the angle, which keeps the polar nodes accurate. */
export function gaussRule(count: number): SphereRule {
  const half = Math.ceil(count / 2);
  const [sinLatitude, cosLatitude, weights] = [0, 1, 2].map(() => new Float64Array(half));
  const column = new Float64Array(count + 1);
  for (let ring = 0; ring < half; ring++) {
    const isEquator = ring === 0 && count % 2 === 1;
    const guess = (Math.PI * (half - ring - 0.25)) / (count + 0.5);
    let [t, u] = isEquator ? [0, 1] : [Math.cos(guess), Math.sin(guess)];
    let slope = 1;
    for (let step = 0; step < 5; step++) {
      legendreColumn(0, count, t, u, column);
      slope = (count * (t * column[count] - Math.sqrt((2 * count + 1) / (2 * count - 1)) * column[count - 1])) / u;
      const turn = isEquator ? 0 : -column[count] / slope;
      [t, u] = [t * Math.cos(turn) - u * Math.sin(turn), u * Math.cos(turn) + t * Math.sin(turn)];
      if (u < t) t = Math.sqrt(1 - u * u);
      else u = Math.sqrt(1 - t * t);
    }
    [sinLatitude[ring], cosLatitude[ring]] = [t, u];
    weights[ring] = (2 * count + 1) / (slope * slope) / (isEquator ? 2 : 1);
  }
  return { sinLatitude, cosLatitude, weights };
}

/** Fejér's first rule on 2·half rings, at the centres of equal bands of latitude. Exact up to degree 2·half − 1. */
export function fejerRule(half: number): SphereRule {
  const count = 2 * half;
  const cosines = Float64Array.from({ length: 2 * count }, (_, i) => Math.cos((Math.PI * i) / count));
  const forRings = (value: (fromPole: number) => number): Float64Array =>
    Float64Array.from({ length: half }, (_, ring) => value(half - 1 - ring));
  return {
    sinLatitude: forRings((j) => Math.sin((Math.PI * (half - j - 0.5)) / count)),
    cosLatitude: forRings((j) => Math.sin((Math.PI * (j + 0.5)) / count)),
    weights: forRings((j) => {
      let sum = 0;
      for (let k = half; k >= 1; k--) sum += cosines[(k * (2 * j + 1)) % (2 * count)] / (4 * k * k - 1);
      return (1 - 2 * sum) / count;
    }),
  };
}
