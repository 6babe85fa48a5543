import { computed, signal } from "@preact/signals-core";
import { applyFit } from "../../project/study/edits.ts";
import type { Fit } from "../../project/study/results.ts";
import { isLayer, type SourceSpec, type Study } from "../../project/study/study.ts";
import type { Editor } from "./editor.ts";

const keyOf = ({ id, name }: SourceSpec): string => `${id} ${name}`;

/** Which sources a least-squares fit may change, and what the last one gave. */
export class Fitting {
  readonly #editor: Editor;
  /** By id and name, as another study's sources have the same ids. */
  readonly #chosen = signal<Readonly<Record<string, boolean>>>({});
  readonly #last = signal<{ fit: Fit; study?: Study }>();
  readonly freesRemanence = signal(false);
  readonly candidates = computed(() => this.#editor.sources.value.filter(({ visible }) => visible));
  /** Until the user chooses, layers are held where there are other sources: their densities are mostly known. */
  readonly freeIds = computed(() => {
    const areAllLayers = this.candidates.value.every(isLayer);
    const free = this.candidates.value.filter(
      (one) => this.#chosen.value[keyOf(one)] ?? (areAllLayers || !isLayer(one)),
    );
    return free.map(({ id }) => id);
  });
  /** For as long as the study is as the fit left it. */
  readonly result = computed(() =>
    this.#last.value?.study === this.#editor.study.value ? this.#last.value?.fit : undefined,
  );
  readonly label = computed(() => {
    if (!this.#editor.isMagnetic.value) return "Fit densities";
    return this.freesRemanence.value ? "Fit magnetisations" : "Fit susceptibilities";
  });

  constructor(editor: Editor) {
    this.#editor = editor;
  }

  choose(source: SourceSpec, isFree: boolean): void {
    this.#chosen.value = { ...this.#chosen.value, [keyOf(source)]: isFree };
  }

  async run(): Promise<void> {
    const { study, evaluation, isMagnetic, app } = this.#editor;
    const before = study.value;
    this.#editor.inspect("fit");
    const fit = await evaluation.fit({
      ids: this.freeIds.value,
      remanence: isMagnetic.value && this.freesRemanence.value,
    });
    if (!fit) return;
    if (study.value !== before) app.notices.warn("The study changed during the fit, which was not applied. Fit again.");
    else if (this.#editor.apply(applyFit(fit))) this.#last.value = { fit, study: study.value };
  }
}
