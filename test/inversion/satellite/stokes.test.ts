import { describe, expect, it } from "vitest";
import { stokes, stokesC, stokesCC, stokesR, stokesRC, stokesRR } from "../../../src/inversion/satellite/stokes.ts";

/** Σ weight(n)·(2n + 1)/(n − 1)·tⁿ⁺¹ times Pn or one of its derivatives, by their recurrences. */
function series(t, c, weight, derivative) {
  let [before, last] = [
    [1, 0, 0],
    [c, 1, 0],
  ];
  let sum = 0;
  for (let n = 2; n < 6000; n++) {
    const value = ((2 * n - 1) * c * last[0] - (n - 1) * before[0]) / n;
    [before, last] = [last, [value, before[1] + (2 * n - 1) * last[0], before[2] + (2 * n - 1) * last[1]]];
    sum += ((weight(n) * (2 * n + 1)) / (n - 1)) * t ** (n + 1) * last[derivative];
  }
  return sum;
}

describe("the extended Stokes function", () => {
  it.each([
    ["stokes", stokes, () => 1, 0],
    ["stokesR", stokesR, (n) => n + 1, 0],
    ["stokesRR", stokesRR, (n) => (n + 1) * (n + 2), 0],
    ["stokesC", stokesC, () => 1, 1],
    ["stokesCC", stokesCC, () => 1, 2],
    ["stokesRC", stokesRC, (n) => n + 2, 1],
  ])("%s equals its Legendre series", (_, closed, weight, derivative) => {
    for (const t of [0.5, 0.94, 0.985]) {
      const peak = series(t, 1, weight, derivative);
      for (const degrees of [0, 0.3, 2, 10, 39, 90, 150, 180]) {
        const c = Math.cos((degrees * Math.PI) / 180);
        expect(Math.abs(closed(t, c) - series(t, c, weight, derivative)) / peak).toBeLessThan(1e-11);
      }
    }
  });
});
