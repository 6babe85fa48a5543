import { computed } from "@preact/signals-core";
import { nice } from "d3";
import { PROPERTIES } from "../../../project/study/layers.ts";
import { iconButton, pressedWhen } from "../../widgets/buttons.ts";
import { shownWhen } from "../../widgets/dom.ts";
import { curvatureText } from "../study/geometry-panels.ts";
import { Colouring, spreadOf } from "./colouring.ts";
import type { MapPicture } from "./map-picture.ts";
import { strokeAmount } from "./map-tools.ts";
import { rangeName } from "./plane-map.ts";
import { regionMap } from "./region-map.ts";
import { FIELD_LABELS, type FieldName } from "./scene.ts";
import type { Views } from "./views.ts";

/** Reads signals. */
export function fieldPicture({ scene, showsStations }: Views, name: FieldName): Omit<MapPicture, "scale"> | undefined {
  const [field, places] = [scene.fields[name].value, scene.stations.value];
  if (!field || !places) return undefined;
  const isMarked = showsStations.value && !places.isGrid;
  return { sheet: field.sheet, stations: isMarked ? { places, values: field.values } : undefined };
}

export function fieldMap(views: Views, name: FieldName): HTMLElement {
  const { editor, scene, enlarged, spreads } = views;
  const label = FIELD_LABELS[name];
  const toggle = (): void => {
    enlarged.value = enlarged.value ? undefined : name;
  };
  const enlarge = pressedWhen(iconButton("enlarge", `Enlarge: ${label}`, toggle), () => enlarged.value === name);
  const map = regionMap(views, {
    label,
    title(): string {
      const isAlone = views.shownFields.value.length === 1;
      return isAlone && scene.observation.value ? `${label}: ${scene.observation.value.label}` : label;
    },
    note: () => rangeName(spreads[name].value),
    controls: [shownWhen(enlarge, () => scene.isCompared.value)],
    picture: () => fieldPicture(views, name),
    colouring: views.colours[name],
    spread: () => spreads[name].value,
    onDrawn(): void {
      if (name !== "observed") editor.noteDrawn(editor.evaluation.comparison.peek()?.request.layers ?? []);
    },
  });
  return shownWhen(map, () => views.shownFields.value.includes(name));
}

export const CURVATURE_LABEL = "Spherical − flat";

/** What the sphere changes in the sources' field. It makes way for the map that the brush works on. */
export function curvatureMap(views: Views): HTMLElement {
  const { editor, scene, curvatureColours } = views;
  const { curvature } = editor.evaluation;
  const map = regionMap(views, {
    label: "Spherical minus flat",
    title: () => CURVATURE_LABEL,
    note(): string | undefined {
      const shown = curvature.value;
      return shown && `peak ${curvatureText(shown, shown.peak)}, RMS ${curvatureText(shown, shown.rms)}`;
    },
    picture: () => scene.curvature.value && { sheet: scene.curvature.value.sheet },
    colouring: curvatureColours,
    spread: curvatureColours.source.spread,
  });
  return shownWhen(map, () => scene.curvature.value && editor.tool.value !== "brush");
}

/** The surface or property that the brush works on. Beside globes, which have no block view, it shows with any tool. */
export function paintedMap(views: Views): HTMLElement {
  const { editor, scene } = views;
  const { layer, brush, evaluation } = editor;
  const sheet = computed(() => {
    const resolved = evaluation.layers.value.find(({ spec }) => spec.id === layer.value?.id);
    const nodes = scene.plane.value?.cells;
    return (editor.tool.value === "brush" || editor.needsGlobe.value) && resolved && nodes
      ? { nodes, values: resolved[brush.property.value] }
      : undefined;
  });
  const spread = computed(() => {
    const values = sheet.value?.values;
    return values === undefined ? undefined : spreadOf(typeof values === "number" ? Float64Array.of(values) : values);
  });
  const colouring = new Colouring({
    spread: () => spread.value,
    unit: () => PROPERTIES[brush.property.value].unit,
    fit({ min, max }) {
      // Leaves room for a few strokes either way.
      const [middle, margin] = [(min + max) / 2, 3 * strokeAmount(editor).peek()];
      return { range: nice(Math.min(min, middle - margin), Math.max(max, middle + margin), 12), isSigned: false };
    },
    fitKey: () => editor.baseline.value,
    subject: () => `${layer.value?.id} ${brush.property.value}`,
  });
  const map = regionMap(views, {
    label: "Painted property",
    title: () => `${layer.value?.name}: ${editor.propertyLabels.value[brush.property.value]?.toLowerCase()}`,
    picture: () => sheet.value && { sheet: sheet.value },
    colouring,
    spread: () => spread.value,
  });
  return shownWhen(map, () => sheet.value);
}
