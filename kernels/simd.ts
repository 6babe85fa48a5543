/** a·b + c: one instruction in the relaxed build. */
export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
  return f64x2.add(f64x2.mul(a, b), c);
}

/** The real part of (aRe + i·aIm)(bRe + i·bIm). */
export function productRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
}

/** Its imaginary part. */
export function productIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return madd(aRe, bIm, f64x2.mul(aIm, bRe));
}

/** Bytes of one complex number in each of two lanes: both real parts, then both imaginary parts. */
export const COMPLEX: usize = 32;
