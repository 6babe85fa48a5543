/** Checks a focusing inversion's settings, and chooses its solver and rank within the limit on memory. */
import { PANEL_WIDTH } from "../../engine/algebra.ts";
import { InputError } from "../../numerics/errors.ts";
import { checkMemory, USUAL_MEMORY_LIMIT } from "../../numerics/memory-limit.ts";
import type { Plan } from "../solver.ts";
import { FOCUSING_SOLVER_NAMES, type FocusingSettings, type FocusingSize, type FocusingSolverName } from "./problem.ts";

/** Matrices of m × t values and of t × t, and the vectors that are multiplied at a time. */
interface Storage {
  readonly tall: number;
  readonly square: number;
  readonly panel: number;
}

const WHOLE_STORAGE: Storage = { tall: 0, square: 3, panel: PANEL_WIDTH };

const SOLVERS: Record<FocusingSolverName, Storage & { label: string }> = {
  gkb: { label: "Golub–Kahan", tall: 1, square: 0, panel: 1 },
  rsvd: { label: "randomised SVD", tall: 2, square: 4, panel: PANEL_WIDTH },
  rps: { label: "randomised sketch", tall: 1, square: 5, panel: PANEL_WIDTH },
};

const OVERSAMPLING = 1.05;
/** Hogue's rank is an eighth of the data. A small survey has few data to spare, and a large one takes too long. */
const DATA_A_RANK = 8;
const USUAL_RANKS = [400, 2500];
/** A rank that holds the fit back is doubled, once at least, and on up to this. */
const RAISED_RANK = 1600;
const LEAST_CHOSEN_RANK = 32;
/** Past this the randomised SVD's better models do not repay twice the memory and its cubic work. */
const MOST_CHOSEN_RSVD_BYTES = 500e6;
/** Copies of the model: states, weights, gradients, and the workers' own. */
const MODEL_COPIES = 24;
/** Copies of the vectors in hand, and messages that wait to be collected. */
const PANEL_COPIES = 16;
const GARBAGE_BYTES = 60e6;

export interface Stage {
  readonly solver: FocusingSolverName;
  /** Hogue's t and t_p. */
  readonly rank: number;
  readonly width: number;
  /** The Krylov space is that of all the data, and small enough for AAᵀ to be formed in its place. */
  readonly isWhole: boolean;
}

export interface FocusingPlan extends Plan {
  /** A run moves to the next when it gains too slowly. */
  readonly stages: readonly Stage[];
  readonly norm: number;
  readonly depthExponent: number;
  readonly mostPasses: number;
  readonly seed: number;
}

export function describeStage({ solver, rank }: Stage): string {
  return `${SOLVERS[solver].label} of rank ${rank}`;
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
    [!solver || solver in SOLVERS, `Unknown solver "${solver}". Choose from: ${FOCUSING_SOLVER_NAMES.join(", ")}.`],
    [isCount(rank), `The rank, ${rank}, is not a whole number from 1 up.`],
    [isWithin(2, norm), `The norm, ${norm}, is not from 0 (compact) to 2 (smooth).`],
    [isWithin(4, depthExponent), `The exponent of depth weighting, ${depthExponent}, is not from 0 to 4.`],
    [isCount(mostPasses), `The limit on passes, ${mostPasses}, is not a whole number from 1 up.`],
    [Number.isInteger(seed ?? 1), `The seed, ${seed}, is not a whole number.`],
  ];
  for (const [isSound, message] of faults) if (!isSound) throw new InputError(message);
}

function stageOf({ dataCount, cellCount }: FocusingSize, solver: FocusingSolverName, rank: number): Stage {
  const full = Math.min(dataCount, cellCount);
  const width = Math.min(full, Math.floor(OVERSAMPLING * rank));
  const isWhole = solver === "gkb" && rank >= dataCount && width === dataCount && width <= RAISED_RANK;
  return { solver, rank: Math.min(full, rank), width, isWhole };
}

const storageOf = ({ solver, isWhole }: Stage): Storage => (isWhole ? WHOLE_STORAGE : SOLVERS[solver]);

function matrixBytes({ dataCount }: FocusingSize, stage: Stage): number {
  const { tall, square } = storageOf(stage);
  return 8 * stage.width * (tall * dataCount + square * stage.width);
}

function stageBytes(size: FocusingSize, stage: Stage): number {
  const { panel } = storageOf(stage);
  const vectors = (MODEL_COPIES + panel) * size.cellCount + PANEL_COPIES * panel * size.dataCount;
  return size.operatorBytes + matrixBytes(size, stage) + 8 * vectors + GARBAGE_BYTES;
}

function chooseStages(
  size: FocusingSize,
  { solver, rank, memoryLimit = USUAL_MEMORY_LIMIT }: FocusingSettings,
): Stage[] {
  const full = Math.min(size.dataCount, size.cellCount);
  const eighth = Math.ceil(size.dataCount / DATA_A_RANK);
  // The sketch is regularised by its rank alone, so it starts low.
  const usual = solver === "rps" ? eighth : Math.min(USUAL_RANKS[1], Math.max(USUAL_RANKS[0], eighth));
  const ranks = [rank ?? usual];
  if (!rank)
    do ranks.push(2 * ranks[ranks.length - 1]);
    while (2 * ranks[ranks.length - 1] <= RAISED_RANK);
  const fits = (stage: Stage): boolean => stageBytes(size, stage) <= memoryLimit;
  const stages = ranks.map((wanted) => {
    let stage = stageOf(size, solver ?? "gkb", wanted);
    while (!rank && !fits(stage) && stage.rank > LEAST_CHOSEN_RANK) stage = stageOf(size, stage.solver, stage.rank - 1);
    return stage;
  });
  // On gravity the randomised SVD gives the better model, and on magnetics it stalls. At full rank all agree.
  const random = stageOf(size, "rsvd", ranks[0]);
  if (
    !solver &&
    !size.isMagnetic &&
    random.rank < full &&
    fits(random) &&
    matrixBytes(size, random) <= MOST_CHOSEN_RSVD_BYTES
  ) {
    return distinct([random, ...stages.slice(1)]);
  }
  return distinct(stages);
}

function distinct(stages: readonly Stage[]): Stage[] {
  return stages.filter(({ rank }, i) => i === 0 || rank > stages[i - 1].rank);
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
      `The ${SOLVERS[first.solver].label} often stalls on magnetic data, where Golub–Kahan converges.`,
  ].filter((warning) => warning !== false);
  const notes = {
    solver: describeStage(first) + (last === first ? "" : `, then up to ${describeStage(last)} if it gains too slowly`),
    regularisation: `norm ${norm}, depth weight to the power −${depthExponent}, ${first.solver === "rps" ? "by truncation" : "α of least predictive risk"}`,
  };
  return { bytes, notes, warnings, stages, norm, depthExponent, mostPasses, seed };
}
