// Gathers into each slot of a ring's spectrum the orders ±m that fold onto it; see src/engine/row-plan.ts.
import package::lib::complex::product;
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};
import package::lib::rings::RingQuad;

struct Params {
  ringCount: u32,
  orders: u32,
  length: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> rings: array<RingQuad>;
@group(0) @binding(2) var<storage, read> lumped: array<vec4f>;
// For m in xy, for −m in zw.
@group(0) @binding(3) var<storage, read> phases: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> spectra: array<vec2f>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  let ring = index / params.length;
  if (ring >= params.ringCount) {
    return;
  }
  let slot = index % params.length;
  let maxOrder = rings[ring / 4u].maxOrder;
  var sum = vec2f();
  for (var order = slot; order <= maxOrder; order += params.length) {
    let v = lumped[ring * params.orders + order];
    sum += product(vec2f(v.x + v.w, v.z - v.y), phases[order].xy);
  }
  for (var order = (params.length - slot) % params.length; order <= maxOrder; order += params.length) {
    let v = lumped[ring * params.orders + order];
    sum += product(vec2f(v.x - v.w, v.z + v.y), phases[order].zw);
  }
  spectra[index] = sum;
}
