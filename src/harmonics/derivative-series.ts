import type { Coefficients } from "../data/harmonic-model.ts";
import type { Engine } from "../engine/engine.ts";
import { HOST_ZONAL_DEGREE } from "../engine/jobs.ts";
import { type Axis, differentiate } from "./ladder.ts";

/** For each model. It holds the vector and the tensor at degree 2190, so zooming and reading out redo neither. */
const KEPT_BYTES = 320e6;

interface Kept {
  readonly s: Float64Array;
  readonly maxDegree: number;
  /** From the longest unused to the latest. */
  readonly byAxes: Map<string, Coefficients>;
}

const kept = new WeakMap<Float64Array, Kept>();

/** The series of the derivative along `axes`, such as "xz", without what the host's zonal terms add. */
export function derivativeSeries(engine: Engine, series: Coefficients, axes: string): Coefficients {
  let own = kept.get(series.c);
  if (own?.s !== series.s || own.maxDegree !== series.maxDegree) {
    own = { s: series.s, maxDegree: series.maxDegree, byAxes: new Map() };
    kept.set(series.c, own);
  }
  const { byAxes } = own;
  const last = axes.at(-1) as Axis;
  const derivative =
    byAxes.get(axes) ??
    (axes.length === 1
      ? differentiate(series, last, HOST_ZONAL_DEGREE + 1)
      : differentiate(derivativeSeries(engine, series, axes.slice(0, -1)), last));
  byAxes.delete(axes);
  for (const [oldest, dropped] of byAxes) {
    if (2 * derivative.c.byteLength * (byAxes.size + 1) <= KEPT_BYTES) break;
    byAxes.delete(oldest);
    engine.release(dropped);
  }
  byAxes.set(axes, derivative);
  return derivative;
}
