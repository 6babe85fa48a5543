import { batch, computed, effect, type ReadonlySignal, signal, untracked } from "@preact/signals-core";
import type { Task } from "../../numerics/task.ts";
import type { Activities } from "./activities.ts";
import { sameInput } from "./same-input.ts";

/** An output never travels without its input, so a view cannot label old values with new settings. */
export interface Answer<Input, Output> {
  readonly input: Input;
  readonly output: Output;
}

export interface QueryOptions<Input, Output> {
  /** Shown beside the progress bar. */
  readonly label: string;
  /** Reads signals, and returns plain data or, while there is nothing to ask, `undefined`. */
  readonly input: () => Input | undefined;
  /** May show coarse outputs through `preview` on the way, and give `undefined` if its input is out of date by then. */
  readonly run: (input: Input, task: Task, preview: (output: Output) => void) => Promise<Output | undefined>;
  /** Whether a running job may finish before the latest input starts, so that a drag shows results as it goes. */
  readonly coalesce?: (previous: Input, next: Input) => boolean;
  /** How many answers are remembered. */
  readonly cacheSize?: number;
}

/** A result that follows its input: cached by it, and cancelled by a newer one. */
export class Query<Input, Output> {
  readonly #options: QueryOptions<Input, Output>;
  readonly #activities: Activities;
  readonly #answer = signal<Answer<Input, Output>>();
  readonly #wanted = signal<Input>();
  readonly #finished = signal<Input>();
  readonly #job = signal<AbortController>();
  #cache: Answer<Input, Output>[] = [];

  /** The latest answer, which stays while the next is computed, and if that fails. */
  readonly answer: ReadonlySignal<Answer<Input, Output> | undefined> = this.#answer;
  /** Whether the answer is the final one for the present input. */
  readonly isCurrent = computed(() => !!this.#wanted.value && sameInput(this.#wanted.value, this.#finished.value));
  /** Whether the work for the present input failed or was cancelled. */
  readonly isStalled = computed(() => !!this.#wanted.value && !this.isCurrent.value && !this.#job.value);

  constructor(activities: Activities, options: QueryOptions<Input, Output>) {
    this.#activities = activities;
    this.#options = options;
    effect(() => {
      const input = options.input();
      untracked(() => this.#follow(input));
    });
  }

  retry(): void {
    if (this.isStalled.peek()) this.#start();
  }

  #follow(input: Input | undefined): void {
    const previous = this.#wanted.value;
    if (sameInput(input, previous)) return;
    this.#wanted.value = input;
    if (this.#job.value && previous && input && this.#options.coalesce?.(previous, input)) return;
    this.#job.value?.abort();
    this.#start();
  }

  #start(): void {
    const input = this.#wanted.peek();
    const known = this.#cache.find((answer) => sameInput(answer.input, input));
    this.#job.value = undefined;
    if (known) this.#finish(known);
    else if (input) void this.#compute(input);
  }

  async #compute(input: Input): Promise<void> {
    const { label, run } = this.#options;
    const job = new AbortController();
    this.#job.value = job;
    const preview = (output: Output): void => {
      if (job.signal.aborted) return;
      this.#finished.value = undefined;
      this.#answer.value = { input, output };
    };
    const output = await this.#activities.run(label, (task) => run(input, task, preview), job);
    if (this.#job.peek() !== job) return;
    batch(() => {
      this.#job.value = undefined;
      if (output !== undefined) this.#finish({ input, output });
      if (!job.signal.aborted && !sameInput(input, this.#wanted.peek())) this.#start();
    });
  }

  #finish(answer: Answer<Input, Output>): void {
    this.#cache = [answer, ...this.#cache.filter((other) => other !== answer)].slice(0, this.#options.cacheSize ?? 1);
    this.#answer.value = answer;
    this.#finished.value = answer.input;
  }
}
