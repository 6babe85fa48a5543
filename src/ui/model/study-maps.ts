import { PROPERTIES, resolveLayer } from "../../project/study/layers.ts";
import type { ComparedField } from "../../project/study/misfit.ts";
import { studyNodes } from "../../project/study/study.ts";
import { summarize } from "../../project/summary.ts";
import { COLOUR_MAPS } from "../colour/colour-maps.ts";
import { fitRange } from "../colour/colour-scale.ts";
import { fixed } from "../format.ts";
import type { Editor } from "./editor.ts";
import { regionMap } from "./region-map.ts";

export const FIELD_LABELS: Record<ComparedField, string> = {
  observed: "Observed",
  computed: "Computed",
  residual: "Residual",
};

export function comparisonMap(editor: Editor, name: ComparedField): HTMLElement {
  const { comparison } = editor.evaluation;
  return regionMap(editor, {
    label: FIELD_LABELS[name],
    title: () => FIELD_LABELS[name],
    unit: () => "mGal",
    data: () => comparison.value && { geometry: comparison.value.request.geometry, values: comparison.value[name] },
    colours: () => COLOUR_MAPS.vik,
    fit(summary) {
      const own = fitRange(summary, true);
      if (!comparison.value) return own;
      // A field that is still flat gets the observed one's range, into which it is about to grow.
      const ofObserved = fitRange(
        summarize(studyNodes(comparison.value.request.geometry), comparison.value.observed),
        true,
      );
      return summary.max - summary.min < 1e-6 * ofObserved[1] ? ofObserved : own;
    },
    fitKey: () => (name === "observed" ? comparison.value?.observed : editor.baseline.value),
    note: ({ min, max }) => `${fixed(min, 0)} to ${fixed(max, 0)}`,
    hasScaleBar: name === "observed",
    onDrawn: name === "residual" ? () => editor.noteDrawn(comparison.value?.request.layers ?? []) : undefined,
  });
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
    fit(summary) {
      // Leaves room for a few strokes either way.
      const margin = 3 * (brush.property.peek() === "density" ? brush.density : brush.metres).peek();
      return [Math.min(summary.min, summary.mean - margin), Math.max(summary.max, summary.mean + margin)];
    },
    fitKey: () => `${layer.value?.id} ${brush.property.value} ${editor.baseline.value}`,
  });
}
