/** Chooses α, the weight of roughness. */
import { randomLcg } from "d3";
import { dot } from "../../numerics/vectors.ts";
import { within } from "./limits.ts";
import type { LinearProblem, Penalty, Trial } from "./linear-problem.ts";
import { longerSide } from "./problem.ts";
import { bend } from "./roughness.ts";
import { weightedSquares } from "./setup.ts";

type Solved = Trial & { readonly isFree: Float64Array };

export interface Choice extends Trial {
  readonly alpha: number;
  /** Whether the rule wants no other α. */
  readonly isSettled: boolean;
}

/** Of α, in one step. */
const MOST_TRIALS = 3;
/** In ln α: the largest move, and one too small to matter. */
const LARGEST_MOVE = 3;
const SMALL_MOVE = 0.1;
/** The usual slope of ln misfit against ln α, near the errors. */
const MISFIT_SLOPE = 0.15;
/** In ln α: how far stated errors may take α under what the data's own scatter supports. */
const BENEFIT_OF_DOUBT = 1.5;
const PROBE_SEED = 0.2017;
const PROBE_GAIN = 3e-3;

/**
 * The least and the greatest α. Continuing a wave down to the surface amplifies it by exp(2π·depth/wavelength). Without
 * errors that is held to e², as other sources leave smooth signals in the data which no rule can tell from the surface's.
 */
function alphaRange({ setup, mass, spectrum }: LinearProblem): [number, number] {
  const { cells } = setup.problem;
  const side = Math.max(cells.stepX, cells.stepY);
  const shortest = setup.hasErrors ? Math.max(mass.depth, side) : Math.max(Math.PI * mass.depth, 2 * side);
  return [spectrum.alphaOf(shortest), spectrum.alphaOf(Math.max(shortest, 4 * longerSide(cells)))];
}

export function firstAlpha(linear: LinearProblem): number {
  const { problem, count } = linear.setup;
  const spacing = longerSide(problem.cells) / Math.sqrt(count);
  return within(linear.spectrum.alphaOf(Math.max(4 * spacing, 4 * linear.mass.depth)), ...alphaRange(linear));
}

/** How many numbers the data determine: the trace of the influence matrix, from one fit to noise (Hutchinson 1990). */
async function determined(linear: LinearProblem, alpha: number, isFree: Float64Array): Promise<number> {
  const { weights, count } = linear.setup;
  const random = randomLcg(PROBE_SEED);
  const noise = weights.map((weight) => weight && (random() < 0.5 ? -1 : 1) / Math.sqrt(weight));
  const penalty = { alpha, level: 0 };
  const fit = await linear.minimise({ relief: isFree.map(() => 0), residual: noise }, penalty, isFree, PROBE_GAIN);
  return within(count - linear.objective(fit, penalty), 0.5, count - 0.5);
}

/** The move of ln α towards the greatest marginal likelihood, with the errors' size unknown (MacKay 1992). */
async function likelihoodMove(
  linear: LinearProblem,
  { relief, residual, isFree }: Solved,
  alpha: number,
): Promise<number> {
  const { setup } = linear;
  const fitted = await determined(linear, alpha, isFree);
  const variance = weightedSquares(setup, residual) / (setup.count - fitted);
  return Math.log((variance * fitted) / (alpha * Math.max(0, dot(relief, bend(setup.problem, relief))))) || 0;
}

/** With errors, towards χ² = 1 a station, unless the data scatter so much more that only a wild surface would fit. */
async function wantedMove(linear: LinearProblem, solved: Solved, alpha: number): Promise<number> {
  const { setup } = linear;
  if (!setup.hasErrors) return likelihoodMove(linear, solved, alpha);
  const toErrors = Math.log(setup.count / weightedSquares(setup, solved.residual)) / MISFIT_SLOPE;
  if (toErrors > -SMALL_MOVE) return toErrors;
  return Math.max(toErrors, (await likelihoodMove(linear, solved, alpha)) - BENEFIT_OF_DOUBT);
}

interface Tried {
  readonly alpha: number;
  readonly wanted: number;
}

/** From the latest trial, which comes first: by the secant through the last one on the other side, or else the last. */
function nextMove([{ alpha, wanted }, ...earlier]: readonly Tried[]): number {
  const opposite = earlier.find((trial) => trial.wanted * wanted < 0);
  const other = opposite ?? earlier.at(0);
  if (!other || !Number.isFinite(wanted - other.wanted)) return wanted;
  const slope = (other.wanted - wanted) / Math.log(alpha / other.alpha);
  return wanted / (opposite ? slope : within(slope || 1, 0.3, 10));
}

/** The best relief within the limits, at the typed smoothing or at an α nearer to the rule's. */
export async function chooseSmoothness(
  linear: LinearProblem,
  from: Trial,
  { alpha: first, level }: Penalty,
): Promise<Choice> {
  let alpha = first;
  let solved = await linear.minimiseWithin(from, { alpha, level });
  if (linear.setup.settings.smoothing !== undefined) return { ...solved, alpha, isSettled: true };
  const range = alphaRange(linear);
  const tried: Tried[] = [];
  while (tried.length < MOST_TRIALS) {
    const wanted = await wantedMove(linear, solved, alpha);
    tried.unshift({ alpha, wanted });
    const next = within(alpha * Math.exp(within(nextMove(tried), -LARGEST_MOVE, LARGEST_MOVE)), ...range);
    const isAtEnd = range.includes(next) && Math.abs(Math.log(next / alpha)) < SMALL_MOVE;
    if (isAtEnd || Math.abs(wanted) < SMALL_MOVE) return { ...solved, alpha, isSettled: true };
    alpha = next;
    solved = await linear.minimiseWithin(solved, { alpha, level });
  }
  return { ...solved, alpha, isSettled: false };
}
