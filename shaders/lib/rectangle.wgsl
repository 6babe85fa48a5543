// The field of a horizontal rectangle of unit Gσ, with every difference rewritten so that nothing cancels.
// Twin of src/numerics/rectangle-field.ts. `x` and `y` hold both edges less the station's position, then the side's
// length; z is the rectangle's height above the station.
import package::lib::elementary::{atan_unit, log_one_plus};

// Columns: (V, gx, gy, gz), (Txx, Tyy, Tzz, Txy), (Txz, Tyz, 0, 0).
alias Components = mat3x4f;

// Within one quadrant: all edges are at 0 or beyond.
fn quadrant_angle(x: vec3f, y: vec3f, z: f32) -> f32 {
  let zz = z * z;
  let r = sqrt(x.xyxy * x.xyxy + y.xxyy * y.xxyy + zz);
  let k = r.x * r.w + x.x * x.y + y.x * y.y + zz;
  let h = abs(z) * x.z * y.z;
  let t1 = h / (k * r.y + (x.x * x.y + y.x * y.x + zz) * r.w + (x.y * x.y + y.x * y.y + zz) * r.x);
  let t2 = h / (k * r.z + (x.x * x.x + y.x * y.y + zz) * r.w + (x.x * x.y + y.y * y.y + zz) * r.x);
  return 2.0 * atan_unit((t1 + t2) / (1.0 - t1 * t2));
}

// The part of an interval beyond 0, or with `mirrored` the mirror image of the part before 0. Empty if its length is 0.
fn part(interval: vec3f, mirrored: bool) -> vec3f {
  let edges = select(interval, vec3f(-interval.y, -interval.x, interval.z), mirrored);
  return select(vec3f(0.0, edges.y, max(edges.y, 0.0)), edges, edges.x >= 0.0);
}

fn solid_angle(x: vec3f, y: vec3f, z: f32) -> f32 {
  // Nearly all rectangles lie in one quadrant, which every invocation takes first, so that they keep in step.
  let isMirrored = vec2<bool>(x.y <= 0.0, y.y <= 0.0);
  var angle = quadrant_angle(part(x, isMirrored.x), part(y, isMirrored.y), z);
  let straddles = vec2<bool>(x.x < 0.0 && x.y > 0.0, y.x < 0.0 && y.y > 0.0);
  if (straddles.x) {
    angle += quadrant_angle(part(x, true), part(y, isMirrored.y), z);
  }
  if (straddles.y) {
    angle += quadrant_angle(part(x, isMirrored.x), part(y, true), z);
  }
  if (all(straddles)) {
    angle += quadrant_angle(part(x, true), part(y, true), z);
  }
  return sign(z) * angle;
}

// For one edge: the distances `r` to its ends, less its length. `q` is the squared distance to its line.
fn edge_excess(q: f32, y: vec3f, r: vec2f) -> f32 {
  let sums = r + abs(y.xy);
  return select(q / sums.x, sums.x, y.x >= 0.0) + select(q / sums.y, sums.y, y.y <= 0.0);
}

// The terms of the two edges that cross the x axis: their share of V, then gx, Txx and Txz.
fn edge_pair(x: vec3f, y: vec3f, z: f32) -> vec4f {
  let firstIsNear = abs(x.x) <= abs(x.y);
  let s = select(-1.0, 1.0, firstIsNear);
  let near = select(x.y, x.x, firstIsNear);
  let far = select(x.x, x.y, firstIsNear);
  let twoB = 2.0 * y.z;
  let qNear = near * near + z * z;
  let qFar = far * far + z * z;
  let rn = sqrt(qNear + y.xy * y.xy);
  let rf = sqrt(qFar + y.xy * y.xy);
  let mn = edge_excess(qNear, y, rn);
  let mf = edge_excess(qFar, y, rf);
  let d = x.z * abs(x.x + x.y) / (rn + rf);
  let dL = -s * log_one_plus(twoB * (d.x + d.y) / (mn * (mf + twoB)));
  let pf = twoB * (rf.x + rf.y) / (rf.x * rf.y * mf * (mf + twoB));
  let dP = -s * (twoB * (d.x / (rn.x * rf.x) + d.y / (rn.y * rf.y)) + pf * (d.x + d.y) * (mn + mf + twoB)) / (mn * (mn + twoB));
  return vec4f(near * dL + x.z * log_one_plus(twoB / mf), -dL, -(near * dP + x.z * pf), -z * dP);
}

fn rectangle_field(x: vec3f, y: vec3f, z: f32) -> Components {
  let angle = solid_angle(x, y, z);
  let east = edge_pair(x, y, z);
  let north = edge_pair(y, x, z);
  let r = sqrt(x.xyxy * x.xyxy + y.xxyy * y.xxyy + z * z);
  let txy = x.z * (x.x + x.y) / (r.x * r.y * (r.x + r.y)) * (y.z * (y.x + y.y) / (r.z * r.w * (r.z + r.w)))
    * (r.z + r.w + r.x * r.x / (r.y + r.w) + r.y * r.y / (r.x + r.z));
  return Components(
    vec4f(east.x + north.x - z * angle, east.y, north.y, angle),
    vec4f(east.z, north.z, -east.z - north.z, txy),
    vec4f(east.w, north.w, 0.0, 0.0),
  );
}
