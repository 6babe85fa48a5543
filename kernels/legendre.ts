// Legendre sums of one order. The recurrence fills a short run of values that stays in the first-level cache, and every
// requested sum then reads that run: further functionals do not repeat the recurrence.
import { accumulate, BLOCK, recur, recurWithRadius } from "./legendre-loops";
import { madd } from "./simd";

// The fields of a block of rings, as laid out by src/engine/cpu/worker/legendre-stage.ts.
const SIN: usize = 0;
const COS: usize = BLOCK;
const RATIO: usize = 2 * BLOCK;
const SIN_SQUARED: usize = 3 * BLOCK;
const RATIO_SQUARED: usize = 4 * BLOCK;
const SECTORAL: usize = 5 * BLOCK;
const RATIO_POWER: usize = 6 * BLOCK;
const SCALINGS: usize = 7 * BLOCK;
const RING_BLOCK: usize = 8 * BLOCK;

// A value is held as x·2^(−400·scalings). A short run grows it by less than 2^320 at any supported degree.
const SCALE: f64 = 2.5822498780869086e120;
const TOO_SMALL: f64 = 4.909093465297727e-91; // 2^−300
const TOO_LARGE: f64 = 1.2676506002282294e30; // 2^100
const NEGLIGIBLE: f64 = 1e-24;
const SHORT_RUN = 32;
const LONG_RUN = 128;

/** p[l], p[l−1], the power of q, and the scalings. */
const state = memory.data(4 * 64, 64);
const values = memory.data(128 * 64, 64);

/** Takes P̄mm and qᵐ of every block from the previous order to the next. */
export function advanceSectorals(rings: usize, blocks: i32, sectoralFactor: f64): void {
  const one = f64x2.splat(1);
  for (let block = 0; block < blocks; block++) {
    const first = rings + RING_BLOCK * block;
    for (let at = first; at < first + BLOCK; at += 16) {
      const p = f64x2.mul(f64x2.mul(v128.load(at + SECTORAL), f64x2.splat(sectoralFactor)), v128.load(at + COS));
      const small = v128.and(f64x2.lt(p, f64x2.splat(TOO_SMALL)), f64x2.gt(p, f64x2.splat(0)));
      v128.store(at + SECTORAL, f64x2.mul(p, v128.bitselect(f64x2.splat(SCALE), one, small)));
      v128.store(at + SCALINGS, f64x2.add(v128.load(at + SCALINGS), v128.and(one, small)));
      v128.store(at + RATIO_POWER, f64x2.mul(v128.load(at + RATIO_POWER), v128.load(at + RATIO)));
    }
  }
}

/** Whether a ring's values have grown to matter, or will once its last scaling is undone. */
function hasRisen(): bool {
  let risen = f64x2.splat(0);
  for (let at = state; at < state + BLOCK; at += 16) {
    const size = f64x2.add(f64x2.abs(v128.load(at)), f64x2.abs(v128.load(at + BLOCK)));
    const scalings = v128.load(at + 3 * BLOCK);
    const plain = v128.and(f64x2.eq(scalings, f64x2.splat(0)), f64x2.gt(size, f64x2.splat(NEGLIGIBLE)));
    const scaled = v128.and(f64x2.eq(scalings, f64x2.splat(1)), f64x2.gt(size, f64x2.splat(NEGLIGIBLE * SCALE)));
    risen = v128.or(risen, v128.or(plain, scaled));
  }
  return v128.any_true(risen);
}

/** Undoes one scaling of each ring that has outgrown it, in its state and its sums. Returns whether any are left. */
function rescale(sums: usize, sumBytes: usize): bool {
  const one = f64x2.splat(1);
  let left = f64x2.splat(0);
  for (let lane: usize = 0; lane < BLOCK; lane += 16) {
    const at = state + lane;
    const size = f64x2.add(f64x2.abs(v128.load(at)), f64x2.abs(v128.load(at + BLOCK)));
    const large = f64x2.gt(size, f64x2.splat(TOO_LARGE));
    if (v128.any_true(large)) {
      const factor = v128.bitselect(f64x2.splat(1 / SCALE), one, large);
      v128.store(at, f64x2.mul(v128.load(at), factor));
      v128.store(at + BLOCK, f64x2.mul(v128.load(at + BLOCK), factor));
      v128.store(at + 3 * BLOCK, f64x2.sub(v128.load(at + 3 * BLOCK), v128.and(one, large)));
      for (let sum = sums + lane; sum < sums + sumBytes; sum += BLOCK) {
        v128.store(sum, f64x2.mul(v128.load(sum), factor));
      }
    }
    left = v128.or(left, v128.load(at + 3 * BLOCK));
  }
  return v128.any_true(left);
}

