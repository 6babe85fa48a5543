/** Scattered places, gathered in the cells around a grid's nodes. */
import type { GridNodes } from "../data/grid.ts";

export interface Places {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

export interface Blocks {
  /** Each block's mean place, in cells from the first node. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** For each node: its block, or −1. */
  readonly ofNode: Int32Array;
  /** Each block's mean of values at the places, without gaps; NaN where it has only gaps. */
  means(values: ArrayLike<number>): Float64Array;
}

/** @param present - places where this is NaN are left out, like those beyond the outer cells */
export function gatherBlocks({ x, y }: Places, nodes: GridNodes, present?: ArrayLike<number>): Blocks {
  const { west, south, stepX, stepY, columns, rows } = nodes;
  const across = new Float64Array(x.length).map((_, i) => (x[i] - west) / stepX);
  const up = new Float64Array(y.length).map((_, i) => (y[i] - south) / stepY);
  const ofNode = new Int32Array(columns * rows).fill(-1);
  let count = 0;
  const ofPlace = new Int32Array(x.length).map((_, i) => {
    const column = Math.round(across[i]);
    const row = Math.round(up[i]);
    if (!(column >= 0 && column < columns && row >= 0 && row < rows) || Number.isNaN(present?.[i])) return -1;
    if (ofNode[row * columns + column] < 0) ofNode[row * columns + column] = count++;
    return ofNode[row * columns + column];
  });
  const means = (values: ArrayLike<number>): Float64Array => {
    const [sums, counts] = [new Float64Array(count), new Int32Array(count)];
    for (let i = 0; i < ofPlace.length; i++) {
      if (ofPlace[i] < 0 || Number.isNaN(values[i])) continue;
      sums[ofPlace[i]] += values[i];
      counts[ofPlace[i]]++;
    }
    return sums.map((sum, block) => sum / counts[block]);
  };
  return { x: means(across), y: means(up), ofNode, means };
}

/** For each node, the nearest block and its distance. Two sweeps hand the nearest on from neighbour to neighbour. */
export function nearestBlocks(
  { x, y, ofNode }: Blocks,
  { columns, rows, stepX, stepY }: GridNodes,
): { nearest: Int32Array; distances: Float64Array } {
  const nearest = ofNode.slice();
  const squares = new Float64Array(nearest.length).fill(Infinity);
  const offer = (column: number, row: number, fromColumn: number, fromRow: number): void => {
    if (fromColumn < 0 || fromColumn >= columns || fromRow < 0 || fromRow >= rows) return;
    const block = nearest[fromRow * columns + fromColumn];
    if (block < 0) return;
    const square = ((x[block] - column) * stepX) ** 2 + ((y[block] - row) * stepY) ** 2;
    if (square >= squares[row * columns + column]) return;
    squares[row * columns + column] = square;
    nearest[row * columns + column] = block;
  };
  for (const way of [1, -1]) {
    for (let row = way > 0 ? 0 : rows - 1; row >= 0 && row < rows; row += way) {
      for (let column = 0; column < columns; column++) {
        offer(column, row, column, row);
        offer(column, row, column - 1, row);
        for (let side = -1; side <= 1; side++) offer(column, row, column + side, row - way);
      }
      for (let column = columns - 1; column >= 0; column--) offer(column, row, column + 1, row);
    }
  }
  return { nearest, distances: squares.map(Math.sqrt) };
}
