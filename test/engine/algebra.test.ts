import { randomLcg } from "d3-random";
import { Matrix } from "ml-matrix";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { sampleOperator } from "../../src/engine/check/algebra-cases.ts";
import { CpuEngine } from "../../src/engine/cpu/cpu-engine.ts";
import { asHardware, bareGpuEngine, useEngine } from "../support/engines.ts";
import { errorOverPeak } from "../support/measures.ts";

const noise = (count, seed) => new Float64Array(count).map(randomLcg(seed)).map((value) => value - 0.5);
const asRows = (values, length) => Matrix.from1DArray(values.length / length, length, values);

function addSparse(matrix, { rowStarts, columns, values }) {
  for (let row = 0; row < matrix.rows; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      matrix.set(row, columns[at], matrix.get(row, columns[at]) + values[at]);
    }
  }
  return matrix;
}

/** Each part entry by entry, from its definition. */
const WRITTEN_OUT = {
  sparse: (matrix, part) => addSparse(matrix, part.matrix),
  dense(matrix, { cells, columns }) {
    for (const [column, cell] of cells.entries()) matrix.setColumn(cell, [...columns(column, 1)]);
    return matrix;
  },
  convolution(matrix, { plan: { x, y, terms, kernels }, cells, pick }) {
    const whole = Matrix.zeros(x.outputs * y.outputs, matrix.columns);
    for (const [source, cell] of cells.entries()) {
      const node = Math.floor(source / terms);
      for (let output = 0; cell >= 0 && output < whole.rows; output++) {
        const east = x.lags.at((output % x.outputs) - (node % x.sources));
        const north = y.lags.at(Math.floor(output / x.outputs) - Math.floor(node / x.sources));
        const entry = (Math.abs(north) - 1) * x.tableLength + Math.abs(east) - 1;
        whole.set(output, cell, Math.sign(east * north) * kernels[entry * terms + (source % terms)]);
      }
    }
    return pick ? addSparse(Matrix.zeros(matrix.rows, whole.rows), pick).mmul(whole) : whole;
  },
};

const writtenOut = ({ dataCount, cellCount, parts }) =>
  parts
    .map((part) => WRITTEN_OUT[part.kind](Matrix.zeros(dataCount, cellCount), part))
    .reduce((sum, own) => sum.add(own));

function operatorsOf(dataCount, denseCount) {
  const mixed = sampleOperator(dataCount, 12, denseCount);
  const [convolution, dense] = mixed.parts;
  const shifted = [
    { ...convolution, cells: convolution.cells.map((_, i) => i + 2) },
    { ...dense, cells: dense.cells.map((cell) => cell - 300) },
  ];
  return [
    ["a part of each kind", mixed],
    ["a bare convolution", { ...mixed, dataCount: 30, parts: [{ ...convolution, pick: undefined }] }],
    ["parts that overlap unevenly", { ...mixed, parts: [convolution, dense, ...shifted] }],
  ];
}

describe.each([
  ["three workers", 1e-13, [201, 400], () => CpuEngine.create(3)],
  ["one worker without fused multiply-adds", 1e-13, [41, 30], () => CpuEngine.create(1, false)],
  ["a GPU whose bindings hold 4 kB", 5e-6, [181, 140], () => bareGpuEngine({ bindingBytes: 4096 })],
  ["a GPU with a real one's workgroups", 5e-6, [131, 20], () => bareGpuEngine({}, asHardware)],
])("algebra on %s", (_name, tolerance, size, open) => {
  const engine = useEngine(open);
  const using = (work) => {
    const held = engine().holdArrays(async (algebra) => algebra);
    return held.use({}, work).finally(held.dispose);
  };
  const expectClose = (actual, matrix) => expect(errorOverPeak(actual, matrix.to1DArray())).toBeLessThan(tolerance);

  it.each(operatorsOf(...size))("multiplies by %s as by its written-out matrix", (_name, definition) =>
    using(async (algebra) => {
      const { dataCount: m, cellCount: n } = definition;
      const [dataWeights, cellWeights, model, data] = [noise(m, 0.1), noise(n, 0.2), noise(n, 0.3), noise(3 * m, 0.4)];
      const a = writtenOut(definition)
        .mulColumnVector([...dataWeights])
        .mulRowVector([...cellWeights]);
      const operator = await algebra.operator(definition, {});
      await operator.weigh(dataWeights, cellWeights);
      expectClose(await operator.apply(model), asRows(model, n).mmul(a.transpose()));
      expectClose(await operator.transpose(data.slice(0, m)), asRows(data.slice(0, m), m).mmul(a));
      const vectors = algebra.vectors(m);
      vectors.write(data);
      await operator.applyNormal(vectors);
      expectClose(await vectors.read(), asRows(data, m).mmul(a).mmul(a.transpose()));
    }),
  );

  it("multiplies by a tall matrix and its transpose, also once it was cleared", () =>
    using(async (algebra) => {
      const [length, columns] = [501, 131];
      const [matrix, vectors] = [algebra.matrix(length), algebra.vectors(length)];
      await matrix.append(vectors);
      matrix.clear();
      const [values, others, coefficients] = [noise(length * columns, 0.5), noise(3 * length, 0.6), noise(100, 0.7)];
      for (let first = 0; first < columns; first += 50) {
        vectors.write(values.subarray(first * length, (first + 50) * length));
        await matrix.append(vectors);
      }
      vectors.write(others);
      expectClose(await matrix.dots(vectors), asRows(others, length).mmul(asRows(values, length).transpose()));
      expectClose(
        await matrix.combine(coefficients),
        asRows(coefficients, 100).mmul(asRows(values.subarray(0, 100 * length), length)),
      );
    }));

  it("makes long and nearly parallel vectors orthonormal", () =>
    using(async (algebra) => {
      const length = 20_001;
      const [matrix, vectors, list] = [algebra.matrix(length), algebra.vectors(length), algebra.vectors(2)];
      const common = noise(length, 0.8);
      const found = [];
      for (const seed of [0.1, 0.2]) {
        vectors.write(noise(3 * length, seed).map((value, i) => common[i % length] + 1e-4 * value));
        await matrix.appendOrthonormal(vectors, { list, index: 1 });
        found.push(...(await vectors.read()));
      }
      expectClose(asRows(found, length).mmul(asRows(found, length).transpose()).to1DArray(), Matrix.eye(6));
      // What five others leave of the last is its own noise and a fifth as much of theirs, of variance 1/12.
      expect((await list.read())[1] / (1e-4 * Math.sqrt((1.2 * length) / 12))).toBeCloseTo(1, 1);
    }));
});

it("builds its arrays again after a build that was cancelled", async () => {
  const engine = await CpuEngine.create(2);
  onTestFinished(() => engine.dispose());
  const mixed = sampleOperator(20);
  const build = vi.fn((algebra, task) => algebra.operator(mixed, task));
  const held = engine.holdArrays(build);
  const apply = (operator) => operator.apply(noise(mixed.cellCount, 0.1));
  await expect(held.use({ signal: AbortSignal.abort() }, apply)).rejects.toThrow(/aborted/);
  expect(await held.use({}, apply)).toEqual(await held.use({}, apply));
  expect(build).toHaveBeenCalledTimes(2);
});
