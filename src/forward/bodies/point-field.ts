/**
 * The field of point masses, and in two dimensions of lines along z. With d from the source to the station,
 * V = 1/r, g = −d/r³ and T = (3dd − r²)/r⁵; a line has V = −2 ln r, g = −2d/r² and T = 2(2dd − r²)/r⁴.
 */
import { COMPONENT } from "../../numerics/rectangle-field.ts";
import type { Kernel } from "../kernel.ts";

const { v: V, gx: GX, gy: GY, gz: GZ, txx: XX, tyy: YY, tzz: ZZ, txy: XY, txz: XZ, tyz: YZ } = COMPONENT;

/** The lowest and the highest derivative of the potential among some kernels. */
export type Orders = readonly [lowest: number, highest: number];

export function ordersOf(kernels: readonly Kernel[]): Orders {
  const used = kernels.flatMap((kernel) => [...kernel.keys()].filter((component) => kernel[component] !== 0));
  const orders = used.map((component) => Number(component >= GX) + Number(component >= XX));
  return [Math.min(2, ...orders), Math.max(0, ...orders)];
}

/** One kernel of a unit mass. Nearer than √`floor` it stays bounded, and is wrong. */
export function pointKernel(k: Kernel, dimensions: number, x: number, y: number, z: number, floor = 0): number {
  const squared = Math.max(floor, x * x + y * y + z * z);
  const inverse = 1 / squared;
  const linear = k[GX] * x + k[GY] * y + k[GZ] * z;
  const quadratic = (x * (k[XX] * x + k[XY] * y + k[XZ] * z) + y * (k[YY] * y + k[YZ] * z) + k[ZZ] * z * z) * inverse;
  if (dimensions === 3) return Math.sqrt(inverse) * (k[V] + inverse * (3 * quadratic - linear - k[XX] - k[YY] - k[ZZ]));
  return 2 * inverse * (2 * quadratic - linear - k[XX] - k[YY]) - (k[V] && k[V] * Math.log(squared));
}

/** The numbers that each point of a rule takes: x, y, z, the volume that it stands for, and the property. */
export const POINT_STRIDE = 5;

/** Adds the field of a rule's points to `field`, with `level` taken off their property. */
export function addPointFields(
  rule: Float64Array,
  level: number,
  station: ArrayLike<number>,
  dimensions: number,
  orders: Orders,
  field: Float64Array,
): void {
  const { 0: stationX, 1: stationY, 2: stationZ } = station;
  const withTensor = orders[1] === 2;
  const withPotential = orders[0] === 0;
  let v = 0;
  let gx = 0;
  let gy = 0;
  let gz = 0;
  let xx = 0;
  let yy = 0;
  let zz = 0;
  let xy = 0;
  let xz = 0;
  let yz = 0;
  for (let at = 0; at < rule.length; at += POINT_STRIDE) {
    const x = stationX - rule[at];
    const y = stationY - rule[at + 1];
    const z = stationZ - rule[at + 2];
    const mass = rule[at + 3] * (rule[at + 4] - level);
    const inverse = 1 / (x * x + y * y + z * z);
    const strength = mass * (dimensions === 3 ? Math.sqrt(inverse) : 2);
    const pull = strength * inverse;
    if (withPotential) v += dimensions === 3 ? strength : mass * Math.log(inverse);
    gx -= pull * x;
    gy -= pull * y;
    gz -= pull * z;
    if (!withTensor) continue;
    const shear = pull * inverse;
    xx += shear * x * x;
    yy += shear * y * y;
    zz += shear * z * z;
    xy += shear * x * y;
    xz += shear * x * z;
    yz += shear * y * z;
  }
  const trace = xx + yy + zz;
  field[V] += v;
  field[GX] += gx;
  field[GY] += gy;
  field[GZ] += gz;
  field[XX] += dimensions * xx - trace;
  field[YY] += dimensions * yy - trace;
  field[ZZ] += dimensions === 3 ? 3 * zz - trace : 0;
  field[XY] += dimensions * xy;
  field[XZ] += dimensions * xz;
  field[YZ] += dimensions * yz;
}
