/** Grids for scattered places: their choice, and quick linear interpolation with weights that serve many values. */
import { Delaunay, sum } from "d3";
import type { GridNodes } from "../data/grid.ts";
import { InputError } from "../numerics/errors.ts";
import { type Blocks, gatherBlocks, nearestBlocks, type Places } from "./blocks.ts";
import { rangeOf, rounded } from "./figures.ts";

/** Nodes along the longer side of the grid on which the spacing of the places is measured. */
const PROBE_NODES = 500;
/** Nodes along the longer side of a suggested grid. */
const SUGGESTED_NODES = { fewest: 40, most: 1000 };
/** In median distances to the nearest place. That is one spacing of flight lines, and leaves random places no holes. */
const REACH = 4;
const ROUND_STEPS = [1, 2, 2.5, 5, 10];

/** Nodes on multiples of the spacing, which take in all places. */
export function nodesAround({ x, y }: Places, spacing: number): GridNodes {
  const [[west, columns], [south, rows]] = [x, y].map((coordinates) => {
    const [low, high] = rangeOf(coordinates);
    const first = Math.floor(low / spacing + 1e-6);
    return [rounded(first * spacing, 15), Math.ceil(high / spacing - 1e-6) - first + 1];
  });
  return { west, south, stepX: spacing, stepY: spacing, columns, rows };
}

/** The median distance to the nearest place, over the nodes that have places on both sides along a row or a column. */
function medianDistance(places: Places, nodes: GridNodes): number {
  const { columns, rows } = nodes;
  const { distances } = nearestBlocks(gatherBlocks(places, nodes), nodes);
  const [ofRow, ofColumn] = [rows, columns].map((count) => Array.from({ length: count }, () => [Infinity, -Infinity]));
  const widen = (span: number[], at: number): void => {
    span[0] = Math.min(span[0], at);
    span[1] = Math.max(span[1], at);
  };
  for (let i = 0; i < places.x.length; i++) {
    const column = Math.round((places.x[i] - nodes.west) / nodes.stepX);
    const row = Math.round((places.y[i] - nodes.south) / nodes.stepY);
    widen(ofRow[row], column);
    widen(ofColumn[column], row);
  }
  const isWithin = (span: number[], at: number): boolean => at >= span[0] && at <= span[1];
  const inner = distances.filter((_, node) => {
    const [column, row] = [node % columns, Math.floor(node / columns)];
    return isWithin(ofRow[row], column) || isWithin(ofColumn[column], row);
  });
  return inner.sort()[inner.length >> 1];
}

/**
 * Nodes that resolve the places, and the distance from them beyond which a grid should have gaps.
 *
 * @param spacing - absent: a round number near a quarter of the spacing of lines, or half that of scattered places
 */
export function suggestGrid(places: Places, spacing?: number): { nodes: GridNodes; maxDistance: number } {
  const [[west, east], [south, north]] = [rangeOf(places.x), rangeOf(places.y)];
  const size = Math.max(east - west, north - south) || 1;
  if (!(size > 0 && size < Infinity)) throw new InputError("There are no stations to grid.");
  const probeNodes = Math.min(PROBE_NODES, Math.ceil(4 * Math.sqrt(places.x.length)));
  const distance = medianDistance(places, nodesAround(places, size / probeNodes));
  const wanted = Math.max(size / SUGGESTED_NODES.most, Math.min(distance, size / SUGGESTED_NODES.fewest));
  const decade = 10 ** Math.floor(Math.log10(wanted));
  const misfit = (step: number): number => Math.abs(Math.log((step * decade) / wanted));
  const step =
    spacing ?? rounded(decade * ROUND_STEPS.reduce((best, next) => (misfit(next) < misfit(best) ? next : best)));
  return { nodes: nodesAround(places, step), maxDistance: rounded(Math.max(REACH * distance, 1.5 * step), 2) };
}

/** Overwrites the three blocks and weights of each node that lies in a Delaunay triangle, and marks those. */
function weighTriangles(
  { x, y }: Blocks,
  { columns, rows }: GridNodes,
  corners: Int32Array,
  weights: Float64Array,
): Uint8Array {
  const inHull = new Uint8Array(columns * rows);
  if (x.length < 3) return inHull;
  const { triangles } = new Delaunay(new Float64Array(2 * x.length).map((_, i) => (i & 1 ? y : x)[i >> 1]));
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]];
    const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
    if (!(Math.abs(area) > 1e-9)) continue;
    const [left, right] = [Math.ceil(Math.min(x[a], x[b], x[c])), Math.min(columns - 1, Math.max(x[a], x[b], x[c]))];
    const top = Math.min(rows - 1, Math.max(y[a], y[b], y[c]));
    for (let row = Math.ceil(Math.min(y[a], y[b], y[c])); row <= top; row++) {
      for (let column = left; column <= right; column++) {
        const ofB = ((column - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (row - y[a])) / area;
        const ofC = ((x[b] - x[a]) * (row - y[a]) - (column - x[a]) * (y[b] - y[a])) / area;
        if (Math.min(ofB, ofC, 1 - ofB - ofC) < -1e-9) continue;
        const at = 3 * (row * columns + column);
        corners.set([a, b, c], at);
        weights.set([1 - ofB - ofC, ofB, ofC], at);
        inHull[at / 3] = 1;
      }
    }
  }
  return inHull;
}

/** Keeps a rim of one node, under the outermost places. A profile has next to no hull, and keeps the strip about it. */
function withinHull(reached: Uint8Array, inHull: Uint8Array, columns: number): Uint8Array {
  const touches = (node: number): boolean =>
    [node - columns, node, node + columns].some(
      (at) => inHull[at] || (node % columns > 0 && inHull[at - 1]) || (node % columns < columns - 1 && inHull[at + 1]),
    );
  const isProfile = sum(inHull) < sum(reached) / 4;
  return isProfile ? reached : reached.map((isReached, node) => Number(isReached && touches(node)));
}

/**
 * Linear interpolation between block means, and the nearest one outside them. It never overshoots.
 *
 * @param endsAtHull - leaves gaps outside the places, where the nearest one would make flat patches
 * @returns a function from values at the places to values at the nodes. A gap spreads no farther than its triangles.
 */
export function planGridding(
  places: Places,
  nodes: GridNodes,
  maxDistance: number,
  endsAtHull = false,
): (values: ArrayLike<number>) => Float64Array {
  const blocks = gatherBlocks(places, nodes);
  const { nearest, distances } = nearestBlocks(blocks, nodes);
  const corners = new Int32Array(3 * nearest.length).map((_, i) => nearest[Math.floor(i / 3)]);
  const weights = new Float64Array(corners.length).fill(1 / 3);
  const inHull = weighTriangles(blocks, nodes, corners, weights);
  const reached = inHull.map((_, node) => Number(distances[node] <= maxDistance));
  const filled = endsAtHull ? withinHull(reached, inHull, nodes.columns) : reached;
  return (values) => {
    const means = blocks.means(values);
    const gridded = new Float64Array(nearest.length).fill(Number.NaN);
    for (let node = 0; node < gridded.length; node++) {
      if (!filled[node] || Number.isNaN(means[nearest[node]])) continue;
      let value = 0;
      for (let i = 3 * node; i < 3 * node + 3; i++) value += weights[i] * means[corners[i]];
      gridded[node] = Number.isNaN(value) ? means[nearest[node]] : value;
    }
    return gridded;
  };
}
