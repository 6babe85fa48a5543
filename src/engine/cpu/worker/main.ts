/** The entry of a pool worker, in a browser or in Node. */
import { expose, transfer } from "comlink";
import type { ConvolutionPlan, RadialMass, RowRange, SumSettings, Zones } from "../../jobs.ts";
import type { OrderShare } from "../../order-shares.ts";
import type { SheetJob } from "../../sphere-jobs.ts";
import { handOver } from "../hand-over.ts";
import { nodeParentPort } from "../threads.node.ts";
import { ColumnStage, type ColumnUse } from "./column-stage.ts";
import { ConvolutionStage } from "./convolution-stage.ts";
import { type DirectSources, DirectStage } from "./direct-stage.ts";
import { type FourierBatch, sumOverOrders } from "./fourier-stage.ts";
import { type LegendreBatch, LegendreStage } from "./legendre-stage.ts";
import { type OperatorShare, OperatorStage } from "./operator-stage.ts";
import { type ProjectionBatch, projectOrders } from "./projection-stage.ts";
import { RadialStage } from "./radial/radial-stage.ts";
import { ResourceHeap } from "./resource-heap.ts";
import { type RowLayout, RowStage } from "./row-stage.ts";
import { dropSpares, keepSpare } from "./spare-buffers.ts";
import { tabulateSheets } from "./sphere-stage.ts";

export class PoolWorkerApi {
  #series!: ResourceHeap<LegendreStage>;
  #forward!: ResourceHeap<ConvolutionStage | DirectStage | RadialStage | RowStage>;
  #algebra!: ResourceHeap<ColumnStage | OperatorStage>;

  start(module: WebAssembly.Module): void {
    this.#series = new ResourceHeap(module);
    this.#forward = new ResourceHeap(module);
    this.#algebra = new ResourceHeap(module);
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

  /** Appends the fresh columns, and then multiplies by the matrix if it is asked to. */
  useColumns(id: number, length: number, fresh: readonly Float64Array[], use?: ColumnUse): Float64Array {
    for (const columns of fresh) {
      this.#algebra.extend(
        id,
        (kernels) => new ColumnStage(kernels, length),
        (stage) => (stage as ColumnStage).append(columns),
      );
    }
    return handOver(use ? (this.#algebra.get(id) as ColumnStage)[use.product](use.values) : new Float64Array(0));
  }

  loadOperator(id: number, share: OperatorShare): void {
    this.#algebra.add(id, (kernels) => new OperatorStage(kernels, share));
  }

  addOperatorColumns(id: number, cells: readonly number[], values: Float64Array): void {
    this.#operator(id).addColumns(cells, values);
  }

  weighOperator(id: number, weights: Float64Array): void {
    this.#operator(id).weigh(weights);
  }

  applyOperator(id: number, model: Float64Array): Float64Array {
    return handOver(this.#operator(id).apply(model));
  }

  transposeOperator(id: number, data: Float64Array): Float64Array {
    return handOver(this.#operator(id).transpose(data));
  }

  applyNormal(id: number, vectors: Float64Array): Float64Array {
    return handOver(this.#operator(id).applyNormal(vectors));
  }

  bidiagonalStep(id: number, h: Float64Array, kept: number): { product: Float64Array; squares: number } {
    return transfer({ product: h, squares: this.#operator(id).bidiagonalStep(h, kept) }, [h.buffer]);
  }

  release(id: number): void {
    this.#series.release(id);
    this.#forward.release(id);
    this.#algebra.release(id);
  }

  #operator(id: number): OperatorStage {
    return this.#algebra.get(id) as OperatorStage;
  }
}

expose(new PoolWorkerApi(), nodeParentPort());
