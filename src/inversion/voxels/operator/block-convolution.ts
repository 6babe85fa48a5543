/**
 * A block of cells at a level lattice, as a convolution (Hogue 2020). Along an axis where the cells are alike they are
 * its sources. Where they are not, as in widening padding, each is a term of its own, like each level.
 */
import type { LevelGrid } from "../../../data/stations.ts";
import { meshShape } from "../../../data/voxels.ts";
import type { Engine } from "../../../engine/engine.ts";
import { type ConvolutionPlan, TERMS_PER_GROUP } from "../../../engine/jobs.ts";
import { parityAlong } from "../../../forward/kernel.ts";
import { type LagAxis, offsetInCells, planAxis } from "../../../forward/lag-axis.ts";
import type { Task } from "../../../numerics/task.ts";
import type { Block, Geometry, Piece } from "./geometry.ts";
import { prismFields } from "./prism-fields.ts";

interface BlockAxis extends LagAxis {
  /** Of each entry of the kernel table, m. */
  readonly positions: Float64Array;
  /** The two edges of each term's cell, from the same origin. */
  readonly spans: readonly (readonly number[])[];
}

export interface BlockLayout {
  readonly x: BlockAxis;
  readonly y: BlockAxis;
  readonly terms: number;
}

/** Where a column of cells stands among a convolution's sources. Its levels are successive terms. */
export interface SourcePlace {
  readonly column: number;
  readonly row: number;
  readonly firstTerm: number;
}

function layOutAxis(
  { indices, isEven }: Piece,
  edges: Float64Array,
  [first, step, outputs]: readonly number[],
  parity: number,
): BlockAxis {
  const axis = isEven
    ? planAxis(indices.length, outputs, offsetInCells(edges[indices[0]] + step / 2, first, step), parity)
    : planAxis(1, outputs, 0, 0);
  const positions = new Float64Array(axis.tableLength);
  for (const [index, [beyond, before]] of axis.places.entries()) {
    if (beyond >= 0) positions[beyond] = step * axis.distances[index];
    if (before >= 0) positions[before] = -step * axis.distances[index];
  }
  const spans = isEven ? [[-step / 2, step / 2]] : indices.map((i) => [edges[i] - first, edges[i + 1] - first]);
  return { ...axis, positions, spans };
}

export function layOutBlock({ mesh, kernel }: Geometry, block: Block, nodes: LevelGrid): BlockLayout {
  const x = layOutAxis(block.x, mesh.x, [nodes.west, nodes.stepX, nodes.columns], parityAlong(kernel, "x"));
  const y = layOutAxis(block.y, mesh.y, [nodes.south, nodes.stepY, nodes.rows], parityAlong(kernel, "y"));
  const used = x.spans.length * y.spans.length * block.levels.length;
  return { x, y, terms: TERMS_PER_GROUP * Math.ceil(used / TERMS_PER_GROUP) };
}

/** @param i - and `j` count within the block's pieces */
export function sourcePlace({ x, y, levels }: Block, i: number, j: number): SourcePlace {
  const shape = (y.isEven ? 0 : j) * (x.isEven ? 1 : x.indices.length) + (x.isEven ? 0 : i);
  return { column: x.isEven ? i : 0, row: y.isEven ? j : 0, firstTerm: shape * levels.length };
}

/** The cell of each source. It is the same at every lattice. */
export function sourceCells({ mesh, numbers }: Geometry, block: Block, { x, y, terms }: BlockLayout): Int32Array {
  const [columns, rows] = meshShape(mesh);
  const cells = new Int32Array(x.sources * y.sources * terms).fill(-1);
  block.y.indices.forEach((meshRow, j) => {
    block.x.indices.forEach((meshColumn, i) => {
      const { column, row, firstTerm } = sourcePlace(block, i, j);
      const first = (row * x.sources + column) * terms + firstTerm;
      block.levels.forEach((level, k) => {
        cells[first + k] = numbers[(level * rows + meshRow) * columns + meshColumn];
      });
    });
  });
  return cells;
}

export async function tabulateBlock(
  engine: Engine,
  { mesh: { z }, kernel }: Geometry,
  { block, layout, height }: { block: Block; layout: BlockLayout; height: number },
  task: Task,
): Promise<ConvolutionPlan> {
  const { x, y, terms } = layout;
  const bounds = y.spans.flatMap((northings) =>
    x.spans.flatMap((eastings) => block.levels.flatMap((level) => [...eastings, ...northings, z[level], z[level + 1]])),
  );
  const entries = new Float64Array(x.tableLength * y.tableLength);
  const points = {
    x: entries.map((_, entry) => x.positions[entry % x.tableLength]),
    y: entries.map((_, entry) => y.positions[Math.floor(entry / x.tableLength)]),
    z: entries.fill(height),
  };
  const fields = await prismFields(engine, kernel, Float64Array.from(bounds), points, task);
  const kernels = new Float64Array(entries.length * terms);
  for (let term = 0, from = 0; from < fields.length; term++) {
    for (let to = term; to < kernels.length; to += terms) kernels[to] = fields[from++];
  }
  return { x, y, terms, kernels };
}
