// result ← weights ∘ values − s·result, for a scalar s that is on the device.
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  length: u32,
  firstValue: u32,
  firstResult: u32,
  scalar: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> weights: array<f32>;
@group(0) @binding(2) var<storage, read> values: array<f32>;
@group(0) @binding(3) var<storage, read> scalars: array<f32>;
@group(0) @binding(4) var<storage, read_write> results: array<f32>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let i = flat_element(id, groups);
  if (i < params.length) {
    let scalar = scalars[params.scalar];
    let kept = select(scalar * results[params.firstResult + i], 0.0, scalar == 0.0);
    results[params.firstResult + i] = weights[i] * values[params.firstValue + i] - kept;
  }
}
