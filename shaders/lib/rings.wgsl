// Four rings, one in each component; packed in f64 by src/engine/gpu/ring-quads.ts.
struct RingQuad {
  // 1 − sin φ, which formed in f32 would be 0 near the poles: the bits of the f32 below it, and its share of the
  // way to the next.
  versineBits: vec4u,
  versineShare: vec4f,
  // q − 1 and log₂ q, where q is the reference radius over the ring's.
  ratioExcess: vec4f,
  ratioLog: vec4f,
  // −log₂ cos φ = cosLogHead/2048 + cosLogTail. An order times the head is exact.
  cosLogHead: vec4u,
  cosLogTail: vec4f,
  // Longitude in units of 2⁻³² turn, for rings that have only one.
  angleHead: vec4u,
  angleTail: vec4f,
  // Higher orders are negligible on all four rings, and are neither written nor read.
  maxOrder: u32,
}
