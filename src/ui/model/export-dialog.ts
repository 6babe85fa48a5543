import { computed, signal } from "@preact/signals-core";
import { layerGridName } from "../../project/study/export.ts";
import { PROPERTIES, PROPERTY_NAMES } from "../../project/study/layers.ts";
import type { StudyExport } from "../../project/study/results.ts";
import { FormatChoice } from "../field/format-choice.ts";
import { button } from "../widgets/buttons.ts";
import { download } from "../widgets/dom.ts";
import { bindSignal, Form, labelsOf } from "../widgets/form.ts";
import { actions, dialog, note } from "../widgets/panel.ts";
import type { Editor } from "./editor.ts";
import { studyFigureDialog } from "./figure/study-figure.ts";

interface Content {
  readonly label: string;
  readonly note: string;
  readonly choice: Pick<StudyExport, "what"> & { readonly id?: number };
  /** Of what is written in a format of the user's choice. */
  readonly isGrid?: boolean;
  /** Labels by name, for a format that holds only one. */
  readonly grids?: Readonly<Record<string, string>>;
}

/** What the present study offers, by the name of its file. */
function contents({ study, data, sources, evaluation }: Editor): Record<string, Content> {
  const observation = evaluation.observation.value;
  if (!study.value || !observation) return {};
  const layerGrids = study.value.layers
    .filter(({ visible }) => visible)
    .flatMap(({ name }, index) =>
      PROPERTY_NAMES.map((key) => [
        layerGridName(index, key),
        `${index + 1}. ${name}: ${PROPERTIES[key].label.toLowerCase()}`,
      ]),
    );
  const meshes = study.value.imports.filter((one) =>
    data.value.some(({ id, kind }) => id === one.data && kind === "voxels"),
  );
  const offered: Record<string, Content | false> = {
    stations: {
      label: "Values at the stations",
      note: "Observed, computed and residual, in f64, with the conventions.",
      choice: { what: "stations" },
      isGrid: false,
    },
    maps: {
      label: "Maps",
      note: "The grids on the screen. Scattered stations are interpolated.",
      choice: { what: "maps" },
      isGrid: true,
      grids: observation.hasValues
        ? { residual: "Residual", observed: "Observed", computed: "Computed" }
        : { computed: "Computed" },
    },
    layers: layerGrids.length > 0 && {
      label: "Layers' grids",
      note: "The surfaces and properties of the ticked layers, at the cells' centres.",
      choice: { what: "layers" },
      isGrid: true,
      grids: Object.fromEntries(layerGrids),
    },
    voxels: sources.value.length > 0 && {
      label: "All sources as voxels",
      note: "A UBC mesh and model, sampled from the ticked sources.",
      choice: { what: "voxels" },
    },
    prisms: layerGrids.length +
      study.value.imports.length +
      study.value.bodies.filter(({ shape }) => shape.kind === "box").length >
      0 && {
      label: "Table of prisms",
      note: "The ticked layers, boxes and imported models. Other bodies must be unticked.",
      choice: { what: "prisms" },
    },
    ...Object.fromEntries(
      meshes.map(({ id, name }) => [
        `voxels-${id}`,
        { label: name, note: "A UBC mesh and model.", choice: { what: "voxels", id } },
      ]),
    ),
  };
  return Object.fromEntries(Object.entries(offered).filter((entry): entry is [string, Content] => entry[1] !== false));
}

/** Returns a function that opens the dialog. A format that holds several quantities takes every grid. */
export function studyExportDialog(editor: Editor): () => void {
  const offered = signal<Record<string, Content>>({});
  const [name, wantedGrid] = [signal("stations"), signal("")];
  const content = computed((): Content | undefined => offered.value[name.value]);
  const format = new FormatChoice(() => {
    const [isGrid, frame] = [content.value?.isGrid, editor.study.value?.frame];
    return isGrid === undefined || !frame ? undefined : { isGrid, frame };
  });
  const grid = computed(() => {
    const names = format.chosen.value.holdsSeveral ? [] : Object.keys(content.value?.grids ?? {});
    return names.includes(wantedGrid.value) ? wantedGrid.value : names.at(0);
  });
  const form = format
    .addTo(new Form().choice("Content", bindSignal(name), () => labelsOf(offered.value)))
    .choice("Grid", { get: () => grid.value, set: bindSignal(wantedGrid).set }, () => content.value?.grids ?? {});

  const save = async (): Promise<void> => {
    element.close();
    const choice = { ...content.value?.choice, format: format.chosen.value.name, fields: grid.value && [grid.value] };
    const stem = grid.value ?? name.value;
    for (const { extension, blob } of (await editor.evaluation.export(choice as StudyExport)) ?? []) {
      download(stem + extension, blob);
    }
  };
  const openFigure = studyFigureDialog(editor);
  const figure = (): void => {
    element.close();
    openFigure();
  };
  const element = dialog(
    "Export",
    form.element,
    note(() => content.value?.note),
    actions(
      button("Figure…", figure),
      button("Export", () => void save()),
    ),
  );
  return () => {
    offered.value = contents(editor);
    if (!content.value) name.value = "stations";
    element.showModal();
  };
}
