// The real part of a plane's corner. The plane was transformed twice with one sign, which reversed both axes.
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  columns: u32,
  rows: u32,
  lengthX: u32,
  lengthY: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> plane: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> values: array<f32>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  if (index < params.columns * params.rows) {
    let x = (params.lengthX - index % params.columns) % params.lengthX;
    let y = (params.lengthY - index / params.columns) % params.lengthY;
    values[index] = plane[y * params.lengthX + x].x;
  }
}
