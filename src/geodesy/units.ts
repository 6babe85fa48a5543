/** m³ kg⁻¹ s⁻² (CODATA 2018). */
export const G = 6.6743e-11;

/** One mGal in m/s². */
export const MGAL = 1e-5;

/** One Eötvös in s⁻². */
export const EOTVOS = 1e-9;

export const RADIANS_PER_DEGREE = Math.PI / 180;
