// Sums of convolutions along rows. Terms are packed in fours as in convolution.ts, and spectra are [group][frequency].
import { fft } from "./fft";
import { COMPLEX, productIm, productRe } from "./simd";

/**
 * @param table - [entry][term]
 * @param lags - as in ConvolutionAxis, but 0 for a zero
 * @param imaginary - the sign that terms 2 and 3 of a group take
 * @param kept - how many frequencies are stored
 */
export function transformTerms(
  table: usize,
  terms: i32,
  lags: usize,
  length: i32,
  scale: f64,
  imaginary: f64,
  roots: usize,
  work: usize,
  kept: i32,
  spectra: usize,
): void {
  for (let term = 0; term < terms; term += 4, spectra += COMPLEX * kept) {
    for (let slot = 0; slot < length; slot++) {
      const lag = load<i32>(lags + 4 * slot);
      const from = table + 8 * (<usize>max(0, abs(lag) - 1) * terms + term);
      const factor = lag < 0 ? -scale : lag > 0 ? scale : 0;
      v128.store(work + COMPLEX * slot, f64x2.mul(v128.load(from), f64x2.splat(factor)));
      v128.store(work + COMPLEX * slot, f64x2.mul(v128.load(from, 16), f64x2.splat(factor * imaginary)), 16);
    }
    memory.copy(spectra, fft(work, work + COMPLEX * length, length, roots), COMPLEX * kept);
  }
}

/** Frequencies past `kept` take the kernel's value at their negative. */
export function sumSpectra(sources: usize, kernels: usize, groups: i32, length: i32, kept: i32, sum: usize): void {
  memory.fill(sum, 0, COMPLEX * length);
  for (let group = 0; group < groups; group++, sources += COMPLEX * length, kernels += COMPLEX * kept) {
    for (let frequency = 0; frequency < length; frequency++) {
      const at = COMPLEX * frequency;
      const kernel = kernels + COMPLEX * (frequency < kept ? frequency : length - frequency);
      const re = v128.load(sources + at);
      const im = v128.load(sources + at, 16);
      const kernelRe = v128.load(kernel);
      const kernelIm = v128.load(kernel, 16);
      v128.store(sum + at, f64x2.add(v128.load(sum + at), productRe(re, im, kernelRe, kernelIm)));
      v128.store(sum + at, f64x2.add(v128.load(sum + at, 16), productIm(re, im, kernelRe, kernelIm)), 16);
    }
  }
}
