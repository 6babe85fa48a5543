// The field of a uniform polyhedron, two triangular faces at a time. Twin of shaders/faces.wgsl.
// With a face's normal n, its distance h, its solid angle ω, and M = Σ m·L over its edges' outward normals and
// potentials, the face's own potential is W = Σ (m·r) L − hω. Then V = ½ Σ hW, g = −Σ nW and T = Σ n ⊗ (M − nω).
import { accumulate, GX, GZ, TXX, TXY, TXZ, TZZ, V } from "./rectangle";
import { madd } from "./simd";
import { add, arcTangent, both, div, logOnePlusRatio, mul, sub } from "./simd-math";

const PAIR_BYTES: usize = 256;

let faces: usize = 0;
let contact: f64 = 0;

/** @param facesAt - for each pair of faces, lane by lane: corners a, b, c, the normal, twice the area, |ab|, |bc|, |ca| */
export function useFaces(facesAt: usize, contactDistance: f64): void {
  faces = facesAt;
  contact = contactDistance;
}

function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return madd(ax, bx, madd(ay, by, mul(az, bz)));
}

/** Not fused, so that the two faces of an edge get the same digits, and coplanar ones cancel. */
function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

/** |a||b| + a·b, which vanishes on the edge from a to b. */
function clearance(product: v128, ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  const along = dot(ax, ay, az, bx, by, bz);
  const isBeside = f64x2.lt(along, both(0));
  if (!v128.any_true(isBeside)) return add(product, along);
  const x = minor(ay, bz, az, by);
  const y = minor(az, bx, ax, bz);
  const z = minor(ax, by, ay, bx);
  return v128.bitselect(div(dot(x, y, z, x, y, z), sub(product, along)), add(product, along), isBeside);
}

/** atanh(t)/t − 1, where t is an edge's length over the sum of the distances to its ends. */
function excess(length: v128, sum: v128, inverse: v128, clear: v128): v128 {
  const t = mul(length, inverse);
  const s = mul(t, t);
  const ss = mul(s, s);
  const low = madd(ss, madd(s, both(1.0 / 9), both(1.0 / 7)), madd(s, both(0.2), both(1.0 / 3)));
  const high = madd(ss, madd(s, both(1.0 / 17), both(1.0 / 15)), madd(s, both(1.0 / 13), both(1.0 / 11)));
  const series = mul(s, madd(mul(ss, ss), high, low));
  const isFar = f64x2.lt(s, both(1.0 / 64));
  if (i64x2.all_true(isFar)) return series;
  const logarithm = logOnePlusRatio(mul(length, add(sum, length)), f64x2.pmax(clear, both(contact * contact)));
  return v128.bitselect(series, sub(div(logarithm, add(t, t)), both(1)), isFar);
}

/** 2·atan2(above, below). */
function doubleAngle(above: v128, below: v128): v128 {
  const acute = inline.always(arcTangent(div(f64x2.abs(above), f64x2.pmax(f64x2.abs(below), both(1e-280)))));
  const angle = v128.bitselect(sub(both(Math.PI), acute), acute, f64x2.lt(below, both(0)));
  return v128.bitselect(above, add(angle, angle), i64x2.splat(i64.MIN_VALUE));
}

