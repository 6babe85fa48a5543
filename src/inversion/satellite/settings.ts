/** What can be changed without forming the normal equations again. */
export interface SatelliteSettings {
  /** α of N + αM, over the mean of N's diagonal. Absent: estimated from the data. */
  readonly alpha?: number;
  readonly maxIterations?: number;
  /** Adds the reference model's own block means to the result. */
  readonly restoresReference?: boolean;
}

export const USUAL_ITERATIONS = 500;
