import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { FieldEvaluation } from "../../project/evaluation/field-evaluation.ts";
import { longitudeNear, nodeExtent, type Place, regionContains, sampleRaster } from "../../project/geography.ts";
import { decimalsFor, measured, placeName } from "../format.ts";
import type { WorldView } from "../map/world-view.ts";
import { settled } from "../widgets/settled.ts";
import { describeModels } from "./describe.ts";

/** Milliseconds of stillness after which the cursor's place is evaluated. */
const REST = 120;

/** The value under the cursor: read from the picture and marked ≈ while the cursor moves, then computed in f64. */
export function cursorReadout(field: FieldEvaluation, { cursor, lens }: WorldView): ReadonlySignal<string | undefined> {
  const decimals = computed(() => Math.max(1, Math.ceil(-Math.log10(lens.value?.pixelSize ?? 1))));
  // The place is rounded first, so that the value belongs to the coordinates as they are printed.
  const place = computed((): Place | undefined => {
    const round = (degrees: number): number => Number(degrees.toFixed(decimals.value));
    return cursor.value && { lon: round(longitudeNear(cursor.value.lon)), lat: round(cursor.value.lat) };
  });
  const resting = settled(() => place.value, REST);
  const probe = field.atPlace(() => resting.value);
  return computed(() => {
    const [at, whole, detail] = [place.value, field.whole.answer.value, field.matchingDetail.value?.output.image];
    if (!at || !whole) return undefined;
    const { image: coarse, unit } = whole.output;
    const span = coarse.summary.max - coarse.summary.min;
    const image = detail && regionContains(nodeExtent(detail.nodes), at) ? detail : coarse;
    const exact =
      resting.value === at && probe.isCurrent.value ? probe.answer.value?.output.fields[0].values[0] : undefined;
    const estimate = image.summary.mean + sampleRaster(image, at.lon, at.lat);
    const value =
      exact === undefined
        ? `${Number.isNaN(estimate) ? "" : "≈ "}${measured(estimate, decimalsFor(span, 3), unit)}`
        : measured(exact, decimalsFor(span, 6), unit);
    return `${placeName(at, decimals.value)} · ${value} · ${describeModels(whole.input.request)}`;
  });
}
