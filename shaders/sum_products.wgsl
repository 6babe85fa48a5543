// Sums, over planes, the products of source spectra with cached kernel spectra.
import package::lib::complex::product;
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  size: u32,
  planes: u32,
  // 0 starts the sum; otherwise it goes on from earlier planes.
  firstPlane: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> sources: array<vec2f>;
@group(0) @binding(2) var<storage, read> kernels: array<vec2f>;
@group(0) @binding(3) var<storage, read_write> sums: array<vec2f>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  if (index >= params.size) {
    return;
  }
  var sum = select(vec2f(), sums[index], params.firstPlane > 0u);
  for (var at = index; at < params.planes * params.size; at += params.size) {
    sum += product(sources[at], kernels[at]);
  }
  sums[index] = sum;
}
