import { addInto } from "../../../numerics/vectors.ts";
import type { ConvolutionPart, SparseMatrix, SparsePart } from "../../operator.ts";
import { ColumnStage } from "./column-stage.ts";
import { ConvolutionStage } from "./convolution-stage.ts";
import type { KernelInstance } from "./kernel-instance.ts";

/** An operator on one worker's cells, which are numbered anew: those with a dense column first. */
export interface OperatorShare {
  readonly dataCount: number;
  readonly cellCount: number;
  readonly denseCount: number;
  /** A convolution's kernels and cells are indexed [group][y][x][TERMS_PER_GROUP]. */
  readonly parts: readonly (ConvolutionPart | SparsePart)[];
}

interface Product {
  add(model: Float64Array, data: Float64Array): void;
  addTransposed(data: Float64Array, model: Float64Array): void;
}

function sparseProduct({ rowStarts, columns, values }: SparseMatrix): Product {
  return {
    add(model, data): void {
      for (let row = 0, at = 0; row < data.length; row++) {
        let sum = 0;
        for (const end = rowStarts[row + 1]; at < end; at++) sum += values[at] * model[columns[at]];
        data[row] += sum;
      }
    },
    addTransposed(data, model): void {
      for (let row = 0, at = 0; row < data.length; row++) {
        for (const end = rowStarts[row + 1]; at < end; at++) model[columns[at]] += values[at] * data[row];
      }
    },
  };
}

function gather(model: Float64Array, cells: Int32Array, sources: Float64Array): void {
  for (let i = 0, count = cells.length; i < count; i++) {
    const cell = cells[i];
    sources[i] = cell < 0 ? 0 : model[cell];
  }
}

function scatter(sources: Float64Array, cells: Int32Array, model: Float64Array): void {
  for (let i = 0, count = cells.length; i < count; i++) {
    const cell = cells[i];
    if (cell >= 0) model[cell] += sources[i];
  }
}

function convolutionProduct(kernels: KernelInstance, { plan, cells, pick }: ConvolutionPart): Product {
  const stage = new ConvolutionStage(kernels, plan);
  const picker = pick && sparseProduct(pick);
  const rows = { first: 0, count: plan.y.sources };
  const [sources, outputs] = [new Float64Array(cells.length), new Float64Array(plan.x.outputs * plan.y.outputs)];
  return {
    add(model, data): void {
      gather(model, cells, sources);
      (picker?.add ?? addInto)(stage.apply(sources, rows), data);
    },
    addTransposed(data, model): void {
      picker?.addTransposed(data, outputs.fill(0));
      stage.transpose(picker ? outputs : data, sources);
      scatter(sources, cells, model);
    },
  };
}

/** Changes the values of the cells from `first` up to `end` in place. */
type CellStep = (model: Float64Array, first: number, end: number) => void;

/** One worker's columns of G·diag(weights). The model's vectors never leave it during an iteration. */
export class OperatorStage {
  readonly #kernels: KernelInstance;
  readonly #dataCount: number;
  readonly #dense: ColumnStage;
  readonly #products: readonly Product[];
  readonly #weights: Float64Array;
  /** Golub and Kahan's γa. */
  readonly #direction: Float64Array;
  #models: Float64Array[] = [];

  constructor(kernels: KernelInstance, { dataCount, cellCount, denseCount, parts }: OperatorShare) {
    this.#kernels = kernels;
    this.#dataCount = dataCount;
    this.#products = parts.map((part) =>
      part.kind === "sparse" ? sparseProduct(part.matrix) : convolutionProduct(kernels, part),
    );
    this.#dense = new ColumnStage(kernels, dataCount);
    this.#dense.appendZeros(denseCount);
    this.#weights = new Float64Array(cellCount).fill(1);
    this.#direction = new Float64Array(cellCount);
  }

  addColumns(cells: readonly number[], values: Float64Array): void {
    for (const [i, cell] of cells.entries()) this.#dense.addToColumn(cell, values.subarray(i * this.#dataCount));
  }

  weigh(weights: Float64Array): void {
    this.#weights.set(weights);
  }

  apply(model: Float64Array): Float64Array {
    const weighted = model.map((value, cell) => value * this.#weights[cell]);
    const data = this.#dense.combine(weighted.subarray(0, this.#dense.columns));
    for (const product of this.#products) product.add(weighted, data);
    return data;
  }

  transpose(data: Float64Array): Float64Array {
    const model = new Float64Array(this.#weights.length);
    model.set(this.#dense.dots(data));
    for (const product of this.#products) product.addTransposed(data, model);
    return model.map((value, cell) => value * this.#weights[cell]);
  }

  /** In place. */
  applyNormal(vectors: Float64Array): Float64Array {
    const weights = this.#weights;
    const weighTwice: CellStep = (model, first, end) => {
      for (let cell = first; cell < end; cell++) model[cell] *= weights[cell] * weights[cell];
    };
    // Only a dense matrix gains from taking the vectors together.
    const each = this.#dense.columns > 0 ? vectors.length : this.#dataCount;
    for (let at = 0; at < vectors.length; at += each) this.#thereAndBack(vectors.subarray(at, at + each), weighTwice);
    return vectors;
  }

  /** With d ← Aᵀh − kept·d, replaces h by A·d and returns ‖d‖². */
  bidiagonalStep(h: Float64Array, kept: number): number {
    if (kept === 0) this.#direction.fill(0);
    let squares = 0;
    this.#thereAndBack(h, (model, first, end) => {
      squares += this.#turn(model, kept, first, end);
    });
    return squares;
  }

  /** That step on some of the cells; returns their part of ‖d‖². */
  #turn(model: Float64Array, kept: number, first: number, end: number): number {
    const weights = this.#weights;
    const direction = this.#direction;
    let squares = 0;
    for (let cell = first; cell < end; cell++) {
      const weight = weights[cell];
      const value = weight * model[cell] - kept * direction[cell];
      direction[cell] = value;
      model[cell] = weight * value;
      squares += value * value;
    }
    return squares;
  }

  /** vectors ← G·step(Gᵀ·vectors). */
  #thereAndBack(vectors: Float64Array, step: CellStep): void {
    const kernels = this.#kernels;
    const [length, columns] = [this.#dataCount, this.#dense.columns];
    const count = vectors.length / length;
    const vectorAt = (i: number): Float64Array => vectors.subarray(i * length, (i + 1) * length);
    while (this.#models.length < count) this.#models.push(new Float64Array(this.#weights.length));
    const models = this.#models.slice(0, count);
    for (const [i, model] of models.entries()) {
      model.fill(0);
      for (const product of this.#products) product.addTransposed(vectorAt(i), model);
      step(model, columns, model.length);
    }
    kernels.scoped(() => {
      const address = kernels.zeros(count * columns);
      this.#dense.passThrough(vectors, { address, stride: columns }, (first, end) => {
        const dots = kernels.view(address, count * columns);
        for (const [i, model] of models.entries()) {
          for (let cell = first; cell < end; cell++) model[cell] += dots[i * columns + cell];
          step(model, first, end);
          for (let cell = first; cell < end; cell++) dots[i * columns + cell] = model[cell];
        }
      });
    });
    for (const [i, model] of models.entries()) {
      for (const product of this.#products) product.add(model, vectorAt(i));
    }
  }
}
