// East, north and up from a local origin. The tail is what f32 rounded off, so near differences stay exact.
// The two spare words carry whatever else a source needs.
struct Position {
  head: vec3f,
  first: f32,
  tail: vec3f,
  second: f32,
}

fn difference(to: Position, origin: Position) -> vec3f {
  return (to.head - origin.head) + (to.tail - origin.tail);
}

// A direct sum gives each group of stations a workgroup. `zones[2g]` is the range of group g's stations, and
// `zones[2g + 1]` the range of entries in `zones` that are its runs of sources.
const ZONE_STATIONS = 64u;

// Sums start afresh after this many sources, so that rounding does not build up.
const SOURCES_PER_SUM = 128u;
