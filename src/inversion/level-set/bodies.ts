/** The separate bodies that a level-set function holds. */
import type { Vector } from "../../data/magnetism.ts";
import { coordinateOf, indexAlong, type Lattice } from "./lattice.ts";
import { filling } from "./motion.ts";
import { alongAxes } from "./problem.ts";

export interface FoundBody {
  /** m³, with the filled share of the cells at its surface. */
  readonly volume: number;
  /** Its excess over the surroundings, kg: negative for a light body. */
  readonly mass: number;
  readonly centroid: Vector;
  /** It reaches a wall of the box, which may be cutting it off. */
  readonly touchesBox: boolean;
}

/** Hands each queued node's label on to the unlabelled neighbours that `joins` accepts, the nearest first. */
function spread(shape: Vector, labels: Int32Array, queue: number[], joins: (node: number) => boolean): void {
  const strides = [1, shape[0], shape[0] * shape[1]];
  for (const node of queue) {
    for (let side = 0; side < 6; side++) {
      const [axis, step] = [side >> 1, side % 2 ? 1 : -1];
      const [index, neighbour] = [indexAlong(shape, node, axis) + step, node + step * strides[axis]];
      if (index < 0 || index === shape[axis] || labels[neighbour] >= 0 || !joins(neighbour)) continue;
      labels[neighbour] = labels[node];
      queue.push(neighbour);
    }
  }
}

/** The largest first. Cells that are less than half full go to the nearest body. */
export function findBodies(lattice: Lattice, levels: Float64Array, density: number): FoundBody[] {
  const { shape, spacing } = lattice;
  const labels = new Int32Array(levels.length).fill(-1);
  const inside: number[] = [];
  const sums: { cells: number; moments: number[]; touchesBox: boolean }[] = [];
  for (let node = 0; node < levels.length; node++) {
    if (levels[node] <= 0) continue;
    inside.push(node);
    if (labels[node] >= 0) continue;
    labels[node] = sums.push({ cells: 0, moments: [0, 0, 0], touchesBox: false }) - 1;
    spread(shape, labels, [node], (other) => levels[other] > 0);
  }
  spread(shape, labels, inside, (other) => filling(levels[other]) > 0);
  for (const node of inside) {
    const [sum, share] = [sums[labels[node]], filling(levels[node])];
    sum.cells += share;
    for (let axis = 0; axis < 3; axis++) {
      sum.moments[axis] += share * coordinateOf(lattice, node, axis);
      sum.touchesBox ||= levels[node] > 0 && indexAlong(shape, node, axis) % (shape[axis] - 1) === 0;
    }
  }
  return sums
    .sort((a, b) => b.cells - a.cells)
    .map(({ cells, moments, touchesBox }) => {
      const volume = cells * spacing ** 3;
      return { volume, mass: density * volume, centroid: alongAxes((axis) => moments[axis] / cells), touchesBox };
    });
}
