// The recurrence of one block of rings, with the exponent counter that keeps it in range.
import { BLOCK } from "./legendre-loops";

// The fields of a block of rings, as laid out by src/engine/cpu/worker/ring-table.ts.
export const SIN: usize = 0;
const COS: usize = BLOCK;
export const RATIO: usize = 2 * BLOCK;
export const SIN_SQUARED: usize = 3 * BLOCK;
export const RATIO_SQUARED: usize = 4 * BLOCK;
const SECTORAL: usize = 5 * BLOCK;
const RATIO_POWER: usize = 6 * BLOCK;
const SCALINGS: usize = 7 * BLOCK;
export const RING_BLOCK: usize = 8 * BLOCK;

// A value is held as x·2^(−400·scalings). A short run grows it by less than 2^320 at any supported degree.
export const SCALE: f64 = 2.5822498780869086e120;
const TOO_SMALL: f64 = 4.909093465297727e-91; // 2^−300
const TOO_LARGE: f64 = 1.2676506002282294e30; // 2^100
const NEGLIGIBLE: f64 = 1e-24;
export const SHORT_RUN = 32;
export const LONG_RUN = 128;

/** p[l], p[l−1], the power of q, and the scalings. */
export const state = memory.data(4 * 64, 64);
export const values = memory.data(128 * 64, 64);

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
export function hasRisen(): bool {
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
export function rescale(sums: usize, sumBytes: usize): bool {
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

export function startBlock(block: usize): void {
  for (let lane: usize = 0; lane < BLOCK; lane += 16) {
    v128.store(state + lane, v128.load(block + SECTORAL + lane));
    v128.store(state + BLOCK + lane, f64x2.splat(0));
    v128.store(state + 2 * BLOCK + lane, v128.load(block + RATIO_POWER + lane));
    v128.store(state + 3 * BLOCK + lane, v128.load(block + SCALINGS + lane));
  }
}
