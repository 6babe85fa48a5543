import { signal } from "@preact/signals-core";
import type { Task } from "../../numerics/task.ts";

export interface Activity {
  readonly label: string;
  /** From 0 to 1; absent until the work reports any. */
  readonly progress?: number;
}

/** The long work in hand, for one progress bar and one Cancel button. */
export class Activities {
  readonly running = signal<ReadonlyMap<AbortController, Activity>>(new Map());
  readonly #onError: (error: unknown) => void;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  /** Resolves to `undefined` if the work is cancelled or fails. A failure goes to the error handler. */
  async run<Output>(
    label: string,
    work: (task: Task) => Promise<Output>,
    controller = new AbortController(),
  ): Promise<Output | undefined> {
    const onProgress = (progress: number): void => this.#update(controller, { label, progress });
    this.#update(controller, { label });
    try {
      const output = await work({ signal: controller.signal, onProgress });
      return controller.signal.aborted ? undefined : output;
    } catch (error) {
      if (!controller.signal.aborted) this.#onError(error);
      return undefined;
    } finally {
      this.#update(controller);
    }
  }

  cancelAll(): void {
    for (const controller of this.running.peek().keys()) controller.abort();
  }

  #update(controller: AbortController, activity?: Activity): void {
    const running = new Map(this.running.peek());
    if (activity) running.set(controller, activity);
    else running.delete(controller);
    this.running.value = running;
  }
}
