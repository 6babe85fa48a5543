import { computed, signal } from "@preact/signals-core";
import type { FieldEvaluation } from "../../project/evaluation/field-evaluation.ts";
import { COLOUR_MAPS, type ColourMapName } from "../colour/colour-maps.ts";
import { createColourScale, fitRange, type Range } from "../colour/colour-scale.ts";
import { functionalNamed } from "./describe.ts";

/** How the field is coloured. None of this reaches the compute worker. */
export class FieldColours {
  readonly #field: FieldEvaluation;
  readonly #maps = signal<Record<"signed" | "unsigned", ColourMapName>>({ signed: "vik", unsigned: "batlow" });
  /** A range that the user set holds for its functional across models and bands, so that they can be compared. */
  readonly #ranges = signal<Readonly<Record<string, Range | undefined>>>({});
  readonly #functional = computed(() => this.#field.whole.answer.value?.input.request.settings.functional ?? "");
  readonly #kind = computed(() => (functionalNamed(this.#functional.value)?.signed === false ? "unsigned" : "signed"));

  readonly map = computed(() => this.#maps.value[this.#kind.value]);
  /** Of the finest picture in view. */
  readonly summary = computed(
    () => (this.#field.matchingDetail.value ?? this.#field.whole.answer.value)?.output.image.summary,
  );
  readonly scale = computed(() => {
    const summary = this.#field.whole.answer.value?.output.image.summary;
    if (!summary) return undefined;
    const range = this.#ranges.value[this.#functional.value] ?? fitRange(summary, this.#kind.value === "signed");
    return createColourScale(COLOUR_MAPS[this.map.value], range);
  });

  constructor(field: FieldEvaluation) {
    this.#field = field;
  }

  setMap(name: ColourMapName): void {
    this.#maps.value = { ...this.#maps.value, [this.#kind.value]: name };
  }

  /** Without a range, follows the whole field again. */
  setRange(range?: Range): void {
    this.#ranges.value = { ...this.#ranges.value, [this.#functional.value]: range };
  }

  fit(): void {
    const detail = this.#field.matchingDetail.value;
    this.setRange(detail && fitRange(detail.output.image.summary, this.#kind.value === "signed"));
  }
}
