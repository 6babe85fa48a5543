import type { FieldResult } from "../../../data/field.ts";
import type { Layer } from "../../../data/layer.ts";
import type { Engine } from "../../../engine/engine.ts";
import type { Task } from "../../../numerics/task.ts";
import { sameInput } from "../../evaluation/same-input.ts";

export interface Solver {
  solve(layers: readonly Layer[], task: Task): Promise<FieldResult>;
  dispose(): void;
}

/** Keeps one solver, with its cached weights, for as long as the engine and the geometry stay the same. */
export class HeldSolver {
  #held?: { engine: Engine; geometry: unknown; solver: Solver };
  #last: Promise<unknown> = Promise.resolve();

  /** Calls queue, as a solver takes one at a time. */
  solve(
    engine: Engine,
    geometry: unknown,
    create: () => Solver,
    layers: readonly Layer[],
    task: Task,
  ): Promise<FieldResult> {
    const solve = async (): Promise<FieldResult> => {
      if (this.#held?.engine !== engine || !sameInput(this.#held.geometry, geometry)) {
        this.#held?.solver.dispose();
        this.#held = undefined;
        this.#held = { engine, geometry, solver: create() };
      }
      return this.#held.solver.solve(layers, task);
    };
    const solving = this.#last.then(solve, solve);
    this.#last = solving;
    return solving;
  }
}
