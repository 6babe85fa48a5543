/** Which surface is fitted, and within which limits. */
import { computed } from "@preact/signals-core";
import { chooseSurface, fitOfLayer, type SurfaceFit, setFit } from "../../../project/invert/interface/settings.ts";
import { startingLayers } from "../../../project/invert/interface/starting-layers.ts";
import { addSource, changeProperty } from "../../../project/study/edits.ts";
import { PROPERTIES } from "../../../project/study/layers.ts";
import { addSurfaceControls } from "../../model/sources/surface-fit-panel.ts";
import { wideButton } from "../../widgets/buttons.ts";
import { group, h, live } from "../../widgets/dom.ts";
import { type Binding, bindKey, emptyIfAbsent, Form } from "../../widgets/form.ts";
import { note, panel } from "../../widgets/panel.ts";
import { controlPanel } from "./control-panel.ts";
import type { Controls } from "./controls.ts";

function surfacePanel({ context: { app, editor, run } }: Controls, fit: Binding<SurfaceFit>): HTMLElement {
  const ticked = computed(() => editor.study.value?.layers.filter(({ visible }) => visible) ?? []);
  const layer = computed(() => ticked.value.find(({ id }) => id === fit.get()?.layer));
  const chosen: Binding<string> = {
    get: () => layer.value?.id.toString(),
    set(key, gesture): void {
      const [study, next] = [editor.study.value, ticked.value.find(({ id }) => String(id) === key)];
      if (study && next) editor.edit(chooseSurface(fitOfLayer(app.bench.project.value, study, next)), gesture);
    },
  };
  const form = new Form().choice("Layer", chosen, () =>
    Object.fromEntries(ticked.value.map(({ id, name }) => [id, name])),
  );
  for (const [name, label] of [
    ["density", "Contrast"],
    ["susceptibility", "Susceptibility"],
  ] as const) {
    const isFelt = (): boolean => editor.isMagnetic.value === (name === "susceptibility");
    const isPlain = (): boolean => layer.value?.[name].base === "level" && !editor.study.value?.reference;
    form.number(`${label}, ${PROPERTIES[name].unit}`, {
      get: () => (isFelt() && isPlain() ? layer.value?.[name].level : undefined),
      set: (level, gesture) => editor.edit(changeProperty(layer.value?.id ?? 0, name, { level }), gesture),
    });
  }
  addSurfaceControls(form, editor, fit);
  const rule = note(() => {
    if (!run.overview.value || fit.get()?.smoothing !== undefined) return undefined;
    return run.overview.value.data.conventions.errors
      ? "The surface is made as smooth as the errors allow."
      : "No errors are known, so the data's own scatter sets the smoothing. Observations takes an error.";
  });
  return panel("Surface", [form.element, rule]);
}

function limitPanel(fit: Binding<SurfaceFit>): HTMLElement {
  const form = new Form();
  for (const [key, label] of [
    ["highest", "Highest, m"],
    ["lowest", "Lowest, m"],
  ] as const) {
    const { get, set } = bindKey(fit, key);
    form.optionalNumber(label, emptyIfAbsent({ get, set }), "No limit").explain("Positive up, so a depth is negative");
  }
  return panel("Limits", [form.element]);
}

function layerOffers({ context: { editor } }: Controls): HTMLElement {
  const offered = computed(() => {
    const [study, frame, observation] = [editor.study.value, editor.frame.value, editor.evaluation.observation.value];
    return study && frame && observation ? startingLayers(study, frame, observation.surface) : [];
  });
  const buttons = live(h("div"), () =>
    offered.value.map(({ name }, index) =>
      wideButton(`Add a layer: ${name}`, () => editor.apply(addSource(offered.value[index])), index === 0),
    ),
  );
  return panel("Layer to fit", [note("The method shapes one surface of a layer whose contrast is known."), buttons]);
}

export function interfacePanels(controls: Controls): HTMLElement[] {
  const fit: Binding<SurfaceFit> = {
    get: () => controls.fit.value,
    set: (changed, gesture) => controls.context.editor.edit(setFit(changed), gesture),
  };
  return [
    group(() => !fit.get(), layerOffers(controls)),
    group(fit.get, surfacePanel(controls, fit), controlPanel(controls), limitPanel(fit)),
  ];
}
