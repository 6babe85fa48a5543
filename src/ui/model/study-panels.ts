import { BUILT_IN_TOPOGRAPHY } from "../../project/built-in.ts";
import { changeStudy, editStudy } from "../../project/edits.ts";
import { followsTopography, PROPERTIES } from "../../project/study/layers.ts";
import { CELL_SIZES, finestCellSize, OBSERVED_FUNCTIONAL, type Study, withSection } from "../../project/study/study.ts";
import { addBandControls } from "../field/band-controls.ts";
import { functionalNamed } from "../field/describe.ts";
import { addRegionControls } from "../field/region-controls.ts";
import { angle, distance, fixed } from "../format.ts";
import { parsePlace, placeText } from "../parse.ts";
import { button } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { type Binding, bindSignal, Form, labelsOf } from "../widgets/form.ts";
import { facts, panel, warningList } from "../widgets/panel.ts";
import { BRUSH_MODES, type Editor } from "./editor.ts";

/** Above this error of scale, the user is warned. */
const NOTABLE_DISTORTION = 0.1;

export function regionPanel(editor: Editor, pick: () => void): HTMLElement {
  const { study, frame } = editor;
  const form = addRegionControls(new Form(), {
    get: () => study.value?.region,
    set: (region) => editor.setRegion(region, study.value?.cellSize),
  }).choice(
    "Cell size",
    {
      get: () => study.value && `${study.value.cellSize}′`,
      set: (size) => study.value && editor.setRegion(study.value.region, Number.parseFloat(size)),
    },
    () => {
      const finest = study.value ? finestCellSize(study.value.region) : 0;
      return Object.fromEntries(
        CELL_SIZES.filter((size) => size >= finest).map((size) => [`${size}′`, angle(size / 60)]),
      );
    },
  );
  const summary = live(h("div"), () => {
    if (!frame.value) return [];
    const { cells, distortion } = frame.value;
    return [
      facts({
        Cells: `${cells.columns} × ${cells.rows}`,
        Each: `${distance(cells.stepX)} × ${distance(cells.stepY)}`,
        "Flat frame": `East–west scale off by up to ${fixed(100 * distortion, 1)} %`,
      }),
      ...warningList(
        distortion > NOTABLE_DISTORTION ? ["That distorts the layers' field. Span fewer degrees of latitude."] : [],
      ),
    ];
  });
  return shownWhen(panel("Region", [form.element, summary], button("Pick", pick, "region")), () => study.value);
}

export function toolPanel(editor: Editor): HTMLElement {
  const { study, tool, brush, reach } = editor;
  const sectionEnd = (end: "start" | "end"): Binding<string> => ({
    get: () => study.value && placeText(study.value.section[end], 3),
    set: (text) => editor.apply(editStudy((now) => withSection(now, { ...now.section, [end]: parsePlace(text) }))),
  });
  const paints = (): boolean => tool.value === "brush";
  const adds = (isDensity: boolean) => (): boolean =>
    paints() && brush.mode.value !== "erase" && (brush.property.value === "density") === isDensity;
  const positive = { min: 0.01 };
  const brushForm = new Form()
    .choice("Paints", bindSignal(brush.property), () => labelsOf(PROPERTIES))
    .choice("Action", bindSignal(brush.mode), () => labelsOf(BRUSH_MODES))
    .number("Stroke, m", bindSignal(brush.metres, adds(false)), positive)
    .number("Stroke, kg/m³", bindSignal(brush.density, adds(true)), positive)
    .number("Radius, km", bindSignal(brush.radius), positive);
  const sectionForm = new Form()
    .text("A: lon, lat, °", sectionEnd("start"))
    .text("B: lon, lat, °", sectionEnd("end"))
    .number("Drag along, km", bindSignal(reach.along), positive)
    .explain("A drag in the section fades to nothing this far along the line")
    .number("Drag across, km", bindSignal(reach.across), positive)
    .explain("It acts in full for half this distance on each side of the line, then fades");
  const panels = [shownWhen(panel("Brush", [brushForm.element]), paints), panel("Section", [sectionForm.element])];
  return shownWhen(h("div", {}, ...panels), () => study.value);
}

export function comparisonPanel(editor: Editor): HTMLElement {
  const { study, evaluation, app } = editor;
  const change = (values: Partial<Study>, gesture?: object): void => editor.apply(changeStudy(values), gesture);
  const setting = <Name extends "height" | "continueEdges">(name: Name): Binding<Study[Name]> => ({
    get: () => study.value?.[name],
    set: (value, gesture) => change({ [name]: value }, gesture),
  });
  const offset = (): number => study.value?.offset ?? Number((evaluation.comparison.value?.offset ?? 0).toFixed(2));
  const form = new Form().number("Height, m", setting("height"));
  addBandControls(
    form,
    () => app.bench.model.value,
    () => study.value,
    change,
  )
    .toggle("Continue edges", setting("continueEdges"))
    .explain("Carries the layers on past the region, so that its edges do not show in their field")
    .toggle("Fit the offset", {
      get: () => study.value?.offset === undefined,
      set: (fit) => change({ offset: fit ? undefined : offset() }),
    })
    .number("Offset, mGal", { get: offset, set: (value, gesture) => change({ offset: value }, gesture) })
    .explain("A constant added to the layers' field, for masses outside the model");
  return shownWhen(panel("Comparison", [form.element]), () => study.value);
}

export function studyConventionsPanel({ study, evaluation }: Editor): HTMLElement {
  const content = live(h("div"), () => {
    if (!evaluation.comparison.value) return [];
    const { request, observation, solution } = evaluation.comparison.value;
    const { model, band, height, layers } = request;
    return [
      ...warningList([...observation.warnings, ...solution.warnings]),
      facts({
        Observed: `${functionalNamed(OBSERVED_FUNCTIONAL)?.label} (−∂T/∂r) of ${model.name}`,
        Computed: "g_z of the layers, plus the offset; excess mass reads positive",
        Residual: "Observed minus computed",
        Both: `Degrees ${band.minDegree}–${band.maxDegree}, at a height of ${distance(height)}`,
        Topography: model.isEarth && layers.some(followsTopography) ? BUILT_IN_TOPOGRAPHY.source : undefined,
      }),
    ];
  });
  return shownWhen(panel("What is shown", [content]), () => study.value);
}
