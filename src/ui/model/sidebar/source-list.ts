import { format } from "d3";
import type { Shape } from "../../../data/shapes.ts";
import { SHAPES } from "../../../forward/bodies/shapes.ts";
import { usualShape } from "../../../project/study/bodies.ts";
import { changeSource, removeSource } from "../../../project/study/edits.ts";
import { createLayer, LAYER_PRESETS, type PresetName } from "../../../project/study/layers.ts";
import { isImport, type SourceSpec } from "../../../project/study/study.ts";
import { sizeOf } from "../../shell/data-lists.ts";
import { pickFiles } from "../../shell/open-files.ts";
import { type MenuItem, menu } from "../../widgets/buttons.ts";
import { h, live } from "../../widgets/dom.ts";
import { listRow, note, panel } from "../../widgets/panel.ts";
import type { Editor } from "../editor.ts";
import { isMass, useFile } from "../starting.ts";

/** The property that the compared field depends on. */
function detail({ data, isMagnetic }: Editor, source: SourceSpec): string | undefined {
  if (isImport(source)) return data.value.filter(({ id }) => id === source.data).map(sizeOf)[0];
  if (isMagnetic.value && source.remanence) return `${format(".3~r")(source.remanence.intensity)} A/m`;
  const property = isMagnetic.value ? source.susceptibility : source.density;
  if (typeof property === "string") return "formula";
  if (typeof property === "object" && property.base === "grid") return "grid";
  const value = typeof property === "number" ? property : property.level;
  return isMagnetic.value ? `${format(".3~r")(value)} SI` : `${format(".4~r")(value)} kg/m³`;
}

function headed(heading: string, [first, ...others]: readonly MenuItem[]): MenuItem[] {
  return [{ ...first, heading }, ...others];
}

function newSources(editor: Editor): MenuItem[] {
  const { study, frame, sources, data, evaluation, app } = editor;
  const addBody = (kind: Shape["kind"]): void => {
    const surface = (evaluation.observation.value ?? evaluation.comparison.value?.observation)?.surface;
    if (frame.value && study.value) editor.addBody(usualShape(kind, frame.value, study.value.section, surface));
  };
  const bodies = Object.entries(SHAPES).map(([kind, { label }]) => ({
    label,
    run: () => addBody(kind as Shape["kind"]),
  }));
  const layers = Object.entries(LAYER_PRESETS).map(([preset, { name }]) => ({
    label: name,
    run: () => editor.add(createLayer(preset as PresetName, sources.value)),
  }));
  const files = data.value
    .filter(isMass)
    .filter(({ kind }) => kind === "tesseroids" || !editor.needsGlobe.value)
    .map((entry) => ({ label: entry.name, run: () => void useFile(editor, entry) }));
  return [
    // Their metres are those of a plane.
    ...(editor.needsGlobe.value ? [] : headed("Bodies", bodies)),
    ...headed("Layers", layers),
    ...headed(editor.needsGlobe.value ? "Tesseroids" : "Voxels, prisms, tesseroids", [
      ...files,
      { label: "From a file…", run: () => pickFiles(app) },
    ]),
  ];
}

/** @param whileEmpty - in place of the usual invitation */
export function sourceList(editor: Editor, whileEmpty?: string): HTMLElement {
  const row = (source: SourceSpec): HTMLElement => {
    const { id, name, colour, visible } = source;
    const tick = h("input", {
      type: "checkbox",
      checked: visible,
      "aria-label": `Include ${name}`,
      "data-key": `shown ${id}`,
      change: () => editor.apply(changeSource(id, { visible: !visible })),
    });
    tick.style.accentColor = colour;
    return listRow({
      key: String(id),
      name,
      detail: detail(editor, source),
      lead: tick,
      isSelected: editor.subject.value === "source" && id === editor.source.value?.id,
      select: () => editor.selectSource(id),
      remove: () => editor.apply(removeSource(id)),
    });
  };
  const list = live(h("ul", { class: "list" }), () => editor.sources.value.map(row));
  const invitation = note(() => {
    if (editor.sources.value.length > 0) return undefined;
    if (whileEmpty) return whileEmpty;
    return editor.needsGlobe.value ? "Add a layer, or drop tesseroids." : "Add a body or a layer, or draw a polygon.";
  });
  return panel(
    "Sources",
    [list, invitation],
    menu("Add", () => newSources(editor)),
  );
}
