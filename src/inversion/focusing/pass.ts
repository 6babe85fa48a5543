/** One pass of Hogue's (2020) Algorithm 13: a reweighted, regularised step within the bounds. */
import { randomLcg, randomNormal } from "d3-random";
import type { Operator } from "../../engine/algebra.ts";
import type { Task } from "../../numerics/task.ts";
import { golubKahan } from "./golub-kahan.ts";
import { clamp, dataWeightsOf, descentOf, type Fit, fitOf, leastMisfit, residualOf } from "./misfit.ts";
import type { FocusingSolverName, FocusingState } from "./problem.ts";
import { randomisedSketch, randomisedSvd } from "./randomised.ts";
import { firstAlpha, leastRiskAlpha } from "./regularisation.ts";
import type { Arrays, FindSubspace } from "./subspace.ts";
import { gainsTooSlowly, judgePass, type Run } from "./verdict.ts";
import { wholeSpectrum } from "./whole-spectrum.ts";

const SUBSPACES: Record<FocusingSolverName, FindSubspace> = {
  gkb: golubKahan,
  rsvd: randomisedSvd,
  rps: randomisedSketch,
};

/** Hogue's ε², in (g/cm³)² or SI². */
const FOCUS = 1e-9;
const MOST_DOUBLINGS = 20;

interface Steps {
  /** Absent for a solver that takes none. */
  readonly alpha?: number;
  /** The change of the model, before the bounds, when regularised so many times as strongly. */
  readonly stepFor: (strength: number) => Promise<Float64Array>;
}

interface Trial extends Fit {
  readonly alpha?: number;
}

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 0);

/**
 * Hogue's W⁻¹, in the model's unit. A cell on a bound is held there for as long as the data push it outward. Its own
 * weight would do so a pass late, and with a smooth norm never, and the bound would cut most of each step.
 */
function freedomOf(
  { problem, plan, bounds }: Run,
  { model, change }: FocusingState,
  descent: Float64Array,
): Float64Array {
  const { scale } = problem.unit;
  return problem.depths.map((depth, i) => {
    if (change && model[i] === bounds[Number(descent[i] > 0)]) return 0;
    const focus = change ? ((change[i] / scale) ** 2 + FOCUS) ** ((2 - plan.norm) / 4) : 1;
    return scale * depth ** plan.depthExponent * focus;
  });
}

/** The same draws for a pass, whether or not the run was stopped before it. */
function randomOf(seed: number, pass: number): () => number {
  const mixed = Math.imul(Math.imul(seed, 0x9e3779b1) ^ pass, 0x85ebca6b) >>> 0;
  return randomNormal.source(randomLcg(mixed / 2 ** 32))();
}

async function findSteps(arrays: Arrays, run: Run, state: FocusingState, task: Task): Promise<Steps> {
  const { operator, basis, images } = arrays;
  const { problem, plan } = run;
  const { solver, rank, width, isWhole } = plan.stages[state.stage];
  const freedom = freedomOf(run, state, await descentOf(operator, problem, state.computed));
  const dataWeights = dataWeightsOf(problem);
  // A is divided by this, which keeps its powers within the range of f32.
  const scale = largest(freedom) * largest(dataWeights) || 1;
  const cellWeights = freedom.map((value) => value / scale);
  await operator.weigh(dataWeights, cellWeights);
  basis.clear();
  images.clear();
  const [residual, random] = [residualOf(problem, state.computed), randomOf(plan.seed, state.history.length)];
  const find = isWhole && arrays.epsilon === Number.EPSILON ? wholeSpectrum : SUBSPACES[solver];
  const { spectrum, solve } = await find(arrays, { residual, rank, width, random }, task);
  if (spectrum?.values.length === 0) return { stepFor: async () => freedom.map(() => 0) };
  const cellsPerDatum = freedom.length / residual.length;
  const alpha = spectrum && (state.change ? leastRiskAlpha(spectrum) : firstAlpha(spectrum, cellsPerDatum, scale));
  return {
    alpha: alpha && alpha * scale,
    async stepFor(strength): Promise<Float64Array> {
      await operator.weigh(dataWeights, cellWeights);
      const y = await operator.transpose(await solve(strength * (alpha ?? 1)));
      return y.map((value, i) => value * cellWeights[i]);
    },
  };
}

/**
 * The risk knows nothing of the bounds, and what they leave of its step may fit worse than no step at all. Then α is
 * doubled, or the sketch's rank halved, for as long as that fits better.
 */
async function tryAlphas(
  operator: Operator,
  { problem, bounds }: Run,
  state: FocusingState,
  { alpha, stepFor }: Steps,
): Promise<Trial> {
  const attempt = async (strength: number): Promise<Trial> => {
    const unbounded = (await stepFor(strength)).map((value, i) => state.model[i] + value);
    return { alpha: alpha && strength * alpha, ...(await fitOf(operator, problem, clamp(unbounded, bounds))) };
  };
  const before = state.history[state.history.length - 1].misfit;
  const first = await attempt(1);
  let best = first;
  for (let doublings = 1; first.misfit > before && doublings <= MOST_DOUBLINGS; doublings++) {
    const next = await attempt(2 ** doublings);
    if (next.misfit < best.misfit) best = next;
    else if (best.misfit < before) break;
  }
  return best;
}

export async function takePass(arrays: Arrays, run: Run, state: FocusingState, task: Task): Promise<FocusingState> {
  const { operator } = arrays;
  const { problem, plan, bounds } = run;
  const best = await tryAlphas(operator, run, state, await findSteps(arrays, run, state, task));
  const { alpha, model, computed, misfit } = best;
  if (!Number.isFinite(misfit)) throw new Error("the inversion's numbers overflowed");
  const history = [...state.history, alpha ? { misfit, alpha } : { misfit }];
  const descent = await descentOf(operator, problem, computed);
  const leastPossible = leastMisfit(best, descent, bounds);
  const verdict = judgePass(run, { history, stage: state.stage, model, descent, leastPossible });
  const stage = Math.min(plan.stages.length - 1, state.stage + Number(gainsTooSlowly(run, history)));
  const change = model.map((value, i) => value - state.model[i]);
  return { history, computed, model, change, stage, ...(verdict && { verdict }) };
}
