/** A solid as smooth images of the unit cube, so that no Gauss rule straddles its surface. */
import type { Vector } from "../../../data/magnetism.ts";
import type { Extrusion } from "../extrusion.ts";
import type { Frame } from "../frame.ts";
import type { Oval } from "../oval.ts";
import { toTrapezoids } from "../polygon.ts";
import type { Solid } from "../solid.ts";

/** Points that a patch has placed. One such list is filled again and again, since pieces are many and small. */
export class PlacedPoints {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Volume for each unit of the cube's. */
  readonly jacobian: Float64Array;
  count = 0;

  constructor(capacity: number) {
    [this.x, this.y, this.z, this.jacobian] = [0, 1, 2, 3].map(() => new Float64Array(capacity));
  }

  add({ origin, axes }: Frame, x: number, y: number, z: number, jacobian: number): void {
    this.x[this.count] = origin[0] + (axes[0][0] * x + axes[1][0] * y + axes[2][0] * z);
    this.y[this.count] = origin[1] + (axes[0][1] * x + axes[1][1] * y + axes[2][1] * z);
    this.z[this.count] = origin[2] + (axes[0][2] * x + axes[1][2] * y + axes[2][2] * z);
    this.jacobian[this.count++] = jacobian;
  }
}

export interface Patch {
  /** The degree of the Jacobian along each of the cube's axes. */
  readonly degrees: Vector;
  /** The angle through which each axis turns, in radians. */
  readonly bends: Vector;
  /** Every combination of the coordinates; the first runs fastest. */
  place(us: readonly number[], vs: readonly number[], ws: readonly number[], points: PlacedPoints): void;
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
    place: (us, vs, ws, points) => {
      for (const w of ws) {
        const left = atLow[0] + w * (atHigh[0] - atLow[0]);
        const width = (1 - w) * (atLow[1] - atLow[0]) + w * (atHigh[1] - atHigh[0]);
        const z = low + w * (high - low);
        const jacobian = width * length * (high - low);
        for (const v of vs) {
          for (const u of us)
            points.add(isEndless ? SECTION : frame, left + u * width, span[0] + v * length, z, jacobian);
        }
      }
    },
  }));
}

/** Quarters, sliced along the longest axis and then the next, which keeps pieces square in a lens or a needle. */
function ovalPatches({ frame, semiAxes }: Oval): Patch[] {
  const order = [0, 1, 2].sort((i, j) => semiAxes[j] - semiAxes[i]);
  const turned: Frame = { ...frame, axes: [frame.axes[order[0]], frame.axes[order[1]], frame.axes[order[2]]] };
  const [a, b, c] = order.map((axis) => semiAxes[axis]);
  const quarter = Math.PI / 2;
  return [0, 1, 2, 3].map((quadrant) => ({
    degrees: [0, 2, 3],
    bends: [0, quarter, quarter],
    place: (us, vs, ws, points) => {
      for (const w of ws) {
        const x = (quadrant % 2 ? -a : a) * Math.sin(quarter * w);
        const girth = Math.cos(quarter * w);
        for (const v of vs) {
          const y = (quadrant < 2 ? b : -b) * girth * Math.sin(quarter * v);
          const chord = girth * Math.cos(quarter * v);
          const jacobian = 2 * a * b * c * quarter * quarter * girth * chord * chord;
          for (const u of us) points.add(turned, x, y, c * chord * (2 * u - 1), jacobian);
        }
      }
    },
  }));
}

/** On the axes of `Mass`. */
export function patchesOf(solid: Solid): Patch[] {
  return solid.kind === "oval" ? ovalPatches(solid) : extrusionPatches(solid);
}
