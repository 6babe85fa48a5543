/** A uniform ellipsoid in closed form, inside and out: V = πabc ∫ (1 − Σ x²/(a² + s)) ds/Δ(s), from λ to ∞. */
import { COMPONENT } from "../../../numerics/rectangle-field.ts";
import { carlsonIntegrals } from "./carlson.ts";

const integrals = new Float64Array(3);

/** λ of the confocal ellipsoid through a point outside. All arguments are squares. */
function confocalParameter(aa: number, bb: number, cc: number, xx: number, yy: number, zz: number): number {
  let lambda = Math.max(0, xx + yy + zz - Math.max(aa, bb, cc));
  // Newton's method on the reciprocal of Σ x²/(a² + λ), which is concave and nearly straight, rises to the root.
  for (let step = Infinity; step > 1e-10 * (lambda + Math.min(aa, bb, cc)); lambda += step) {
    const u = 1 / (aa + lambda);
    const v = 1 / (bb + lambda);
    const w = 1 / (cc + lambda);
    const sum = xx * u + yy * v + zz * w;
    step = (sum * (sum - 1)) / (xx * u * u + yy * v * v + zz * w * w);
  }
  return lambda;
}

/** All components for unit Gρ, at a point on the ellipsoid's own axes. */
export function ellipsoidField(
  semiAxes: readonly number[],
  x: number,
  y: number,
  z: number,
  field: Float64Array,
): void {
  const { 0: a, 1: b, 2: c } = semiAxes;
  const isOutside = (x / a) ** 2 + (y / b) ** 2 + (z / c) ** 2 > 1;
  const lambda = isOutside ? confocalParameter(a * a, b * b, c * c, x * x, y * y, z * z) : 0;
  const aa = a * a + lambda;
  const bb = b * b + lambda;
  const cc = c * c + lambda;
  const volume = (4 / 3) * Math.PI * a * b * c;
  const firstKind = carlsonIntegrals(aa, bb, cc, integrals);
  const gx = -volume * integrals[0] * x;
  const gy = -volume * integrals[1] * y;
  const gz = -volume * integrals[2] * z;
  // Outside, λ moves with the point, which adds a term along the confocal ellipsoid's normal.
  const nx = x / aa;
  const ny = y / bb;
  const nz = z / cc;
  const normal = isOutside ? (3 * volume) / (Math.sqrt(aa * bb * cc) * (nx * nx + ny * ny + nz * nz)) : 0;
  field[COMPONENT.v] = 1.5 * volume * firstKind + (gx * x + gy * y + gz * z) / 2;
  field[COMPONENT.gx] = gx;
  field[COMPONENT.gy] = gy;
  field[COMPONENT.gz] = gz;
  field[COMPONENT.txx] = normal * nx * nx - volume * integrals[0];
  field[COMPONENT.tyy] = normal * ny * ny - volume * integrals[1];
  field[COMPONENT.tzz] = normal * nz * nz - volume * integrals[2];
  field[COMPONENT.txy] = normal * nx * ny;
  field[COMPONENT.txz] = normal * nx * nz;
  field[COMPONENT.tyz] = normal * ny * nz;
}
