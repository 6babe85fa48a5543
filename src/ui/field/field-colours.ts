import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { COLOUR_MAPS, type ColourMapName } from "../colour/colour-maps.ts";
import { createColourScale, fitRange, type Range } from "../colour/colour-scale.ts";
import type { MapContent } from "../map/map-content.ts";

/** How the field is coloured. None of this reaches the compute worker. */
export class FieldColours {
  readonly #content: ReadonlySignal<MapContent | undefined>;
  readonly #maps = signal<Record<"signed" | "unsigned", ColourMapName>>({ signed: "vik", unsigned: "batlow" });
  /** A range that the user set holds for its functional across models and bands, so that they can be compared. */
  readonly #ranges = signal<Readonly<Record<string, Range | undefined>>>({});
  readonly #key = computed(() => this.#content.value?.key ?? "");
  readonly #kind = computed(() => (this.#content.value?.signed === false ? "unsigned" : "signed"));
  readonly #wholeSummary = computed(() => this.#content.value?.whole.summary);

  readonly map = computed(() => this.#maps.value[this.#kind.value]);
  /** Of the finest picture in view. */
  readonly summary = computed(() => (this.#content.value?.detail ?? this.#content.value?.whole)?.summary);
  readonly scale = computed(() => {
    const summary = this.#wholeSummary.value;
    if (!summary) return undefined;
    const range = this.#ranges.value[this.#key.value] ?? fitRange(summary, this.#kind.value === "signed");
    return createColourScale(COLOUR_MAPS[this.map.value], range);
  });

  constructor(content: ReadonlySignal<MapContent | undefined>) {
    this.#content = content;
  }

  setMap(name: ColourMapName): void {
    this.#maps.value = { ...this.#maps.value, [this.#kind.value]: name };
  }

  /** Without a range, follows the whole field again. */
  setRange(range?: Range): void {
    this.#ranges.value = { ...this.#ranges.value, [this.#key.value]: range };
  }

  fit(): void {
    const detail = this.#content.value?.detail;
    this.setRange(detail && fitRange(detail.summary, this.#kind.value === "signed"));
  }
}
