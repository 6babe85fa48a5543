// From lumped coefficients to values along two rings, one in each lane. src/engine/row-plan.ts has the method.
// `lumped` holds `count` orders, `firstOrder` + k·`orderStep`: the share of one worker.
import { COMPLEX, madd, productIm, productRe } from "./simd";

/** Bytes from one order to the next: four values for each of a block's eight rings. */
const ORDER: usize = 256;

function addProduct(to: usize, re: v128, im: v128, factor: usize): void {
  const cos = v128.load64_splat(factor);
  const sin = v128.load64_splat(factor, 8);
  v128.store(to, f64x2.add(v128.load(to), productRe(re, im, cos, sin)));
  v128.store(to, f64x2.add(v128.load(to, 16), productIm(re, im, cos, sin)), 16);
}

export function spreadOrders(
  lumped: usize,
  firstOrder: i32,
  orderStep: i32,
  count: i32,
  phases: usize,
  spectrum: usize,
  length: i32,
): void {
  let slot = firstOrder % length;
  let phase = phases + 32 * firstOrder;
  for (let k = 0; k < count; k++, lumped += ORDER, phase += 32 * orderStep) {
    const aNorth = v128.load(lumped);
    const bNorth = v128.load(lumped, 16);
    const aSouth = v128.load(lumped, 32);
    const bSouth = v128.load(lumped, 48);
    const mirror = slot === 0 ? 0 : length - slot;
    addProduct(spectrum + COMPLEX * slot, f64x2.add(aNorth, bSouth), f64x2.sub(aSouth, bNorth), phase);
    addProduct(spectrum + COMPLEX * mirror, f64x2.sub(aNorth, bSouth), f64x2.add(aSouth, bNorth), phase + 16);
    for (slot += orderStep; slot >= length; ) slot -= length;
  }
}

export function multiplySpectrum(spectrum: usize, filter: usize, length: i32): void {
  for (let at: usize = 0; at < COMPLEX * length; at += COMPLEX) {
    const re = v128.load(spectrum + at);
    const im = v128.load(spectrum + at, 16);
    v128.store(spectrum + at, productRe(re, im, v128.load(filter + at), v128.load(filter + at, 16)));
    v128.store(spectrum + at, productIm(re, im, v128.load(filter + at), v128.load(filter + at, 16)), 16);
  }
}

/** Writes four rows: north and south of the first ring, then of the second. `columnFactors` is 0 without a chirp. */
export function writeRows(transformed: usize, length: i32, columnFactors: usize, columns: i32, rows: usize): void {
  const row = <usize>columns * 8;
  let slot = 0;
  for (let column = 0; column < columns; column++, rows += 8) {
    let north = v128.load(transformed + COMPLEX * slot);
    let south = v128.load(transformed + COMPLEX * slot, 16);
    if (columnFactors) {
      const cos = v128.load64_splat(columnFactors + 16 * column);
      const sin = v128.load64_splat(columnFactors + 16 * column, 8);
      const re = productRe(north, south, cos, sin);
      south = productIm(north, south, cos, sin);
      north = re;
      slot = length - 1 - column;
    } else {
      slot = slot + 1 === length ? 0 : slot + 1;
    }
    store<f64>(rows, f64x2.extract_lane(north, 0));
    store<f64>(rows + row, f64x2.extract_lane(south, 0));
    store<f64>(rows + 2 * row, f64x2.extract_lane(north, 1));
    store<f64>(rows + 3 * row, f64x2.extract_lane(south, 1));
  }
}

/**
 * Adds the orders' sum at one longitude a ring to `rows`, laid out as by `writeRows`.
 *
 * @param angles - exp(i·firstOrder·λ), then exp(i·orderStep·λ), for both rings
 */
export function sumAtLongitudes(lumped: usize, count: i32, angles: usize, rows: usize): void {
  let cos = v128.load(angles);
  let sin = v128.load(angles, 16);
  const stepCos = v128.load(angles, 32);
  const stepSin = v128.load(angles, 48);
  let north = f64x2.splat(0);
  let south = f64x2.splat(0);
  for (let k = 0; k < count; k++, lumped += ORDER) {
    north = f64x2.add(north, madd(v128.load(lumped), cos, f64x2.mul(v128.load(lumped, 16), sin)));
    south = f64x2.add(south, madd(v128.load(lumped, 32), cos, f64x2.mul(v128.load(lumped, 48), sin)));
    const nextCos = productRe(cos, sin, stepCos, stepSin);
    sin = productIm(cos, sin, stepCos, stepSin);
    cos = nextCos;
  }
  v128.store(rows, f64x2.add(v128.load(rows), v128.shuffle<f64>(north, south, 0, 2)));
  v128.store(rows, f64x2.add(v128.load(rows, 16), v128.shuffle<f64>(north, south, 1, 3)), 16);
}
