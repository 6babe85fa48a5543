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
const DEGREE_TILE = 32;

type Packed = Float64Array | Float32Array;

function packDegrees({ c, s }: Series, order: number, first: number, last: number, packed: Packed, at: number): void {
  for (let degree = first, from = ((first * (first + 1)) >> 1) + order; degree <= last; from += ++degree) {
    packed[at++] = c[from];
    packed[at++] = s[from];
  }
}

/** Writes the share's (C, S) pairs by order, then degree, leaving the host's zonal terms at zero. */
export function packOrders(series: Series, share: OrderShare, orders: number, packed: Packed): void {
  const { maxDegree } = series;
  for (let tile = 0; tile <= maxDegree; tile += DEGREE_TILE) {
    const last = Math.min(maxDegree, tile + DEGREE_TILE - 1);
    for (let k = 0, order = share.first, start = 0; k < orders && order <= last; k++, order += share.step) {
      const first = Math.max(tile, order === 0 ? HOST_ZONAL_DEGREE + 1 : order);
      packDegrees(series, order, first, last, packed, 2 * (start + first - order));
      start += maxDegree + 1 - order;
    }
  }
}
