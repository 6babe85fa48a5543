/** The three fields that are compared, in mGal on the cells. */
export interface Misfit {
  readonly observed: Float64Array;
  /** The layers' field plus the offset. */
  readonly computed: Float64Array;
  /** Observed minus computed. */
  readonly residual: Float64Array;
  readonly offset: number;
  /** Of the residual, with every cell counting alike. */
  readonly rms: number;
}

export const COMPARED_FIELDS = ["observed", "computed", "residual"] as const;
export type ComparedField = (typeof COMPARED_FIELDS)[number];

/** @param statedOffset - mGal; without it, the offset that leaves the residual a mean of zero */
export function compareFields(observed: Float64Array, ofLayers: Float64Array, statedOffset?: number): Misfit {
  const count = observed.length;
  let difference = 0;
  for (let cell = 0; cell < count; cell++) difference += observed[cell] - ofLayers[cell];
  const offset = statedOffset ?? difference / count;
  const [computed, residual] = [new Float64Array(count), new Float64Array(count)];
  let squares = 0;
  for (let cell = 0; cell < count; cell++) {
    computed[cell] = ofLayers[cell] + offset;
    residual[cell] = observed[cell] - computed[cell];
    squares += residual[cell] ** 2;
  }
  return { observed, computed, residual, offset, rms: Math.sqrt(squares / count) };
}
