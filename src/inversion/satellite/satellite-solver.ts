/** Regional block means from observations at altitude, by multigrid-preconditioned conjugate gradients (Kusche 2001). */
import { format } from "d3";
import type { Engine } from "../../engine/engine.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { dot } from "../../numerics/vectors.ts";
import type { InversionState, Solver, Verdict } from "../solver.ts";
import { firstIterate, type Iterate, nextIterate } from "./conjugate-gradients.ts";
import { twoCycles } from "./multigrid.ts";
import { formNormalEquations, type NormalEquations, type Observations, predict } from "./normal-equations.ts";
import type { Setup } from "./problem.ts";
import { chooseAlpha } from "./regularisation.ts";
import { Roughness } from "./roughness.ts";
import { type SatelliteSettings, USUAL_ITERATIONS } from "./settings.ts";
import { residualOf, sparseProduct } from "./system.ts";

/** Until there is a verdict, a large problem's `computed` has values only at an even sample of the observations. */
export interface SatelliteState extends InversionState, Iterate {
  /** Over the mean of N's diagonal. */
  readonly alpha: number;
}

/** Of a bound on the iteration's error, against the solution. The error itself is several times smaller. */
const TOLERANCE = 0.01;
/** Under it, the rounding of a matrix that was summed in f32 would show in the solution. */
const LEAST_SINGLE_ALPHA = 1e-3;
/** The RMS of residual over error above which the observations count as not fitted. */
const WORST_CHI = 2;

const brief = format(".3~g");

function judgeFit({ observable: { unit } }: Setup, { values, errors }: Observations, state: SatelliteState): Verdict {
  const rms = (of: Float64Array): number => Math.sqrt(dot(of, of) / of.length);
  const residual = values.map((value, i) => value - state.computed[i]);
  const chi = errors && rms(residual.map((value, i) => value / errors[i]));
  const steps = state.history.length - 1;
  const solved = `Solved to ${100 * TOLERANCE} % in ${steps} iteration${steps === 1 ? "" : "s"}, with α = ${state.alpha}`;
  const left = `${brief(rms(residual))} ${unit} RMS of the observations' ${brief(rms(values))} ${unit}`;
  if (chi === undefined) return { converged: true, reason: `${solved}. The residual is ${left}.` };
  if (chi <= WORST_CHI) {
    return { converged: true, reason: `${solved}. The residual is ${left}, or ${brief(chi)} times their errors.` };
  }
  return {
    converged: false,
    reason: `${solved}, but the residual is ${left}, or ${brief(chi)} times their errors. Check those, or try a lower α, smaller blocks, a wider margin or a higher reference degree.`,
  };
}

/** One set of observations on one set of blocks. It keeps their normal equations, so that another α is quick to try. */
export class Recovery {
  readonly #setup: Setup;
  readonly #observations: Observations;
  readonly #roughness: Roughness;
  #formed?: { readonly equations: NormalEquations; estimate?: number };

  constructor(setup: Setup, observations: Observations) {
    [this.#setup, this.#observations] = [setup, observations];
    this.#roughness = new Roughness(setup.blocks, setup.referenceDegree + 1);
  }

  async createSolver(engine: Engine, settings: SatelliteSettings, task: Task): Promise<Solver<SatelliteState>> {
    const { equations, alpha } = await this.#regularised(engine, settings.alpha, task);
    const { maxIterations: mostSteps = USUAL_ITERATIONS } = settings;
    const { matrix, right, meanDiagonal, count } = equations;
    const system = { matrix, penalty: this.#roughness.times(alpha * meanDiagonal) };
    const precondition = twoCycles(system, this.#setup.blocks);
    // Since N + αM is at least αM, a residual r leaves an error of at most (αM)⁻¹r, in the norm of M.
    const isSolved = (x: Float64Array, residual: Float64Array): boolean => {
      const whitened = this.#roughness.lower(residual);
      return (
        dot(whitened, whitened) / (alpha * meanDiagonal) <= TOLERANCE ** 2 * dot(x, sparseProduct(system.penalty, x))
      );
    };

    const step = async (last: SatelliteState, own: Task): Promise<SatelliteState> => {
      const iterate = nextIterate(system, precondition, last);
      const { solution, residual } = iterate;
      const misfit = Math.sqrt(dot(residual, residual) / (dot(right, right) || 1));
      const history = [...last.history, { misfit }];
      const seemsSolved = isSolved(solution, residual);
      const hasEnded = seemsSolved || history.length > mostSteps;
      const state = { ...iterate, alpha, history, computed: await predict(equations, solution, hasEnded, own) };
      if (!hasEnded) return state;
      if (seemsSolved && isSolved(solution, residualOf(system, solution, right))) {
        return { ...state, verdict: judgeFit(this.#setup, this.#observations, state) };
      }
      const reason = seemsSolved
        ? `With α = ${alpha}, rounding keeps the normal equations from being solved. Raise α.`
        : `After ${mostSteps} iterations with α = ${alpha}, the residual of the normal equations is still ${brief(misfit)} of its start. Raise α or the limit of iterations, or take larger blocks.`;
      return { ...state, verdict: { converged: false, reason } };
    };
    return {
      measure: { label: "Relative residual", stepName: "iteration", mostSteps },
      start: { ...firstIterate(right), alpha, history: [{ misfit: 1 }], computed: new Float64Array(count) },
      step,
      dispose(): void {},
    };
  }

  async #regularised(
    engine: Engine,
    given: number | undefined,
    task: Task,
  ): Promise<{ equations: NormalEquations; alpha: number }> {
    const observations = this.#observations;
    const summing = given !== undefined && given < LEAST_SINGLE_ALPHA ? engine.exact : engine;
    this.#formed ??= {
      equations: await formNormalEquations(summing, this.#setup, observations, subtask(task, 0, 1.2)),
    };
    const formed = this.#formed;
    const { equations } = formed;
    if (given === undefined) {
      formed.estimate ??= await chooseAlpha(equations, this.#roughness, !!observations.errors, subtask(task, 5, 6));
    }
    const alpha = given ?? (formed.estimate as number);
    if (!equations.isSingle || alpha >= LEAST_SINGLE_ALPHA) return { equations, alpha };
    this.#formed = undefined;
    return this.#regularised(engine.exact, given, task);
  }
}
