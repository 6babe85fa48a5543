// Lumped coefficients of one order a workgroup, on four rings an invocation, for both hemispheres.
import package::lib::recurrence::{Columns, column_start, dithered_versine, next_degree, rescale, start_columns};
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

var<workgroup> stagedCoefficients: array<vec2f, STAGE>;
var<workgroup> stagedFactors: array<vec3f, STAGE>;

// Cosine and sine sums over even and odd n − m, in their rings' scaled units.
struct Sums {
  columns: Columns,
  even: mat2x4f,
  odd: mat2x4f,
}

// Adds the staged degrees, `count` of them from `first`.
fn advance(before: Sums, ring: RingQuad, first: u32, count: u32) -> Sums {
  var columns = before.columns;
  var even = before.even;
  var odd = before.odd;
  // qⁿ starts afresh in each stage, so its running product cannot drift.
  var power = exp2(f32(first) * ring.ratioLog);
  let w = dithered_versine(ring, first / STAGE);
  let isScaled = any(columns.scalings > vec4u());
  for (var i = 0u; i < count; i += 2u) {
    var term = columns.p * power;
    even[0] += term * stagedCoefficients[i].x;
    even[1] += term * stagedCoefficients[i].y;
    columns = next_degree(columns, stagedFactors[i], w);
    power += ring.ratioExcess * power;

    term = columns.p * power;
    odd[0] += term * stagedCoefficients[i + 1u].x;
    odd[1] += term * stagedCoefficients[i + 1u].y;
    columns = next_degree(columns, stagedFactors[i + 1u], w);
    power += ring.ratioExcess * power;

    if (isScaled) {
      let scale = rescale(&columns);
      even = mat2x4f(even[0] * scale, even[1] * scale);
      odd = mat2x4f(odd[0] * scale, odd[1] * scale);
    }
  }
  return Sums(columns, even, odd);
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
  var sums = Sums(start_columns(ring, order, sectorals[order]), mat2x4f(), mat2x4f());

  let start = column_start(order, params.tileOrder, params.seriesDegree);
  for (var first = order; first <= params.maxDegree; first += STAGE) {
    let degree = min(first + local, params.maxDegree);
    let entry = start + degree - order;
    workgroupBarrier();
    stagedCoefficients[local] = coefficients[entry] * select(0.0, degreeWeights[degree], degree == first + local);
    stagedFactors[local] = vec3f(factors[3u * entry], factors[3u * entry + 1u], factors[3u * entry + 2u]);
    workgroupBarrier();
    if (isActive) {
      sums = advance(sums, ring, first, min(STAGE, params.maxDegree + 1u - first));
    }
  }

  if (isActive) {
    let north = sums.even + sums.odd;
    let south = sums.even - sums.odd;
    let byRing = transpose(mat4x4f(north[0], north[1], south[0], south[1]));
    for (var lane = 0u; lane < 4u; lane++) {
      lumped[(4u * quad + lane) * params.orders + order] = select(vec4f(), byRing[lane], sums.columns.scalings[lane] == 0u);
    }
  }
}
