/** How well a model fits. Misfits are χ² over the number of data. */
import type { Operator } from "../../engine/algebra.ts";
import { dot } from "../../numerics/vectors.ts";
import type { Bounds, FocusingProblem } from "./problem.ts";

export interface Fit {
  readonly model: Float64Array;
  readonly computed: Float64Array;
  readonly misfit: number;
}

/** Hogue's (4.9): χ² within one standard deviation of its mean. */
export function targetMisfit({ observed }: FocusingProblem): number {
  return 1 + Math.sqrt(2 / observed.length);
}

export function clamp(model: Float64Array, [low, high]: Bounds): Float64Array {
  return model.map((value) => Math.min(high, Math.max(low, value)));
}

export function dataWeightsOf({ errors }: FocusingProblem): Float64Array {
  return errors.map((error) => 1 / error);
}

/** In units of each datum's error. */
export function residualOf({ observed, errors }: FocusingProblem, computed: Float64Array): Float64Array {
  return observed.map((value, i) => (value - computed[i]) / errors[i]);
}

function weighDataOnly(operator: Operator, problem: FocusingProblem): Promise<void> {
  return operator.weigh(dataWeightsOf(problem), new Float64Array(problem.depths.length).fill(1));
}

/** It resets the operator's weights. */
export async function fitOf(operator: Operator, problem: FocusingProblem, model: Float64Array): Promise<Fit> {
  await weighDataOnly(operator, problem);
  const computed = (await operator.apply(model)).map((value, i) => value * problem.errors[i]);
  const residual = residualOf(problem, computed);
  return { model, computed, misfit: dot(residual, residual) / residual.length };
}

/** Minus half the gradient of χ². It resets the operator's weights. */
export async function descentOf(
  operator: Operator,
  problem: FocusingProblem,
  computed: Float64Array,
): Promise<Float64Array> {
  await weighDataOnly(operator, problem);
  return operator.transpose(residualOf(problem, computed));
}

/** A floor under the misfit of every model within the bounds: none can remove more of this residual along itself. */
export function leastMisfit({ model, computed, misfit }: Fit, descent: Float64Array, [low, high]: Bounds): number {
  const removable = descent.reduce(
    (sum, slope, i) => sum + (slope && slope * ((slope > 0 ? high : low) - model[i])),
    0,
  );
  return misfit * Math.max(0, 1 - removable / (misfit * computed.length)) ** 2;
}