function addFaces(at: usize, x: v128, y: v128, z: v128, sums: usize): void {
  const ax = sub(v128.load(at), x);
  const ay = sub(v128.load(at, 16), y);
  const az = sub(v128.load(at, 32), z);
  const bx = sub(v128.load(at, 48), x);
  const by = sub(v128.load(at, 64), y);
  const bz = sub(v128.load(at, 80), z);
  const cx = sub(v128.load(at, 96), x);
  const cy = sub(v128.load(at, 112), y);
  const cz = sub(v128.load(at, 128), z);
  const ra = f64x2.sqrt(dot(ax, ay, az, ax, ay, az));
  const rb = f64x2.sqrt(dot(bx, by, bz, bx, by, bz));
  const rc = f64x2.sqrt(dot(cx, cy, cz, cx, cy, cz));
  const clearAb = inline.always(clearance(mul(ra, rb), ax, ay, az, bx, by, bz));
  const clearBc = inline.always(clearance(mul(rb, rc), bx, by, bz, cx, cy, cz));
  const clearCa = inline.always(clearance(mul(rc, ra), cx, cy, cz, ax, ay, az));
  const sumAb = add(ra, rb);
  const sumBc = add(rb, rc);
  const sumCa = add(rc, ra);
  const overAll = div(both(1), mul(mul(sumAb, sumBc), sumCa));
  const overAb = mul(mul(sumBc, sumCa), overAll);
  const overBc = mul(mul(sumAb, sumCa), overAll);
  const overCa = mul(mul(sumAb, sumBc), overAll);
  const restAb = mul(overAb, inline.always(excess(v128.load(at, 208), sumAb, overAb, clearAb)));
  const restBc = mul(overBc, inline.always(excess(v128.load(at, 224), sumBc, overBc, clearBc)));
  const restCa = mul(overCa, inline.always(excess(v128.load(at, 240), sumCa, overCa, clearCa)));

  // Half an edge's L over its length is `over + rest`. The edges sum to nothing, so only differences from bc count.
  const ex = sub(v128.load(at, 48), v128.load(at));
  const ey = sub(v128.load(at, 64), v128.load(at, 16));
  const ez = sub(v128.load(at, 80), v128.load(at, 32));
  const fx = sub(v128.load(at, 96), v128.load(at));
  const fy = sub(v128.load(at, 112), v128.load(at, 16));
  const fz = sub(v128.load(at, 128), v128.load(at, 32));
  const ofAb = madd(dot(fx, fy, fz, add(cx, ax), add(cy, ay), add(cz, az)), overAll, sub(restAb, restBc));
  const ofCa = madd(dot(ex, ey, ez, add(bx, ax), add(by, ay), add(bz, az)), overAll, sub(restCa, restBc));
  const ux = minor(ofAb, ex, ofCa, fx);
  const uy = minor(ofAb, ey, ofCa, fy);
  const uz = minor(ofAb, ez, ofCa, fz);
  const nx = v128.load(at, 144);
  const ny = v128.load(at, 160);
  const nz = v128.load(at, 176);
  const mx = mul(both(2), minor(uy, nz, uz, ny));
  const my = mul(both(2), minor(uz, nx, ux, nz));
  const mz = mul(both(2), minor(ux, ny, uy, nx));

  // Van Oosterom and Strackee's (1983) fraction, extended by |a| so that it holds beside a sliver.
  const doubleArea = v128.load(at, 192);
  const h = dot(nx, ny, nz, ax, ay, az);
  const crossed = madd(
    minor(ay, bz, az, by),
    minor(ay, cz, az, cy),
    madd(minor(az, bx, ax, bz), minor(az, cx, ax, cz), mul(minor(ax, by, ay, bx), minor(ax, cy, ay, cx))),
  );
  const angle = inline.always(doubleAngle(mul(mul(doubleArea, h), ra), madd(clearAb, clearCa, crossed)));
  const ofEdges = madd(add(doubleArea, doubleArea), add(overBc, restBc), dot(ax, ay, az, mx, my, mz));
  const minusW = sub(mul(h, angle), ofEdges);
  accumulate(sums + V, mul(h, both(-0.5)), minusW);
  accumulate(sums + GX, nx, minusW);
  accumulate(sums + GX + 16, ny, minusW);
  accumulate(sums + GZ, nz, minusW);

  const offPlane = v128.and(angle, f64x2.gt(f64x2.abs(h), both(contact)));
  const slopeY = sub(my, mul(ny, offPlane));
  const slopeZ = sub(mz, mul(nz, offPlane));
  accumulate(sums + TXX, nx, sub(mx, mul(nx, offPlane)));
  accumulate(sums + TXX + 16, ny, slopeY);
  accumulate(sums + TZZ, nz, slopeZ);
  accumulate(sums + TXY, nx, slopeY);
  accumulate(sums + TXZ, nx, slopeZ);
  accumulate(sums + TXZ + 16, ny, slopeZ);
}

/** Adds runs of faces, each an even first index and an end, to one station's sums. */
export function sumFaces(runs: usize, runCount: i32, x: f64, y: f64, z: f64, sums: usize): void {
  for (let run = runs; run < runs + 8 * runCount; run += 8) {
    const end = faces + PAIR_BYTES * ((load<i32>(run, 4) + 1) >> 1);
    for (let at = faces + PAIR_BYTES * (load<i32>(run) >> 1); at < end; at += PAIR_BYTES) {
      inline.always(addFaces(at, both(x), both(y), both(z), sums));
    }
  }
}
