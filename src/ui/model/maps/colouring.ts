import { computed, type ReadonlySignal, signal, untracked } from "@preact/signals-core";
import { straddlesZero } from "../../../project/summary.ts";
import { colourBar } from "../../colour/colour-bar.ts";
import { COLOUR_MAPS, type ColourMapName } from "../../colour/colour-maps.ts";
import { type ColourScale, createColourScale, fitRange, type Range } from "../../colour/colour-scale.ts";

/** Enough for a narrow histogram that is redrawn in every frame of a drag. */
const SAMPLE_SIZE = 3000;
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

export interface Spread {
  readonly min: number;
  readonly max: number;
  readonly sample: Float64Array;
}

/** Leaves gaps out, and is nothing if there are only gaps. */
export function spreadOf(values: Float64Array): Spread | undefined {
  // This runs on every map in every frame of a drag, where d3's `extent` takes several times as long.
  let [min, max] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    if (values[index] < min) min = values[index];
    if (values[index] > max) max = values[index];
  }
  if (min > max) return undefined;
  // An even stride could fall in step with a grid's rows.
  const pick = (_: unknown, index: number): number =>
    values[Math.floor(((index * GOLDEN_FRACTION) % 1) * values.length)];
  const picked = values.length > SAMPLE_SIZE ? Float64Array.from({ length: SAMPLE_SIZE }, pick) : values;
  const sample = picked.filter(Number.isFinite);
  return { min, max, sample: sample.length > 0 ? sample : Float64Array.of(min, max) };
}

export interface Fit {
  readonly range: Range;
  /** Calls for a diverging colour map. */
  readonly isSigned: boolean;
}

/** Centred on zero for anomalies; from end to end for one-signed values such as absolute gravity. */
export function fitColours(spread: Spread): Fit {
  const [min, max] = fitRange(spread, false);
  // A dipole's low may be so small in area that the fitted range ends at zero.
  const reachesZero = min <= 0 && max >= 0;
  const isSigned = straddlesZero({ min, max }) || (reachesZero && straddlesZero(spread));
  return { range: fitRange(spread, isSigned), isSigned };
}

/** Its functions read signals. */
export interface ColouringSource {
  readonly spread: () => Spread | undefined;
  readonly unit: () => string;
  readonly fit: (spread: Spread) => Fit;
  /** The range is fitted anew when this changes, and else holds. */
  readonly fitKey: () => unknown;
  /** A range that the user chose is dropped when this changes. */
  readonly subject: () => unknown;
  /** Absent: one that suits the values. */
  readonly map?: () => ColourMapName | undefined;
  /** Another, whose scale is used and set in place of its own. */
  readonly shared?: () => Colouring | undefined;
}

/** The colour scale of some values, which several views may share. */
export class Colouring {
  readonly source: ColouringSource;
  readonly scale: ReadonlySignal<ColourScale | undefined>;
  readonly #chosen = signal<{ readonly subject: unknown; readonly range: Range; readonly isSigned?: boolean }>();

  constructor(source: ColouringSource) {
    this.source = source;
    const [fitKey, subject] = [computed(source.fitKey), computed(source.subject)];
    const hasValues = computed(() => source.spread() !== undefined);
    const fitted = computed(() => {
      void [fitKey.value, subject.value, hasValues.value];
      return untracked(() => this.#fit());
    });
    this.scale = computed(() => {
      const shared = source.shared?.();
      if (shared) return shared.scale.value;
      const chosen = this.#chosen.value?.subject === subject.value ? this.#chosen.value : undefined;
      const fit = fitted.value && { ...fitted.value, ...chosen };
      return fit && createColourScale(COLOUR_MAPS[source.map?.() ?? (fit.isSigned ? "vik" : "viridis")], fit.range);
    });
  }

  /** @param spread - of the values in its histogram, to which Fit fits */
  bar(label: string, spread = this.source.spread): HTMLElement {
    const choose = (choice?: { range: Range }): void => {
      const owner = this.source.shared?.() ?? this;
      owner.#chosen.value = choice && { ...choice, subject: owner.source.subject() };
    };
    return colourBar({
      label,
      unit: this.source.unit,
      scale: () => this.scale.value,
      summary: spread,
      setRange: (range) => choose({ range }),
      fit: () => choose(this.#fit(spread())),
    });
  }

  #fit(spread = this.source.spread()): Fit | undefined {
    return spread && this.source.fit(spread);
  }
}
