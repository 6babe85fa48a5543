/** The entry of a pool worker, in a browser or in Node. */
import { expose, transfer } from "comlink";
import type { ConvolutionPlan, RadialMass, RowRange, SumSettings, Zones } from "../../jobs.ts";
import type { OrderShare } from "../../order-shares.ts";
import type { SheetJob } from "../../sphere-jobs.ts";
import { nodeParentPort } from "../threads.node.ts";
import { ConvolutionStage } from "./convolution-stage.ts";
import { type DirectSources, DirectStage } from "./direct-stage.ts";
import { type FourierBatch, sumOverOrders } from "./fourier-stage.ts";
import { type LegendreBatch, LegendreStage } from "./legendre-stage.ts";
import { type ProjectionBatch, projectOrders } from "./projection-stage.ts";
import { RadialStage } from "./radial/radial-stage.ts";
import { ResourceHeap } from "./resource-heap.ts";
import { type RowLayout, RowStage } from "./row-stage.ts";
import { dropSpares, keepSpare } from "./spare-buffers.ts";
import { tabulateSheets } from "./sphere-stage.ts";

function handOver(array: Float64Array): Float64Array {
  return transfer(array, [array.buffer]);
}

export class PoolWorkerApi {
  #series!: ResourceHeap<LegendreStage>;
  #forward!: ResourceHeap<ConvolutionStage | DirectStage | RadialStage | RowStage>;

  start(module: WebAssembly.Module): void {
    this.#series = new ResourceHeap(module);
    this.#forward = new ResourceHeap(module);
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
    this.#forward.add(id, (kernels) => new ConvolutionStage(kernels, plan));
  }

  convolve(id: number, sources: Float64Array, changed: RowRange): Float64Array {
    return handOver((this.#forward.get(id) as ConvolutionStage).apply(sources, changed));
  }

  correlate(id: number, outputs: Float64Array): Float64Array {
    return handOver((this.#forward.get(id) as ConvolutionStage).transpose(outputs));
  }

  loadSources(id: number, sources: DirectSources | (RadialMass & SumSettings)): void {
    this.#forward.add(id, (kernels) =>
      "radial" in sources ? new RadialStage(sources) : new DirectStage(kernels, sources),
    );
  }

  sumDirectly(id: number, positions: Float64Array, zones: Zones): Float64Array {
    return handOver((this.#forward.get(id) as DirectStage | RadialStage).sum(positions, zones));
  }

  tabulateSheets(job: SheetJob): Float64Array {
    return handOver(tabulateSheets(this.#forward.kernels, job));
  }

  loadRows(id: number, layout: RowLayout): void {
    this.#forward.add(id, (kernels) => new RowStage(kernels, layout));
  }

  setRowSources(id: number, sources: Float64Array): void {
    (this.#forward.get(id) as RowStage).setSources(sources);
  }

  /** @param table - absent if the slot holds the row's kernels already */
  convolveRow(id: number, slot: number, table?: Float64Array): Float64Array {
    const stage = this.#forward.get(id) as RowStage;
    if (table) stage.setKernels(slot, table);
    return handOver(stage.multiply(slot));
  }

  release(id: number): void {
    this.#series.release(id);
    this.#forward.release(id);
  }
}

expose(new PoolWorkerApi(), nodeParentPort());
