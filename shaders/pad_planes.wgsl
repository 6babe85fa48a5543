// Copies planes of sources into the corner of larger planes of zeros, so that their convolution does not wrap round.
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  columns: u32,
  rows: u32,
  lengthX: u32,
  lengthY: u32,
  planes: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> sources: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> padded: array<vec2f>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  let x = index % params.lengthX;
  let y = index / params.lengthX % params.lengthY;
  let plane = index / (params.lengthX * params.lengthY);
  if (plane >= params.planes) {
    return;
  }
  var value = vec2f();
  if (x < params.columns && y < params.rows) {
    value = sources[(plane * params.rows + y) * params.columns + x];
  }
  padded[index] = value;
}
