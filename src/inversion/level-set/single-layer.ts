/** The attraction of a layer of mass on a sphere, by spherical harmonics (Lu, Leung and Qian 2015, equation 44). */
import type { Vector } from "../../data/magnetism.ts";
import type { Sphere } from "./problem.ts";

/** Degrees 0 to 25, as published. */
const DEGREES = 26;
export const LAYER_TERMS = DEGREES ** 2;

/** 4π-normalises the harmonic of degree l and order m, and divides it by 2l + 1. */
const FACTORS = Array.from({ length: DEGREES }, (_, l) =>
  Array.from({ length: l + 1 }, (_, m) => {
    let squared = (m === 0 ? 1 : 2) / (2 * l + 1);
    for (let k = l - m + 1; k <= l + m; k++) squared /= k;
    return Math.sqrt(squared);
  }),
);

/** P_lm e^(imλ)/r^(l+1), unnormalised and indexed [m][l], by Cunningham's (1970) recurrences, which have no poles. */
function solidHarmonics(x: number, y: number, z: number): { re: number[][]; im: number[][] } {
  const inverse = 1 / (x * x + y * y + z * z);
  const [re, im] = [0, 1].map(() => Array.from({ length: DEGREES + 1 }, () => new Array<number>(DEGREES + 1).fill(0)));
  re[0][0] = Math.sqrt(inverse);
  for (let m = 0; m <= DEGREES; m++) {
    if (m > 0) {
      re[m][m] = (2 * m - 1) * inverse * (x * re[m - 1][m - 1] - y * im[m - 1][m - 1]);
      im[m][m] = (2 * m - 1) * inverse * (x * im[m - 1][m - 1] + y * re[m - 1][m - 1]);
    }
    for (const part of [re[m], im[m]]) {
      for (let l = m + 1; l <= DEGREES; l++) {
        part[l] = (inverse * ((2 * l - 1) * z * part[l - 1] - (l > m + 1 ? (l + m - 1) * part[l - 2] : 0))) / (l - m);
      }
    }
  }
  return { re, im };
}

/** The gradient of each term's potential at a place outside the sphere, in its radii: indexed [axis][term]. */
export function layerGradients({ centre, radius }: Sphere, place: Vector): Float64Array[] {
  const [x, y, z] = place.map((at, axis) => (at - centre[axis]) / radius);
  const { re, im } = solidHarmonics(x, y, z);
  const [east, north, up] = [0, 1, 2].map(() => new Float64Array(LAYER_TERMS));
  let term = 0;
  const add = (factor: number, alongX: number, alongY: number, alongZ: number): void => {
    east[term] = factor * alongX;
    north[term] = factor * alongY;
    up[term++] = factor * alongZ;
  };
  for (let l = 0, n = 1; l < DEGREES; l++, n++) {
    add(-FACTORS[l][0], re[1][n], im[1][n], n * re[0][n]);
    for (let m = 1; m <= l; m++) {
      const [half, lower, own] = [FACTORS[l][m] / 2, (n - m + 1) * (n - m), -2 * (n - m)];
      add(half, lower * re[m - 1][n] - re[m + 1][n], -lower * im[m - 1][n] - im[m + 1][n], own * re[m][n]);
      add(half, lower * im[m - 1][n] - im[m + 1][n], lower * re[m - 1][n] + re[m + 1][n], own * im[m][n]);
    }
  }
  return [east, north, up];
}
