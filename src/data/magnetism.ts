/** East, north and up. */
export type Vector = readonly [east: number, north: number, up: number];

/** A magnetic vector as geophysicists quote it. */
export interface MagneticVector {
  /** nT for a field, A/m for a magnetisation. */
  readonly intensity: number;
  /** Degrees below the horizontal. */
  readonly inclination: number;
  /** Degrees clockwise from the northing axis. */
  readonly declination: number;
}

export function toComponents({ intensity, inclination, declination }: MagneticVector): Vector {
  const [dip, azimuth] = [(inclination * Math.PI) / 180, (declination * Math.PI) / 180];
  const horizontal = intensity * Math.cos(dip);
  return [horizontal * Math.sin(azimuth), horizontal * Math.cos(azimuth), -intensity * Math.sin(dip)];
}

export function toAngles([east, north, up]: Vector): MagneticVector {
  return {
    intensity: Math.hypot(east, north, up),
    inclination: (Math.atan2(-up, Math.hypot(east, north)) * 180) / Math.PI,
    declination: (Math.atan2(east, north) * 180) / Math.PI,
  };
}
