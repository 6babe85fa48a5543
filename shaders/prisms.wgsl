// Adds the field of prisms to one station an invocation, for G = 1.
// A prism is a stack of rectangles, integrated over depth; twin of kernels/prisms.ts.
import package::lib::positions::{Position, SOURCES_PER_SUM, ZONE_STATIONS, difference};
import package::lib::rectangle::{Components, rectangle_field, solid_angle};

struct Params {
  firstGroup: u32,
  // The index of the buffer's first source, and the sources that this dispatch covers.
  tileStart: u32,
  firstSource: u32,
  endSource: u32,
  verticalOnly: u32,
  densityTerms: u32,
  // The length of a panel that touches the station is 2 to this power, m.
  nearestExponent: i32,
}

// The spare words of `low` are how far the west and east edges move east from the top to the bottom.
struct Prism {
  low: Position,
  high: Position,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> stations: array<Position>;
@group(0) @binding(2) var<storage, read> zones: array<vec2u>;
@group(0) @binding(3) var<storage, read_write> fields: array<Components>;
@group(0) @binding(4) var<storage, read> prisms: array<Prism>;
@group(0) @binding(5) var<storage, read> densities: array<f32>;
// Gauss–Legendre (node, weight) on [0, 1]; the rule of n nodes starts at n(n − 1)/2.
@group(0) @binding(6) var<storage, read> rules: array<vec2f>;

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

// In depth, to the nearest singularity of a rectangle whose west and east edges move at the given slopes.
fn reach(x: vec2f, slopes: vec2f, outsideY: f32, height: f32) -> f32 {
  let beyond = max(outsideY, 0.0);
  let sides = (height * height + beyond * beyond + x * x) / (1.0 + slopes * slopes);
  let squared = min(sides.x, sides.y);
  return sqrt(select(squared, min(squared, height * height + outsideY * outsideY), x.x <= 0.0 && x.y >= 0.0));
}

fn prism_field(prism: u32, station: Position) -> Components {
  var low = difference(prisms[prism].low, station);
  var high = difference(prisms[prism].high, station);
  let shifts = vec2f(prisms[prism].low.first, prisms[prism].low.second);
  // Lengths are scaled by a power of two to about 1, so that their fifth powers stay in range.
  let farthest = max(abs(low), abs(high));
  let exponent = frexp(max(max(farthest.x, farthest.y), max(farthest.z, max(abs(shifts.x), abs(shifts.y))))).exp;
  let shrink = ldexp(1.0, -exponent);
  low *= shrink;
  high *= shrink;
  let sides = difference(prisms[prism].high, prisms[prism].low) * shrink;
  let isSheared = any(shifts != vec2f());
  let slopes = -shifts * shrink / sides.z;
  let change = vec3f(slopes, slopes.y - slopes.x);
  let shortest = ldexp(1.0, max(params.nearestExponent - exponent, -36));
  let level = clamp(0.0, low.z, high.z);
  let above = select(clamp(high.z, 0.0, sides.z), sides.z, low.z >= 0.0);
  let below = select(clamp(-low.z, 0.0, sides.z), sides.z, high.z <= 0.0);
  let x = vec3f(low.x, high.x, sides.x) - change * above;
  let y = vec3f(low.y, high.y, sides.y);

  // Panels grow away from the level nearest the station, first upward and then downward.
  var field = Components();
  for (var direction = 1.0; direction >= -1.0; direction -= 2.0) {
    let extent = select(below, above, direction > 0.0);
    for (var done = 0.0; done < extent;) {
      let rise = direction * done;
      // A sloping edge may run towards the station, so a panel then goes only half the way.
      let free = reach(x.xy + slopes * rise, slopes, max(y.x, -y.y), level + rise) * select(1.0, 0.5, isSheared);
      let distance = max(max(shortest, 0x1p-20f * done), free);
      let panel = min(distance, extent - done);
      let count = node_count(distance / panel) + u32(isSheared);
      var sum = Components();
      for (var node = 0u; node < count; node++) {
        let rule = rules[count * (count - 1u) / 2u + node];
        let offset = direction * (done + panel * rule.x);
        let mass = panel * rule.y * density_at(prism, (above - offset) / sides.z);
        let edges = x + change * offset;
        let across = vec3f(edges.xy, abs(edges.z));
        if (params.verticalOnly != 0u) {
          sum[0].w += mass * solid_angle(across, y, level + offset);
        } else {
          sum += mass * rectangle_field(across, y, level + offset);
        }
      }
      field += sum;
      done = select(extent, done + panel, distance < extent - done && panel > 0.0);
    }
  }

  if (params.verticalOnly == 0u && low.z <= 0.0 && high.z > 0.0) {
    let inside = (sign(x.y) - sign(x.x)) * (sign(y.y) - sign(y.x)) / 4.0;
    field[1].z -= 12.566370614359172 * inside * density_at(prism, above / sides.z);
  }
  let size = ldexp(1.0, exponent);
  field[0] *= vec4f(size * size, size, size, size);
  return field;
}

@compute @workgroup_size(ZONE_STATIONS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let zone = 2u * (params.firstGroup + group.x);
  let index = zones[zone].x + lane;
  if (index >= zones[zone].y) {
    return;
  }
  var total = Components();
  for (var run = zones[zone + 1u].x; run < zones[zone + 1u].y; run++) {
    let end = min(zones[run].y, params.endSource);
    for (var first = max(zones[run].x, params.firstSource); first < end; first += SOURCES_PER_SUM) {
      var sum = Components();
      for (var prism = first; prism < min(end, first + SOURCES_PER_SUM); prism++) {
        sum += prism_field(prism - params.tileStart, stations[index]);
      }
      total += sum;
    }
  }
  fields[index] += total;
}
