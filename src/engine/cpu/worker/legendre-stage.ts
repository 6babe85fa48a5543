import { sectoralFactor } from "../../../numerics/legendre.ts";
import type { Rings } from "../../jobs.ts";
import { columnStart, type OrderShare, ordersUpTo } from "../../order-shares.ts";
import { BLOCK_RINGS, LUMPED_DOUBLES } from "../ring-blocks.ts";
import type { KernelInstance } from "./kernel-instance.ts";
import { OVERRUN, stepsOfOrder, storeRings } from "./ring-table.ts";
import { takeArray } from "./spare-buffers.ts";

export interface LegendreBatch extends Omit<Rings, "rows"> {
  readonly maxDegree: number;
  readonly degreeWeights: readonly Float64Array[];
  /** False where the powers of q are already in the weights. */
  readonly withRadius: boolean;
  readonly maxOrders: Int32Array;
  /** The first block of each part of the result, then the number of blocks. */
  readonly partStarts: readonly number[];
}

/** One worker's share of a series, and the sums over degree of its orders. */
export class LegendreStage {
  readonly #kernels: KernelInstance;
  readonly #share: OrderShare;
  readonly #seriesDegree: number;
  readonly #coefficients: number;

  constructor(kernels: KernelInstance, share: OrderShare, seriesDegree: number, packed: Float64Array) {
    this.#kernels = kernels;
    this.#share = share;
    this.#seriesDegree = seriesDegree;
    this.#coefficients = kernels.allocate(packed.length + 2 * OVERRUN);
    kernels
      .view(this.#coefficients, packed.length + 2 * OVERRUN)
      .fill(0, packed.length)
      .set(packed);
  }

  /** @returns for each part, the lumped coefficients as [block][sum][order][LUMPED_DOUBLES] */
  sum(batch: LegendreBatch): Float64Array[] {
    const kernels = this.#kernels;
    return kernels.scoped(() => {
      const sums = batch.degreeWeights.length;
      const stride = LUMPED_DOUBLES * ordersUpTo(this.#share, batch.maxOrders[0]);
      const lumped = kernels.allocate(batch.maxOrders.length * sums * stride);
      this.#sumOrders(batch, lumped, 8 * stride);

      return batch.partStarts.slice(1).map((end, part) => {
        const first = batch.partStarts[part];
        const lengths = batch.maxOrders
          .slice(first, end)
          .map((order) => LUMPED_DOUBLES * ordersUpTo(this.#share, order));
        const packed = takeArray(sums * lengths.reduce((total, length) => total + length, 0));
        for (let slot = 0, at = 0; slot < lengths.length * sums; slot++) {
          const length = lengths[Math.floor(slot / sums)];
          packed.set(kernels.view(lumped + 8 * stride * (first * sums + slot), length), at);
          at += length;
        }
        return packed;
      });
    });
  }

  #sumOrders(batch: LegendreBatch, lumped: number, strideBytes: number): void {
    const kernels = this.#kernels;
    const { maxDegree, maxOrders } = batch;
    const degrees = maxDegree + 1 + OVERRUN;
    const streamsEach = batch.withRadius ? 3 : 2;
    const rings = storeRings(kernels, batch);
    const weights = batch.degreeWeights.map((values) => {
      const padded = new Float64Array(degrees);
      padded.set(values.subarray(0, maxDegree + 1));
      return kernels.store(padded);
    });
    const [epsilon, alpha, factors] = [degrees, degrees, degrees].map((size) => kernels.allocate(size));
    const streams = kernels.allocate(weights.length * streamsEach * degrees);
    const partial = kernels.allocate(weights.length * streamsEach * 2 * BLOCK_RINGS);
    const { advanceSectorals, prepareRecurrence, prepareStreams, sumOrder } = kernels.call;

    let blocks = maxOrders.length;
    for (let order = 0, k = 0; order <= maxOrders[0]; order++) {
      while (maxOrders[blocks - 1] < order) blocks--;
      if (order > 0) advanceSectorals(rings, blocks, sectoralFactor(order));
      if (order % this.#share.step !== this.#share.first) continue;
      const steps = stepsOfOrder(maxDegree, order);
      const column = this.#coefficients + 16 * columnStart(this.#share, this.#seriesDegree, k);
      prepareRecurrence(order, steps, epsilon, alpha, factors);
      for (let sum = 0; sum < weights.length; sum++) {
        const own = streams + 16 * steps * streamsEach * sum;
        prepareStreams(column, weights[sum] + 8 * order, steps, epsilon, alpha, own, streamsEach);
      }
      const to = lumped + 8 * LUMPED_DOUBLES * k++;
      sumOrder(rings, blocks, factors, streams, steps, weights.length, streamsEach, partial, to, strideBytes);
    }
  }
}
