// Multiplies one spectrum by the conjugate of each plane's kernel spectrum: the transpose of sum_products.wgsl.
import package::lib::complex::product;
import package::lib::dispatch::{ELEMENT_GROUP, flat_element};

struct Params {
  size: u32,
  planes: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> spectrum: array<vec2f>;
@group(0) @binding(2) var<storage, read> kernels: array<vec2f>;
@group(0) @binding(3) var<storage, read_write> products: array<vec2f>;

@compute @workgroup_size(ELEMENT_GROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = flat_element(id, groups);
  if (index < params.size * params.planes) {
    products[index] = product(spectrum[index % params.size], kernels[index] * vec2f(1.0, -1.0));
  }
}
