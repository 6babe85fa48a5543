// One pass of Stockham's FFT, with the sign exp(+2πi·jk/n) and a radix of up to TILE.
// A workgroup loads several adjacent sub-transforms of that size, does them in workgroup memory in stages of radix
// 2 to 5, and writes them out twiddled. A row of 8640 values so crosses device memory twice, not seven times.
// In a pass and in a stage alike, input t + k·(size/radix) goes to output q + stride·(radix·p + k), with t = p·stride + q.
import package::lib::complex::{product, times_i};
import package::lib::dispatch::flat_group;

struct Params {
  // Of one transform, and of the table of roots.
  length: u32,
  // Transforms stored interleaved: 1 along rows, the row's length along columns.
  interleave: u32,
  radix: u32,
  stride: u32,
  // Sub-transforms in the dispatch, and in a workgroup.
  total: u32,
  width: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
// exp(2πik/length), made in f64.
@group(0) @binding(1) var<storage, read> roots: array<vec2f>;
@group(0) @binding(2) var<storage, read> input: array<vec2f>;
@group(0) @binding(3) var<storage, read_write> output: array<vec2f>;

// Set by src/engine/gpu/tuning.ts.
override GROUP: u32;
override TILE: u32;
// Two tiles, read and written in turn.
var<workgroup> tiles: array<vec2f, 2u * TILE>;

fn butterfly(radix: u32, source: u32, gap: u32, destination: u32, stride: u32, root: u32) {
  let a = tiles[source];
  let b = tiles[source + gap];
  if (radix == 2u) {
    tiles[destination] = a + b;
    tiles[destination + stride] = product(a - b, roots[root]);
    return;
  }
  let c = tiles[source + 2u * gap];
  if (radix == 3u) {
    let middle = a - 0.5 * (b + c);
    let turn = 0.8660254037844386 * times_i(b - c);
    tiles[destination] = a + b + c;
    tiles[destination + stride] = product(middle + turn, roots[root]);
    tiles[destination + 2u * stride] = product(middle - turn, roots[2u * root]);
    return;
  }
  let d = tiles[source + 3u * gap];
  if (radix == 4u) {
    let turn = times_i(b - d);
    tiles[destination] = (a + c) + (b + d);
    tiles[destination + stride] = product(a - c + turn, roots[root]);
    tiles[destination + 2u * stride] = product((a + c) - (b + d), roots[2u * root]);
    tiles[destination + 3u * stride] = product(a - c - turn, roots[3u * root]);
    return;
  }
  let e = tiles[source + 4u * gap];
  let middle1 = a + 0.30901699437494745 * (b + e) - 0.8090169943749475 * (c + d);
  let middle2 = a - 0.8090169943749475 * (b + e) + 0.30901699437494745 * (c + d);
  let turn1 = times_i(0.9510565162951535 * (b - e) + 0.5877852522924731 * (c - d));
  let turn2 = times_i(0.5877852522924731 * (b - e) - 0.9510565162951535 * (c - d));
  tiles[destination] = a + (b + e) + (c + d);
  tiles[destination + stride] = product(middle1 + turn1, roots[root]);
  tiles[destination + 2u * stride] = product(middle2 + turn2, roots[2u * root]);
  tiles[destination + 3u * stride] = product(middle2 - turn2, roots[3u * root]);
  tiles[destination + 4u * stride] = product(middle1 - turn1, roots[4u * root]);
}

// Element i of a tile as (sub-transform, k), with whichever is adjacent in device memory running fastest.
fn place(i: u32, kIsAdjacent: bool) -> vec2u {
  return select(vec2u(i % params.width, i / params.width), vec2u(i / params.radix, i % params.radix), kIsAdjacent);
}

@compute @workgroup_size(GROUP)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) local: u32,
) {
  let first = flat_group(group, groups) * params.width;
  let used = params.width * params.radix;
  let span = params.length * params.interleave;
  let gap = span / params.radix;

  for (var i = local; i < used; i += GROUP) {
    let at = place(i, gap == 1u);
    let own = min(first + at.x, params.total - 1u);
    tiles[at.y * params.width + at.x] = input[own / gap * span + own % gap + at.y * gap];
  }
  workgroupBarrier();

  var tile = 0u;
  var stride = params.width;
  for (var rest = params.radix; rest > 1u;) {
    let radix = select(select(select(5u, 3u, rest % 3u == 0u), 2u, rest % 2u == 0u), 4u, rest % 4u == 0u);
    for (var t = local; t < used / radix; t += GROUP) {
      let p = t / stride;
      let destination = TILE - tile + t + stride * (radix - 1u) * p;
      butterfly(radix, tile + t, used / radix, destination, stride, p * (params.length / rest));
    }
    workgroupBarrier();
    tile = TILE - tile;
    stride *= radix;
    rest /= radix;
  }

  for (var i = local; i < used; i += GROUP) {
    let at = place(i, params.stride == 1u);
    let own = first + at.x;
    if (own < params.total) {
      let t = own % gap;
      let p = t / params.stride;
      let root = roots[p * at.y * (params.stride / params.interleave)];
      let destination = own / gap * span + t + params.stride * ((params.radix - 1u) * p + at.y);
      output[destination] = product(tiles[tile + at.y * params.width + at.x], root);
    }
  }
}
