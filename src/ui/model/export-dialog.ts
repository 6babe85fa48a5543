import { computed, signal } from "@preact/signals-core";
import { InputError } from "../../numerics/errors.ts";
import { continuesEdges, layerGridName, WITHOUT_EDGES } from "../../project/study/export.ts";
import { PROPERTIES, PROPERTY_NAMES } from "../../project/study/layers.ts";
import { CURVATURE_FIELD } from "../../project/study/misfit.ts";
import { isMagneticStudy } from "../../project/study/request.ts";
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

/** The contents from which another program computes the field. */
const OF_SOURCES = ["prisms", "voxels", "tesseroids", "harmonics"];

/** What the present study offers, by the name of its file. */
function contents({ study, data, sources, evaluation, needsGlobe }: Editor): Record<string, Content> {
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
  const isOnSphere =
    study.value.frame === "geographic" && !isMagneticStudy(study.value) && sources.value.some(({ visible }) => visible);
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
      grids: {
        ...(observation.hasValues && { residual: "Residual", observed: "Observed" }),
        computed: "Computed",
        ...(evaluation.curvature.value && { [CURVATURE_FIELD]: "Spherical minus flat" }),
      },
    },
    layers: layerGrids.length > 0 && {
      label: "Layers' grids",
      note: "The surfaces and properties of the ticked layers, at the cells' centres.",
      choice: { what: "layers" },
      isGrid: true,
      grids: Object.fromEntries(layerGrids),
    },
    harmonics: isOnSphere && {
      label: "Coefficients (.gfc)",
      note: "The potential of the ticked sources, as tesseroids, in ICGEM's format. It starts at degree 0.",
      choice: { what: "harmonics" },
    },
    tesseroids: isOnSphere && {
      label: "Table of tesseroids",
      note: "The ticked sources, as a model file of Tesseroids.",
      choice: { what: "tesseroids" },
    },
    voxels: !needsGlobe.value &&
      sources.value.length > 0 && {
        label: "All sources as voxels",
        note: "A UBC mesh and model, sampled from the ticked sources.",
        choice: { what: "voxels" },
      },
    prisms: !needsGlobe.value &&
      layerGrids.length +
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
  /** Of the coefficients; absent for the last of the band. */
  const degree = signal<number | null>(null);
  const content = computed((): Content | undefined => offered.value[name.value]);
  const format = new FormatChoice(() => {
    const [isGrid, frame] = [content.value?.isGrid, editor.study.value?.frame];
    return isGrid === undefined || !frame ? undefined : { isGrid, frame };
  });
  const grid = computed(() => {
    const names = format.chosen.value.holdsSeveral ? [] : Object.keys(content.value?.grids ?? {});
    return names.includes(wantedGrid.value) ? wantedGrid.value : names.at(0);
  });
  const setDegree = (last: number | null): void => {
    if (last !== null && !(Number.isInteger(last) && last >= 0))
      throw new InputError("A degree is a whole number from 0 up.");
    degree.value = last;
  };
  const form = format
    .addTo(new Form().choice("Content", bindSignal(name), () => labelsOf(offered.value)))
    .choice("Grid", { get: () => grid.value, set: bindSignal(wantedGrid).set }, () => content.value?.grids ?? {})
    .optionalNumber(
      "To degree",
      { get: bindSignal(degree, () => name.value === "harmonics").get, set: setDegree },
      "As compared",
    );

  const save = async (): Promise<void> => {
    element.close();
    const choice = {
      ...content.value?.choice,
      format: format.chosen.value.name,
      fields: grid.value && [grid.value],
      maxDegree: degree.value ?? undefined,
    };
    const stem = grid.value ?? name.value;
    for (const { extension, blob } of (await editor.evaluation.export(choice as StudyExport)) ?? []) {
      download(stem + extension, blob);
    }
  };
  const lacksEdges = (): boolean => {
    const { value: study } = editor.study;
    return !!study && OF_SOURCES.includes(name.value) && continuesEdges(study, study);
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
    note(() => lacksEdges() && WITHOUT_EDGES),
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
