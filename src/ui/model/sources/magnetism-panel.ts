import { format } from "d3";
import type { MagneticVector } from "../../../data/magnetism.ts";
import { type Binding, bindKey, Form, onlyWhen } from "../../widgets/form.ts";
import { foldingPanel, note } from "../../widgets/panel.ts";
import { bindSource, tidied } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { retyped, splitByType } from "./density-panel.ts";
import { formulaBox } from "./formula-box.ts";
import { addPropertyControls } from "./layer-controls.ts";

/** The magnetising field of 1 nT, A/m. */
const AMPERES_PER_NANOTESLA = 1e-2 / (4 * Math.PI);
/** For a body whose formula gives way to a number; SI. */
const USUAL_SUSCEPTIBILITY = 0.01;

/** From which all of the study's declinations count. */
export function northName({ frame }: Editor): string {
  return frame.value?.isOnGlobe ? "true north" : "grid north";
}

export function northNote(editor: Editor, isShown: () => unknown): HTMLElement {
  return note(() => !!isShown() && `Declinations are clockwise from ${northName(editor)}.`);
}

export function addDirectionControls(form: Form, vector: Binding<MagneticVector>): Form {
  return form
    .number("Inclination, °", tidied(bindKey(vector, "inclination")), { min: -90, max: 90 })
    .explain("Below the horizontal, so negative in most of the southern hemisphere")
    .number("Declination, °", tidied(bindKey(vector, "declination")), { min: -360, max: 360 })
    .explain("Clockwise from true north, or from the northing axis where there is no coordinate system");
}

function inducedNote({ source, body, layer, evaluation }: Editor): string | undefined {
  const ambient = evaluation.ambient.value;
  const isEven = layer.value?.susceptibility.base === "level";
  const susceptibility = isEven ? layer.value?.susceptibility.level : body.value?.susceptibility;
  if (!ambient || !susceptibility || typeof susceptibility === "string") return undefined;
  const [induced, remanent] = [susceptibility * ambient.intensity * AMPERES_PER_NANOTESLA, source.value?.remanence];
  const short = format(".3~r");
  const ratio = remanent ? `; Königsberger ratio ${short(remanent.intensity / Math.abs(induced))}` : "";
  return `Induced ${short(induced)} A/m${ratio}.`;
}

export function magnetismPanel(editor: Editor): HTMLElement {
  const { body, evaluation, isMagnetic } = editor;
  const susceptibility = bindKey(bindSource(editor, body), "susceptibility");
  const [number, formula] = splitByType(susceptibility);
  const isFormula: Binding<boolean> = {
    get: () => body.value && formula.get() !== undefined,
    set: (asFormula, gesture) =>
      susceptibility.set(retyped(susceptibility.get() ?? 0, asFormula, USUAL_SUSCEPTIBILITY), gesture),
  };
  const labels = {
    base: "Values from",
    scale: "Grid's unit",
    level: "Susceptibility, SI",
    shift: "Added, SI",
    help: "A contrast with the host rock",
  };
  const induced = addPropertyControls(new Form(), editor, "susceptibility", labels, { level: "A number" })
    .number(labels.level, number)
    .toggle("By a formula", isFormula);

  const remanence = bindKey(bindSource(editor, editor.source), "remanence");
  const strength: Binding<number> = {
    get: () => Number((remanence.get()?.intensity ?? 0).toPrecision(5)),
    set(intensity, gesture): void {
      const { inclination = 90, declination = 0 } = remanence.get() ?? evaluation.ambient.value ?? {};
      remanence.set(intensity > 0 ? { intensity, inclination, declination } : undefined, gesture);
    },
  };
  const remanent = new Form().number("Remanence, A/m", strength, { min: 0 });
  addDirectionControls(remanent, onlyWhen(remanence.get, remanence as Binding<MagneticVector>));
  const content = [
    induced.element,
    formulaBox("Susceptibility formula, SI", formula, () => body.value?.id),
    remanent.element,
    northNote(editor, remanence.get),
    note(() => inducedNote(editor)),
  ];
  return foldingPanel("Magnetisation", content, () => isMagnetic.value);
}
