/** Moves the surface φ = 0 (Lu, Leung and Qian 2015, equations 10 and 11). φ is in steps of the grid, positive inside. */
import type { Vector } from "../../data/magnetism.ts";

/** Only nodes this near the surface move. */
const BAND = 1.5;
const REDISTANCING_STEP = 0.3;

/** The filled share of a node's cell: a step, smoothed over one node to either side. */
export function filling(level: number): number {
  if (Math.abs(level) >= 1) return level > 0 ? 1 : 0;
  return 0.5 + level / 2 + Math.sin(Math.PI * level) / (2 * Math.PI);
}

export function bandOf(levels: Float64Array): number[] {
  const band: number[] = [];
  for (let node = 0; node < levels.length; node++) if (Math.abs(levels[node]) < BAND) band.push(node);
  return band;
}

/**
 * Godunov's upwind |∇φ|, with no slope across the walls.
 *
 * @param sign - 1 where φ is about to rise, −1 where it is about to fall
 */
function upwindSlope(shape: Vector, levels: Float64Array, node: number, sign: number): number {
  const here = levels[node];
  let sum = 0;
  for (let axis = 0, stride = 1, rest = node; axis < 3; axis++) {
    const count = shape[axis];
    const index = rest % count;
    const before = index > 0 ? sign * (levels[node - stride] - here) : 0;
    const after = index + 1 < count ? sign * (levels[node + stride] - here) : 0;
    const slope = Math.max(before, after, 0);
    sum += slope * slope;
    stride *= count;
    rest = (rest / count) | 0;
  }
  return Math.sqrt(sum);
}

/** @param shifts - how far the surface moves outward at each node of the band, in steps; under 0.58 for stability */
export function advance(
  shape: Vector,
  levels: Float64Array,
  band: readonly number[],
  shifts: Float64Array,
): Float64Array {
  const next = levels.slice();
  for (let i = 0; i < band.length; i++) {
    next[band[i]] += shifts[i] * upwindSlope(shape, levels, band[i], shifts[i] > 0 ? 1 : -1);
  }
  return next;
}

/** One sweep toward a signed distance, which keeps the band as wide as it should be. */
export function redistance(shape: Vector, levels: Float64Array): Float64Array {
  const next = new Float64Array(levels.length);
  for (let node = 0; node < levels.length; node++) {
    const level = levels[node];
    const excess = upwindSlope(shape, levels, node, level > 0 ? -1 : 1) - 1;
    next[node] = level - (REDISTANCING_STEP * level * excess) / Math.sqrt(level * level + 1);
  }
  return next;
}
