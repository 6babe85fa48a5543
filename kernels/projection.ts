// The transpose of the Legendre sums, for analysis (Ishioka 2018, equations 34 to 37).
import { BLOCK, recur } from "./legendre-loops";
import {
  hasRisen,
  LONG_RUN,
  RING_BLOCK,
  rescale,
  SCALE,
  SHORT_RUN,
  SIN,
  SIN_SQUARED,
  startBlock,
  state,
  values,
} from "./ring-state";
import { madd } from "./simd";

/** The block's A and B for the odd degrees, then for the even, each undoing its ring's scaling. */
const weights = memory.data(4 * 64, 64);

/** @param lumped - A and B in the north, then in the south, for each of eight rings */
function weighRings(block: usize, lumped: usize): void {
  for (let ring: usize = 0; ring < BLOCK; ring += 8) {
    const scalings = load<f64>(state + 3 * BLOCK + ring);
    const scale: f64 = scalings === 0 ? 1 : scalings === 1 ? 1 / SCALE : 0;
    for (let part: usize = 0; part < 2; part++) {
      const north = scale * load<f64>(lumped + 4 * ring + 8 * part);
      const south = scale * load<f64>(lumped + 4 * ring + 8 * part, 16);
      store<f64>(weights + BLOCK * part + ring, (north - south) * load<f64>(block + SIN + ring));
      store<f64>(weights + BLOCK * (2 + part) + ring, north + south);
    }
  }
}

/** Adds to each (C, S) of a stream the sum over the block's rings of its value times (A, B). */
function project(from: usize, steps: i32, stream: usize): void {
  const a0 = v128.load(from);
  const a1 = v128.load(from, 16);
  const a2 = v128.load(from, 32);
  const a3 = v128.load(from, 48);
  const b0 = v128.load(from, 64);
  const b1 = v128.load(from, 80);
  const b2 = v128.load(from, 96);
  const b3 = v128.load(from, 112);
  const end = stream + 16 * steps;
  for (let at = values; stream < end; stream += 16, at += BLOCK) {
    const p0 = v128.load(at);
    const p1 = v128.load(at, 16);
    const p2 = v128.load(at, 32);
    const p3 = v128.load(at, 48);
    const c = madd(p0, a0, madd(p1, a1, madd(p2, a2, f64x2.mul(p3, a3))));
    const s = madd(p0, b0, madd(p1, b1, madd(p2, b2, f64x2.mul(p3, b3))));
    const pair = f64x2.add(v128.shuffle<f64>(c, s, 0, 2), v128.shuffle<f64>(c, s, 1, 3));
    v128.store(stream, f64x2.add(v128.load(stream), pair));
  }
}

/** Fills the odd and the even stream of the current order, from `blocks` blocks of rings. */
export function projectOrder(
  rings: usize,
  blocks: i32,
  factors: usize,
  steps: i32,
  lumped: usize,
  streams: usize,
): void {
  memory.fill(streams, 0, 32 * steps);
  for (let index = 0; index < blocks; index++, lumped += 4 * BLOCK) {
    const block = rings + RING_BLOCK * index;
    startBlock(block);
    let risen = hasRisen();
    let scaled = rescale(0, 0);
    let isWeighed = false;
    for (let step = 0; step < steps; ) {
      const run = min(risen && !scaled ? LONG_RUN : SHORT_RUN, steps - step);
      const offset = <usize>step * 16;
      recur(state, block + SIN_SQUARED, factors + offset, run, values);
      risen = risen || hasRisen();
      if (risen) {
        if (!isWeighed) weighRings(block, lumped);
        isWeighed = !scaled;
        project(weights, run, streams + offset);
        project(weights + 2 * BLOCK, run, streams + offset + 16 * steps);
      }
      if (scaled) scaled = rescale(0, 0);
      step += run;
    }
  }
}
