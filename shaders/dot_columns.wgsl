// Dot products of a matrix's columns with vectors: one workgroup a product.
import package::lib::dispatch::flat_group;

struct Params {
  length: u32,
  columns: u32,
  vectors: u32,
  // Where the matrix starts and ends in its buffer. The last column may be short.
  firstEntry: u32,
  endEntry: u32,
  firstValue: u32,
  // How far the vector moves on with each column: 0, or `length` to sum one long product in pieces.
  valueStep: u32,
  firstResult: u32,
  resultStride: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> entries: array<f32>;
@group(0) @binding(2) var<storage, read> values: array<f32>;
@group(0) @binding(3) var<storage, read_write> results: array<f32>;

// Set by src/engine/gpu/tuning.ts.
override GROUP: u32;
var<workgroup> sums: array<f32, GROUP>;

@compute @workgroup_size(GROUP)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) local: u32,
) {
  // Neighbouring workgroups share a column, so that it is fetched once.
  let index = flat_group(group, groups);
  let vector = index % params.vectors;
  let column = index / params.vectors;
  if (column >= params.columns) {
    return;
  }
  let entry = params.firstEntry + column * params.length;
  let value = params.firstValue + vector * params.length + column * params.valueStep;
  let count = min(params.length, params.endEntry - entry);
  var sum = 0.0;
  for (var i = local; i < count; i += GROUP) {
    sum += entries[entry + i] * values[value + i];
  }
  sums[local] = sum;
  for (var half = GROUP / 2u; half > 0u; half /= 2u) {
    workgroupBarrier();
    if (local < half) {
      sums[local] += sums[local + half];
    }
  }
  if (local == 0u) {
    results[params.firstResult + vector * params.resultStride + column] = sums[0];
  }
}
