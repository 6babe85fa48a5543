/** Picks the cells of a voxel model that a view shows. */
import { least, max, mean, range } from "d3";
import { cellAt, meshShape, type VoxelMesh } from "../../../data/voxels.ts";

/** West, east, south, north, bottom and top of each cell, and its value. */
export interface Cells {
  readonly bounds: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** The index of the cell that holds a point, or −1. */
export function voxelAt(mesh: VoxelMesh, point: readonly number[]): number {
  const [i, j, k] = [mesh.x, mesh.y, mesh.z].map((edges, axis) => cellAt(edges, point[axis]));
  const [columns, rows] = meshShape(mesh);
  return Math.min(i, j, k) < 0 ? -1 : i + columns * (j + rows * k);
}

/** The cells that a plane across an axis cuts, flattened onto it. Air is left out. */
export function sliceCells(mesh: VoxelMesh, model: Float64Array, axis: number, at: number): Cells {
  const edges = [mesh.x, mesh.y, mesh.z];
  const [columns, rows] = meshShape(mesh);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [bounds, values]: number[][] = [[], []];
  const cell = [0, 0, 0].with(axis, cellAt(edges[axis], at));
  for (cell[v] = 0; cell[axis] >= 0 && cell[v] < edges[v].length - 1; cell[v]++) {
    for (cell[u] = 0; cell[u] < edges[u].length - 1; cell[u]++) {
      const value = model[cell[0] + columns * (cell[1] + rows * cell[2])];
      if (Number.isNaN(value)) continue;
      values.push(value);
      for (let along = 0; along < 3; along++) {
        if (along === axis) bounds.push(at, at);
        else bounds.push(edges[along][cell[along]], edges[along][cell[along] + 1]);
      }
    }
  }
  return { bounds, values };
}

/** The cells whose size is at least a share of the largest, less those that such cells hide on all sides. */
export function solidCells(mesh: VoxelMesh, model: Float64Array, share: number): Cells {
  const [columns, rows, levels] = meshShape(mesh);
  const largest = max(model, Math.abs) ?? 0;
  const isSolid = (index: number): boolean => model[index] !== 0 && Math.abs(model[index]) >= share * largest;
  const neighbours = [1, columns, columns * rows].flatMap((stride) => [-stride, stride]);
  const [bounds, values]: number[][] = [[], []];
  for (let k = 0, index = 0; k < levels; k++) {
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++, index++) {
        if (!isSolid(index)) continue;
        const isInner = i > 0 && j > 0 && k > 0 && i < columns - 1 && j < rows - 1 && k < levels - 1;
        if (isInner && neighbours.every((step) => isSolid(index + step))) continue;
        bounds.push(mesh.x[i], mesh.x[i + 1], mesh.y[j], mesh.y[j + 1], mesh.z[k], mesh.z[k + 1]);
        values.push(model[index]);
      }
    }
  }
  return { bounds, values };
}

/** Share of the peak from which a cell counts among a model's strongest. */
const STRONG = 0.9;

/** The centre of the cell in the midst of a model's strongest, through which it is first cut. */
export function strongestPlace(mesh: VoxelMesh, model: Float64Array): number[] {
  const [columns, rows] = meshShape(mesh);
  const limit = STRONG * (max(model, Math.abs) ?? 0);
  const strong = range(model.length).filter((cell) => Math.abs(model[cell]) >= limit);
  const along = [
    (cell: number): number => cell % columns,
    (cell: number): number => Math.floor(cell / columns) % rows,
    (cell: number): number => Math.floor(cell / (columns * rows)),
  ];
  const [i = 0, j = 0, k = 0] = along.map((index) => mean(strong, index));
  const cell = least(strong, (at) => Math.hypot(along[0](at) - i, along[1](at) - j, along[2](at) - k)) ?? 0;
  return [mesh.x, mesh.y, mesh.z].map((edges, axis) => (edges[along[axis](cell)] + edges[along[axis](cell) + 1]) / 2);
}
