// Picks each ring's columns from its transform: the northern row is the real part, the southern the imaginary.
import package::lib::complex::product;
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  ringCount: u32,
  length: u32,
  columns: u32,
  hasChirp: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> transformed: array<vec2f>;
@group(0) @binding(2) var<storage, read> columnFactors: array<vec2f>;
// [ring][north, south][column]
@group(0) @binding(3) var<storage, read_write> rows: array<f32>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  let ring = index / params.columns;
  if (ring >= params.ringCount) {
    return;
  }
  let column = index % params.columns;
  let slot = select(column, params.length - column, params.hasChirp != 0u) % params.length;
  var value = transformed[ring * params.length + slot];
  if (params.hasChirp != 0u) {
    value = product(value, columnFactors[column]);
  }
  rows[2u * ring * params.columns + column] = value.x;
  rows[(2u * ring + 1u) * params.columns + column] = value.y;
}
