/** The solvers and ranks that a run may take in turn, and their memory. */
import { PANEL_WIDTH } from "../../engine/algebra.ts";
import { USUAL_MEMORY_LIMIT } from "../../numerics/memory-limit.ts";
import type { FocusingSettings, FocusingSize, FocusingSolverName } from "./problem.ts";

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

export function describeStage({ solver, rank }: Stage): string {
  return `${SOLVERS[solver].label} of rank ${rank}`;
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

export function stageBytes(size: FocusingSize, stage: Stage): number {
  const { panel } = storageOf(stage);
  const vectors = (MODEL_COPIES + panel) * size.cellCount + PANEL_COPIES * panel * size.dataCount;
  return size.operatorBytes + matrixBytes(size, stage) + 8 * vectors + GARBAGE_BYTES;
}

export function chooseStages(
  size: FocusingSize,
  { solver, rank, memoryLimit = USUAL_MEMORY_LIMIT }: FocusingSettings,
): Stage[] {
  const full = Math.min(size.dataCount, size.cellCount);
  const eighth = Math.ceil(size.dataCount / DATA_A_RANK);
  // The sketch is regularised by its rank alone, so it starts low.
  const usual = solver === "rps" ? eighth : Math.min(USUAL_RANKS[1], Math.max(USUAL_RANKS[0], eighth));
  const ranks = [rank ?? usual];
  for (let next = 2 * usual; !rank && next <= Math.max(2 * usual, RAISED_RANK); next *= 2) ranks.push(next);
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
