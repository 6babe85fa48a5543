import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { canHold, RESULT_FORMATS, type ResultFormat } from "../../formats/result-formats.ts";
import type { Form } from "../widgets/form.ts";

type Content = Omit<Parameters<typeof canHold>[1], "quantities">;

/** A choice among the formats that can hold a result. */
export class FormatChoice {
  readonly #wanted = signal(RESULT_FORMATS[0].name);
  readonly #offered: ReadonlySignal<ResultFormat[]>;
  readonly chosen = computed(
    () => this.#offered.value.find(({ name }) => name === this.#wanted.value) ?? RESULT_FORMATS[0],
  );

  /** @param content - reads signals; while it gives nothing, the control is hidden */
  constructor(content: () => Content | undefined = () => ({ isGrid: true, frame: "geographic" })) {
    this.#offered = computed(() => {
      const held = content();
      return held ? RESULT_FORMATS.filter((format) => canHold(format, { ...held, quantities: 1 })) : [];
    });
  }

  addTo(form: Form): Form {
    const set = (name: string): void => {
      this.#wanted.value = name;
    };
    return form.choice(
      "Format",
      { get: () => (this.#offered.value.length > 1 ? this.chosen.value.name : undefined), set },
      () => Object.fromEntries(this.#offered.value.map(({ name, label }) => [name, label])),
    );
  }
}
