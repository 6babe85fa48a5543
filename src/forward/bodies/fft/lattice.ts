/** Cells with the spacing of a grid of stations, which lie on their corners, and the Gauss nodes within them. */
import type { GridNodes } from "../../../data/grid.ts";
import { nextFftLength } from "../../../numerics/fft-lengths.ts";
import { gaussLegendre } from "../../../numerics/gauss-legendre.ts";
import type { Bounds } from "../solid.ts";

/** The cells or sub-cells that cover a body along one axis, counted from the grid's first station. */
export interface Run {
  readonly first: number;
  readonly count: number;
}

export interface NodeAxis extends Run {
  /** Where sub-cell 0 starts, and a sub-cell's length, m. */
  readonly origin: number;
  readonly side: number;
  /** Sub-cells in a cell. */
  readonly parts: number;
  /** Gauss nodes in a sub-cell. */
  readonly nodes: number;
}

/** A level layer of sub-cells. Its z axis has one, which in two dimensions has no thickness and one node. */
export interface Slab {
  readonly x: NodeAxis;
  readonly y: NodeAxis;
  readonly z: NodeAxis;
}

export interface Lattice {
  readonly dimensions: 2 | 3;
  readonly grid: GridNodes;
  readonly columns: Run;
  readonly rows: Run;
  /** From the bottom up. */
  readonly slabs: readonly Slab[];
}

/** How one slab is divided. */
export interface SlabChoice {
  readonly bottom: number;
  readonly top: number;
  /** Sub-cells in a cell, along x and y. */
  readonly parts: readonly [number, number];
  /** Along x, y and z. */
  readonly nodes: readonly number[];
}

function cover(low: number, high: number, origin: number, side: number): Run {
  const first = Math.floor((low - origin) / side);
  return { first, count: Math.max(1, Math.ceil((high - origin) / side) - first) };
}

export function layLattice(dimensions: 2 | 3, bounds: Bounds, grid: GridNodes, choices: SlabChoice[]): Lattice {
  const across = (low: number, high: number, origin: number, step: number, parts: number, nodes: number): NodeAxis => ({
    ...cover(low, high, origin, step / parts),
    origin,
    side: step / parts,
    parts,
    nodes,
  });
  const slabs = choices.map(({ bottom, top, parts, nodes }) => ({
    x: across(bounds.west, bounds.east, grid.west, grid.stepX, parts[0], nodes[0]),
    y: across(bounds.south, bounds.north, grid.south, grid.stepY, parts[1], nodes[1]),
    z: { first: 0, count: 1, origin: bottom, side: top - bottom, parts: 1, nodes: dimensions === 3 ? nodes[2] : 1 },
  }));
  const cells = (axis: "x" | "y"): Run => {
    const ends = slabs.map(({ [axis]: { first, count, parts } }) => [first / parts, (first + count) / parts]);
    return cover(Math.min(...ends.map(([low]) => low)), Math.max(...ends.map(([, high]) => high)), 0, 1);
  };
  return { dimensions, grid, columns: cells("x"), rows: cells("y"), slabs };
}

export const nodeCount = ({ count, nodes }: NodeAxis): number => count * nodes;

export function nodePlaces(axis: NodeAxis): Float64Array {
  const { nodes } = gaussLegendre(axis.nodes);
  return new Float64Array(nodeCount(axis)).map(
    (_, i) => axis.origin + (axis.first + Math.floor(i / axis.nodes) + nodes[i % axis.nodes]) * axis.side,
  );
}

/** The offsets within a cell at which there are nodes. Each pair of them, at each height, is one convolution. */
export const offsetCount = ({ count, parts, nodes }: NodeAxis): number => Math.min(count, parts) * nodes;

export interface LatticeCost {
  /** Values in one padded transform. */
  readonly size: number;
  /** Values transformed, for one kernel on one level. */
  readonly work: number;
  readonly nodes: number;
}

export function latticeCost({ grid, columns, rows, slabs }: Lattice): LatticeCost {
  const padded = (count: number): number => (count > 2 ** 20 ? count : nextFftLength(count));
  const size = padded(grid.columns + columns.count - 1) * padded(grid.rows + rows.count - 1);
  const total = (along: (axis: NodeAxis) => number): number =>
    slabs.reduce((sum, { x, y, z }) => sum + along(x) * along(y) * along(z), 0);
  return { size, work: size * total(offsetCount), nodes: total(nodeCount) };
}
