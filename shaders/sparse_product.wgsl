// Adds the product of some rows of a sparse matrix with a vector to another vector.
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  rows: u32,
  firstRow: u32,
}

struct Entry {
  column: u32,
  value: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> rowStarts: array<u32>;
@group(0) @binding(2) var<storage, read> entries: array<Entry>;
@group(0) @binding(3) var<storage, read> values: array<f32>;
@group(0) @binding(4) var<storage, read_write> results: array<f32>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let row = flat_element(id, groups);
  if (row >= params.rows) {
    return;
  }
  var sum = 0.0;
  let end = rowStarts[row + 1u];
  for (var at = rowStarts[row]; at < end; at++) {
    let entry = entries[at];
    sum += entry.value * values[entry.column];
  }
  results[params.firstRow + row] += sum;
}
