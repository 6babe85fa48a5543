import type { Series } from "../jobs.ts";
import { columnStart, packOrders } from "../order-shares.ts";
import type { GpuContext } from "./context.ts";
import { equatorialSectorals, FACTORS, recurrenceFactors } from "./recurrence-tables.ts";

/** Small enough that a job near the poles, which needs few orders, uploads little. */
const TILE_BYTES = 16 * 2 ** 20;

/** Consecutive orders of a series, as shaders/legendre.wgsl binds them. */
export interface SeriesTile {
  readonly firstOrder: number;
  readonly endOrder: number;
  readonly coefficients: GPUBuffer;
  readonly factors: GPUBuffer;
}

/** A series on the device. Each tile is uploaded once, when it is first needed. */
export class DeviceSeries {
  /** P̄mm on the equator, by order. */
  readonly sectorals: GPUBuffer;
  readonly #context: GpuContext;
  readonly #tiles: SeriesTile[] = [];

  constructor(context: GpuContext, maxDegree: number) {
    this.#context = context;
    this.sectorals = context.upload(equatorialSectorals(maxDegree));
  }

  /** The series is passed anew, not kept, so that its model can be collected. */
  tileWith(series: Series, order: number): SeriesTile {
    for (let index = 0; ; index++) {
      this.#tiles[index] ??= this.#upload(series, this.#tiles[index - 1]?.endOrder ?? 0);
      if (order < this.#tiles[index].endOrder) return this.#tiles[index];
    }
  }

  dispose(): void {
    this.sectorals.destroy();
    for (const tile of this.#tiles) for (const buffer of [tile.coefficients, tile.factors]) buffer.destroy();
  }

  #upload(series: Series, firstOrder: number): SeriesTile {
    const { maxDegree } = series;
    const share = { first: firstOrder, step: 1 };
    const mostEntries = Math.min(TILE_BYTES, this.#context.bindingBytes) / (4 * FACTORS);
    let orders = 1;
    while (firstOrder + orders <= maxDegree && columnStart(share, maxDegree, orders + 1) <= mostEntries) orders++;
    const entries = columnStart(share, maxDegree, orders);
    const packed = new Float32Array(2 * entries);
    packOrders(series, share, orders, packed);
    const endOrder = firstOrder + orders;
    const factors = this.#context.upload(recurrenceFactors(firstOrder, endOrder, maxDegree, entries));
    return { firstOrder, endOrder, coefficients: this.#context.upload(packed), factors };
  }
}
