import type { Region } from "../../../data/grid.ts";
import { BUILT_IN_TOPOGRAPHY } from "../../../project/built-in.ts";
import type { ModelEntry } from "../../../project/entry-types.ts";
import { WHOLE_GLOBE } from "../../../project/geography.ts";
import { CELL_SIZES, finestCellSize } from "../../../project/study/cells.ts";
import { changeRegion } from "../../../project/study/edits.ts";
import { gridUse, withCrs } from "../../../project/study/from-data.ts";
import type { GridUse } from "../../../project/study/layers.ts";
import { studySetting } from "../../../project/study/request.ts";
import { addRegionControls } from "../../field/region-controls.ts";
import { angle, distance, fixed, placeName } from "../../format.ts";
import { button, wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, onlyWhen } from "../../widgets/form.ts";
import { facts, note, panel, warningList } from "../../widgets/panel.ts";
import { bindStudy, fileNames, orNone, tidied, withLimit } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { addScaleChoice } from "../grid-scale.ts";

/** Above this error of scale, the user is warned. */
const NOTABLE_DISTORTION = 0.1;

function limitsForm({ study, edit }: Editor): Form {
  const isInDegrees = (): boolean => study.value?.frame === "geographic";
  const region: Binding<Region> = {
    get: () => study.value?.region,
    // A survey's region may be cut to a small part, which wants finer cells.
    set: (limits) => edit(changeRegion(limits, isInDegrees() ? study.value?.cellSize : undefined)),
  };
  const form = addRegionControls(new Form(), onlyWhen(isInDegrees, region));
  for (const label of ["West", "East", "South", "North"]) {
    const side = label.toLowerCase() as keyof Region;
    const limit: Binding<number> = {
      get: () => (isInDegrees() ? undefined : region.get()?.[side]),
      set: (metres, gesture) => region.set(withLimit(region.get() as Region, side, metres), gesture),
    };
    form.number(`${label}, m`, tidied(limit));
  }
  const cellSize: Binding<string> = {
    get: () => study.value && `${study.value.cellSize}′`,
    set: (size) => study.value && edit(changeRegion(study.value.region, Number.parseFloat(size))),
  };
  return form.choice("Cell size", cellSize, () => {
    if (!study.value) return {};
    const { frame, cellSize: present } = study.value;
    const [finest, coarsest] = [finestCellSize(study.value), isInDegrees() ? Infinity : finestCellSize(study.value, 8)];
    const sizes = [...CELL_SIZES[frame].filter((size) => size >= finest && size <= coarsest), present];
    const name = (size: number): string => (isInDegrees() ? angle(size / 60) : distance(size));
    return Object.fromEntries(sizes.sort((one, other) => one - other).map((size) => [`${size}′`, name(size)]));
  });
}

export function addCrsControl(form: Form, editor: Editor): Form {
  const { study } = editor;
  return form
    .text("Coordinates", {
      get: () => (study.value?.frame === "local" ? (study.value.crs ?? "") : undefined),
      set: (text) => void editor.prepare((project) => withCrs(project, text)),
    })
    .placeholder("Such as UTM 35S")
    .explain("The coordinate system: an EPSG code, a UTM zone, a PROJ string or WKT");
}

function cellPanel(editor: Editor, pick?: () => void): HTMLElement {
  const { study, frame, isWholeGlobe } = editor;
  const form = addCrsControl(limitsForm(editor), editor)
    .toggle(
      "Continue edges",
      onlyWhen(() => study.value?.layers.length && !isWholeGlobe.value, bindKey(bindStudy(editor), "continueEdges")),
    )
    .explain("Carries the layers on past the region, so that its edges do not show in their field");
  const summary = live(h("div"), () => {
    if (!frame.value) return [];
    const { cells, nodes, centre, metresPerDegree } = frame.value;
    const distortion = frame.value.geometry.spherical ? 0 : frame.value.distortion;
    const middle = frame.value.geometry.frame === "local" ? frame.value.toDegrees(centre) : undefined;
    return [
      facts({
        Cells: `${cells.columns} × ${cells.rows}`,
        Each: editor.needsGlobe.value
          ? `${distance(nodes.stepY * metresPerDegree)} from south to north`
          : `${distance(cells.stepX)} × ${distance(cells.stepY)}`,
        Centre: middle && placeName(middle),
        "Flat frame": distortion ? `East–west scale off by up to ${fixed(100 * distortion, 1)} %` : undefined,
      }),
      ...warningList(
        distortion > NOTABLE_DISTORTION
          ? ["That distorts the sources' field. Span fewer degrees of latitude, or compute on the sphere."]
          : [],
      ),
    ];
  });
  const meaning = note(
    () => editor.survey.value && "Only the stations in the region are compared. Layers are built on the cells.",
  );
  const picker = pick && shownWhen(button("Pick", pick, "region"), () => study.value?.frame === "geographic");
  const widen = shownWhen(
    wideButton("Take the whole globe", () => editor.apply(changeRegion(WHOLE_GLOBE))),
    () => study.value?.frame === "geographic" && !isWholeGlobe.value && !editor.isMagnetic.value,
  );
  return panel("Region", [form.element, summary, meaning, widen], picker);
}

function topographyPanel(editor: Editor): HTMLElement {
  const { study, frame, data, app } = editor;
  const terrain = bindKey(bindStudy(editor), "terrain");
  const surfaceModels = (): ModelEntry[] =>
    frame.value?.isOnGlobe ? app.bench.project.value.models.filter(({ kind }) => kind === "surface") : [];
  const grid = orNone(() => study.value, {
    get: () => terrain.get()?.id,
    set(id, gesture): void {
      const entry = [...data.value.filter((one) => one.kind === "grid"), ...surfaceModels()].find(
        (one) => one.id === id,
      );
      terrain.set(entry && gridUse(entry, "top"), gesture);
    },
  });
  const hasBuiltIn = (): unknown =>
    study.value && frame.value?.isOnGlobe && studySetting(app.bench.project.value, study.value).isEarth;
  const form = new Form().choice("Heights from", grid, () => ({
    "": hasBuiltIn() ? BUILT_IN_TOPOGRAPHY.source : "None: flat at 0",
    ...fileNames(editor, "grid"),
    ...Object.fromEntries(surfaceModels().map(({ id, name }) => [id, name])),
  }));
  addScaleChoice(form, "Grid holds", () => "top", bindKey(terrain as Binding<GridUse>, "scale"));
  return panel("Topography", [
    form.element,
    note("Layers and draped stations follow it. Drop a grid or a topography model to use your own."),
  ]);
}

export function regionPanels(editor: Editor, pick?: () => void): HTMLElement[] {
  return [cellPanel(editor, pick), topographyPanel(editor)];
}
