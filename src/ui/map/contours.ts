import { computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import { format } from "d3";
import type { Region } from "../../data/grid.ts";
import type { FieldImage } from "../../project/compute/field-image.ts";
import { type ContourLabel, placeLabels } from "./contour-drawing.ts";
import { type ContourSet, traceContours } from "./contour-lines.ts";
import { type Graticule, graticuleOf } from "./graticule.ts";
import { inSlices } from "./in-slices.ts";
import type { Lens } from "./lens.ts";
import type { MapContent } from "./map-content.ts";

export interface LabelledContours extends ContourSet {
  readonly labels: readonly ContourLabel[];
}

/** @param pixelSize - degrees; less than the lens's gives smoother lines */
export function* labelledContours(
  { whole, detail = whole, unit }: MapContent,
  { lens, region, graticule }: { lens: Lens; region: Region; graticule: Graticule },
  interval?: number,
  pixelSize = lens.pixelSize,
): Generator<void, LabelledContours> {
  const set = yield* traceContours(detail, region, { pixelSize, interval, isAngle: unit === "deg" });
  const taken = graticule.labels.map(({ position }) => position);
  return { ...set, labels: yield* placeLabels(lens, set, taken) };
}

/** The contours of what a map shows. They are traced when the view comes to rest, and move with it meanwhile. */
export class Contours {
  readonly isOn = signal(false);
  readonly #content: ReadonlySignal<MapContent | undefined>;
  readonly #intervals = signal<Readonly<Record<string, number | undefined>>>({});
  readonly #traced = signal<LabelledContours & { readonly whole: FieldImage; readonly asked?: number }>();
  /** Absent: automatic. */
  readonly askedInterval = computed(() => this.#intervals.value[this.#content.value?.key ?? ""]);
  /** Never those of a field that is no longer shown. */
  readonly shown = computed(() =>
    this.isOn.value && this.#traced.value?.whole === this.#content.value?.whole ? this.#traced.value : undefined,
  );
  /** For a caption. */
  readonly description = computed(() => {
    const { interval, asked } = this.shown.value ?? {};
    if (!interval) return this.isOn.value && interval === undefined ? "tracing contours…" : undefined;
    const amount = (value: number): string => `${format(".12~r")(value)} ${this.#content.value?.unit ?? ""}`.trim();
    return `contours every ${amount(interval)}${asked && asked !== interval ? ` (zoom in for ${amount(asked)})` : ""}`;
  });

  constructor(
    content: ReadonlySignal<MapContent | undefined>,
    resting: ReadonlySignal<{ lens: Lens; region: Region } | undefined>,
  ) {
    this.#content = content;
    effect(() => {
      if (!this.isOn.value || !content.value || !resting.value) return undefined;
      const [{ whole }, { lens, region }, asked] = [content.value, resting.value, this.askedInterval.value];
      const [job, start] = [new AbortController(), performance.now()];
      const view = { lens, region, graticule: graticuleOf(lens, region) };
      void inSlices(labelledContours(content.value, view, asked), job.signal).then((contours) => {
        if (!contours) return;
        performance.measure("contours", { start });
        this.#traced.value = { ...contours, whole, asked };
      });
      return () => job.abort();
    });
  }

  setInterval(interval: number | undefined): void {
    this.#intervals.value = { ...this.#intervals.value, [this.#content.value?.key ?? ""]: interval };
  }
}
