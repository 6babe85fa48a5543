import { computed, type ReadonlySignal, signal } from "@preact/signals-core";

/** States share what an edit did not touch, so a step costs at most one painted grid (1 MB). */
const MAX_STEPS = 200;

interface Timeline<State> {
  readonly states: readonly State[];
  readonly position: number;
}

/** An immutable state with undo and redo. */
export class History<State> {
  readonly #timeline;
  #lastGesture?: object;

  readonly present: ReadonlySignal<State>;
  /** Every state that undo and redo can reach. */
  readonly states: ReadonlySignal<readonly State[]>;
  readonly canUndo: ReadonlySignal<boolean>;
  readonly canRedo: ReadonlySignal<boolean>;

  constructor(initial: State) {
    const timeline = signal<Timeline<State>>({ states: [initial], position: 0 });
    this.#timeline = timeline;
    this.states = computed(() => timeline.value.states);
    this.present = computed(() => timeline.value.states[timeline.value.position]);
    this.canUndo = computed(() => timeline.value.position > 0);
    this.canRedo = computed(() => timeline.value.position < timeline.value.states.length - 1);
  }

  /** Successive edits that pass the same `gesture` object, such as the moves of one drag, undo as one step. */
  apply(edit: (state: State) => State, gesture?: object): void {
    const { states, position } = this.#timeline.peek();
    const next = edit(states[position]);
    if (next === states[position]) return;
    const continues = gesture !== undefined && gesture === this.#lastGesture;
    const kept = states.slice(0, continues ? position : position + 1).slice(-MAX_STEPS);
    this.#lastGesture = gesture;
    this.#timeline.value = { states: [...kept, next], position: kept.length };
  }

  /** Changes past, present and future alike, leaving no step to undo. */
  rewrite(edit: (state: State) => State): void {
    const { states, position } = this.#timeline.peek();
    this.#timeline.value = { states: states.map(edit), position };
  }

  undo(): void {
    if (this.canUndo.peek()) this.#move(-1);
  }

  redo(): void {
    if (this.canRedo.peek()) this.#move(1);
  }

  #move(steps: number): void {
    const { states, position } = this.#timeline.peek();
    this.#lastGesture = undefined;
    this.#timeline.value = { states, position: position + steps };
  }
}
