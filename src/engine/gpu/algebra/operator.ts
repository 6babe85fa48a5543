import type { Operator, Scalar } from "../../algebra.ts";
import type { LinearOperator } from "../../operator.ts";
import type { Commands } from "../commands.ts";
import type { Product } from "./products.ts";
import { DeviceVectors, type Place, placeOf, queueNormalize, queueWeigh, startOf } from "./vectors.ts";
import { type Workspace, zeros } from "./workspace.ts";

export class GpuOperator implements Operator {
  readonly #space: Workspace;
  readonly #products: readonly Product[];
  /** Of a product with A and one with its transpose. */
  readonly #operations: number;
  readonly #dataWeights: DeviceVectors;
  readonly #cellWeights: DeviceVectors;
  /** Golub and Kahan's a. */
  readonly #direction: Place;
  readonly #zero: Place;

  constructor(space: Workspace, { dataCount, cellCount }: LinearOperator, products: readonly Product[]) {
    this.#space = space;
    this.#products = products;
    this.#operations = products.reduce((sum, { operations }) => sum + 2 * operations, 0);
    this.#dataWeights = new DeviceVectors(space, dataCount);
    this.#cellWeights = new DeviceVectors(space, cellCount);
    for (const weights of [this.#dataWeights, this.#cellWeights])
      weights.write(new Float64Array(weights.length).fill(1));
    this.#direction = new DeviceVectors(space, cellCount).at(0);
    this.#zero = new DeviceVectors(space, 1).at(0);
  }

  async weigh(dataWeights: Float64Array, cellWeights: Float64Array): Promise<void> {
    this.#dataWeights.write(dataWeights);
    this.#cellWeights.write(cellWeights);
  }

  apply(model: Float64Array): Promise<Float64Array> {
    return this.#readProduct(model, this.#dataWeights, (...places) => this.#queueApply(...places));
  }

  transpose(data: Float64Array): Promise<Float64Array> {
    return this.#readProduct(data, this.#cellWeights, (...places) => this.#queueTranspose(...places));
  }

  async applyNormal(vectors: DeviceVectors): Promise<void> {
    for (let index = 0; index < vectors.count; index++) {
      await this.#space.submit(this.#operations, (commands) => {
        const model = startOf(commands.buffer(4 * this.#cellWeights.length));
        this.#queueTranspose(commands, vectors.at(index), model);
        this.#queueApply(commands, model, vectors.at(index));
      });
    }
  }

  bidiagonalStep(h: DeviceVectors, gamma: Scalar<DeviceVectors>, beta?: Scalar<DeviceVectors>): Promise<void> {
    return this.#space.submit(this.#operations, (commands) => {
      this.#queueTranspose(commands, h.at(0), this.#direction, beta && placeOf(beta));
      queueNormalize(commands, this.#direction, this.#cellWeights.length, placeOf(gamma));
      this.#queueApply(commands, this.#direction, h.at(0), placeOf(gamma));
    });
  }

  #readProduct(
    input: Float64Array,
    { length }: DeviceVectors,
    queue: (commands: Commands, input: Place, result: Place) => void,
  ): Promise<Float64Array> {
    return this.#space.read(length, (commands) => {
      const result = commands.buffer(4 * length);
      queue(commands, startOf(commands.upload(new Float32Array(input))), startOf(result));
      return result;
    });
  }

  /** data ← A·model − scalar·data */
  #queueApply(commands: Commands, model: Place, data: Place, scalar = this.#zero): void {
    const [weighted, sum] = [commands.buffer(4 * this.#cellWeights.length), zeros(commands, this.#dataWeights.length)];
    queueWeigh(commands, this.#cellWeights, model, startOf(weighted), this.#zero);
    for (const product of this.#products) product.queueAdd(commands, weighted, sum);
    queueWeigh(commands, this.#dataWeights, startOf(sum), data, scalar);
  }

  /** model ← Aᵀ·data − scalar·model */
  #queueTranspose(commands: Commands, data: Place, model: Place, scalar = this.#zero): void {
    const [weighted, sum] = [commands.buffer(4 * this.#dataWeights.length), zeros(commands, this.#cellWeights.length)];
    queueWeigh(commands, this.#dataWeights, data, startOf(weighted), this.#zero);
    for (const product of this.#products) product.queueAddTransposed(commands, weighted, sum);
    queueWeigh(commands, this.#cellWeights, startOf(sum), model, scalar);
  }
}
