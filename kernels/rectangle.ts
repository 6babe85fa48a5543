// The fields of two horizontal rectangles of unit Gσ at once, with every difference rewritten so that nothing cancels.
// Twin of src/numerics/rectangle-field.ts. Edges are less the station's position, a and b are the sides along x and y,
// and z is the height above the station.
import { madd } from "./simd";
import { add, arcTangent, both, div, logOnePlusRatio, mul, sub } from "./simd-math";

/** Byte offsets in a station's sums, which hold two lanes of each entry of COMPONENT. */
export const V: usize = 0;
export const GX: usize = 16;
export const GZ: usize = 48;
export const TXX: usize = 64;
export const TZZ: usize = 96;
export const TXY: usize = 112;
export const TXZ: usize = 128;

export function accumulate(at: usize, mass: v128, value: v128): void {
  v128.store(at, madd(mass, value, v128.load(at)));
}

/** Half the solid angle within one quadrant, 0 ≤ x1 ≤ x2 and 0 ≤ y1 ≤ y2. `h` is the area times |z|. */
function quadrantAngle(x1: v128, x2: v128, y1: v128, y2: v128, h: v128, zz: v128): v128 {
  const near = madd(y1, y1, zz);
  const far = madd(y2, y2, zz);
  const mixed = madd(y1, y2, zz);
  const r11 = f64x2.sqrt(madd(x1, x1, near));
  const r21 = f64x2.sqrt(madd(x2, x2, near));
  const r12 = f64x2.sqrt(madd(x1, x1, far));
  const r22 = f64x2.sqrt(madd(x2, x2, far));
  const k = madd(r11, r22, madd(x1, x2, mixed));
  const d1 = madd(k, r21, madd(madd(x1, x2, near), r22, mul(madd(x2, x2, mixed), r11)));
  const d2 = madd(k, r12, madd(madd(x1, x1, mixed), r22, mul(madd(x1, x2, far), r11)));
  return inline.always(arcTangent(div(mul(h, add(d1, d2)), sub(mul(d1, d2), mul(h, h)))));
}

/** The same for any y1 and y2. `h` is the width along x times |z|. */
function stripAngle(x1: v128, x2: v128, h: v128, y1: f64, y2: f64, b: f64, zz: v128): v128 {
  if (y1 >= 0 || y2 <= 0) return quadrantAngle(x1, x2, both(max(y1, -y2)), both(max(y2, -y1)), mul(h, both(b)), zz);
  const north = quadrantAngle(x1, x2, both(0), both(y2), mul(h, both(y2)), zz);
  return add(north, quadrantAngle(x1, x2, both(0), both(-y1), mul(h, both(-y1)), zz));
}

/** The upward attraction: the solid angle, with the sign of z. */
export function solidAngle(x1: v128, x2: v128, a: v128, y1: f64, y2: f64, b: f64, z: v128): v128 {
  const zz = mul(z, z);
  const height = f64x2.abs(z);
  const near = f64x2.pmax(x1, f64x2.neg(x2));
  const far = f64x2.pmax(x2, f64x2.neg(x1));
  const straddles = f64x2.lt(near, both(0));
  let half = both(0);
  if (v128.any_true(straddles) || (y1 < 0 && y2 > 0)) {
    const longer = mul(v128.bitselect(far, a, straddles), height);
    half = stripAngle(f64x2.pmax(near, both(0)), far, longer, y1, y2, b, zz);
    if (v128.any_true(straddles)) {
      const shorter = v128.and(f64x2.neg(near), straddles);
      half = add(half, stripAngle(both(0), shorter, mul(shorter, height), y1, y2, b, zz));
    }
  } else {
    const h = mul(mul(a, both(b)), height);
    half = inline.always(quadrantAngle(near, far, both(y1 >= 0 ? y1 : -y2), both(y1 >= 0 ? y2 : -y1), h, zz));
  }
  return v128.xor(add(half, half), v128.and(z, both(-0.0)));
}

/** For one edge: the distances to its ends, less its length. `q` is the squared distance to its line. */
function edgeExcess(q: v128, y1: v128, y2: v128, r1: v128, r2: v128): v128 {
  const first = add(r1, f64x2.abs(y1));
  const second = add(r2, f64x2.abs(y2));
  return add(
    v128.bitselect(first, div(q, first), f64x2.ge(y1, both(0))),
    v128.bitselect(second, div(q, second), f64x2.le(y2, both(0))),
  );
}

