/** Checks a focusing inversion's settings, and chooses its solver and rank within the limit on memory. */
import { InputError } from "../../numerics/errors.ts";
import { checkMemory } from "../../numerics/memory-limit.ts";
import type { Plan } from "../solver.ts";
import { FOCUSING_SOLVER_NAMES, type FocusingSettings, type FocusingSize } from "./problem.ts";
import { chooseStages, describeStage, type Stage, stageBytes } from "./stages.ts";

export interface FocusingPlan extends Plan {
  /** A run moves to the next when it gains too slowly. */
  readonly stages: readonly Stage[];
  readonly norm: number;
  readonly depthExponent: number;
  readonly mostPasses: number;
  readonly seed: number;
}

function checkSettings({
  bounds: [low, high],
  solver,
  rank,
  norm,
  depthExponent,
  mostPasses,
  seed,
}: FocusingSettings): void {
  const isCount = (value = 1): boolean => Number.isInteger(value) && value >= 1;
  const isWithin = (most: number, value = 0): boolean => value >= 0 && value <= most;
  const faults: [isSound: boolean, message: string][] = [
    [!(low > high), `The lower bound, ${low}, is above the upper bound, ${high}. Swap them.`],
    [low < high, `The bounds, ${low} and ${high}, leave the model no room. The lower must be less than the upper.`],
    [
      !solver || FOCUSING_SOLVER_NAMES.includes(solver),
      `Unknown solver "${solver}". Choose from: ${FOCUSING_SOLVER_NAMES.join(", ")}.`,
    ],
    [isCount(rank), `The rank, ${rank}, is not a whole number from 1 up.`],
    [isWithin(2, norm), `The norm, ${norm}, is not from 0 (compact) to 2 (smooth).`],
    [isWithin(4, depthExponent), `The exponent of depth weighting, ${depthExponent}, is not from 0 to 4.`],
    [isCount(mostPasses), `The limit on passes, ${mostPasses}, is not a whole number from 1 up.`],
    [Number.isInteger(seed ?? 1), `The seed, ${seed}, is not a whole number.`],
  ];
  for (const [isSound, message] of faults) if (!isSound) throw new InputError(message);
}

/** @throws InputError for settings that make no sense, or that need too much memory */
export function planFocusing(size: FocusingSize, settings: FocusingSettings): FocusingPlan {
  checkSettings(settings);
  if (!(size.dataCount > 0 && size.cellCount > 0)) {
    throw new InputError(`There is nothing to invert: ${size.dataCount} data and ${size.cellCount} active cells.`);
  }
  const { norm = 1, depthExponent = size.isMagnetic ? 1.4 : 0.8, mostPasses = 25, seed = 1 } = settings;
  const stages = chooseStages(size, settings);
  const bytes = Math.max(...stages.map((stage) => stageBytes(size, stage)));
  const advice = settings.rank ? "Lower the rank, or use fewer cells or stations." : "Use fewer cells or stations.";
  checkMemory("This inversion", bytes, advice, settings.memoryLimit);

  const [first, last] = [stages[0], stages[stages.length - 1]];
  const unlimited = chooseStages(size, { ...settings, memoryLimit: Infinity })[0];
  const warnings = [
    first.rank < unlimited.rank &&
      `The limit on memory holds the rank to ${first.rank}, where ${unlimited.rank} is usual.`,
    first.rank < (settings.rank ?? 0) && `The rank is ${first.rank}, the most that these data and cells allow.`,
    size.isMagnetic &&
      first.solver !== "gkb" &&
      "The randomised solvers often stall on magnetic data, where Golub–Kahan converges.",
  ].filter((warning) => warning !== false);
  const notes = {
    solver: describeStage(first) + (last === first ? "" : `, then up to ${describeStage(last)} if it gains too slowly`),
    regularisation: `norm ${norm}, depth weight to the power −${depthExponent}, ${first.solver === "rps" ? "by truncation" : "α of least predictive risk"}`,
  };
  return { bytes, notes, warnings, stages, norm, depthExponent, mostPasses, seed };
}
