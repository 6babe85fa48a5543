/** Sources averaged over the cells of a mesh. */
import { bisectLeft, bisectRight, range } from "d3";
import type { Region } from "../../../data/grid.ts";
import type { Body, ForwardSource } from "../../../data/sources.ts";
import { meshShape, type VoxelMesh, voxelCount } from "../../../data/voxels.ts";
import { parseFormula } from "../../../forward/bodies/formula.ts";
import { toLocal } from "../../../forward/bodies/frame.ts";
import { shapeBounds, solidOf } from "../../../forward/bodies/shapes.ts";
import { InputError } from "../../../numerics/errors.ts";
import { type Block, blocksOf } from "./as-prisms.ts";

const LEVELS = 50;
const MAX_SIDE = 160;
/** Places along each side of a cell at which a body is sampled. */
const SAMPLES = 3;

type Law = Pick<Block, "density" | "datum" | "compactionDepth">;

function valueAt({ density, datum, compactionDepth = Infinity }: Law, height: number): number {
  const depth = datum - height;
  return density.reduceRight((sum, term) => sum * depth + term, 0) * Math.exp(-depth / compactionDepth);
}

/** Calls `visit` with each cell that a box reaches into, and with the part of the box in it. */
function forCellsIn(
  mesh: VoxelMesh,
  box: readonly number[],
  visit: (cell: number, part: number[], share: number) => void,
): void {
  const [columns, rows] = meshShape(mesh);
  const [alongX, alongY, alongZ] = [mesh.x, mesh.y, mesh.z].map((edges, axis) => {
    const [low, high] = [box[2 * axis], box[2 * axis + 1]];
    return range(Math.max(0, bisectRight(edges, low) - 1), Math.min(edges.length - 1, bisectLeft(edges, high))).map(
      (index) => {
        const ends = [Math.max(low, edges[index]), Math.min(high, edges[index + 1])];
        return { index, ends, share: (ends[1] - ends[0]) / (edges[index + 1] - edges[index]) };
      },
    );
  });
  for (const z of alongZ) {
    for (const y of alongY) {
      for (const x of alongX)
        visit(
          (z.index * rows + y.index) * columns + x.index,
          [...x.ends, ...y.ends, ...z.ends],
          x.share * y.share * z.share,
        );
    }
  }
}

function addBody(values: Float64Array, mesh: VoxelMesh, body: Body): void {
  const { shape, depthTerms = [], compactionDepth } = body;
  const value = body.susceptibility ?? body.density ?? 0;
  const [solid, formula] = [solidOf(shape), parseFormula(String(value))];
  const { west, east, south, north, bottom, top } = shapeBounds(shape);
  const isEndless = shape.kind === "section_polygon" && shape.endless;
  const box = isEndless
    ? [-Infinity, Infinity, -Infinity, Infinity, bottom, top]
    : [west, east, south, north, bottom, top];
  const places = range(SAMPLES ** 3);
  forCellsIn(mesh, box, (cell, part, share) => {
    const [x, y, z] = [0, 1, 2].map((axis) =>
      places.map(
        (place) =>
          part[2 * axis] +
          ((part[2 * axis + 1] - part[2 * axis]) * ((Math.floor(place / SAMPLES ** axis) % SAMPLES) + 0.5)) / SAMPLES,
      ),
    );
    const [local, atTop] = [toLocal(solid.frame, { x, y, z }), formula.evaluate({ x, y, z }, top)];
    for (const place of places) {
      if (solid.distance(local.x[place], local.y[place], local.z[place]) > 0) continue;
      const law = { density: [atTop[place], ...depthTerms], datum: top, compactionDepth };
      values[cell] += (share * valueAt(law, z[place])) / places.length;
    }
  });
}

/** The mesh covers the region from the lowest source to the highest. What lies outside the region is left out. */
export function asVoxels(
  sources: readonly ForwardSource[],
  region: Region,
  sides: readonly [number, number],
  isMagnetic: boolean,
): { mesh: VoxelMesh; values: Float64Array } {
  const bodies = sources.filter((source) => source.kind === "body");
  const blocks = sources.flatMap((source) => (source.kind === "body" ? [] : [...blocksOf(source)]));
  const spans = [
    ...blocks.map(({ bounds }) => ({ bottom: bounds[4], top: bounds[5] })),
    ...bodies.map(({ shape }) => shapeBounds(shape)),
  ];
  if (spans.length === 0) throw new InputError("No ticked source has a volume, so there is no model to export.");
  const [lowest, highest] = spans.reduce(
    ([low, high], { bottom, top }) => [Math.min(low, bottom), Math.max(high, top)],
    [Infinity, -Infinity],
  );
  const edges = (from: number, to: number, count: number): Float64Array =>
    Float64Array.from(range(count + 1), (edge) => from + ((to - from) * edge) / count);
  const [columns, rows] = sides.map((count) => Math.ceil(count / Math.ceil(Math.max(...sides) / MAX_SIDE)));
  const mesh = {
    x: edges(region.west, region.east, columns),
    y: edges(region.south, region.north, rows),
    z: edges(lowest, highest, LEVELS),
  };
  const values = new Float64Array(voxelCount(mesh));
  for (const block of blocks) {
    forCellsIn(mesh, block.bounds, (cell, part, share) => {
      values[cell] += share * (isMagnetic ? block.susceptibility : valueAt(block, (part[4] + part[5]) / 2));
    });
  }
  for (const body of bodies) addBody(values, mesh, body);
  return { mesh, values };
}
