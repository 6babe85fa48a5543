/** The entry of a pool worker, in a browser or in Node. */
import { expose, transfer } from "comlink";
import type { ConvolutionPlan, PrismJob, RowRange } from "../../jobs.ts";
import type { OrderShare } from "../../order-shares.ts";
import { nodeParentPort } from "../threads.node.ts";
import { ConvolutionStage } from "./convolution-stage.ts";
import { type FourierBatch, sumOverOrders } from "./fourier-stage.ts";
import { KernelInstance } from "./kernel-instance.ts";
import { type LegendreBatch, LegendreStage } from "./legendre-stage.ts";
import { sumPrisms } from "./prism-sum.ts";
import { type ProjectionBatch, projectOrders } from "./projection-stage.ts";
import { dropSpares, keepSpare } from "./spare-buffers.ts";

function handOver(array: Float64Array): Float64Array {
  return transfer(array, [array.buffer]);
}

export class PoolWorkerApi {
  #module!: WebAssembly.Module;
  #scratch!: KernelInstance;
  readonly #resources = new Map<number, LegendreStage | ConvolutionStage>();

  start(module: WebAssembly.Module): void {
    this.#module = module;
    this.#scratch = new KernelInstance(module);
  }

  loadSeries(id: number, share: OrderShare, maxDegree: number, packed: Float64Array): void {
    this.#resources.set(id, new LegendreStage(this.#module, share, maxDegree, packed));
    keepSpare(packed);
  }

  sumOverDegrees(id: number, batch: LegendreBatch): Float64Array[] {
    const parts = (this.#resources.get(id) as LegendreStage).sum(batch);
    return transfer(
      parts,
      parts.map((part) => part.buffer),
    );
  }

  sumOverOrders(batch: FourierBatch): Float64Array {
    return handOver(sumOverOrders(this.#scratch, batch));
  }

  projectOrders(batch: ProjectionBatch): Float64Array {
    return handOver(projectOrders(this.#scratch, batch));
  }

  keepSpare(array: Float64Array): void {
    keepSpare(array);
  }

  dropSpares(): void {
    dropSpares();
  }

  loadConvolution(id: number, plan: ConvolutionPlan): void {
    this.#resources.set(id, new ConvolutionStage(this.#module, plan));
  }

  convolve(id: number, sources: Float64Array, changed: RowRange): Float64Array {
    return handOver((this.#resources.get(id) as ConvolutionStage).apply(sources, changed));
  }

  sumPrisms(job: PrismJob): Float64Array {
    return handOver(sumPrisms(job));
  }

  release(id: number): void {
    this.#resources.delete(id);
  }
}

expose(new PoolWorkerApi(), nodeParentPort());
