import type { Engine } from "../../../engine/engine.ts";
import type { ConvolutionPlan } from "../../../engine/jobs.ts";
import type { DensePart, LinearOperator, OperatorPart } from "../../../engine/operator.ts";
import { subtask, type Task } from "../../../numerics/task.ts";
import { layOutBlock, sourceCells, tabulateBlock } from "./block-convolution.ts";
import type { OperatorLayout } from "./choose-operator.ts";
import { type Block, cellBounds, type Geometry } from "./geometry.ts";
import { nearCorrection } from "./near-cells.ts";
import { prismFields } from "./prism-fields.ts";
import { pickMatrix } from "./sampling.ts";

function storedPart(
  engine: Engine,
  { mesh, stations, numbers, kernel }: Geometry,
  blocks: readonly Block[],
): DensePart {
  const cells = Int32Array.from(blocks.flatMap((block) => [...block.cells])).sort();
  return {
    kind: "dense",
    cells: cells.map((cell) => numbers[cell]),
    columns: (first, count, task) =>
      prismFields(engine, kernel, cellBounds(mesh, cells.subarray(first, first + count)), stations, task),
  };
}

/** Tabulates the kernels of a layout. A stored matrix is filled later, as the engine asks for it. */
export async function buildOperator(
  engine: Engine,
  geometry: Geometry,
  { lattices, convolved, stored, reach }: OperatorLayout,
  task: Task,
): Promise<LinearOperator> {
  const dataCount = geometry.stations.x.length;
  const picks = lattices.map((lattice) => pickMatrix(lattice, dataCount));
  const parts: OperatorPart[] = stored.length > 0 ? [storedPart(engine, geometry, stored)] : [];
  let done = 0;
  const nextStep = (): Task => subtask(task, done++, convolved.length * (lattices.length + (reach ? 1 : 0)));
  for (const block of convolved) {
    const plans: ConvolutionPlan[] = [];
    let cells: Int32Array | undefined;
    for (const [index, { nodes }] of lattices.entries()) {
      const layout = layOutBlock(geometry, block, nodes);
      const plan = await tabulateBlock(engine, geometry, { block, layout, height: nodes.height }, nextStep());
      cells ??= sourceCells(geometry, block, layout);
      plans.push(plan);
      parts.push({ kind: "convolution", plan, cells, pick: picks[index] });
    }
    const matrix = reach && (await nearCorrection(engine, geometry, { block, lattices, plans }, reach, nextStep()));
    if (matrix && matrix.values.length > 0) parts.push({ kind: "sparse", matrix });
  }
  return { dataCount, cellCount: geometry.numbers.filter((number) => number >= 0).length, parts };
}
