// The inner loops of the Legendre sums, on a block of eight rings held in four vectors. They are shaped so that all
// state stays in the 15 vector registers that V8 allots on x86-64. V8 hoists every load to the top of its basic block,
// so a block holds one step only: two steps would spill, and run 40% slower.
import { madd } from "./simd";

/** Bytes of one value for each ring of a block. */
export const BLOCK: usize = 64;

/**
 * Writes p[l] for an even number of steps to `values`.
 *
 * @param state - p[l] and p[l−1] of the block; updated
 */
export function recur(state: usize, sinSquared: usize, factors: usize, steps: i32, values: usize): void {
  const t0 = v128.load(sinSquared);
  const t1 = v128.load(sinSquared, 16);
  const t2 = v128.load(sinSquared, 32);
  const t3 = v128.load(sinSquared, 48);
  let p0 = v128.load(state);
  let p1 = v128.load(state, 16);
  let p2 = v128.load(state, 32);
  let p3 = v128.load(state, 48);
  let r0 = v128.load(state, 64);
  let r1 = v128.load(state, 80);
  let r2 = v128.load(state, 96);
  let r3 = v128.load(state, 112);
  const end = factors + 16 * steps;
  do {
    let g = v128.load64_splat(factors);
    let h = v128.load64_splat(factors, 8);
    v128.store(values, p0);
    r0 = madd(madd(g, t0, h), p0, r0);
    v128.store(values, p1, 16);
    r1 = madd(madd(g, t1, h), p1, r1);
    v128.store(values, p2, 32);
    r2 = madd(madd(g, t2, h), p2, r2);
    v128.store(values, p3, 48);
    r3 = madd(madd(g, t3, h), p3, r3);
    factors += 16;
    // Never taken; it ends the basic block.
    if (factors >= end) break;
    g = v128.load64_splat(factors);
    h = v128.load64_splat(factors, 8);
    v128.store(values, r0, 64);
    p0 = madd(madd(g, t0, h), r0, p0);
    v128.store(values, r1, 80);
    p1 = madd(madd(g, t1, h), r1, p1);
    v128.store(values, r2, 96);
    p2 = madd(madd(g, t2, h), r2, p2);
    v128.store(values, r3, 112);
    p3 = madd(madd(g, t3, h), r3, p3);
    factors += 16;
    values += 2 * BLOCK;
  } while (factors < end);
  v128.store(state, p0);
  v128.store(state, p1, 16);
  v128.store(state, p2, 32);
  v128.store(state, p3, 48);
  v128.store(state, r0, 64);
  v128.store(state, r1, 80);
  v128.store(state, r2, 96);
  v128.store(state, r3, 112);
}

/** The same for half a block, writing p[l] times q^(m + 2l). That power follows p[l−1] in `state`. */
export function recurWithRadius(
  state: usize,
  sinSquared: usize,
  ratioSquared: usize,
  factors: usize,
  steps: i32,
  values: usize,
): void {
  const t0 = v128.load(sinSquared);
  const t1 = v128.load(sinSquared, 16);
  const q0 = v128.load(ratioSquared);
  const q1 = v128.load(ratioSquared, 16);
  let p0 = v128.load(state);
  let p1 = v128.load(state, 16);
  let r0 = v128.load(state, 64);
  let r1 = v128.load(state, 80);
  let power0 = v128.load(state, 128);
  let power1 = v128.load(state, 144);
  const end = factors + 16 * steps;
  do {
    let g = v128.load64_splat(factors);
    let h = v128.load64_splat(factors, 8);
    v128.store(values, f64x2.mul(p0, power0));
    power0 = f64x2.mul(power0, q0);
    r0 = madd(madd(g, t0, h), p0, r0);
    v128.store(values, f64x2.mul(p1, power1), 16);
    power1 = f64x2.mul(power1, q1);
    r1 = madd(madd(g, t1, h), p1, r1);
    factors += 16;
    // Never taken; it ends the basic block.
    if (factors >= end) break;
    g = v128.load64_splat(factors);
    h = v128.load64_splat(factors, 8);
    v128.store(values, f64x2.mul(r0, power0), 64);
    power0 = f64x2.mul(power0, q0);
    p0 = madd(madd(g, t0, h), r0, p0);
    v128.store(values, f64x2.mul(r1, power1), 80);
    power1 = f64x2.mul(power1, q1);
    p1 = madd(madd(g, t1, h), r1, p1);
    factors += 16;
    values += 2 * BLOCK;
  } while (factors < end);
  v128.store(state, p0);
  v128.store(state, p1, 16);
  v128.store(state, r0, 64);
  v128.store(state, r1, 80);
  v128.store(state, power0, 128);
  v128.store(state, power1, 144);
}

/** Adds Σ values[l]·(C, S)[l] to the block's cosine sums and then its sine sums. */
export function accumulate(values: usize, stream: usize, steps: i32, sums: usize): void {
  let c0 = v128.load(sums);
  let c1 = v128.load(sums, 16);
  let c2 = v128.load(sums, 32);
  let c3 = v128.load(sums, 48);
  let s0 = v128.load(sums, 64);
  let s1 = v128.load(sums, 80);
  let s2 = v128.load(sums, 96);
  let s3 = v128.load(sums, 112);
  const end = stream + 16 * steps;
  do {
    const c = v128.load64_splat(stream);
    const s = v128.load64_splat(stream, 8);
    let p = v128.load(values);
    c0 = madd(p, c, c0);
    s0 = madd(p, s, s0);
    p = v128.load(values, 16);
    c1 = madd(p, c, c1);
    s1 = madd(p, s, s1);
    p = v128.load(values, 32);
    c2 = madd(p, c, c2);
    s2 = madd(p, s, s2);
    p = v128.load(values, 48);
    c3 = madd(p, c, c3);
    s3 = madd(p, s, s3);
    stream += 16;
    values += BLOCK;
  } while (stream < end);
  v128.store(sums, c0);
  v128.store(sums, c1, 16);
  v128.store(sums, c2, 32);
  v128.store(sums, c3, 48);
  v128.store(sums, s0, 64);
  v128.store(sums, s1, 80);
  v128.store(sums, s2, 96);
  v128.store(sums, s3, 112);
}
