/** The parts of an operator on the device. Sparse matrices carry values between a part's order and the operator's. */
import type { ConvolutionPart, DensePart, LinearOperator, SparsePart } from "../../operator.ts";
import type { Commands } from "../commands.ts";
import type { GpuConvolution } from "../convolution.ts";
import { type Entries, entriesOf, GpuSparseMatrix, selection, transposed } from "./sparse-matrix.ts";
import type { GpuTallMatrix } from "./tall-matrix.ts";
import { startOf } from "./vectors.ts";
import { type Workspace, zeros } from "./workspace.ts";

/** Multiply-adds for one real value of a two-dimensional FFT, roughly. */
const FFT_OPERATIONS = 40;

export interface Product {
  /** Multiply-adds of either direction. */
  readonly operations: number;
  queueAdd(commands: Commands, model: GPUBuffer, data: GPUBuffer): void;
  queueAddTransposed(commands: Commands, data: GPUBuffer, model: GPUBuffer): void;
}

export function sparseProduct(
  space: Workspace,
  { dataCount, cellCount }: LinearOperator,
  { matrix }: SparsePart,
): Product {
  const forward = new GpuSparseMatrix(space, dataCount, entriesOf(matrix));
  const backward = new GpuSparseMatrix(space, cellCount, transposed(entriesOf(matrix)));
  return {
    operations: forward.entryCount,
    queueAdd: (commands, model, data) => forward.queueAdd(commands, model, data),
    queueAddTransposed: (commands, data, model) => backward.queueAdd(commands, data, model),
  };
}

export function denseProduct(
  space: Workspace,
  { dataCount, cellCount }: LinearOperator,
  { cells }: DensePart,
  matrix: GpuTallMatrix,
): Product {
  const entries = selection(cells.length, (column) => cells[column]);
  const gather = new GpuSparseMatrix(space, cells.length, entries);
  const scatter = new GpuSparseMatrix(space, cellCount, transposed(entries));
  return {
    operations: dataCount * cells.length,
    queueAdd(commands, model, data): void {
      const coefficients = zeros(commands, cells.length);
      gather.queueAdd(commands, model, coefficients);
      matrix.queueCombine(commands, coefficients, startOf(data));
    },
    queueAddTransposed: (commands, data, model) =>
      scatter.queueAdd(commands, matrix.queueDots(commands, startOf(data)), model),
  };
}

export async function convolutionProduct(
  space: Workspace,
  { dataCount, cellCount }: LinearOperator,
  { plan: { x, y, terms }, cells, pick }: ConvolutionPart,
  convolution: GpuConvolution,
): Promise<Product> {
  const [nodes, outputs] = [x.sources * y.sources, x.outputs * y.outputs];
  const tiles = (await convolution.tiles()).map(({ firstPlane, planes, sources }) => {
    const count = 2 * planes * nodes;
    const cellAt = (node: number, term: number): number => cells[(node % nodes) * terms + 2 * firstPlane + term];
    const complex = selection(count, (i) => cellAt(i >> 1, 2 * Math.floor(i / (2 * nodes)) + (i % 2)));
    const real = selection(count, (i) => cellAt(i, Math.floor(i / nodes)));
    const gather = new GpuSparseMatrix(space, count, complex);
    return { sources, gather, scatter: new GpuSparseMatrix(space, cellCount, transposed(real)) };
  });
  const picks = pick ? entriesOf(pick) : selection(dataCount, (datum) => datum);
  const toRealParts: Entries = (visit) => picks((datum, output, value) => visit(2 * output, datum, value));
  const picker = new GpuSparseMatrix(space, dataCount, picks);
  const spreader = new GpuSparseMatrix(space, 2 * outputs, toRealParts);
  return {
    operations: FFT_OPERATIONS * terms * x.lags.length * y.lags.length,
    queueAdd(commands, model, data): void {
      for (const { sources, gather } of tiles) {
        commands.clear(sources);
        gather.queueAdd(commands, model, sources);
      }
      picker.queueAdd(commands, convolution.queueApply(commands), data);
    },
    queueAddTransposed(commands, data, model): void {
      const plane = zeros(commands, 2 * outputs);
      spreader.queueAdd(commands, data, plane);
      for (const [tile, result] of convolution.queueTranspose(commands, plane)) {
        tiles[tile].scatter.queueAdd(commands, result, model);
      }
    },
  };
}
