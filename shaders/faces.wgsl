// Adds the field of a polyhedron's faces to one station an invocation, for Gρ = 1.
// Twin of kernels/faces.ts, which gives the formulas.
import package::lib::elementary::{atan_unit, log_one_plus};
import package::lib::positions::{Position, SOURCES_PER_SUM, ZONE_STATIONS, difference};
import package::lib::rectangle::Components;

struct Params {
  firstGroup: u32,
  // The index of the buffer's first source, and the sources that this dispatch covers.
  tileStart: u32,
  firstSource: u32,
  endSource: u32,
  verticalOnly: u32,
  // Lengths are divided by 2 to this power, so that their fourth powers stay in range.
  sizeExponent: i32,
}

// The first spare words are the normal, and the second of `a` is twice the area.
struct Face {
  a: Position,
  b: Position,
  c: Position,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> stations: array<Position>;
@group(0) @binding(2) var<storage, read> zones: array<vec2u>;
@group(0) @binding(3) var<storage, read_write> fields: array<Components>;
@group(0) @binding(4) var<storage, read> faces: array<Face>;

// |a||b| + a·b, which vanishes on the edge from a to b.
fn clearance(product: f32, a: vec3f, b: vec3f) -> f32 {
  let along = dot(a, b);
  if (along >= 0.0) {
    return product + along;
  }
  let across = cross(a, b);
  return dot(across, across) / (product - along);
}

// atanh(t)/t − 1, where t is an edge's length over the sum of the distances to its ends.
fn excess(side: f32, sum: f32, clear: f32) -> f32 {
  let t = side / sum;
  let s = t * t;
  if (s < 0.0625) {
    return s * (1.0 / 3.0 + s * (0.2 + s * (1.0 / 7.0 + s * (1.0 / 9.0 + s * (1.0 / 11.0 + s / 13.0)))));
  }
  return log_one_plus(side * (sum + side) / max(clear, 1e-20)) / (2.0 * t) - 1.0;
}

// 2·atan2(above, below).
fn double_angle(above: f32, below: f32) -> f32 {
  let sizes = abs(vec2f(above, below));
  let least = atan_unit(min(sizes.x, sizes.y) / max(max(sizes.x, sizes.y), 1e-36));
  let acute = select(least, 1.5707963267948966 - least, sizes.x > sizes.y);
  return 2.0 * sign(above) * select(acute, 3.141592653589793 - acute, below < 0.0);
}

fn face_field(face: Face, station: Position, shrink: f32) -> Components {
  let a = difference(face.a, station) * shrink;
  let b = difference(face.b, station) * shrink;
  let c = difference(face.c, station) * shrink;
  let ab = difference(face.b, face.a) * shrink;
  let ac = difference(face.c, face.a) * shrink;
  let normal = vec3f(face.a.first, face.b.first, face.c.first);
  let doubleArea = face.a.second * shrink * shrink;

  // By edge: ab, bc, ca.
  let r = vec3f(length(a), length(b), length(c));
  let sums = r + r.yzx;
  let clear = vec3f(clearance(r.x * r.y, a, b), clearance(r.y * r.z, b, c), clearance(r.z * r.x, c, a));
  let rest = vec3f(
    excess(length(ab), sums.x, clear.x),
    excess(length(ac - ab), sums.y, clear.y),
    excess(length(ac), sums.z, clear.z),
  ) / sums;
  let differences = vec2f(dot(ac, a + c), dot(ab, a + b)) / (sums.x * sums.y * sums.z) + (rest.xz - rest.y);
  let edges = 2.0 * cross(differences.x * ab - differences.y * ac, normal);

  let h = dot(normal, a);
  let angle = double_angle(doubleArea * h * r.x, clear.x * clear.z + dot(cross(a, ab), cross(a, ac)));
  let own = dot(a, edges) + 2.0 * doubleArea * (1.0 / sums.y + rest.y) - h * angle;
  let slope = edges - normal * angle;
  return Components(
    own * vec4f(0.5 * h, -normal),
    vec4f(normal * slope, normal.x * slope.y),
    vec4f(normal.xy * slope.z, 0.0, 0.0),
  );
}

@compute @workgroup_size(ZONE_STATIONS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let zone = 2u * (params.firstGroup + group.x);
  let index = zones[zone].x + lane;
  if (index >= zones[zone].y) {
    return;
  }
  let size = ldexp(1.0, params.sizeExponent);
  let shrink = ldexp(1.0, -params.sizeExponent);
  var total = Components();
  for (var first = params.firstSource; first < params.endSource; first += SOURCES_PER_SUM) {
    var sum = Components();
    for (var face = first; face < min(params.endSource, first + SOURCES_PER_SUM); face++) {
      sum += face_field(faces[face - params.tileStart], stations[index], shrink);
    }
    total += sum;
  }
  total[0] *= vec4f(size * size, size, size, size);
  fields[index] += total;
}
