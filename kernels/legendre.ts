// Legendre sums of one order. The recurrence fills a short run of values that stays in the first-level cache, and every
// requested sum then reads that run: further functionals do not repeat the recurrence.
import { accumulate, BLOCK, recur, recurWithRadius } from "./legendre-loops";
import {
  hasRisen,
  LONG_RUN,
  RATIO,
  RATIO_SQUARED,
  RING_BLOCK,
  rescale,
  SHORT_RUN,
  SIN,
  SIN_SQUARED,
  startBlock,
  state,
  values,
} from "./ring-state";
import { madd } from "./simd";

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
  startBlock(block);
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
