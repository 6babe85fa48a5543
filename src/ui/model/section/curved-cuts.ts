/** What a great circle cuts. It is followed in short steps, as it is no straight line among the blocks. */
import { bisectLeft, range } from "d3";
import { cellAt, meshShape, type VoxelMesh } from "../../../data/voxels.ts";
import type { Course } from "./course.ts";
import type { CutCell } from "./cuts.ts";

/** Several to a pixel. */
const STEPS = 4096;

/** The first of each run of consecutive numbers, and the one after its last. */
function* runsOf(sorted: readonly number[]): Generator<[number, number]> {
  for (let first = 0, next = 1; next <= sorted.length; next++) {
    if (sorted[next] === sorted[next - 1] + 1) continue;
    yield [sorted[first], sorted[next - 1] + 1];
    first = next;
  }
}

export function* voxelsOnArc(mesh: VoxelMesh, values: Float64Array, course: Course): Generator<CutCell> {
  const [[columns, rows, levels], step] = [meshShape(mesh), course.length / STEPS];
  const cells = range(STEPS).map((index) => {
    const [x, y] = course.at((index + 0.5) * step);
    const [column, row] = [cellAt(mesh.x, x), cellAt(mesh.y, y)];
    return column < 0 || row < 0 ? -1 : column + columns * row;
  });
  for (let first = 0, next = 1; next <= STEPS; next++) {
    if (cells[next] === cells[first]) continue;
    for (let level = 0; cells[first] >= 0 && level < levels; level++) {
      const value = values[cells[first] + columns * rows * level];
      if (!Number.isNaN(value)) yield [first * step, next * step, mesh.z[level], mesh.z[level + 1], value];
    }
    first = next;
  }
}

/** @param turn - the metres of easting once round the globe, by which a block may reach over the plane's seam */
export function* blocksOnArc(bounds: Float64Array, values: Float64Array, course: Course, turn = 0): Generator<CutCell> {
  const step = course.length / STEPS;
  const places = range(STEPS)
    .flatMap((index) => {
      const [x, y] = course.at((index + 0.5) * step);
      return (turn ? [-turn, 0, turn] : [0]).map((shift) => ({ index, x: x + shift, y }));
    })
    .sort((a, b) => a.x - b.x);
  const eastings = places.map(({ x }) => x);
  for (let block = 0, at = 0; block < values.length; block++, at += 6) {
    const inside: number[] = [];
    for (let place = bisectLeft(eastings, bounds[at]); eastings[place] < bounds[at + 1]; place++) {
      const { index, y } = places[place];
      if (y >= bounds[at + 2] && y < bounds[at + 3]) inside.push(index);
    }
    if (inside.length === 0) continue;
    for (const [first, next] of runsOf(inside.sort((a, b) => a - b))) {
      yield [first * step, next * step, bounds[at + 4], bounds[at + 5], values[block]];
    }
  }
}
