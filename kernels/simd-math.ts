// Short names for two-lane arithmetic, and the elementary functions that WebAssembly lacks.
import { madd } from "./simd";

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** t·(1 + s/3 + s²/5 + …), to rounding for |s| < 1/256: atan t for s = −t², and atanh t for s = t². */
function oddSeries(t: v128, s: v128): v128 {
  const ss = mul(s, s);
  const high = madd(
    madd(ss, both(1.0 / 13), madd(s, both(1.0 / 11), both(1.0 / 9))),
    ss,
    madd(s, both(1.0 / 7), both(0.2)),
  );
  return mul(t, madd(high, ss, madd(s, both(1.0 / 3), both(1))));
}

/** For t ≥ 0. Distant sources, which are nearly all, take the series. */
export function arcTangent(t: v128): v128 {
  if (i64x2.all_true(f64x2.lt(t, both(0.0625)))) return inline.always(oddSeries(t, f64x2.neg(mul(t, t))));
  return f64x2(Math.atan(f64x2.extract_lane(t, 0)), Math.atan(f64x2.extract_lane(t, 1)));
}

/** ln(1 + above/below), for a ratio that is not negative. */
export function logOnePlusRatio(above: v128, below: v128): v128 {
  const t = div(above, madd(both(2), below, above));
  if (i64x2.all_true(f64x2.lt(t, both(0.0625)))) return inline.always(oddSeries(add(t, t), mul(t, t)));
  const ratio = div(above, below);
  return f64x2(Math.log1p(f64x2.extract_lane(ratio, 0)), Math.log1p(f64x2.extract_lane(ratio, 1)));
}
