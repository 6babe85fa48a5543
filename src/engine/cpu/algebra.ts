import type { Task } from "../../numerics/task.ts";
import type { Algebra, Operator, TallMatrix, Vectors } from "../algebra.ts";
import type { LinearOperator } from "../operator.ts";
import { HostVectors } from "./host-vectors.ts";
import { CpuOperator } from "./operator.ts";
import type { PoolWorker } from "./pool.ts";
import { CpuTallMatrix } from "./tall-matrix.ts";

export class CpuAlgebra implements Algebra {
  readonly epsilon = Number.EPSILON;
  readonly #workers: readonly PoolWorker[];
  readonly #nextId: () => number;
  readonly #ids: number[] = [];

  constructor(workers: readonly PoolWorker[], nextId: () => number) {
    this.#workers = workers;
    this.#nextId = nextId;
  }

  vectors(length: number): Vectors {
    return new HostVectors(length);
  }

  matrix(length: number): TallMatrix {
    return new CpuTallMatrix(this.#workers, this.#takeId(), length);
  }

  operator(definition: LinearOperator, task: Task): Promise<Operator> {
    return CpuOperator.load(this.#workers, this.#takeId(), definition, task);
  }

  dispose(): void {
    for (const id of this.#ids.splice(0)) {
      for (const worker of this.#workers) worker.tell((api) => api.release(id));
    }
  }

  #takeId(): number {
    const id = this.#nextId();
    this.#ids.push(id);
    return id;
  }
}
