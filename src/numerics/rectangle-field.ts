/**
 * The field of a horizontal rectangle of unit Gσ, with every difference rewritten so that nothing cancels.
 * Twin of kernels/rectangle.ts and shaders/lib/rectangle.wgsl. Axes are east, north, up; g = ∇V and T = ∇∇V.
 */

/** Where each component stands in a result. */
export const COMPONENT = { v: 0, gx: 1, gy: 2, gz: 3, txx: 4, tyy: 5, tzz: 6, txy: 7, txz: 8, tyz: 9 } as const;
export const COMPONENT_COUNT = 10;

/** Edges minus the station's position. The sides come from the body's own bounds, never from x2 − x1. */
export interface Rectangle {
  x1: number;
  x2: number;
  y1: number;
  y2: number;
  sideX: number;
  sideY: number;
}

/** A rectangle within one quadrant, 0 ≤ x1 < x2 and 0 ≤ y1 < y2, as two triangles (van Oosterom and Strackee 1983). */
function quadrantAngle(x1: number, x2: number, y1: number, y2: number, area: number, z: number): number {
  const zz = z * z;
  const r11 = Math.sqrt(x1 * x1 + y1 * y1 + zz);
  const r21 = Math.sqrt(x2 * x2 + y1 * y1 + zz);
  const r12 = Math.sqrt(x1 * x1 + y2 * y2 + zz);
  const r22 = Math.sqrt(x2 * x2 + y2 * y2 + zz);
  const k = r11 * r22 + x1 * x2 + y1 * y2 + zz;
  const h = Math.abs(z) * area;
  const d1 = k * r21 + (x1 * x2 + y1 * y1 + zz) * r22 + (x2 * x2 + y1 * y2 + zz) * r11;
  const d2 = k * r12 + (x1 * x1 + y1 * y2 + zz) * r22 + (x1 * x2 + y2 * y2 + zz) * r11;
  return 2 * Math.atan((h * (d1 + d2)) / (d1 * d2 - h * h));
}

function stripAngle(x1: number, x2: number, side: number, { y1, y2, sideY }: Rectangle, z: number): number {
  if (y1 >= 0) return quadrantAngle(x1, x2, y1, y2, side * sideY, z);
  if (y2 <= 0) return quadrantAngle(x1, x2, -y2, -y1, side * sideY, z);
  return quadrantAngle(x1, x2, 0, y2, side * y2, z) + quadrantAngle(x1, x2, 0, -y1, -side * y1, z);
}

/** The upward attraction alone: the solid angle, with the sign of z, the rectangle's height above the station. */
export function solidAngle(rectangle: Rectangle, z: number): number {
  const { x1, x2, sideX } = rectangle;
  if (x1 >= 0) return Math.sign(z) * stripAngle(x1, x2, sideX, rectangle, z);
  if (x2 <= 0) return Math.sign(z) * stripAngle(-x2, -x1, sideX, rectangle, z);
  return Math.sign(z) * (stripAngle(0, x2, x2, rectangle, z) + stripAngle(0, -x1, -x1, rectangle, z));
}

/** For one edge: the distances to its ends, less its length. `q` is the squared distance to its line. */
function edgeExcess(q: number, y1: number, y2: number, r1: number, r2: number): number {
  return (y1 >= 0 ? r1 + y1 : q / (r1 - y1)) + (y2 <= 0 ? r2 - y2 : q / (r2 + y2));
}

/** The terms of the two edges that cross one axis, here called x. `axis` is 0 for east and 1 for north. */
function addEdgePair(rectangle: Rectangle, z: number, axis: number, field: Float64Array): void {
  const x1 = axis === 0 ? rectangle.x1 : rectangle.y1;
  const x2 = axis === 0 ? rectangle.x2 : rectangle.y2;
  const y1 = axis === 0 ? rectangle.y1 : rectangle.x1;
  const y2 = axis === 0 ? rectangle.y2 : rectangle.x2;
  const a = axis === 0 ? rectangle.sideX : rectangle.sideY;
  const twoB = 2 * (axis === 0 ? rectangle.sideY : rectangle.sideX);
  const s = Math.abs(x1) <= Math.abs(x2) ? 1 : -1;
  const near = s > 0 ? x1 : x2;
  const far = s > 0 ? x2 : x1;
  const qNear = near * near + z * z;
  const qFar = far * far + z * z;
  const rn1 = Math.sqrt(qNear + y1 * y1);
  const rn2 = Math.sqrt(qNear + y2 * y2);
  const rf1 = Math.sqrt(qFar + y1 * y1);
  const rf2 = Math.sqrt(qFar + y2 * y2);
  const mn = edgeExcess(qNear, y1, y2, rn1, rn2);
  const mf = edgeExcess(qFar, y1, y2, rf1, rf2);
  const p = a * Math.abs(x1 + x2);
  const d1 = p / (rn1 + rf1);
  const d2 = p / (rn2 + rf2);
  const dL = -s * Math.log1p((twoB * (d1 + d2)) / (mn * (mf + twoB)));
  const pf = (twoB * (rf1 + rf2)) / (rf1 * rf2 * mf * (mf + twoB));
  const dP =
    (-s * (twoB * (d1 / (rn1 * rf1) + d2 / (rn2 * rf2)) + pf * (d1 + d2) * (mn + mf + twoB))) / (mn * (mn + twoB));
  field[COMPONENT.v] += near * dL + a * Math.log1p(twoB / mf);
  field[COMPONENT.gx + axis] = -dL;
  field[COMPONENT.txx + axis] = -(near * dP + a * pf);
  field[COMPONENT.txz + axis] = -z * dP;
}

/** All components, for a rectangle at height z above the station. */
export function rectangleField(rectangle: Rectangle, z: number, field: Float64Array): void {
  const { x1, x2, y1, y2, sideX, sideY } = rectangle;
  field[COMPONENT.gz] = solidAngle(rectangle, z);
  field[COMPONENT.v] = -z * field[COMPONENT.gz];
  addEdgePair(rectangle, z, 0, field);
  addEdgePair(rectangle, z, 1, field);
  field[COMPONENT.tzz] = -field[COMPONENT.txx] - field[COMPONENT.tyy];
  const r11 = Math.sqrt(x1 * x1 + y1 * y1 + z * z);
  const r21 = Math.sqrt(x2 * x2 + y1 * y1 + z * z);
  const r12 = Math.sqrt(x1 * x1 + y2 * y2 + z * z);
  const r22 = Math.sqrt(x2 * x2 + y2 * y2 + z * z);
  field[COMPONENT.txy] =
    ((sideX * (x1 + x2)) / (r11 * r21 * (r11 + r21))) *
    ((sideY * (y1 + y2)) / (r12 * r22 * (r12 + r22))) *
    (r12 + r22 + (r11 * r11) / (r21 + r22) + (r21 * r21) / (r11 + r12));
}
