// WGSL allows its own sin and cos an error of 5e-4, atan 4096 ulp, and log little better near 1. These hold 3e-7.

// (cos, sin) of an angle in units of 2⁻³² turn, in which whole turns drop out exactly.
fn unit_circle(angle: u32) -> vec2f {
  let quadrant = (angle + 0x20000000u) >> 30u;
  let x = f32(bitcast<i32>(angle - (quadrant << 30u))) * 1.4629180792671596e-9;
  let xx = x * x;
  let c = 1.0 + xx * (-0.5 + xx * (1.0 / 24.0 + xx * (-1.0 / 720.0 + xx / 40320.0)));
  let s = x + x * xx * (-1.0 / 6.0 + xx * (1.0 / 120.0 + xx * (-1.0 / 5040.0 + xx / 362880.0)));
  let turned = select(vec2f(c, s), vec2f(-s, c), (quadrant & 1u) != 0u);
  return select(turned, -turned, (quadrant & 2u) != 0u);
}

// For t in [0, 1].
fn atan_unit(t: f32) -> f32 {
  let s = t * t;
  let high = -0.0755210891 + s * (0.0432106070 + s * (-0.0163671523 + s * 0.00292049767));
  return t * (1.0 + s * (-0.333331525 + s * (0.199937716 + s * (-0.142110437 + s * (0.106659561 + s * high)))));
}

// ln(1 + x) for x ≥ 0.
fn log_one_plus(x: f32) -> f32 {
  var s = x / (2.0 + x);
  var doublings = 0.0;
  if (x >= 0.4142) {
    let parts = frexp(1.0 + x);
    let isLow = parts.fract < 0.70710678;
    let mantissa = select(parts.fract, 2.0 * parts.fract, isLow);
    doublings = f32(parts.exp - i32(isLow));
    s = (mantissa - 1.0) / (mantissa + 1.0);
  }
  let ss = s * s;
  return doublings * 0.6931471805599453 + 2.0 * s * (1.0 + ss * (1.0 / 3.0 + ss * (0.2 + ss * (1.0 / 7.0 + ss / 9.0))));
}