/** Adds the terms of the two edges that cross one axis, here called x. `axis` is 0 for east and 16 for north. */
function addEdgePair(
  x1: v128,
  x2: v128,
  a: v128,
  y1: v128,
  y2: v128,
  b: v128,
  z: v128,
  mass: v128,
  sums: usize,
  axis: usize,
): void {
  const firstIsNear = f64x2.le(f64x2.abs(x1), f64x2.abs(x2));
  const sign = v128.bitselect(both(-1), both(1), firstIsNear);
  const near = v128.bitselect(x1, x2, firstIsNear);
  const far = v128.bitselect(x2, x1, firstIsNear);
  const twoB = add(b, b);
  const qNear = madd(near, near, mul(z, z));
  const qFar = madd(far, far, mul(z, z));
  const rn1 = f64x2.sqrt(madd(y1, y1, qNear));
  const rn2 = f64x2.sqrt(madd(y2, y2, qNear));
  const rf1 = f64x2.sqrt(madd(y1, y1, qFar));
  const rf2 = f64x2.sqrt(madd(y2, y2, qFar));
  const mn = inline.always(edgeExcess(qNear, y1, y2, rn1, rn2));
  const mf = inline.always(edgeExcess(qFar, y1, y2, rf1, rf2));
  const p = mul(a, f64x2.abs(add(x1, x2)));
  const d1 = div(p, add(rn1, rf1));
  const d2 = div(p, add(rn2, rf2));
  const d = add(d1, d2);
  const dL = mul(sign, inline.always(logOnePlusRatio(mul(twoB, d), mul(mn, add(mf, twoB)))));
  const pf = div(mul(twoB, add(rf1, rf2)), mul(mul(rf1, rf2), mul(mf, add(mf, twoB))));
  const slopes = add(div(d1, mul(rn1, rf1)), div(d2, mul(rn2, rf2)));
  const dP = mul(sign, div(madd(twoB, slopes, mul(mul(pf, d), add(add(mn, mf), twoB))), mul(mn, add(mn, twoB))));
  const curvature = madd(near, dP, mul(a, pf));
  const negated = f64x2.neg(mass);
  accumulate(sums + V, mass, madd(near, dL, mul(a, inline.always(logOnePlusRatio(twoB, mf)))));
  accumulate(sums + GX + axis, negated, dL);
  accumulate(sums + TXX + axis, negated, curvature);
  accumulate(sums + TZZ, mass, curvature);
  accumulate(sums + TXZ + axis, negated, mul(z, dP));
}

/** The share of the potential of the two edges that cross one axis: that part of `addEdgePair`, on its own. */
function edgePotential(x1: f64, x2: f64, a: f64, y1: f64, y2: f64, b: f64, zz: v128): v128 {
  const firstIsNear = abs(x1) <= abs(x2);
  const near = firstIsNear ? x1 : x2;
  const far = firstIsNear ? x2 : x1;
  const qNear = add(both(near * near), zz);
  const qFar = add(both(far * far), zz);
  const rn1 = f64x2.sqrt(add(both(y1 * y1), qNear));
  const rn2 = f64x2.sqrt(add(both(y2 * y2), qNear));
  const rf1 = f64x2.sqrt(add(both(y1 * y1), qFar));
  const rf2 = f64x2.sqrt(add(both(y2 * y2), qFar));
  const twoB = both(2 * b);
  let mn = sub(add(rn1, rn2), both(b));
  let mf = sub(add(rf1, rf2), both(b));
  // The plain differences cancel only close to an edge.
  if (v128.any_true(f64x2.lt(mn, both(b)))) {
    mn = edgeExcess(qNear, both(y1), both(y2), rn1, rn2);
    mf = edgeExcess(qFar, both(y1), both(y2), rf1, rf2);
  }
  const first = add(rn1, rf1);
  const second = add(rn2, rf2);
  const above = mul(both(2 * b * a * abs(x1 + x2)), add(first, second));
  const change = inline.always(logOnePlusRatio(above, mul(mul(first, second), mul(mn, add(mf, twoB)))));
  return madd(both(firstIsNear ? -near : near), change, mul(both(a), inline.always(logOnePlusRatio(twoB, mf))));
}

/** The potentials at two heights, both positive, of one rectangle. */
export function potentials(x1: f64, x2: f64, a: f64, y1: f64, y2: f64, b: f64, z: v128): v128 {
  const zz = mul(z, z);
  const edges = add(
    inline.always(edgePotential(x1, x2, a, y1, y2, b, zz)),
    inline.always(edgePotential(y1, y2, b, x1, x2, a, zz)),
  );
  return sub(edges, mul(z, inline.always(solidAngle(both(x1), both(x2), both(a), y1, y2, b, z))));
}

/** Adds all components, times `mass`, to a station's sums. */
export function addRectangles(
  x1: v128,
  x2: v128,
  a: v128,
  south: f64,
  north: f64,
  side: f64,
  z: v128,
  mass: v128,
  sums: usize,
): void {
  const angle = solidAngle(x1, x2, a, south, north, side, z);
  const y1 = both(south);
  const y2 = both(north);
  const b = both(side);
  accumulate(sums + GZ, mass, angle);
  accumulate(sums + V, f64x2.neg(mass), mul(z, angle));
  inline.always(addEdgePair(x1, x2, a, y1, y2, b, z, mass, sums, 0));
  inline.always(addEdgePair(y1, y2, b, x1, x2, a, z, mass, sums, 16));
  const q1 = madd(x1, x1, mul(z, z));
  const q2 = madd(x2, x2, mul(z, z));
  const r11 = f64x2.sqrt(madd(y1, y1, q1));
  const r21 = f64x2.sqrt(madd(y1, y1, q2));
  const r12 = f64x2.sqrt(madd(y2, y2, q1));
  const r22 = f64x2.sqrt(madd(y2, y2, q2));
  const moments = mul(mul(a, add(x1, x2)), mul(b, add(y1, y2)));
  const spans = mul(mul(mul(r11, r21), add(r11, r21)), mul(mul(r12, r22), add(r12, r22)));
  const ends = add(add(r12, r22), add(div(mul(r11, r11), add(r21, r22)), div(mul(r21, r21), add(r11, r12))));
  accumulate(sums + TXY, mass, mul(div(moments, spans), ends));
}
