/** A solid as smooth images of the unit cube, so that no Gauss rule straddles its surface. */
import type { Vector } from "../../../data/magnetism.ts";
import type { Extrusion } from "../extrusion.ts";
import type { Frame } from "../frame.ts";
import type { Oval } from "../oval.ts";
import { toTrapezoids } from "../polygon.ts";
import type { Solid } from "../solid.ts";

export interface PlacedPoints {
  readonly x: number[];
  readonly y: number[];
  readonly z: number[];
  /** Volume for each unit of the cube's. */
  readonly jacobian: number[];
}

export interface Patch {
  /** The degree of the Jacobian along each of the cube's axes. */
  readonly degrees: Vector;
  /** The angle through which each axis turns, in radians. */
  readonly bends: Vector;
  /** Every combination of the coordinates; the first runs fastest. */
  place(us: readonly number[], vs: readonly number[], ws: readonly number[]): PlacedPoints;
}

function addPoint(points: PlacedPoints, frame: Frame, x: number, y: number, z: number, jacobian: number): void {
  const { origin, axes } = frame;
  points.x.push(origin[0] + (axes[0][0] * x + axes[1][0] * y + axes[2][0] * z));
  points.y.push(origin[1] + (axes[0][1] * x + axes[1][1] * y + axes[2][1] * z));
  points.z.push(origin[2] + (axes[0][2] * x + axes[1][2] * y + axes[2][2] * z));
  points.jacobian.push(jacobian);
}

/** Lays an endless body's polygon on the x–y plane, and flattens its strike. */
const SECTION: Frame = {
  origin: [0, 0, 0],
  axes: [
    [1, 0, 0],
    [0, 0, 0],
    [0, 1, 0],
  ],
};

function extrusionPatches({ frame, polygon, span, isEndless }: Extrusion): Patch[] {
  const length = isEndless ? 1 : span[1] - span[0];
  return toTrapezoids(polygon).map(({ low, high, atLow, atHigh }) => ({
    degrees: [0, 0, atLow[1] - atLow[0] === atHigh[1] - atHigh[0] ? 0 : 1],
    bends: [0, 0, 0],
    place: (us, vs, ws) => {
      const points: PlacedPoints = { x: [], y: [], z: [], jacobian: [] };
      for (const w of ws) {
        const left = atLow[0] + w * (atHigh[0] - atLow[0]);
        const width = (1 - w) * (atLow[1] - atLow[0]) + w * (atHigh[1] - atHigh[0]);
        const z = low + w * (high - low);
        const jacobian = width * length * (high - low);
        for (const v of vs) {
          for (const u of us)
            addPoint(points, isEndless ? SECTION : frame, left + u * width, span[0] + v * length, z, jacobian);
        }
      }
      return points;
    },
  }));
}

/** Octants in spherical coordinates. The poles are on the axis that differs most from the other two. */
function ovalPatches({ frame, semiAxes }: Oval): Patch[] {
  const [short, middle, long] = [0, 1, 2].sort((i, j) => semiAxes[i] - semiAxes[j]);
  const order =
    semiAxes[middle] ** 2 > semiAxes[short] * semiAxes[long] ? [long, middle, short] : [short, middle, long];
  const turned: Frame = { ...frame, axes: [frame.axes[order[0]], frame.axes[order[1]], frame.axes[order[2]]] };
  const [a, b, c] = order.map((axis) => semiAxes[axis]);
  const quarter = Math.PI / 2;
  return Array.from({ length: 8 }, (_, octant) => ({
    degrees: [2, 1, 0],
    bends: [0, quarter, quarter],
    place: (us, vs, ws) => {
      const points: PlacedPoints = { x: [], y: [], z: [], jacobian: [] };
      for (const w of ws) {
        const x = a * Math.cos(quarter * (w + (octant % 4)));
        const y = b * Math.sin(quarter * (w + (octant % 4)));
        for (const v of vs) {
          const sine = Math.sin(quarter * v);
          const z = (octant < 4 ? c : -c) * Math.cos(quarter * v);
          const jacobian = a * b * c * quarter * quarter * sine;
          for (const r of us) addPoint(points, turned, r * sine * x, r * sine * y, r * z, r * r * jacobian);
        }
      }
      return points;
    },
  }));
}

/** On the axes of `Mass`. */
export function patchesOf(solid: Solid): Patch[] {
  return solid.kind === "oval" ? ovalPatches(solid) : extrusionPatches(solid);
}
