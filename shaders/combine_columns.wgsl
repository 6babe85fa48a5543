// Adds a weighted sum of a matrix's columns to a vector. A short, wide matrix is cut into slices of columns, which
// keeps the device busy; each slice then has a vector of its own.
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  length: u32,
  columns: u32,
  slices: u32,
  firstCoefficient: u32,
  firstResult: u32,
  isSubtracted: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> entries: array<f32>;
@group(0) @binding(2) var<storage, read> coefficients: array<f32>;
@group(0) @binding(3) var<storage, read_write> results: array<f32>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  let row = index % params.length;
  let slice = index / params.length;
  if (slice >= params.slices) {
    return;
  }
  var sum = 0.0;
  for (var column = slice; column < params.columns; column += params.slices) {
    sum += entries[column * params.length + row] * coefficients[params.firstCoefficient + column];
  }
  results[params.firstResult + index] += select(sum, -sum, params.isSubtracted > 0u);
}
