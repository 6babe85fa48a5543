// The corners of planes that were transformed twice with one sign, which reversed both axes.
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  columns: u32,
  rows: u32,
  lengthX: u32,
  lengthY: u32,
  // Counts real and imaginary parts, which come out as planes of their own: 1 is the first plane's real part.
  parts: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> planes: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> values: array<f32>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  let part = index / (params.columns * params.rows);
  if (part < params.parts) {
    let x = (params.lengthX - index % params.columns) % params.lengthX;
    let y = (params.lengthY - index / params.columns % params.rows) % params.lengthY;
    values[index] = planes[(part / 2u * params.lengthY + y) * params.lengthX + x][part % 2u];
  }
}
