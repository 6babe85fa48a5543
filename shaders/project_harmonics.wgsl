// The transpose of legendre.wgsl: a workgroup sums one order's lumped coefficients times P̄nm over all rings.
// Each invocation adds up its four rings for a few degrees; one invocation a degree then adds up the workgroup.
import package::lib::recurrence::{column_start, dithered_versine, next_degree, rescale, start_columns};
import package::lib::rings::RingQuad;

struct Params {
  maxDegree: u32,
  firstOrder: u32,
  quads: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
// From `firstOrder`, as in legendre.wgsl.
@group(0) @binding(1) var<storage, read> factors: array<f32>;
@group(0) @binding(2) var<storage, read> sectorals: array<f32>;
@group(0) @binding(3) var<storage, read> rings: array<RingQuad>;
// [order][quad]; a column holds one ring's A and B in the north, then in the south.
@group(0) @binding(4) var<storage, read> lumped: array<mat4x4f>;
// (C, S), laid out like `factors`; zeros to begin with.
@group(0) @binding(5) var<storage, read_write> coefficients: array<vec2f>;

const GROUP = 32u;
const RUN = 16u;
// Padded, so that neither the writes nor the reads fall into one bank.
var<workgroup> partial: array<array<vec2f, GROUP + 1u>, RUN>;
var<workgroup> stagedFactors: array<vec3f, RUN>;

@compute @workgroup_size(GROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32) {
  let order = params.firstOrder + group.x;
  let start = column_start(order, params.firstOrder, params.maxDegree);
  for (var firstQuad = 0u; firstQuad < params.quads; firstQuad += GROUP) {
    if (order > rings[firstQuad].maxOrder) {
      break;
    }
    let quad = min(firstQuad + local, params.quads - 1u);
    let ring = rings[quad];
    let own = transpose(lumped[group.x * params.quads + quad]) * f32(quad == firstQuad + local);
    let even = mat2x4f(own[0] + own[2], own[1] + own[3]);
    let odd = mat2x4f(own[0] - own[2], own[1] - own[3]);
    var columns = start_columns(ring, order, sectorals[order]);

    for (var first = order; first <= params.maxDegree; first += RUN) {
      let entry = start + min(first + local, params.maxDegree) - order;
      if (local < RUN) {
        stagedFactors[local] = vec3f(factors[3u * entry], factors[3u * entry + 1u], factors[3u * entry + 2u]);
      }
      workgroupBarrier();
      let w = dithered_versine(ring, first / RUN);
      for (var i = 0u; i < RUN; i += 2u) {
        let inRange = vec4f(columns.scalings == vec4u());
        partial[i][local] = (columns.p * inRange) * even;
        columns = next_degree(columns, stagedFactors[i], w);
        partial[i + 1u][local] = (columns.p * inRange) * odd;
        columns = next_degree(columns, stagedFactors[i + 1u], w);
        _ = rescale(&columns);
      }
      workgroupBarrier();
      if (local < RUN && first + local <= params.maxDegree) {
        var sum = vec2f();
        for (var other = 0u; other < GROUP; other++) {
          sum += partial[local][other];
        }
        coefficients[entry] += sum;
      }
    }
  }
}
