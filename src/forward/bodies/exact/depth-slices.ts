/** Cuts a formula of depth into level slices, on each of which a polynomial follows it. */
import { chebyshevTerm, SAMPLE_PLACES, toPowers } from "../chebyshev.ts";
import type { Property } from "../property.ts";

export interface DepthSlice {
  readonly bottom: number;
  readonly top: number;
  /** Of the depth below the slice's top, in metres. */
  readonly powers: readonly number[];
}

/** Evenly spaced heights at which every fit is checked. A bed thinner than their spacing can be missed. */
const CHECKS = 4096;
const MAX_SLICES = 200;
/** A slice this share of the body's thickness is taken as it is: it holds a jump or a kink. */
const THINNEST = 1e-10;

/**
 * @param accuracy - as a share of the property's mean size
 * @returns undefined if the formula is too rough
 */
export function fitDepthSlices(property: Property, bottom: number, accuracy: number): DepthSlice[] | undefined {
  const thickness = property.top - bottom;
  const sample = (z: number[]): Float64Array => property.inside({ x: z, y: z, z });
  const heights = Array.from({ length: CHECKS }, (_, i) => property.top - (thickness * (i + 0.5)) / CHECKS);
  const checks = sample(heights);
  const allowed = (accuracy * checks.reduce((sum, value) => sum + Math.abs(value), 0)) / CHECKS;

  const fit = (top: number, low: number): number[] | undefined => {
    const samples = sample(SAMPLE_PLACES.map((place) => top - place * (top - low)));
    const series = SAMPLE_PLACES.map((_, k) => chebyshevTerm(k, samples));
    // Rounding in the transform must not pass for detail.
    const limit = Math.max(allowed, 1e-14 * Math.abs(series[0]));
    for (let dropped = Math.abs(series[series.length - 1]); series.length > 1 && dropped <= limit; ) {
      series.pop();
      dropped += Math.abs(series[series.length - 1]);
    }
    if (series.length > samples.length - 2) return undefined;
    const powers = toPowers(series).map((factor, k) => factor / (top - low) ** k);
    for (let i = Math.ceil(((property.top - top) / thickness) * CHECKS - 0.5); heights[i] > low; i++) {
      const fitted = powers.reduceRight((sum, factor) => sum * (top - heights[i]) + factor, 0);
      if (heights[i] < top && Math.abs(fitted - checks[i]) > 4 * limit) return undefined;
    }
    return powers;
  };

  const slices: DepthSlice[] = [];
  for (let top = property.top; top > bottom; top = slices[slices.length - 1].bottom) {
    if (slices.length === MAX_SLICES) return undefined;
    // Bisection finds the thickest slice that fits, and with it the place of a jump.
    let [good, bad] = fit(top, bottom) ? [bottom, bottom] : [top, bottom];
    for (let step = 0; step < 50 && good > bad; step++) {
      const middle = (good + bad) / 2;
      if (middle < top && fit(top, middle)) good = middle;
      else bad = middle;
    }
    const low = Math.max(bottom, Math.min(good, top - THINNEST * thickness));
    const powers = fit(top, low) ?? [...sample([(top + low) / 2])];
    if (Math.abs(powers[0]) * accuracy > 1e6 * allowed) return undefined;
    slices.push({ bottom: low, top, powers });
  }
  return slices;
}
