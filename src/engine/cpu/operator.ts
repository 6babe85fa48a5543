import type { Task } from "../../numerics/task.ts";
import { addInto } from "../../numerics/vectors.ts";
import type { Operator, Scalar } from "../algebra.ts";
import { type LinearOperator, loadDenseParts } from "../operator.ts";
import { handOver } from "./hand-over.ts";
import { type HostVectors, sumOf } from "./host-vectors.ts";
import { assignCells, type CellOwners, shareOf } from "./operator-shares.ts";
import type { PoolWorker, WorkerApi } from "./pool.ts";

/** Each worker multiplies by the columns of its own cells. The host weighs the data and adds the results. */
export class CpuOperator implements Operator {
  readonly #id: number;
  readonly #workers: readonly PoolWorker[];
  readonly #assigned: CellOwners;
  #dataWeights: Float64Array;
  /** The length of the vector γa that the workers keep. */
  #gamma = 0;

  static async load(
    workers: readonly PoolWorker[],
    id: number,
    definition: LinearOperator,
    task: Task,
  ): Promise<CpuOperator> {
    const { dataCount } = definition;
    const assigned = assignCells(definition, workers.length);
    const used = workers.slice(0, assigned.shares.length);
    await Promise.all(
      used.map((worker, index) => worker.call((api) => api.loadOperator(id, shareOf(definition, assigned, index)))),
    );
    await loadDenseParts(definition, task, async (_part, cells, columns) => {
      const loads = used.map((worker, index) => {
        const own = [...cells.keys()].filter((i) => assigned.owners[cells[i]] === index);
        const values = new Float64Array(own.length * dataCount);
        for (const [to, i] of own.entries())
          values.set(columns.subarray(i * dataCount, (i + 1) * dataCount), to * dataCount);
        const places = own.map((i) => assigned.places[cells[i]]);
        return worker.call((api) => api.addOperatorColumns(id, places, handOver(values)));
      });
      await Promise.all(loads);
    });
    return new CpuOperator(used, id, assigned, dataCount);
  }

  private constructor(workers: readonly PoolWorker[], id: number, assigned: CellOwners, dataCount: number) {
    this.#id = id;
    this.#workers = workers;
    this.#assigned = assigned;
    this.#dataWeights = new Float64Array(dataCount).fill(1);
  }

  async weigh(dataWeights: Float64Array, cellWeights: Float64Array): Promise<void> {
    this.#dataWeights = dataWeights;
    await this.#onAll((api, index) => api.weighOperator(this.#id, this.#share(cellWeights, index)));
  }

  async apply(model: Float64Array): Promise<Float64Array> {
    const parts = await this.#onAll((api, index) => api.applyOperator(this.#id, this.#share(model, index)));
    return this.#weighData(sumOf(parts));
  }

  async transpose(data: Float64Array): Promise<Float64Array> {
    const weighted = this.#weighData(data.slice());
    const parts = await this.#onAll((api) => api.transposeOperator(this.#id, weighted));
    const { owners, places } = this.#assigned;
    return new Float64Array(owners.length).map((_, cell) => parts[owners[cell]][places[cell]]);
  }

  async applyNormal({ values }: HostVectors): Promise<void> {
    this.#weighData(values);
    const parts = await this.#onAll((api) => api.applyNormal(this.#id, handOver(values.slice())));
    values.set(this.#weighData(sumOf(parts)));
  }

  async bidiagonalStep({ values }: HostVectors, gamma: Scalar<HostVectors>, beta?: Scalar<HostVectors>): Promise<void> {
    const kept = beta && this.#gamma > 0 ? beta.list.values[beta.index] / this.#gamma : 0;
    const parts = await this.#onAll((api) =>
      api.bidiagonalStep(this.#id, handOver(this.#weighData(values.slice())), kept),
    );
    const length = Math.sqrt(parts.reduce((sum, { squares }) => sum + squares, 0));
    for (let i = 0; i < values.length; i++) values[i] *= -length;
    if (length > 0) addInto(this.#weighData(sumOf(parts.map(({ product }) => product))), values, 1 / length);
    this.#gamma = length;
    gamma.list.values[gamma.index] = length;
  }

  #onAll<Result>(work: (api: WorkerApi, index: number) => Promise<Result>): Promise<Result[]> {
    return Promise.all(this.#workers.map((worker, index) => worker.call((api) => work(api, index))));
  }

  #share(model: Float64Array, index: number): Float64Array {
    const { cells } = this.#assigned.shares[index];
    return handOver(new Float64Array(cells.length).map((_, place) => model[cells[place]]));
  }

  /** In place. */
  #weighData(vectors: Float64Array): Float64Array {
    const weights = this.#dataWeights;
    for (let at = 0; at < vectors.length; at += weights.length) {
      for (let i = 0; i < weights.length; i++) vectors[at + i] *= weights[i];
    }
    return vectors;
  }
}
