/**
 * Conv-Gauss-FFT (Wu 2018). The nodes at one offset within their cells form a grid with the stations' spacing, so their
 * field is a convolution. For level stations the sum over heights and offsets is a sum of two-dimensional ones.
 */
import type { Engine } from "../../../engine/engine.ts";
import { type ConvolutionAxis, TERMS_PER_GROUP } from "../../../engine/jobs.ts";
import { nextFftLength } from "../../../numerics/fft-lengths.ts";
import type { Task } from "../../../numerics/task.ts";
import type { Kernel } from "../../kernel.ts";
import { pointKernel } from "../point-field.ts";
import { type Lattice, latticeCost, type NodeAxis, nodeCount, nodePlaces, offsetCount, type Run } from "./lattice.ts";

/** For each value of a padded transform: the kernel's table, its copy in the engine, its spectrum, and the sources. */
const BYTES_A_VALUE = 40;
/** Terms are convolved in batches of about this many values. */
const BATCH_VALUES = 2 ** 19;

function batchTerms(lattice: Lattice): number {
  return (
    TERMS_PER_GROUP * Math.min(128, 2 * Math.ceil(BATCH_VALUES / (2 * TERMS_PER_GROUP * latticeCost(lattice).size)))
  );
}

/** In bytes. */
export function convolutionMemory(lattice: Lattice): number {
  const { size, nodes } = latticeCost(lattice);
  return 8 * nodes + BYTES_A_VALUE * size * batchTerms(lattice);
}

/** The nodes along one axis that have the same offset within their cells. */
interface Comb {
  /** The first of them, the step to the next, and the end of all nodes. */
  readonly node: number;
  readonly stride: number;
  readonly end: number;
  /** The cell of the first, among the lattice's. */
  readonly cell: number;
  /** From source to station at each lag, m. */
  readonly distances: Float64Array;
}

interface Term {
  readonly x: Comb;
  readonly y: Comb;
  readonly height: number;
  /** The masses at that height, indexed [y][x]. */
  readonly plane: Float64Array;
}

function combsAlong(axis: NodeAxis, cells: Run, outputs: number): Comb[] {
  const offsets = nodePlaces({ ...axis, origin: 0, count: Math.min(axis.count, axis.parts) });
  return Array.from({ length: offsetCount(axis) }, (_, node) => {
    const cell = Math.floor((axis.first + Math.floor(node / axis.nodes)) / axis.parts) - cells.first;
    const distances = new Float64Array(cells.count + outputs - 1).map(
      (_, place) => (place - cells.count + 1 + cell) * axis.parts * axis.side - offsets[node],
    );
    return { node, stride: axis.parts * axis.nodes, end: nodeCount(axis), cell, distances };
  });
}

function listTerms({ grid, columns, rows, slabs }: Lattice, masses: readonly Float64Array[]): Term[] {
  return slabs.flatMap((slab, index) => {
    const [xs, ys] = [combsAlong(slab.x, columns, grid.columns), combsAlong(slab.y, rows, grid.rows)];
    const size = nodeCount(slab.x) * nodeCount(slab.y);
    return [...nodePlaces(slab.z)].flatMap((height, k) => {
      const plane = masses[index].subarray(k * size, (k + 1) * size);
      return plane.some(Boolean) ? ys.flatMap((y) => xs.map((x) => ({ x, y, height, plane }))) : [];
    });
  });
}

/** Pads so that nothing wraps around. The table runs from the most negative lag to the most positive. */
function planAxis(sources: number, outputs: number): ConvolutionAxis {
  const tableLength = sources + outputs - 1;
  const length = nextFftLength(tableLength);
  const lags = new Int32Array(length).map((_, slot) => Math.max(1, sources + (slot < outputs ? slot : slot - length)));
  return { sources, outputs, lags, tableLength };
}

/** Each term's sources are scaled to 1, since two terms share a transform and f32 would lose the smaller. */
function gatherSources(batch: readonly Term[], terms: number, { columns, rows }: Lattice): [Float64Array, number[]] {
  const sources = new Float64Array(terms * columns.count * rows.count);
  const scales = batch.map(({ x, y, plane }, term) => {
    let scale = 0;
    for (let j = y.node, row = y.cell; j < y.end; j += y.stride, row++) {
      for (let i = x.node, cell = row * columns.count + x.cell; i < x.end; i += x.stride, cell++) {
        sources[cell * terms + term] = plane[j * x.end + i];
        scale = Math.max(scale, Math.abs(plane[j * x.end + i]));
      }
    }
    if (scale > 0) for (let at = term; at < sources.length; at += terms) sources[at] /= scale;
    return scale;
  });
  return [sources, scales];
}

/** Fills a table that is indexed [y][x][term]. */
function tabulate(
  table: Float64Array,
  batch: readonly Term[],
  scales: readonly number[],
  terms: number,
  { kernel, dimensions, height, nearest }: { kernel: Kernel; dimensions: number; height: number; nearest: number },
): void {
  const floor = nearest * nearest;
  for (let row = 0; row < batch[0].y.distances.length; row++) {
    for (let term = 0; term < batch.length; term++) {
      const east = batch[term].x.distances;
      const north = batch[term].y.distances[row];
      const up = height - batch[term].height;
      const scale = scales[term];
      for (let i = 0, at = terms * east.length * row + term; i < east.length; i++, at += terms) {
        table[at] = scale * pointKernel(kernel, dimensions, east[i], north, up, floor);
      }
    }
  }
}

export interface LevelRequest {
  readonly kernels: readonly Kernel[];
  readonly heights: readonly number[];
  /** The field is not wanted nearer to a node than this, and is kept bounded there; m. */
  readonly nearest?: number;
}

/** @returns for each kernel, the field on the lattice's grid at each height */
export async function convolveNodes(
  engine: Engine,
  lattice: Lattice,
  masses: readonly Float64Array[],
  { kernels, heights, nearest = 0 }: LevelRequest,
  { signal, onProgress }: Task,
): Promise<Float64Array[][]> {
  const { dimensions, grid, columns, rows } = lattice;
  const [x, y] = [planAxis(columns.count, grid.columns), planAxis(rows.count, grid.rows)];
  const fields = kernels.map(() => heights.map(() => new Float64Array(grid.columns * grid.rows)));
  const all = listTerms(lattice, masses);
  const size = batchTerms(lattice);
  for (let first = 0; first < all.length; first += size) {
    const batch = all.slice(first, first + size);
    const terms = TERMS_PER_GROUP * Math.ceil(batch.length / TERMS_PER_GROUP);
    const [sources, scales] = gatherSources(batch, terms, lattice);
    const table = new Float64Array(terms * x.tableLength * y.tableLength);
    for (const [k, kernel] of kernels.entries()) {
      for (const [level, height] of heights.entries()) {
        tabulate(table, batch, scales, terms, { kernel, dimensions, height, nearest });
        const convolution = engine.createConvolution({ x, y, terms, kernels: table });
        try {
          const part = await convolution.apply(sources, { first: 0, count: rows.count }, { signal });
          const sum = fields[k][level];
          for (let i = 0; i < sum.length; i++) sum[i] += part[i];
        } finally {
          convolution.dispose();
        }
      }
    }
    onProgress?.((first + batch.length) / all.length);
  }
  return fields;
}
