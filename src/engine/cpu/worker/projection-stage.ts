import { sectoralFactor } from "../../../numerics/legendre.ts";
import type { ProjectionJob } from "../../jobs.ts";
import { columnStart } from "../../order-shares.ts";
import { blockMaxOrders, LUMPED_DOUBLES } from "../ring-blocks.ts";
import type { KernelInstance } from "./kernel-instance.ts";
import { OVERRUN, stepsOfOrder, storeRings } from "./ring-table.ts";

/** Consecutive orders, with their part of `lumped`. */
export interface ProjectionBatch extends Omit<ProjectionJob, "onOrder"> {
  readonly firstOrder: number;
  readonly orders: number;
}

/** @returns (C, S) pairs by order, then degree */
export function projectOrders(
  kernels: KernelInstance,
  { maxDegree, rings, lumped, firstOrder, orders }: ProjectionBatch,
): Float64Array {
  const { advanceSectorals, prepareRecurrence, projectOrder, unmixStreams } = kernels.call;
  const share = { first: firstOrder, step: 1 };
  const result = new Float64Array(2 * columnStart(share, maxDegree, orders));
  const maxOrders = blockMaxOrders(rings.cosLatitude, maxDegree);
  const orderLength = lumped.length / orders;
  return kernels.scoped(() => {
    const table = storeRings(kernels, rings);
    const own = kernels.store(new Float64Array(LUMPED_DOUBLES * maxOrders.length));
    const [epsilon, alpha, factors, streams, column] = [1, 1, 1, 2, 2].map((size) =>
      kernels.allocate(size * (maxDegree + 1 + OVERRUN)),
    );
    for (let order = 0, blocks = maxOrders.length; order < firstOrder + orders; order++) {
      while (maxOrders[blocks - 1] < order) blocks--;
      if (order > 0) advanceSectorals(table, blocks, sectoralFactor(order));
      const k = order - firstOrder;
      if (k < 0) continue;
      const steps = stepsOfOrder(maxDegree, order);
      kernels.view(own, orderLength).set(lumped.subarray(k * orderLength, (k + 1) * orderLength));
      prepareRecurrence(order, steps, epsilon, alpha, factors);
      projectOrder(table, blocks, factors, steps, own, streams);
      unmixStreams(streams, steps, epsilon, alpha, column);
      result.set(kernels.view(column, 2 * (maxDegree + 1 - order)), 2 * columnStart(share, maxDegree, k));
    }
    return result;
  });
}
