import type { Algebra } from "../algebra.ts";
import type { LinearOperator, SparseMatrix } from "../operator.ts";
import type { Check, Trial } from "./run-checks.ts";
import { sampleConvolution, sampleNoise } from "./samples.ts";

function sampleSparse(rows: number, columns: number): SparseMatrix {
  return {
    rowStarts: new Int32Array(rows + 1).map((_, row) => 3 * row),
    columns: new Int32Array(3 * rows).map((_, entry) => (17 * entry) % columns),
    values: sampleNoise(3 * rows),
  };
}

/** A part of each kind. They share cells, and some of the convolution's sources have none. */
export function sampleOperator(dataCount: number, terms = 4, denseCount = 140): LinearOperator {
  const { plan, sources } = sampleConvolution(6, 5, terms);
  const cellCount = sources.length + denseCount - 20;
  const cells = new Int32Array(sources.length).map((_, source) => (source % 7 === 3 ? -1 : source));
  const dense = sampleNoise(dataCount * denseCount);
  return {
    dataCount,
    cellCount,
    parts: [
      { kind: "convolution", plan, cells, pick: sampleSparse(dataCount, 30) },
      {
        kind: "dense",
        cells: new Int32Array(denseCount).map((_, column) => cellCount - 1 - column),
        columns: (first, count) => dense.subarray(first * dataCount, (first + count) * dataCount),
      },
      { kind: "sparse", matrix: sampleSparse(dataCount, cellCount) },
    ],
  };
}

/** Three steps of Golub and Kahan's recurrence use every shader of the algebra. */
function bidiagonalTrial(dataCount: number): Trial {
  const definition = sampleOperator(dataCount);
  const weights = (count: number): Float64Array => sampleNoise(count).map((value) => 2 + value);
  const run = async (algebra: Algebra): Promise<Float64Array[]> => {
    const operator = await algebra.operator(definition, {});
    const [h, list, basis] = [algebra.vectors(dataCount), algebra.vectors(7), algebra.matrix(dataCount)];
    await operator.weigh(weights(dataCount), weights(definition.cellCount));
    h.write(sampleNoise(dataCount));
    await basis.appendOrthonormal(h, { list, index: 0 });
    for (let index = 1; index < list.length; index += 2) {
      await operator.bidiagonalStep(h, { list, index }, index > 1 ? { list, index: index - 1 } : undefined);
      await basis.appendOrthonormal(h, { list, index: index + 1 });
    }
    return [await list.read(), await basis.combine(sampleNoise(4))];
  };
  return (engine, task) => {
    const held = engine.holdArrays(async (algebra) => algebra);
    return held.use(task, run).finally(held.dispose);
  };
}

/** They run before the first use of an adapter's algebra. */
export const ALGEBRA_CHECKS: readonly Check[] = [
  { name: "Golub–Kahan steps", tolerance: 1e-5, prepare: () => bidiagonalTrial(151) },
];
