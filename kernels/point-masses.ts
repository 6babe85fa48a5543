// The field of point masses and of dipoles, two at a time. Twin of shaders/point_masses.wgsl.
import { accumulate, GX, GZ, TXX, TXY, TXZ, TZZ, V } from "./rectangle";
import { madd } from "./simd";
import { both, div, mul, sub } from "./simd-math";

let points: usize = 0;
let stride: usize = 0;
let verticalOnly: bool = false;

/** @param pointsAt - all eastings, then all northings, heights and masses; for dipoles, three moments and no mass */
export function usePoints(pointsAt: usize, count: i32, isVerticalOnly: bool): void {
  points = pointsAt;
  stride = 8 * count;
  verticalOnly = isVerticalOnly;
}

export function addPoints(x: v128, y: v128, z: v128, mass: v128, isVerticalOnly: bool, sums: usize): void {
  const squared = madd(x, x, madd(y, y, mul(z, z)));
  const pull = div(mass, mul(squared, f64x2.sqrt(squared)));
  accumulate(sums + GZ, pull, z);
  if (isVerticalOnly) return;
  accumulate(sums + V, pull, squared);
  accumulate(sums + GX, pull, x);
  accumulate(sums + GX + 16, pull, y);
  const third = mul(squared, both(1.0 / 3));
  const bend = div(pull, third);
  accumulate(sums + TXX, bend, sub(mul(x, x), third));
  accumulate(sums + TXX + 16, bend, sub(mul(y, y), third));
  accumulate(sums + TZZ, bend, sub(mul(z, z), third));
  accumulate(sums + TXY, bend, mul(x, y));
  accumulate(sums + TXZ, bend, mul(x, z));
  accumulate(sums + TXZ + 16, bend, mul(y, z));
}

/** Adds runs of points, each a first index and an end, to one station's sums. */
export function sumPoints(runs: usize, runCount: i32, x: f64, y: f64, z: f64, sums: usize): void {
  const step = stride;
  for (let run = runs; run < runs + 8 * runCount; run += 8) {
    const end = points + 8 * load<i32>(run, 4);
    let at = points + 8 * load<i32>(run);
    for (; at + 8 < end; at += 16) {
      const east = sub(v128.load(at), both(x));
      const north = sub(v128.load(at + step), both(y));
      inline.always(
        addPoints(east, north, sub(v128.load(at + 2 * step), both(z)), v128.load(at + 3 * step), verticalOnly, sums),
      );
    }
    if (at === end) continue;
    const up = both(load<f64>(at + 2 * step) - z);
    addPoints(
      both(load<f64>(at) - x),
      both(load<f64>(at + step) - y),
      up,
      v128.load64_zero(at + 3 * step),
      verticalOnly,
      sums,
    );
  }
}

/** Two successive values; or the last of a run, and 0. */
function pairAt(at: usize, end: usize): v128 {
  return at + 8 < end ? v128.load(at) : v128.load64_zero(at);
}

/** As `sumPoints`, for the attraction of masses or the potential of dipoles. Their few sums stay in registers. */
function sumInverseCubes(runs: usize, runCount: i32, x: f64, y: f64, z: f64, sums: usize, areDipoles: bool): void {
  const step = stride;
  let first = both(0);
  let second = first;
  let third = first;
  for (let run = runs; run < runs + 8 * runCount; run += 8) {
    const end = points + 8 * load<i32>(run, 4);
    for (let at = points + 8 * load<i32>(run); at < end; at += 16) {
      // An odd last point fills both lanes, and has no strength in the second.
      const isPair = at + 8 < end;
      const east = sub(isPair ? v128.load(at) : v128.load64_splat(at), both(x));
      const north = sub(isPair ? v128.load(at + step) : v128.load64_splat(at + step), both(y));
      const up = sub(isPair ? v128.load(at + 2 * step) : v128.load64_splat(at + 2 * step), both(z));
      const squared = madd(east, east, madd(north, north, mul(up, up)));
      const cubed = mul(squared, f64x2.sqrt(squared));
      const strength = inline.always(pairAt(at + 3 * step, end + 3 * step));
      if (areDipoles) {
        const northward = inline.always(pairAt(at + 4 * step, end + 4 * step));
        const upward = inline.always(pairAt(at + 5 * step, end + 5 * step));
        first = sub(first, div(madd(strength, east, madd(northward, north, mul(upward, up))), cubed));
      } else {
        const pull = div(strength, cubed);
        first = madd(pull, east, first);
        second = madd(pull, north, second);
        third = madd(pull, up, third);
      }
    }
  }
  accumulate(sums + (areDipoles ? V : GX), both(1), first);
  accumulate(sums + GX + 16, both(1), second);
  accumulate(sums + GZ, both(1), third);
}

export function sumAttractions(runs: usize, runCount: i32, x: f64, y: f64, z: f64, sums: usize): void {
  inline.always(sumInverseCubes(runs, runCount, x, y, z, sums, false));
}

export function sumDipoles(runs: usize, runCount: i32, x: f64, y: f64, z: f64, sums: usize): void {
  inline.always(sumInverseCubes(runs, runCount, x, y, z, sums, true));
}
