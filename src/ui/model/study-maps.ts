import { signal } from "@preact/signals-core";
import { PROPERTIES, resolveLayer } from "../../project/study/layers.ts";
import type { ComparedField } from "../../project/study/misfit.ts";
import { COLOUR_MAPS } from "../colour/colour-maps.ts";
import { fitRange, type Range } from "../colour/colour-scale.ts";
import { decimalsFor, fixed } from "../format.ts";
import type { Editor } from "./editor.ts";
import { type RegionMapSource, regionMap } from "./region-map.ts";

export const FIELD_LABELS: Record<ComparedField, string> = {
  observed: "Observed",
  computed: "Computed",
  residual: "Residual",
};

/** Observed and computed share their colours, so that a good fit looks like one. */
export function comparisonMaps(editor: Editor): HTMLElement[] {
  const { comparison } = editor.evaluation;
  const [fieldRange, residualRange] = [signal<Range>(), signal<Range>()];
  const map = (name: ComparedField, own: Pick<RegionMapSource, "range"> & Partial<RegionMapSource>): HTMLElement =>
    regionMap(editor, {
      label: FIELD_LABELS[name],
      title: () => FIELD_LABELS[name],
      unit: () => "mGal",
      data: () => comparison.value && { geometry: comparison.value.request.geometry, values: comparison.value[name] },
      colours: () => COLOUR_MAPS.vik,
      fit: (summary) => fitRange(summary, true),
      note: ({ min, max }) => [min, max].map((value) => fixed(value, decimalsFor(max - min, 2))).join(" to "),
      ...own,
    });
  const onDrawn = (): void => editor.noteDrawn(comparison.value?.request.layers ?? []);
  return [
    map("observed", { range: fieldRange, fitKey: () => comparison.value?.observed, hasScaleBar: true }),
    map("computed", { range: fieldRange }),
    map("residual", { range: residualRange, fitKey: () => editor.baseline.value, onDrawn }),
  ];
}

/** The surface or density that the brush works on. */
export function propertyMap(editor: Editor): HTMLElement {
  const { layer, brush, study, evaluation } = editor;
  return regionMap(editor, {
    label: "Painted property",
    title: () => `${layer.value?.name}: ${PROPERTIES[brush.property.value].label.toLowerCase()}`,
    unit: () => PROPERTIES[brush.property.value].unit,
    data() {
      const topography = evaluation.topography.value;
      if (editor.tool.value !== "brush" || !study.value || !layer.value || !topography) return undefined;
      const values = resolveLayer(layer.value, topography)[brush.property.value];
      return { geometry: study.value, values: typeof values === "number" ? topography.map(() => values) : values };
    },
    colours: () => COLOUR_MAPS.batlow,
    range: signal<Range>(),
    fit(summary) {
      // Leaves room for a few strokes either way.
      const margin = 3 * (brush.property.peek() === "density" ? brush.density : brush.metres).peek();
      return [Math.min(summary.min, summary.mean - margin), Math.max(summary.max, summary.mean + margin)];
    },
    fitKey: () => `${layer.value?.id} ${brush.property.value} ${editor.baseline.value}`,
  });
}
