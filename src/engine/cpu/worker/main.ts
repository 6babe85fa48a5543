/** The entry of a pool worker, in a browser or in Node. */
import { expose, transfer } from "comlink";
import type { ConvolutionPlan, PrismJob, RowRange } from "../../jobs.ts";
import type { OrderShare } from "../../order-shares.ts";
import { nodeParentPort } from "../threads.node.ts";
import { ConvolutionStage } from "./convolution-stage.ts";
import { type FourierBatch, sumOverOrders } from "./fourier-stage.ts";
import { type LegendreBatch, LegendreStage } from "./legendre-stage.ts";
import { sumPrisms } from "./prism-sum.ts";
import { type ProjectionBatch, projectOrders } from "./projection-stage.ts";
import { ResourceHeap } from "./resource-heap.ts";
import { dropSpares, keepSpare } from "./spare-buffers.ts";

function handOver(array: Float64Array): Float64Array {
  return transfer(array, [array.buffer]);
}

export class PoolWorkerApi {
  #series!: ResourceHeap<LegendreStage>;
  #convolutions!: ResourceHeap<ConvolutionStage>;

  start(module: WebAssembly.Module): void {
    this.#series = new ResourceHeap(module);
    this.#convolutions = new ResourceHeap(module);
  }

  loadSeries(id: number, share: OrderShare, maxDegree: number, packed: Float64Array): void {
    this.#series.add(id, (kernels) => new LegendreStage(kernels, share, maxDegree, packed));
    keepSpare(packed);
  }

  sumOverDegrees(id: number, batch: LegendreBatch): Float64Array[] {
    const parts = this.#series.get(id).sum(batch);
    return transfer(
      parts,
      parts.map((part) => part.buffer),
    );
  }

  sumOverOrders(batch: FourierBatch): Float64Array {
    return handOver(sumOverOrders(this.#series.kernels, batch));
  }

  projectOrders(batch: ProjectionBatch): Float64Array {
    return handOver(projectOrders(this.#series.kernels, batch));
  }

  keepSpare(array: Float64Array): void {
    keepSpare(array);
  }

  dropSpares(): void {
    dropSpares();
  }

  loadConvolution(id: number, plan: ConvolutionPlan): void {
    this.#convolutions.add(id, (kernels) => new ConvolutionStage(kernels, plan));
  }

  convolve(id: number, sources: Float64Array, changed: RowRange): Float64Array {
    return handOver(this.#convolutions.get(id).apply(sources, changed));
  }

  sumPrisms(job: PrismJob): Float64Array {
    return handOver(sumPrisms(job));
  }

  release(id: number): void {
    this.#series.release(id);
    this.#convolutions.release(id);
  }
}

expose(new PoolWorkerApi(), nodeParentPort());
