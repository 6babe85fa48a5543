// P̄nm of one order on four rings, by the difference form of the column recurrence, which keeps f32 accurate at the
// poles. Twin of legendreColumn().
//   D ← c·D − a·w·P,  P ← ρ·P + D,  with w = 1 − sin φ
import package::lib::rings::RingQuad;

// Values below the range of f32 are held as x·2^(−40·scalings).
const SCALE_BITS = 40u;
const UNSCALE = 0x1p-40f;

struct Columns {
  p: vec4f,
  d: vec4f,
  scalings: vec4u,
}

// `sectoral` is P̄mm on the equator.
fn start_columns(ring: RingQuad, order: u32, sectoral: f32) -> Columns {
  let head = order * ring.cosLogHead;
  let halvings = head >> vec4u(11u);
  let fraction = vec4f(head & vec4u(2047u)) / 2048.0 + f32(order) * ring.cosLogTail;
  return Columns(ldexp(sectoral * exp2(-fraction), -vec4i(halvings % SCALE_BITS)), vec4f(), halvings / SCALE_BITS);
}

// Rounding w would shift a ring by up to 20 cm, an error of 4e-5 at degree 2190. So successive runs of degrees alternate
// between its two neighbours in f32, in the proportion that is right on average.
fn dithered_versine(ring: RingQuad, run: u32) -> vec4f {
  let dither = fract(f32(run) * ring.versineShare + 0.5) + ring.versineShare;
  return bitcast<vec4f>(ring.versineBits + vec4u(dither));
}

// `factor` is (ρ, c, a).
fn next_degree(columns: Columns, factor: vec3f, w: vec4f) -> Columns {
  let d = factor.y * columns.d - (factor.z * w) * columns.p;
  return Columns(factor.x * columns.p + d, d, columns.scalings);
}

// Undoes one scaling of each ring that has outgrown it, and returns the factor applied. Call it every other degree.
fn rescale(columns: ptr<function, Columns>) -> vec4f {
  let hasGrown = ((*columns).scalings > vec4u()) & (abs((*columns).p) > vec4f(1.0));
  let scale = select(vec4f(1.0), vec4f(UNSCALE), hasGrown);
  *columns = Columns((*columns).p * scale, (*columns).d * scale, (*columns).scalings - vec4u(hasGrown));
  return scale;
}

// The entries of a table by order, then degree, that come before an order.
fn column_start(order: u32, firstOrder: u32, maxDegree: u32) -> u32 {
  let k = order - firstOrder;
  return k * (maxDegree + 1u - firstOrder) - k * (k - 1u) / 2u;
}
