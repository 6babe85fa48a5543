// Stockham's self-sorting FFT with the sign exp(+2πi·jk/n), on two independent transforms, one in each lane.
// A pass of radix r reads x[q + s(p + k·m)] and writes y[q + s(r·p + k)], for p < m and q < s.
// Here `run` is s in bytes, `gap` is s·m in bytes, and `root` is the byte offset of p's twiddle factor.
import { COMPLEX, madd, productIm, productRe } from "./simd";

function storeTwiddled(to: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load64_splat(twiddle);
  const sin = v128.load64_splat(twiddle, 8);
  v128.store(to, productRe(re, im, cos, sin));
  v128.store(to, productIm(re, im, cos, sin), 16);
}

function radix2(x: usize, y: usize, run: usize, gap: usize, roots: usize): void {
  for (let root: usize = 0, last = x + gap; x < last; root += run >> 1, y += run) {
    const end = x + run;
    for (; x < end; x += COMPLEX, y += COMPLEX) {
      const aRe = v128.load(x);
      const aIm = v128.load(x, 16);
      const bRe = v128.load(x + gap);
      const bIm = v128.load(x + gap, 16);
      v128.store(y, f64x2.add(aRe, bRe));
      v128.store(y, f64x2.add(aIm, bIm), 16);
      storeTwiddled(y + run, f64x2.sub(aRe, bRe), f64x2.sub(aIm, bIm), roots + root);
    }
  }
}

function radix3(x: usize, y: usize, run: usize, gap: usize, roots: usize): void {
  const cos = f64x2.splat(-0.5);
  const sin = f64x2.splat(0.8660254037844386);
  for (let root: usize = 0, last = x + gap; x < last; root += run >> 1, y += 2 * run) {
    const end = x + run;
    for (; x < end; x += COMPLEX, y += COMPLEX) {
      const aRe = v128.load(x);
      const aIm = v128.load(x, 16);
      const bRe = v128.load(x + gap);
      const bIm = v128.load(x + gap, 16);
      const cRe = v128.load(x + 2 * gap);
      const cIm = v128.load(x + 2 * gap, 16);
      const sumRe = f64x2.add(bRe, cRe);
      const sumIm = f64x2.add(bIm, cIm);
      const turnRe = f64x2.mul(sin, f64x2.sub(cIm, bIm));
      const turnIm = f64x2.mul(sin, f64x2.sub(bRe, cRe));
      v128.store(y, f64x2.add(aRe, sumRe));
      v128.store(y, f64x2.add(aIm, sumIm), 16);
      const midRe = madd(cos, sumRe, aRe);
      const midIm = madd(cos, sumIm, aIm);
      storeTwiddled(y + run, f64x2.add(midRe, turnRe), f64x2.add(midIm, turnIm), roots + root);
      storeTwiddled(y + 2 * run, f64x2.sub(midRe, turnRe), f64x2.sub(midIm, turnIm), roots + 2 * root);
    }
  }
}

function radix4(x: usize, y: usize, run: usize, gap: usize, roots: usize): void {
  for (let root: usize = 0, last = x + gap; x < last; root += run >> 1, y += 3 * run) {
    const end = x + run;
    for (; x < end; x += COMPLEX, y += COMPLEX) {
      const aRe = v128.load(x);
      const aIm = v128.load(x, 16);
      const cRe = v128.load(x + 2 * gap);
      const cIm = v128.load(x + 2 * gap, 16);
      const evenRe = f64x2.add(aRe, cRe);
      const evenIm = f64x2.add(aIm, cIm);
      const midRe = f64x2.sub(aRe, cRe);
      const midIm = f64x2.sub(aIm, cIm);
      const bRe = v128.load(x + gap);
      const bIm = v128.load(x + gap, 16);
      const dRe = v128.load(x + 3 * gap);
      const dIm = v128.load(x + 3 * gap, 16);
      const oddRe = f64x2.add(bRe, dRe);
      const oddIm = f64x2.add(bIm, dIm);
      const turnRe = f64x2.sub(dIm, bIm);
      const turnIm = f64x2.sub(bRe, dRe);
      v128.store(y, f64x2.add(evenRe, oddRe));
      v128.store(y, f64x2.add(evenIm, oddIm), 16);
      storeTwiddled(y + run, f64x2.add(midRe, turnRe), f64x2.add(midIm, turnIm), roots + root);
      storeTwiddled(y + 2 * run, f64x2.sub(evenRe, oddRe), f64x2.sub(evenIm, oddIm), roots + 2 * root);
      storeTwiddled(y + 3 * run, f64x2.sub(midRe, turnRe), f64x2.sub(midIm, turnIm), roots + 3 * root);
    }
  }
}

