/** What is observed, where, and how it is compared with the sources' field. */
import { computed } from "@preact/signals-core";
import { FORWARD_FIELDS } from "../../../forward/fields.ts";
import type { Band } from "../../../project/project.ts";
import { changeStudy, changeSurvey } from "../../../project/study/edits.ts";
import { type ObservedSurvey, VALUE_UNITS } from "../../../project/study/observed.ts";
import { studyBand, studyField } from "../../../project/study/request.ts";
import { addBandControls } from "../../field/band-controls.ts";
import { count, decimalsFor, distance } from "../../format.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, onlyWhen } from "../../widgets/form.ts";
import { facts, note, panel, warningList } from "../../widgets/panel.ts";
import { bindStudy, fileNames, orNone, tidy } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { isSurvey, useFile } from "../starting.ts";
import { fileWarnings } from "./file-panel.ts";
import { addCrsControl } from "./region-panel.ts";
import { stageFacts } from "./step-panel.ts";

const FIELD_NAMES = Object.fromEntries(
  FORWARD_FIELDS.map(({ name, description }) => [name, `${description.split(":")[0]} (${name})`]),
);
const fieldNamed = (name: string): (typeof FORWARD_FIELDS)[number] | undefined =>
  FORWARD_FIELDS.find((field) => field.name === name);
const GRAVITY_NAMES = Object.fromEntries(Object.entries(FIELD_NAMES).filter(([name]) => !fieldNamed(name)?.isMagnetic));

function listed(names: readonly string[], none?: string): Record<string, string> {
  return Object.fromEntries([...(none ? [["", none]] : []), ...names.map((name) => [name, name])]);
}

function bindSurvey({ survey, edit }: Editor): Binding<ObservedSurvey> {
  return { get: () => survey.value, set: (changed, gesture) => edit(changeSurvey(changed), gesture) };
}

/** Of the observed table. */
function columnNames({ data, survey }: Editor): string[] | undefined {
  const entry = data.value.find(({ id }) => id === survey.value?.data);
  return entry?.kind === "points"
    ? [...(entry.heightLabel ? [entry.heightLabel] : []), ...entry.columnNames]
    : undefined;
}

function addDataChoice(form: Form, editor: Editor): Form {
  const { study, survey, data, app } = editor;
  const set = (key: string): void => {
    const entry = data.value.filter(isSurvey).find(({ id }) => id === key);
    if (entry) void useFile(editor, entry);
    else if (key === "none") editor.edit(changeStudy({ observed: { kind: key }, offset: undefined }));
    else editor.edit(changeStudy({ observed: { kind: "model" }, field: "g_z", offset: undefined }));
  };
  return form.choice("Data", { get: () => survey.value?.data ?? study.value?.observed.kind, set }, () => ({
    none: "None: only compute",
    ...(study.value?.frame === "geographic" && { model: app.bench.model.value?.name }),
    ...fileNames(editor, "points", "grid"),
  }));
}

export function valuePanel(editor: Editor): HTMLElement {
  const { study, survey, evaluation } = editor;
  const own = bindSurvey(editor);
  const columns = (): string[] | undefined => columnNames(editor);
  const fieldUnit = computed(() => study.value && fieldNamed(studyField(study.value))?.unit);
  const hasValues = (): unknown => survey.value && (!columns() || survey.value.valueColumn);
  const setField = (field: string, gesture: object): void => {
    const keepsUnit = fieldNamed(field)?.unit === fieldUnit.value;
    const observed = survey.value && !keepsUnit && { observed: { ...survey.value, unit: undefined } };
    editor.edit(changeStudy({ field, ...observed, offset: undefined }), gesture);
  };
  const units = (): string[] =>
    Object.entries(VALUE_UNITS).flatMap(([name, { unit }]) => (unit === fieldUnit.value ? [name] : []));
  const form = addDataChoice(new Form().withShortLabels(), editor)
    .choice("Values", orNone(columns, bindKey(own, "valueColumn")), () => listed(columns() ?? [], "None: only compute"))
    .choice(
      "Field",
      { get: () => (study.value?.observed.kind === "model" ? undefined : study.value?.field), set: setField },
      () => (editor.needsGlobe.value ? GRAVITY_NAMES : FIELD_NAMES),
      (name) => (fieldNamed(name)?.isMagnetic ? "Magnetic" : "Gravity"),
    )
    .explain("The sources' field that is computed, and compared with the values")
    .choice("Unit", orNone(hasValues, bindKey(own, "unit")), () => listed(units(), `Not stated: ${fieldUnit.value}`))
    .choice(
      "Errors",
      orNone(() => hasValues() && columns(), bindKey(own, "errorColumn")),
      () => listed(columns() ?? [], "Not known"),
    )
    .explain("Standard errors, which weight the fit and give χ");
  const read = live(h("div"), () => {
    const stage = evaluation.observation.value?.stages[0];
    const entry = editor.data.value.find(({ id }) => id === survey.value?.data);
    return [
      hasValues() && stage ? facts(stageFacts(stage)) : undefined,
      ...warningList(entry ? fileWarnings(entry) : []),
    ];
  });
  const invitation = note(() => study.value?.observed.kind === "none" && "Drop stations or a grid to compare with.");
  return panel("Observations", [form.element, read, invitation]);
}