function sumBlock(
  block: usize,
  factors: usize,
  streams: usize,
  steps: i32,
  count: i32,
  withRadius: bool,
  sums: usize,
): void {
  const sumBytes = BLOCK * <usize>count * 2;
  for (let at: usize = 0; at < sumBytes; at += 16) v128.store(sums + at, f64x2.splat(0));
  for (let lane: usize = 0; lane < BLOCK; lane += 16) {
    v128.store(state + lane, v128.load(block + SECTORAL + lane));
    v128.store(state + BLOCK + lane, f64x2.splat(0));
    v128.store(state + 2 * BLOCK + lane, v128.load(block + RATIO_POWER + lane));
    v128.store(state + 3 * BLOCK + lane, v128.load(block + SCALINGS + lane));
  }
  let risen = hasRisen();
  let scaled = rescale(sums, sumBytes);
  for (let step = 0; step < steps; ) {
    const run = min(risen && !scaled ? LONG_RUN : SHORT_RUN, steps - step);
    const offset = <usize>step * 16;
    if (withRadius) {
      for (let half: usize = 0; half < BLOCK; half += 32) {
        const rings = block + half;
        recurWithRadius(state + half, rings + SIN_SQUARED, rings + RATIO_SQUARED, factors + offset, run, values + half);
      }
    } else {
      recur(state, block + SIN_SQUARED, factors + offset, run, values);
    }
    risen = risen || hasRisen();
    if (risen) {
      for (let i = 0; i < count; i++) accumulate(values, streams + offset + 16 * steps * i, run, sums + 2 * BLOCK * i);
    }
    if (scaled) scaled = rescale(sums, sumBytes);
    step += run;
  }
}

/** Writes A and B of the northern ring, then of the southern, for each of the block's four pairs of lanes. */
function writeHemispheres(block: usize, sums: usize, withRadius: bool, lumped: usize): void {
  for (let lane: usize = 0; lane < BLOCK; lane += 16) {
    const inRange = f64x2.eq(v128.load(state + 3 * BLOCK + lane), f64x2.splat(0));
    let oddFactor = v128.load(block + SIN + lane);
    if (withRadius) oddFactor = f64x2.mul(oddFactor, v128.load(block + RATIO + lane));
    for (let part: usize = 0; part < 2; part++) {
      const at = sums + lane + BLOCK * part;
      const odd = f64x2.mul(v128.load(at), oddFactor);
      let even = v128.load(at + 2 * BLOCK);
      if (withRadius) even = madd(v128.load(at + 4 * BLOCK), v128.load(block + RATIO_SQUARED + lane), even);
      v128.store(lumped + 4 * lane + 16 * part, v128.and(f64x2.add(even, odd), inRange));
      v128.store(lumped + 4 * lane + 16 * part, v128.and(f64x2.sub(even, odd), inRange), 32);
    }
  }
}

/**
 * The lumped coefficients of the current order, for `blocks` blocks and `outputs` sums.
 *
 * @param streamsEach - 2 where q is folded into the weights, 3 where it varies between rings
 * @param sums - scratch, 128 bytes a stream
 * @param stride - bytes from one block and output to the next in `lumped`
 */
export function sumOrder(
  rings: usize,
  blocks: i32,
  factors: usize,
  streams: usize,
  steps: i32,
  outputs: i32,
  streamsEach: i32,
  sums: usize,
  lumped: usize,
  stride: usize,
): void {
  const withRadius = streamsEach === 3;
  for (let index = 0; index < blocks; index++) {
    const block = rings + RING_BLOCK * index;
    sumBlock(block, factors, streams, steps, outputs * streamsEach, withRadius, sums);
    for (let output = 0; output < outputs; output++) {
      writeHemispheres(block, sums + 2 * BLOCK * streamsEach * output, withRadius, lumped);
      lumped += stride;
    }
  }
}
