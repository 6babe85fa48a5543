// Multiplies every spectrum of a batch by one filter, in place.
import package::lib::complex::product;
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  length: u32,
  batch: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> gains: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> spectra: array<vec2f>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  if (index < params.length * params.batch) {
    spectra[index] = product(spectra[index], gains[index % params.length]);
  }
}