function radix5(x: usize, y: usize, run: usize, gap: usize, roots: usize): void {
  const cos1 = f64x2.splat(0.30901699437494745);
  const cos2 = f64x2.splat(-0.8090169943749475);
  const sin1 = f64x2.splat(0.9510565162951535);
  const sin2 = f64x2.splat(0.5877852522924731);
  for (let root: usize = 0, last = x + gap; x < last; root += run >> 1, y += 4 * run) {
    const end = x + run;
    for (; x < end; x += COMPLEX, y += COMPLEX) {
      const aRe = v128.load(x);
      const aIm = v128.load(x, 16);
      const sum1Re = f64x2.add(v128.load(x + gap), v128.load(x + 4 * gap));
      const sum1Im = f64x2.add(v128.load(x + gap, 16), v128.load(x + 4 * gap, 16));
      const sum2Re = f64x2.add(v128.load(x + 2 * gap), v128.load(x + 3 * gap));
      const sum2Im = f64x2.add(v128.load(x + 2 * gap, 16), v128.load(x + 3 * gap, 16));
      // i times the differences of the mirrored inputs.
      const odd1Re = f64x2.sub(v128.load(x + 4 * gap, 16), v128.load(x + gap, 16));
      const odd1Im = f64x2.sub(v128.load(x + gap), v128.load(x + 4 * gap));
      const odd2Re = f64x2.sub(v128.load(x + 3 * gap, 16), v128.load(x + 2 * gap, 16));
      const odd2Im = f64x2.sub(v128.load(x + 2 * gap), v128.load(x + 3 * gap));
      v128.store(y, f64x2.add(aRe, f64x2.add(sum1Re, sum2Re)));
      v128.store(y, f64x2.add(aIm, f64x2.add(sum1Im, sum2Im)), 16);

      let midRe = madd(cos1, sum1Re, madd(cos2, sum2Re, aRe));
      let midIm = madd(cos1, sum1Im, madd(cos2, sum2Im, aIm));
      let turnRe = madd(sin1, odd1Re, f64x2.mul(sin2, odd2Re));
      let turnIm = madd(sin1, odd1Im, f64x2.mul(sin2, odd2Im));
      storeTwiddled(y + run, f64x2.add(midRe, turnRe), f64x2.add(midIm, turnIm), roots + root);
      storeTwiddled(y + 4 * run, f64x2.sub(midRe, turnRe), f64x2.sub(midIm, turnIm), roots + 4 * root);

      midRe = madd(cos2, sum1Re, madd(cos1, sum2Re, aRe));
      midIm = madd(cos2, sum1Im, madd(cos1, sum2Im, aIm));
      turnRe = f64x2.sub(f64x2.mul(sin2, odd1Re), f64x2.mul(sin1, odd2Re));
      turnIm = f64x2.sub(f64x2.mul(sin2, odd1Im), f64x2.mul(sin1, odd2Im));
      storeTwiddled(y + 2 * run, f64x2.add(midRe, turnRe), f64x2.add(midIm, turnIm), roots + 2 * root);
      storeTwiddled(y + 3 * run, f64x2.sub(midRe, turnRe), f64x2.sub(midIm, turnIm), roots + 3 * root);
    }
  }
}

/**
 * Transforms `data`, whose length has no prime factor above 5. Both buffers are overwritten.
 *
 * @param roots - exp(2πik/length), as (re, im) pairs
 * @returns whichever of `data` and `spare` holds the result
 */
export function fft(data: usize, spare: usize, length: i32, roots: usize): usize {
  const bytes = COMPLEX * length;
  let run = COMPLEX;
  for (let rest = length; rest > 1; ) {
    const radix = rest % 4 === 0 ? 4 : rest % 2 === 0 ? 2 : rest % 3 === 0 ? 3 : 5;
    const gap = bytes / radix;
    if (radix === 4) radix4(data, spare, run, gap, roots);
    else if (radix === 2) radix2(data, spare, run, gap, roots);
    else if (radix === 3) radix3(data, spare, run, gap, roots);
    else radix5(data, spare, run, gap, roots);
    const result = spare;
    spare = data;
    data = result;
    run *= radix;
    rest /= radix;
  }
  return data;
}
