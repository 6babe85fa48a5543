/** A mesh for a survey. Its cells are alike in plan, the padding too, so that FFTs serve all of it. */
import { tickStep } from "d3";
import type { Points } from "../../data/stations.ts";
import type { VoxelMesh } from "../../data/voxels.ts";
import { InputError } from "../../numerics/errors.ts";
import { rangeOf, rounded } from "../../survey/figures.ts";
import { suggestGrid } from "../../survey/gridding.ts";

export interface MeshDesign {
  /** m. By default the spacing of a grid of stations, or about half that of scattered ones. */
  readonly cellSize?: number;
  /** Below the lowest ground, m. By default a third of the survey's width. */
  readonly depth?: number;
  /** Cells beyond the stations on each side. By default a tenth of those under the survey's longer side. */
  readonly padding?: number;
  /** The lowest and highest ground, m. By default the stations stand on it. */
  readonly groundRange?: readonly [low: number, high: number];
}

/** Along the survey's longer side, unless a cell size is given. */
const MOST_COLUMNS = 150;
const MOST_RELIEF_LEVELS = 20;
const MOST_CELLS = 20e6;
/** Of each level's thickness, below the lowest ground. */
const GROWTH = 1.15;
/** Nodes of a lattice for each station: with more, it is no lattice. */
const SPARSEST = 10;

/** The spacing of evenly spaced lines that hold all the places, if there are such. */
function latticeStep(places: ArrayLike<number>): number | undefined {
  const sorted = Float64Array.from(places).sort();
  const span = sorted[sorted.length - 1] - sorted[0];
  const gaps = sorted.subarray(1).map((place, i) => place - sorted[i]);
  const step = span / Math.round(span / rangeOf(gaps.filter((gap) => gap > 1e-9 * span))[0]);
  const isOnLine = (place: number): boolean => Math.abs((((place - sorted[0]) / step + 0.5) % 1) - 0.5) < 0.01;
  return sorted.every(isOnLine) ? rounded(step, 12) : undefined;
}

function cellSizes(stations: Points, [width, length]: readonly number[]): [number, number] {
  const smallest = Math.max(width, length) / MOST_COLUMNS;
  const [stepX, stepY] = [latticeStep(stations.x), latticeStep(stations.y)];
  if (stepX && stepY && (width / stepX) * (length / stepY) < SPARSEST * stations.x.length) {
    const wanted = Math.max(smallest, Math.sqrt(stepX * stepY));
    // An odd multiple keeps every station off the cells' sides.
    const fit = (step: number): number =>
      step > wanted ? step / Math.round(step / wanted) : step * (2 * Math.floor(wanted / step / 2) + 1);
    return [fit(stepX), fit(stepY)];
  }
  const size = Math.max(suggestGrid(stations).nodes.stepX, tickStep(0, smallest, 1));
  return [size, size];
}

/** Even through the relief, and then thicker and thicker. */
function levelEdges([low, high]: readonly number[], cell: number, depth: number): Float64Array {
  let thickness = rounded(Math.max(Math.min(cell / 2, depth / 4), (high - low) / MOST_RELIEF_LEVELS), 2);
  const edges = [high];
  for (let edge = high; edge > low - depth; edges.push(edge)) {
    edge -= rounded(thickness, 2);
    if (edge < low) thickness *= GROWTH;
  }
  return Float64Array.from(edges.reverse());
}

export function designMesh(stations: Points, design: MeshDesign = {}): VoxelMesh {
  const { cellSize, groundRange = rangeOf(stations.z) } = design;
  const ranges = [rangeOf(stations.x), rangeOf(stations.y)];
  const spans = ranges.map(([low, high]) => high - low);
  const longer = Math.max(...spans);
  if (!(longer > 0 && longer < Infinity && Number.isFinite(groundRange[1] - groundRange[0]))) {
    throw new InputError("A mesh can be designed only for stations at two or more places.");
  }
  const steps = cellSize === undefined ? cellSizes(stations, spans) : [cellSize, cellSize];
  const cell = Math.min(...steps);
  const { depth = Math.max(Math.sqrt(spans[0] * spans[1]) / 3, longer / 6, 2 * cell) } = design;
  const { padding = Math.max(2, Math.round(longer / cell / 10)) } = design;
  if (!(cell > 0 && depth > 0 && cell + depth < Infinity && Number.isInteger(padding) && padding >= 0)) {
    throw new InputError(
      `A mesh needs a positive cell size and depth, and a whole number of padding cells, not ${cell} m, ${depth} m and ${padding}.`,
    );
  }
  const z = levelEdges(groundRange, cell, depth);
  const counts = spans.map((span, axis) => Math.round(span / steps[axis]) + 1 + 2 * padding);
  if (counts[0] * counts[1] * (z.length - 1) > MOST_CELLS) {
    throw new InputError(
      `Cells of ${cell} m make a mesh of ${counts.join(" × ")} × ${z.length - 1}, and the limit is ${MOST_CELLS} cells. Choose larger ones, or less padding.`,
    );
  }
  const [x, y] = counts.map((count, axis) =>
    new Float64Array(count + 1).map((_, edge) => ranges[axis][0] + (edge - padding - 0.5) * steps[axis]),
  );
  return { x, y, z };
}
