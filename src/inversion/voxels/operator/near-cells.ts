/** A sparse matrix that replaces the interpolated field of the cells near each station by their exact one. */
import { bisectLeft, bisectRight, sum } from "d3";
import { meshShape } from "../../../data/voxels.ts";
import type { Engine } from "../../../engine/engine.ts";
import type { ConvolutionAxis, ConvolutionPlan } from "../../../engine/jobs.ts";
import type { SparseMatrix } from "../../../engine/operator.ts";
import type { Task } from "../../../numerics/task.ts";
import { rangeOf } from "../../../survey/figures.ts";
import { pacer } from "../../../survey/pace.ts";
import { type SourcePlace, sourcePlace } from "./block-convolution.ts";
import { type Block, cellBounds, type Geometry, type Piece } from "./geometry.ts";
import { prismFields } from "./prism-fields.ts";
import type { Lattice, Stencil } from "./sampling.ts";

const ORIGIN = { x: [0], y: [0], z: [0] };
const ENTRIES_AT_ONCE = 65_536;

/** The lowest level of the mesh that comes within reach of the lowest station. */
export function firstNearLevel(edges: Float64Array, lowest: number, reach: number): number {
  return Math.max(0, bisectRight(edges, lowest - reach) - 1);
}

/** The start and the end, within a piece, of the cells that come within reach of a place. */
function nearRange({ indices }: Piece, edges: Float64Array, place: number, reach: number): number[] {
  return [bisectRight(edges, place - reach) - 1, bisectLeft(edges, place + reach)].map((i) => bisectLeft(indices, i));
}

const nearLevelStart = ({ mesh, stations }: Geometry, { levels }: Block, reach: number): number =>
  bisectLeft(levels, firstNearLevel(mesh.z, rangeOf(stations.z)[0], reach));

/** At most: air is counted too. */
export function countNearCells(geometry: Geometry, block: Block, reach: number): number {
  const { mesh, stations } = geometry;
  const length = ([start, end]: number[]): number => end - start;
  const columns = Array.from(
    stations.x,
    (x, i) => length(nearRange(block.x, mesh.x, x, reach)) * length(nearRange(block.y, mesh.y, stations.y[i], reach)),
  );
  return sum(columns) * (block.levels.length - nearLevelStart(geometry, block, reach));
}

const lagOf = ({ lags }: ConvolutionAxis, lag: number): number => lags[lag < 0 ? lag + lags.length : lag];

/** Adds what a convolution and a stencil make of one column's cells, from the block's level `start` up. */
function addInterpolated(
  { x, y, terms, kernels }: ConvolutionPlan,
  { column, row, alongX, alongY }: Stencil,
  source: SourcePlace,
  start: number,
  fields: Float64Array,
): void {
  for (let j = 0; j < alongY.length; j++) {
    const north = lagOf(y, row + j - source.row);
    for (let i = 0; i < alongX.length; i++) {
      const east = lagOf(x, column + i - source.column);
      const weight = Math.sign(east * north) * alongX[i] * alongY[j];
      const at = ((Math.abs(north) - 1) * x.tableLength + Math.abs(east) - 1) * terms + source.firstTerm;
      for (let k = start; k < fields.length; k++) fields[k] += weight * kernels[at + k];
    }
  }
}

export interface ConvolvedBlock {
  readonly block: Block;
  readonly lattices: readonly Lattice[];
  /** One a lattice. */
  readonly plans: readonly ConvolutionPlan[];
}

export async function nearCorrection(
  engine: Engine,
  geometry: Geometry,
  { block, lattices, plans }: ConvolvedBlock,
  reach: number,
  task: Task,
): Promise<SparseMatrix> {
  const { mesh, stations, numbers, kernel } = geometry;
  const [columns, rows] = meshShape(mesh);
  const [count, most] = [stations.x.length, countNearCells(geometry, block, reach)];
  const [rowStarts, cells, values] = [new Int32Array(count + 1), new Int32Array(most), new Float64Array(most)];
  const start = nearLevelStart(geometry, block, reach);
  const interpolated = new Float64Array(block.levels.length);

  const subtractInterpolated = (station: number): void => {
    const stencils = lattices.map(({ stencil }) => stencil(station) as Stencil);
    const [west, east] = nearRange(block.x, mesh.x, stations.x[station], reach);
    const [south, north] = nearRange(block.y, mesh.y, stations.y[station], reach);
    let at = rowStarts[station];
    for (let j = south; j < north; j++) {
      for (let i = west; i < east; i++) {
        const source = sourcePlace(block, i, j);
        interpolated.fill(0);
        for (const [index, plan] of plans.entries())
          addInterpolated(plan, stencils[index], source, start, interpolated);
        for (let k = start; k < interpolated.length; k++) {
          const cell = (block.levels[k] * rows + block.y.indices[j]) * columns + block.x.indices[i];
          if (numbers[cell] < 0) continue;
          cells[at] = cell;
          values[at++] = -interpolated[k];
        }
      }
    }
    rowStarts[station + 1] = at;
  };

  const addExact = async (first: number, end: number): Promise<void> => {
    const offset = rowStarts[first];
    const bounds = cellBounds(mesh, cells.subarray(offset, rowStarts[end]));
    for (let station = first, at = 0; station < end; station++) {
      const place = [stations.x[station], stations.y[station], stations.z[station]];
      for (; at < 6 * (rowStarts[station + 1] - offset); at++) bounds[at] -= place[(at % 6) >> 1];
    }
    const exact = await prismFields(engine, kernel, bounds, ORIGIN, { signal: task.signal });
    for (let i = 0; i < exact.length; i++) values[offset + i] += exact[i];
  };

  const pace = pacer(task);
  for (let first = 0, end = 0; first < count; first = end) {
    while (end < count && rowStarts[end] - rowStarts[first] < ENTRIES_AT_ONCE) subtractInterpolated(end++);
    await addExact(first, end);
    await pace(end / count);
  }
  const entries = rowStarts[count];
  return { rowStarts, columns: cells.slice(0, entries).map((cell) => numbers[cell]), values: values.slice(0, entries) };
}
