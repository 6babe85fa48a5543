import { columnX, type GridNodes, type Region, rowY } from "./grid.ts";

/** From the first node to the last, not to the edges of their cells. */
export function nodeExtent(nodes: GridNodes): Region {
  const { west, south, columns, rows } = nodes;
  return { west, east: columnX(nodes, columns - 1), south, north: rowY(nodes, rows - 1) };
}
