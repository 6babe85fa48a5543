// Lumped coefficients of one order a workgroup, on four rings an invocation, for both hemispheres.
// The difference form of the column recurrence keeps f32 accurate at the poles; twin of legendreColumn().
//   D ← c·D − a·w·P,  P ← ρ·P + D,  with w = 1 − sin φ
import package::lib::rings::RingQuad;

struct Params {
  maxDegree: u32,
  seriesDegree: u32,
  // Of the bound part of the series, and of this dispatch.
  tileOrder: u32,
  firstOrder: u32,
  quads: u32,
  // Orders in a row of `lumped`.
  orders: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
// By order, then degree: (C, S), and (ρ, c, a) of the step to the next degree.
@group(0) @binding(1) var<storage, read> coefficients: array<vec2f>;
@group(0) @binding(2) var<storage, read> factors: array<f32>;
// By order, P̄mm on the equator.
@group(0) @binding(3) var<storage, read> sectorals: array<f32>;
@group(0) @binding(4) var<storage, read> degreeWeights: array<f32>;
@group(0) @binding(5) var<storage, read> rings: array<RingQuad>;
// [ring][order]: A and B in the north, then in the south.
@group(0) @binding(6) var<storage, read_write> lumped: array<vec4f>;

const STAGE = 64u;
// Values below the range of f32 are held as x·2^(−40·scalings).
const SCALE_BITS = 40u;
const UNSCALE = 0x1p-40f;

var<workgroup> stagedCoefficients: array<vec2f, STAGE>;
var<workgroup> stagedFactors: array<vec3f, STAGE>;

// The recurrence of four rings, with their cosine and sine sums over even and odd n − m.
struct Columns {
  p: vec4f,
  d: vec4f,
  scalings: vec4u,
  even: mat2x4f,
  odd: mat2x4f,
}

fn start_columns(ring: RingQuad, order: u32) -> Columns {
  let head = order * ring.cosLogHead;
  let halvings = head >> vec4u(11u);
  let fraction = vec4f(head & vec4u(2047u)) / 2048.0 + f32(order) * ring.cosLogTail;
  let p = ldexp(sectorals[order] * exp2(-fraction), -vec4i(halvings % SCALE_BITS));
  return Columns(p, vec4f(), halvings / SCALE_BITS, mat2x4f(), mat2x4f());
}

// Adds the staged degrees, `count` of them from `first`.
fn advance(before: Columns, ring: RingQuad, first: u32, count: u32) -> Columns {
  var p = before.p;
  var d = before.d;
  var scalings = before.scalings;
  var even = before.even;
  var odd = before.odd;
  // qⁿ starts afresh in each stage, so its running product cannot drift.
  var power = exp2(f32(first) * ring.ratioLog);
  // Rounding w would shift the ring by up to 20 cm, an error of 4e-5 at degree 2190. So the stages alternate between
  // its two neighbours in f32, in the proportion that is right on average.
  let dither = fract(f32(first / STAGE) * ring.versineShare + 0.5) + ring.versineShare;
  let w = bitcast<vec4f>(ring.versineBits + vec4u(dither));
  let isScaled = any(scalings > vec4u());
  for (var i = 0u; i < count; i += 2u) {
    var term = p * power;
    even[0] += term * stagedCoefficients[i].x;
    even[1] += term * stagedCoefficients[i].y;
    var factor = stagedFactors[i];
    d = factor.y * d - (factor.z * w) * p;
    p = factor.x * p + d;
    power += ring.ratioExcess * power;

    term = p * power;
    odd[0] += term * stagedCoefficients[i + 1u].x;
    odd[1] += term * stagedCoefficients[i + 1u].y;
    factor = stagedFactors[i + 1u];
    d = factor.y * d - (factor.z * w) * p;
    p = factor.x * p + d;
    power += ring.ratioExcess * power;

    if (isScaled) {
      let hasGrown = (scalings > vec4u()) & (abs(p) > vec4f(1.0));
      let scale = select(vec4f(1.0), vec4f(UNSCALE), hasGrown);
      scalings -= vec4u(hasGrown);
      p *= scale;
      d *= scale;
      even = mat2x4f(even[0] * scale, even[1] * scale);
      odd = mat2x4f(odd[0] * scale, odd[1] * scale);
    }
  }
  return Columns(p, d, scalings, even, odd);
}

@compute @workgroup_size(STAGE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32) {
  let order = params.firstOrder + group.y;
  // Rings are sorted toward the pole, so the first decides for the workgroup.
  if (order > rings[group.x * STAGE].maxOrder) {
    return;
  }
  let quad = group.x * STAGE + local;
  let ring = rings[min(quad, params.quads - 1u)];
  let isActive = quad < params.quads && order <= ring.maxOrder;
  var columns = start_columns(ring, order);

  let k = order - params.tileOrder;
  let start = k * (params.seriesDegree + 1u - params.tileOrder) - k * (k - 1u) / 2u;
  for (var first = order; first <= params.maxDegree; first += STAGE) {
    let degree = min(first + local, params.maxDegree);
    let entry = start + degree - order;
    workgroupBarrier();
    stagedCoefficients[local] = coefficients[entry] * select(0.0, degreeWeights[degree], degree == first + local);
    stagedFactors[local] = vec3f(factors[3u * entry], factors[3u * entry + 1u], factors[3u * entry + 2u]);
    workgroupBarrier();
    if (isActive) {
      columns = advance(columns, ring, first, min(STAGE, params.maxDegree + 1u - first));
    }
  }

  if (isActive) {
    let north = columns.even + columns.odd;
    let south = columns.even - columns.odd;
    let byRing = transpose(mat4x4f(north[0], north[1], south[0], south[1]));
    for (var lane = 0u; lane < 4u; lane++) {
      lumped[(4u * quad + lane) * params.orders + order] = select(vec4f(), byRing[lane], columns.scalings[lane] == 0u);
    }
  }
}
