/** The nodes that carry the level-set function: those of a cubic grid strictly inside the box. */
import type { Vector } from "../../data/magnetism.ts";
import type { VoxelMesh } from "../../data/voxels.ts";
import { alongAxes, centreOf, type LevelSetSettings, type Sphere, sidesOf } from "./problem.ts";

/** Nodes run west to east, then south to north, then upward, as the cells of a voxel model do. */
export interface Lattice {
  readonly shape: Vector;
  /** The first node, m. */
  readonly origin: Vector;
  /** m */
  readonly spacing: number;
}

/** As a share of the box's shortest side (Lu, Leung and Qian 2015). */
const START_RADIUS = 0.35;

/** The box's own faces carry no nodes, so a station on one stays a whole step from all mass. */
export function latticeOf({ box, divisions }: Pick<LevelSetSettings, "box" | "divisions">): Lattice {
  const sides = sidesOf(box);
  const spacing = Math.max(...sides) / divisions;
  const shape = alongAxes((axis) => Math.floor(sides[axis] / spacing + 1e-9) - 1);
  return { shape, spacing, origin: alongAxes((axis) => centreOf(box)[axis] - (spacing * (shape[axis] - 1)) / 2) };
}

export const nodeCount = ({ shape }: Lattice): number => shape[0] * shape[1] * shape[2];

/** A node's column, row or level. */
export function indexAlong(shape: Vector, node: number, axis: number): number {
  return axis === 0 ? node % shape[0] : Math.floor(node / (axis === 1 ? shape[0] : shape[0] * shape[1])) % shape[axis];
}

export function coordinateOf({ shape, origin, spacing }: Lattice, node: number, axis: number): number {
  return origin[axis] + spacing * indexAlong(shape, node, axis);
}

/** A cube round each node. */
export function meshOf({ shape, origin, spacing }: Lattice): VoxelMesh {
  const [x, y, z] = shape.map((count, axis) =>
    new Float64Array(count + 1).map((_, edge) => origin[axis] + spacing * (edge - 0.5)),
  );
  return { x, y, z };
}

export function startingSphere({ box, start }: LevelSetSettings): Sphere {
  return start ?? { centre: centreOf(box), radius: START_RADIUS * Math.min(...sidesOf(box)) };
}

/** The signed distance to a sphere, in steps of the grid; positive inside. */
export function sphereLevels(lattice: Lattice, { centre, radius }: Sphere): Float64Array {
  return new Float64Array(nodeCount(lattice)).map((_, node) => {
    const offset = (axis: number): number => coordinateOf(lattice, node, axis) - centre[axis];
    return (radius - Math.hypot(offset(0), offset(1), offset(2))) / lattice.spacing;
  });
}
