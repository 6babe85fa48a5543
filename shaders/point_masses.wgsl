// Adds the field of point masses, or the potential of dipoles, to one station an invocation, for G = 1.
// Twin of kernels/point-masses.ts.
import package::lib::positions::{Position, SOURCES_PER_SUM, ZONE_STATIONS, difference};
import package::lib::rectangle::Components;

struct Params {
  firstGroup: u32,
  // The index of the buffer's first source, and the sources that this dispatch covers.
  tileStart: u32,
  firstSource: u32,
  endSource: u32,
  verticalOnly: u32,
  areDipoles: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> stations: array<Position>;
@group(0) @binding(2) var<storage, read> zones: array<vec2u>;
@group(0) @binding(3) var<storage, read_write> fields: array<Components>;
// The first spare word is the mass. A dipole takes two entries, and the head of the second is its moment.
@group(0) @binding(4) var<storage, read> points: array<Position>;

fn point_field(point: Position, station: Position) -> Components {
  let toPoint = difference(point, station);
  let inverse = inverseSqrt(dot(toPoint, toPoint));
  let unit = toPoint * inverse;
  let potential = point.first * inverse;
  var field = Components();
  field[0] = vec4f(potential, potential * inverse * unit);
  if (params.verticalOnly == 0u) {
    let bend = potential * inverse * inverse;
    field[1] = bend * vec4f(3.0 * unit * unit - 1.0, 3.0 * unit.x * unit.y);
    field[2] = bend * vec4f(3.0 * unit.xy * unit.z, 0.0, 0.0);
  }
  return field;
}

fn source_field(index: u32, station: Position) -> Components {
  if (params.areDipoles == 0u) {
    return point_field(points[index], station);
  }
  let toStation = difference(station, points[2u * index]);
  let inverse = inverseSqrt(dot(toStation, toStation));
  var field = Components();
  field[0].x = dot(points[2u * index + 1u].head, toStation * inverse) * inverse * inverse;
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
      for (var point = first; point < min(end, first + SOURCES_PER_SUM); point++) {
        sum += source_field(point - params.tileStart, stations[index]);
      }
      total += sum;
    }
  }
  fields[index] += total;
}
