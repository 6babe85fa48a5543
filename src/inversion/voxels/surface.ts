/** Heights at a mesh's columns, from heights at scattered places. */
import type { Points } from "../../data/stations.ts";
import type { VoxelMesh } from "../../data/voxels.ts";
import { rangeOf } from "../../survey/figures.ts";
import { planGridding } from "../../survey/gridding.ts";

const MOST_NODES = 600;

export function cellCentres(edges: Float64Array): Float64Array {
  return edges.subarray(1).map((edge, i) => (edge + edges[i]) / 2);
}

/** West to east, then south to north. */
export function columnCentres(mesh: VoxelMesh): { x: Float64Array; y: Float64Array } {
  const [eastings, northings] = [cellCentres(mesh.x), cellCentres(mesh.y)];
  const columns = new Float64Array(eastings.length * northings.length);
  return {
    x: columns.map((_, column) => eastings[column % eastings.length]),
    y: columns.map((_, column) => northings[Math.floor(column / eastings.length)]),
  };
}

/** Nodes at the centres of the narrowest cells, over the places that lie within the mesh's own size of it. */
function nodesAlong(edges: Float64Array, places: ArrayLike<number>): { first: number; step: number; count: number } {
  const widths = edges.subarray(1).map((edge, i) => edge - edges[i]);
  const [[narrowest], [start, end]] = [rangeOf(widths), rangeOf(edges)];
  const [low, high] = rangeOf(places).map((limit) => Math.max(2 * start - end, Math.min(limit, 2 * end - start)));
  const step = narrowest * Math.max(1, Math.ceil((high - low) / narrowest / MOST_NODES));
  const centre = edges[widths.indexOf(narrowest)] + narrowest / 2;
  const first = centre + step * Math.floor((low - centre) / step);
  return { first, step, count: Math.ceil((high - first) / step) + 1 };
}

/** Linear between the points, and level beyond them. NaN if all are far from the mesh. */
export function surfaceThrough(points: Points, mesh: VoxelMesh): Float64Array {
  const [x, y] = [nodesAlong(mesh.x, points.x), nodesAlong(mesh.y, points.y)];
  const nodes = { west: x.first, south: y.first, stepX: x.step, stepY: y.step, columns: x.count, rows: y.count };
  const heights = planGridding(points, nodes, Infinity)(points.z);
  const nearest = ({ first, step, count }: typeof x, place: number): number =>
    Math.max(0, Math.min(count - 1, Math.round((place - first) / step)));
  const centres = columnCentres(mesh);
  return centres.x.map((easting, column) => heights[nearest(y, centres.y[column]) * x.count + nearest(x, easting)]);
}

/** Fills the gaps among a height for each column. */
export function withoutGaps(heights: Float64Array, mesh: VoxelMesh): Float64Array {
  if (!heights.some(Number.isNaN)) return heights;
  const { x, y } = columnCentres(mesh);
  const known = (values: Float64Array): Float64Array => values.filter((_, column) => !Number.isNaN(heights[column]));
  const filled = surfaceThrough({ x: known(x), y: known(y), z: known(heights) }, mesh);
  return heights.map((height, column) => (Number.isNaN(height) ? filled[column] : height));
}
