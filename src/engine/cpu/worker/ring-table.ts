import type { Rings } from "../../jobs.ts";
import { BLOCK_RINGS } from "../ring-blocks.ts";
import type { KernelInstance } from "./kernel-instance.ts";

/** The recurrence runs in pairs of steps, and so reads up to this many degrees past the last. */
export const OVERRUN = 6;

const RING_FIELDS = 8;

export function stepsOfOrder(maxDegree: number, order: number): number {
  return 2 * Math.ceil((maxDegree - order + 1) / 4);
}

/** The layout of kernels/ring-state.ts, at order 0. The last ring fills up the last block. */
export function storeRings(
  kernels: KernelInstance,
  rings: Pick<Rings, "sinLatitude" | "cosLatitude"> & Partial<Rings>,
): number {
  const { sinLatitude, cosLatitude, radiusRatio } = rings;
  const slots = BLOCK_RINGS * Math.ceil(sinLatitude.length / BLOCK_RINGS);
  const table = new Float64Array(slots * RING_FIELDS);
  for (let slot = 0; slot < slots; slot++) {
    const ring = Math.min(slot, sinLatitude.length - 1);
    const [t, u, q] = [sinLatitude[ring], cosLatitude[ring], radiusRatio?.[ring] ?? 1];
    const lane = slot % BLOCK_RINGS;
    const first = (slot - lane) * RING_FIELDS + lane;
    const fields = [t, u, q, u < t ? 1 - u * u : t * t, q * q, 1, 1, 0];
    for (let field = 0; field < RING_FIELDS; field++) table[first + field * BLOCK_RINGS] = fields[field];
  }
  return kernels.store(table);
}
