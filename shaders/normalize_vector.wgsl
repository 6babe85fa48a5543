// Scales a vector to unit length, from the sums of squares of its pieces, and notes the length that it had.
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  length: u32,
  firstValue: u32,
  pieces: u32,
  scalar: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> squares: array<f32>;
@group(0) @binding(2) var<storage, read_write> values: array<f32>;
@group(0) @binding(3) var<storage, read_write> scalars: array<f32>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let i = flat_element(id, groups);
  var sum = 0.0;
  for (var piece = 0u; piece < params.pieces; piece++) {
    sum += squares[piece];
  }
  let norm = sqrt(sum);
  if (i < params.length && norm > 0.0) {
    values[params.firstValue + i] /= norm;
  }
  if (i == 0u) {
    scalars[params.scalar] = norm;
  }
}
