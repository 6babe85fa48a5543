import { formatEpoch, parseEpoch } from "../../../data/dates.ts";
import type { MagneticVector } from "../../../data/magnetism.ts";
import { BUILT_IN_MAGNETIC } from "../../../project/built-in.ts";
import { type Ambient, USUAL_AMBIENT } from "../../../project/study/study.ts";
import { fixed } from "../../format.ts";
import { h, live } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, onlyWhen } from "../../widgets/form.ts";
import { facts, note, panel } from "../../widgets/panel.ts";
import { bindStudy, tidy } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { addDirectionControls, northNote } from "../sources/magnetism-panel.ts";

/** Options for `Form.choice`: the open models of these kinds, by id. */
export function modelNames({ app }: Editor, ...kinds: string[]): Record<string, string> {
  const models = app.bench.project.value.models.filter(({ kind }) => kinds.includes(kind));
  return Object.fromEntries(models.map(({ id, name }) => [id, name]));
}

export function ambientPanel(editor: Editor): HTMLElement {
  const { evaluation, frame } = editor;
  const ambient = bindKey(bindStudy(editor), "ambient");
  const ofModel = (): Extract<Ambient, { kind: "model" }> | undefined => {
    const present = ambient.get();
    return present?.kind === "model" ? present : undefined;
  };
  const setOrigin = (model: string, gesture: object): void => {
    const { intensity, inclination, declination } = evaluation.ambient.value ?? USUAL_AMBIENT;
    const typed = { intensity: tidy(intensity, 0), inclination: tidy(inclination), declination: tidy(declination) };
    ambient.set(model ? { kind: "model", model } : { kind: "typed", ...typed }, gesture);
  };
  const date: Binding<string> = {
    get(): string | undefined {
      const epoch = ofModel()?.epoch;
      return ofModel() && (epoch === undefined ? "" : formatEpoch(epoch));
    },
    set: (text, gesture) =>
      ambient.set({ ...ofModel(), epoch: text.trim() ? parseEpoch(text) : undefined } as Ambient, gesture),
  };
  const typed = onlyWhen(() => !ofModel(), ambient) as unknown as Binding<MagneticVector>;
  const form = new Form()
    .choice("From", { get: () => ofModel()?.model ?? "", set: setOrigin }, () => ({
      "": "Typed values",
      ...((frame.value?.isOnGlobe || ofModel()) && {
        [BUILT_IN_MAGNETIC.id]: "World Magnetic Model",
        ...modelNames(editor, "magnetic"),
      }),
    }))
    .text("Date", date)
    .placeholder("Not given")
    .explain("Of the survey, such as 2010-04-15 or 2010.29. For an older one, drop an IGRF file")
    .number("Intensity, nT", bindKey(typed, "intensity"), { min: 1 });
  addDirectionControls(form, typed);
  const inUse = live(h("div"), () => {
    const field = evaluation.ambient.value;
    if (!field) return undefined;
    const { intensity, inclination, declination, gridDeclination } = field;
    const own = {
      Model: field.source,
      Intensity: `${fixed(intensity, 0)} nT`,
      Inclination: `${fixed(inclination, 2)}°`,
      Declination: `${fixed(declination, 2)}° from true north`,
    };
    const turned = gridDeclination === declination ? undefined : `${fixed(gridDeclination, 2)}° from grid north`;
    return facts({ ...(ofModel() && own), "On the map": turned });
  });
  const advice = note(() =>
    frame.value?.isOnGlobe
      ? "One field for the whole region. It induces magnetisation, and the total-field anomaly is measured along it."
      : "To take it from a magnetic model, give the region's coordinate system.",
  );
  return panel("Ambient field", [form.element, northNote(editor, typed.get), inUse, advice]);
}
