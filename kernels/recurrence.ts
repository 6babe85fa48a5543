// Tables for one order of Ishioka's (2018) recurrence, equations 22 to 37. Step l covers degrees m + 2l and m + 2l + 1:
//   p[l+1] = (g[l] t² + h[l]) p[l] + p[l−1],  P[m+2l+1] = t α[l] p[l],  P[m+2l] = ε[2l+1] α[l] p[l] + ε[2l] α[l−1] p[l−1]

/** Fills ε (2·steps + 2 values), α (steps) and the pairs (g, h). */
export function prepareRecurrence(order: i32, steps: i32, epsilon: usize, alpha: usize, factors: usize): void {
  const m = <f64>order;
  const mm = f64x2.splat(m * m);
  let n = f64x2(m, m + 1);
  for (let l = 0; l <= steps; l++) {
    const nn = f64x2.mul(n, n);
    const squared = f64x2.div(f64x2.sub(nn, mm), f64x2.sub(f64x2.mul(f64x2.splat(4), nn), f64x2.splat(1)));
    v128.store(epsilon + 16 * l, f64x2.sqrt(squared));
    n = f64x2.add(n, f64x2.splat(2));
  }
  let a = 1 / load<f64>(epsilon, 8);
  let sign: f64 = 1;
  for (let l = 0; l < steps; l++) {
    const e1 = load<f64>(epsilon + 16 * l, 8);
    const e2 = load<f64>(epsilon + 16 * l, 16);
    const g = sign * a * a;
    store<f64>(alpha + 8 * l, a);
    store<f64>(factors + 16 * l, g);
    store<f64>(factors + 16 * l, -g * (e1 * e1 + e2 * e2), 8);
    a = sign / (e2 * load<f64>(epsilon + 16 * l, 24) * a);
    sign = -sign;
  }
}

/**
 * Mixes one order's (C, S) pairs into streams of `steps` pairs that multiply p[l]: odd degrees, then even degrees.
 * An even degree has parts in two steps. Where q varies between rings those parts need different powers of it, and so
 * the second has a third stream. `weights` starts at this order's degree, and ends in zeros.
 */
export function prepareStreams(
  column: usize,
  weights: usize,
  steps: i32,
  epsilon: usize,
  alpha: usize,
  streams: usize,
  streamCount: i32,
): void {
  const length = <usize>steps * 16;
  let even = f64x2.mul(v128.load(column), v128.load64_splat(weights));
  for (let at: usize = 0; at < length; at += 16) {
    const a = v128.load64_splat(alpha + (at >> 1));
    const odd = f64x2.mul(v128.load(column + 2 * at, 16), v128.load64_splat(weights + at, 8));
    const nextEven = f64x2.mul(v128.load(column + 2 * at, 32), v128.load64_splat(weights + at, 16));
    const own = f64x2.mul(f64x2.mul(a, even), v128.load64_splat(epsilon + at, 8));
    const ahead = f64x2.mul(f64x2.mul(a, nextEven), v128.load64_splat(epsilon + at, 16));
    v128.store(streams + at, f64x2.mul(a, odd));
    if (streamCount === 2) {
      v128.store(streams + length + at, f64x2.add(own, ahead));
    } else {
      v128.store(streams + length + at, own);
      v128.store(streams + 2 * length + at, ahead);
    }
    even = nextEven;
  }
}

/** The transpose of `prepareStreams`: from the odd and the even stream to 2·`steps` (C, S) pairs, by degree. */
export function unmixStreams(streams: usize, steps: i32, epsilon: usize, alpha: usize, column: usize): void {
  const length = <usize>steps * 16;
  let before = f64x2.splat(0);
  for (let at: usize = 0; at < length; at += 16) {
    const a = v128.load64_splat(alpha + (at >> 1));
    const even = f64x2.mul(a, v128.load(streams + length + at));
    const own = f64x2.mul(even, v128.load64_splat(epsilon + at, 8));
    v128.store(column + 2 * at, f64x2.add(own, f64x2.mul(before, v128.load64_splat(epsilon + at))));
    v128.store(column + 2 * at, f64x2.mul(a, v128.load(streams + at)), 16);
    before = even;
  }
}
