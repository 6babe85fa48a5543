import { highestSignificantOrder } from "../../numerics/legendre.ts";

/** Rings that the kernels carry through a recurrence together. */
export const BLOCK_RINGS = 8;

/** Doubles of one order of a block: A and B, north and south, for each ring. */
export const LUMPED_DOUBLES = 4 * BLOCK_RINGS;

/** The highest order that matters in each block. Its first ring, nearest the equator, decides. */
export function blockMaxOrders(cosLatitude: Float64Array, maxDegree: number): Int32Array {
  const maxOrders = new Int32Array(Math.ceil(cosLatitude.length / BLOCK_RINGS));
  for (let block = 0, limit = maxDegree; block < maxOrders.length; block++) {
    limit = Math.min(limit, highestSignificantOrder(maxDegree, cosLatitude[block * BLOCK_RINGS]));
    maxOrders[block] = limit;
  }
  return maxOrders;
}
