import { coefficientIndex } from "../data/harmonic-model.ts";
import { HOST_ZONAL_DEGREE, type Series } from "./jobs.ts";

/** Every `step`-th order from `first`: what one worker holds and sums. Interleaving balances the load. */
export interface OrderShare {
  readonly first: number;
  readonly step: number;
}

export function ordersUpTo({ first, step }: OrderShare, maxOrder: number): number {
  return maxOrder < first ? 0 : Math.floor((maxOrder - first) / step) + 1;
}

/** The number of coefficients before the share's k-th order. */
export function columnStart({ first, step }: OrderShare, maxDegree: number, k: number): number {
  return k * (maxDegree + 1 - first) - (step * k * (k - 1)) / 2;
}

/** Degrees copied at a time: their rows stay in the first-level cache while the orders pass. */
const DEGREE_TILE = 16;

/** Writes the share's (C, S) pairs by order, then degree, leaving the host's zonal terms at zero. */
export function packOrders(
  { maxDegree, c, s }: Series,
  share: OrderShare,
  orders: number,
  packed: Float64Array | Float32Array,
): void {
  for (let tile = 0; tile <= maxDegree; tile += DEGREE_TILE) {
    const last = Math.min(maxDegree, tile + DEGREE_TILE - 1);
    for (let k = 0, order = share.first; k < orders && order <= last; k++, order += share.step) {
      let degree = Math.max(tile, order === 0 ? HOST_ZONAL_DEGREE + 1 : order);
      let from = coefficientIndex(degree, order) | 0;
      let to = (2 * (columnStart(share, maxDegree, k) + degree - order)) | 0;
      for (; degree <= last; from += ++degree) {
        packed[to++] = c[from];
        packed[to++] = s[from];
      }
    }
  }
}