export function heightPanel(editor: Editor): HTMLElement {
  const { survey, evaluation } = editor;
  const own = bindSurvey(editor);
  const columns = (): string[] => {
    const entry = editor.data.value.find(({ id }) => id === survey.value?.data);
    return entry?.kind === "grid" && entry.heightLabel ? [entry.heightLabel] : (columnNames(editor) ?? []);
  };
  const heightColumn = (index: number): Binding<string> =>
    orNone(() => columns().length > 0 && (survey.value?.heightColumns.length ?? 0) >= index, {
      get: () => survey.value?.heightColumns[index],
      set(name, gesture): void {
        const named = Object.assign([...(survey.value?.heightColumns ?? [])], { [index]: name });
        editor.edit(changeSurvey({ heightColumns: [...new Set(named.filter(Boolean))] }), gesture);
      },
    });
  const form = addCrsControl(new Form().withShortLabels(), editor)
    .number(
      "Height, m",
      onlyWhen(() => !survey.value, bindKey(bindStudy(editor), "height")),
    )
    .explain("Of the stations, which are the cells' centres")
    .choice("Heights", heightColumn(0), () => listed(columns(), "None"))
    .choice("Plus column", heightColumn(1), () => listed(columns(), "None"))
    .explain("Such as the ground's height, where the first is a clearance")
    .toggle("Draped", bindKey(own, "isDraped"))
    .explain("Adds the study's topography to the heights")
    .number("Plus, m", bindKey(own, "addedHeight"))
    .choice("Above", bindKey(own, "heightDatum"), () => ({ sea_level: "Sea level", ellipsoid: "The ellipsoid" }));
  const range = note(() => {
    const heights = survey.value && evaluation.observation.value?.stations.z;
    if (!heights?.length) return undefined;
    const [low, high] = [Math.min, Math.max].map((pick) => distance(heights.reduce((one, other) => pick(one, other))));
    return `${count(heights.length, "station")} in the region, at ${low === high ? low : `${low} to ${high}`}.`;
  });
  return panel("Stations", [form.element, range]);
}

/** The degrees that are compared, while the harmonic model is observed. */
export function addStudyBand(form: Form, editor: Editor): Form {
  const { study, app } = editor;
  const { model } = app.bench;
  const band = (asked?: Partial<Band>): Required<Band> | undefined =>
    study.value?.observed.kind === "model" && model.value
      ? studyBand({ ...study.value, ...asked }, model.value)
      : undefined;
  const setBand = ({ minDegree, maxDegree = model.value?.maxDegree }: Band, gesture: object): void => {
    // The usual last degree is left open, so that it follows the model, and on the sphere the cells.
    const isUsual = maxDegree === band({ minDegree, maxDegree: undefined })?.maxDegree;
    editor.edit(changeStudy({ minDegree, maxDegree: isUsual ? undefined : maxDegree }), gesture);
  };
  return addBandControls(form, () => model.value, band, setBand);
}

function comparisonPanel(editor: Editor): HTMLElement {
  const { study, evaluation } = editor;
  const own = bindStudy(editor);
  const stated = bindKey(own, "offset");
  const fitted = (): number => {
    const { offset = 0, rms = 0 } = evaluation.comparison.value ?? {};
    return tidy(offset, decimalsFor(rms, 3));
  };
  const form = addStudyBand(new Form(), editor)
    .toggle("Fit the offset", {
      get: () => stated.get() === undefined,
      set: (fits, gesture) => stated.set(fits ? undefined : fitted(), gesture),
    })
    .number("Offset", { get: () => stated.get() ?? fitted(), set: stated.set });
  const meaning = note(
    () =>
      `The offset is a constant in ${evaluation.comparison.value?.observation.unit ?? "the field's unit"}, for sources outside the model.`,
  );
  const isCompared = (): boolean => evaluation.observation.value?.hasValues ?? study.value?.observed.kind !== "none";
  return shownWhen(panel("Comparison", [form.element, meaning]), isCompared);
}

export function observationPanels(editor: Editor): HTMLElement[] {
  return [valuePanel(editor), heightPanel(editor), comparisonPanel(editor)];
}
