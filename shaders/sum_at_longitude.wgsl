// Sums one ring's lumped coefficients at that ring's own longitude, in one workgroup.
import package::lib::elementary::unit_circle;
import package::lib::rings::RingQuad;

struct Params {
  orders: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> rings: array<RingQuad>;
@group(0) @binding(2) var<storage, read> lumped: array<vec4f>;
// North and south, for each ring.
@group(0) @binding(3) var<storage, read_write> values: array<vec2f>;

const GROUP = 32u;
var<workgroup> partial: array<vec2f, GROUP>;

@compute @workgroup_size(GROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32) {
  let ring = group.x;
  let head = rings[ring / 4u].angleHead[ring % 4u];
  let tail = rings[ring / 4u].angleTail[ring % 4u];
  var sum = vec2f();
  for (var order = local; order <= rings[ring / 4u].maxOrder; order += GROUP) {
    let wave = unit_circle(order * head + u32(f32(order) * tail));
    let v = lumped[ring * params.orders + order];
    sum += vec2f(dot(v.xy, wave), dot(v.zw, wave));
  }
  partial[local] = sum;
  workgroupBarrier();
  if (local == 0u) {
    var total = vec2f();
    // From the last, so that the large low orders come in at the end.
    for (var i = GROUP; i > 0u; i--) {
      total += partial[i - 1u];
    }
    values[ring] = total;
  }
}
