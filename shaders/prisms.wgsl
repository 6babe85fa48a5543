// Adds the field of a run of prisms to one station an invocation, for G = 1.
// A prism is a stack of rectangles, integrated over depth; twin of src/engine/cpu/worker/prism-sum.ts.
import package::lib::rectangle::{Components, rectangle_field, solid_angle};

struct Params {
  stationCount: u32,
  firstPrism: u32,
  prismCount: u32,
  densityTerms: u32,
  verticalOnly: u32,
}

// East, north and up from a local origin. The tail is what f32 rounded off, so near differences stay exact.
struct Position {
  head: vec3f,
  tail: vec3f,
}

struct Prism {
  low: Position,
  high: Position,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> stations: array<Position>;
@group(0) @binding(2) var<storage, read> prisms: array<Prism>;
@group(0) @binding(3) var<storage, read> densities: array<f32>;
// Gauss–Legendre (node, weight) on [0, 1]; the rule of n nodes starts at n(n − 1)/2.
@group(0) @binding(4) var<storage, read> rules: array<vec2f>;
@group(0) @binding(5) var<storage, read_write> fields: array<Components>;

fn difference(to: Position, origin: Position) -> vec3f {
  return (to.head - origin.head) + (to.tail - origin.tail);
}

fn density_at(prism: u32, relativeDepth: f32) -> f32 {
  var density = 0.0;
  for (var k = params.densityTerms; k > 0u; k--) {
    density = density * relativeDepth + densities[prism * params.densityTerms + k - 1u];
  }
  return density;
}

// Nodes that reach f32 accuracy on a panel, from its distance to the nearest singularity over its length.
fn node_count(ratio: f32) -> u32 {
  return 2u + u32(ratio < 300.0) + u32(ratio < 16.0) + u32(ratio < 5.0) + 2u * u32(ratio < 2.0) + params.densityTerms / 2u;
}

fn prism_field(prism: u32, station: Position) -> Components {
  var low = difference(prisms[prism].low, station);
  var high = difference(prisms[prism].high, station);
  // Lengths are scaled by a power of two to about 1, so that their fifth powers stay in range.
  let reach = max(abs(low), abs(high));
  let exponent = frexp(max(reach.x, max(reach.y, reach.z))).exp;
  let shrink = ldexp(1.0, -exponent);
  low *= shrink;
  high *= shrink;
  let sides = difference(prisms[prism].high, prisms[prism].low) * shrink;
  let x = vec3f(low.x, high.x, sides.x);
  let y = vec3f(low.y, high.y, sides.y);

  let outside = max(low.xy, -high.xy);
  let outline = select(abs(max(outside.x, outside.y)), length(outside), all(outside > vec2f()));
  let shortest = 0x1p-24f * min(sides.x, min(sides.y, sides.z));
  let level = clamp(0.0, low.z, high.z);
  let above = select(clamp(high.z, 0.0, sides.z), sides.z, low.z >= 0.0);
  let below = select(clamp(-low.z, 0.0, sides.z), sides.z, high.z <= 0.0);

  // Panels grow away from the level nearest the station, first upward and then downward.
  var field = Components();
  for (var direction = 1.0; direction >= -1.0; direction -= 2.0) {
    let extent = select(below, above, direction > 0.0);
    for (var done = 0.0; done < extent;) {
      let distance = max(shortest, length(vec2f(level + direction * done, outline)));
      let panel = min(distance, extent - done);
      let count = node_count(distance / panel);
      var sum = Components();
      for (var node = 0u; node < count; node++) {
        let rule = rules[count * (count - 1u) / 2u + node];
        let offset = direction * (done + panel * rule.x);
        let mass = panel * rule.y * density_at(prism, (above - offset) / sides.z);
        if (params.verticalOnly != 0u) {
          sum[0].w += mass * solid_angle(x, y, level + offset);
        } else {
          sum += mass * rectangle_field(x, y, level + offset);
        }
      }
      field += sum;
      done = select(extent, done + panel, distance < extent - done && panel > 0.0);
    }
  }

  if (params.verticalOnly == 0u && low.z <= 0.0 && high.z > 0.0) {
    let inside = (sign(high.xy) - sign(low.xy)) / 2.0;
    field[1].z -= 12.566370614359172 * inside.x * inside.y * density_at(prism, above / sides.z);
  }
  let size = ldexp(1.0, exponent);
  field[0] *= vec4f(size * size, size, size, size);
  return field;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.stationCount) {
    return;
  }
  var sum = Components();
  for (var prism = params.firstPrism; prism < params.firstPrism + params.prismCount; prism++) {
    sum += prism_field(prism, stations[id.x]);
  }
  fields[id.x] += sum;
}
