/**
 * One Gauss–Newton step. With the field taken as linear in the relief x, it minimises
 * Σ w·residual² + α·roughness(x) + β·(level(x) − level)², by preconditioned conjugate gradients.
 */
import type { Engine } from "../../engine/engine.ts";
import type { Task } from "../../numerics/task.ts";
import { dot } from "../../numerics/vectors.ts";
import { type MovingMass, movingMass } from "./moving-mass.ts";
import { bend } from "./roughness.ts";
import { Sensitivity } from "./sensitivity.ts";
import { plus, type Setup, weightedSquares, withinLimits } from "./setup.ts";
import { type Preconditioner, Spectrum } from "./spectrum.ts";

/** A relief, and what it leaves unexplained at the stations. */
export interface Trial {
  readonly relief: Float64Array;
  readonly residual: Float64Array;
}

/** What the objective depends on besides the relief. */
export interface Penalty {
  readonly alpha: number;
  /** m. It counts only where the data do not fix the level. */
  readonly level: number;
}

const MOST_ITERATIONS = 60;
/** Iterations end when a few of them together gain less than this share of the objective. */
const LEAST_GAIN = 3e-4;
const WINDOW = 4;
/** Times that cells which have crossed a limit are put on it, and the others solved for again. */
const MOST_ROUNDS = 4;

export class LinearProblem {
  readonly setup: Setup;
  readonly mass: MovingMass;
  readonly spectrum: Spectrum;
  readonly #engine: Engine;
  readonly #task: Task;
  readonly #sensitivity: Sensitivity;
  readonly #beta: number;
  #held?: { alpha: number; preconditioner: Preconditioner };

  constructor(engine: Engine, setup: Setup, relief: Float64Array, { signal }: Task) {
    this.setup = setup;
    this.mass = movingMass(setup, relief);
    this.spectrum = new Spectrum(setup, this.mass);
    this.#engine = engine;
    this.#task = { signal };
    this.#sensitivity = new Sensitivity(engine, setup, this.mass);
    this.#beta = setup.startLevel === undefined ? 0 : this.spectrum.levelStiffness;
  }

  objective({ relief, residual }: Trial, { alpha, level }: Penalty): number {
    const { problem, coverage } = this.setup;
    const roughness = dot(relief, bend(problem, relief));
    return (
      weightedSquares(this.setup, residual) + alpha * roughness + this.#beta * (dot(coverage, relief) - level) ** 2
    );
  }

  /** Minus half the objective's gradient. */
  async #forces({ relief, residual }: Trial, { alpha, level }: Penalty): Promise<Float64Array> {
    const { problem, coverage } = this.setup;
    const ofData = await this.#sensitivity.backProject(residual, this.#task);
    return plus(plus(ofData, -alpha, bend(problem, relief)), this.#beta * (level - dot(coverage, relief)), coverage);
  }

  async moved(from: Trial, relief: Float64Array): Promise<Trial> {
    const change = await this.#sensitivity.apply(plus(relief, -1, from.relief), this.#task);
    return { relief, residual: plus(from.residual, -1, change) };
  }

  #preconditioner(alpha: number): Preconditioner {
    if (this.#held?.alpha !== alpha) {
      this.#held?.preconditioner.dispose();
      this.#held = { alpha, preconditioner: this.spectrum.preconditioner(this.#engine, alpha) };
    }
    return this.#held.preconditioner;
  }

  /**
   * The best relief, whatever the limits.
   *
   * @param isFree - 0 for a cell that stays as it is, else 1
   */
  async minimise(from: Trial, penalty: Penalty, isFree?: Float64Array, leastGain = LEAST_GAIN): Promise<Trial> {
    const preconditioner = this.#preconditioner(penalty.alpha);
    const masked = (values: Float64Array): Float64Array =>
      isFree ? values.map((value, cell) => value * isFree[cell]) : values;
    const objectives = [this.objective(from, penalty)];
    let [trial, direction, lastPower] = [from, from.relief, Infinity];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.#task.signal?.throwIfAborted();
      const forces = masked(await this.#forces(trial, penalty));
      const eased = masked(await preconditioner.apply(forces, this.#task));
      const power = dot(forces, eased);
      if (!(power > 0)) break;
      [direction, lastPower] = [plus(eased, power / lastPower, direction), power];
      const change = await this.#sensitivity.apply(direction, this.#task);
      const slope = dot(forces, direction);
      const length = slope / this.objective({ relief: direction, residual: change }, { ...penalty, level: 0 });
      trial = { relief: plus(trial.relief, length, direction), residual: plus(trial.residual, -length, change) };
      const objective = objectives[iteration] - length * slope;
      objectives.push(objective);
      if (objectives.length > WINDOW && objectives[iteration + 1 - WINDOW] - objective < leastGain * objective) break;
    }
    return trial;
  }

  /**
   * The best relief within the limits, by an active set.
   *
   * @param from - within the limits
   */
  async minimiseWithin(from: Trial, penalty: Penalty): Promise<Trial & { isFree: Float64Array }> {
    const { lower, upper } = this.setup;
    const forces = await this.#forces(from, penalty);
    let isFree = from.relief.map((height, cell) =>
      Number(lower[cell] < upper[cell] && (forces[cell] > 0 ? height < upper[cell] : height > lower[cell])),
    );
    let trial = from;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const best = await this.minimise(trial, penalty, isFree);
      const relief = withinLimits(this.setup, best.relief);
      trial = await this.moved(best, relief);
      isFree = isFree.map((free, cell) => free * Number(relief[cell] === best.relief[cell]));
      if (this.objective(trial, penalty) <= (1 + 10 * LEAST_GAIN) * this.objective(best, penalty)) break;
    }
    return { ...trial, isFree };
  }

  dispose(): void {
    this.#sensitivity.dispose();
    this.#held?.preconditioner.dispose();
  }
}
