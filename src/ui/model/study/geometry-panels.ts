/** The switch between the flat frame and the sphere, and what a study on the sphere is computed with. */
import { InputError } from "../../../numerics/errors.ts";
import type { Edit } from "../../../project/project.ts";
import { changeStudy, setSpherical } from "../../../project/study/edits.ts";
import { USUAL_AIRY } from "../../../project/study/layers.ts";
import { describeReference, MEAN_CRUST, type ReferenceShell } from "../../../project/study/reference.ts";
import type { Curvature } from "../../../project/study/results.ts";
import { switchObstacle } from "../../../project/study/sphere.ts";
import { decimalsFor, distance, fixed } from "../../format.ts";
import { wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type Binding, Form } from "../../widgets/form.ts";
import { facts, note, panel } from "../../widgets/panel.ts";
import type { Editor } from "../editor.ts";

const MAX_SHELLS = 4;
const CONTRASTS = `Contrasts. The presets take air above sea level and ${USUAL_AIRY.crust} kg/m³ below it`;

/** Going onto the sphere also shows what that changes. */
function switchTo(isSpherical: boolean): Edit {
  return (project) => {
    const switched = setSpherical(isSpherical)(project);
    const canCompare = isSpherical && switched.study && !switchObstacle(switched.study);
    return canCompare ? changeStudy({ showsCurvature: true })(switched) : switched;
  };
}

/** To three digits of the peak. */
export function curvatureText({ peak }: Curvature, value: number): string {
  return fixed(value, Math.min(6, decimalsFor(Math.abs(peak) || 1, 3)));
}

/** The degrees and the height at which a model and the sources are compared. Reads signals. */
export function termFacts({ evaluation }: Editor): Record<string, string | undefined> {
  const { harmonic, observed, height = 0 } = evaluation.comparison.value?.request.terms ?? {};
  return {
    Degrees: harmonic && `${harmonic.band.minDegree} to ${harmonic.band.maxDegree}`,
    Height: observed && observed.kind !== "survey" ? distance(height) : undefined,
  };
}

function switchPanel(editor: Editor): HTMLElement {
  const { study, frame, evaluation, edit } = editor;
  const obstacle = evaluation.switchObstacle;
  const form = new Form()
    .toggle("On the sphere", { get: () => !!study.value?.spherical, set: (isOn) => edit(switchTo(isOn)) })
    .enabledWhen(() => !obstacle.value)
    .explain("Computes layers and blocks as tesseroids on a sphere of the body's radius, and not as prisms in a plane")
    .toggle("Show difference", {
      get: () => (obstacle.value ? undefined : !!study.value?.showsCurvature),
      set: (isOn) => edit(changeStudy({ showsCurvature: isOn || undefined })),
    })
    .explain("Also computes in the other geometry, and maps spherical minus flat")
    .number("Radius, m", {
      get: () => (study.value?.spherical && study.value.observed.kind === "none" ? frame.value?.radius : undefined),
      set: (radius, gesture) => edit(changeStudy({ radius }), gesture),
    })
    .explain("Of the sphere from which heights count");
  const stated = live(h("div"), () => {
    if (!study.value?.spherical || !frame.value) return undefined;
    const { reference, layers } = study.value;
    const contrasts = layers.length > 0 ? CONTRASTS : undefined;
    return facts({
      ...termFacts(editor),
      Radius: `${(frame.value.radius / 1000).toFixed(3)} km`,
      Densities: reference ? `Absolute, less ${describeReference(reference)}` : contrasts,
    });
  });
  const reason = note(
    () => obstacle.value && `It stays ${study.value?.spherical ? "on the sphere" : "flat"}. ${obstacle.value}`,
  );
  return panel("Geometry", [form.element, reason, stated]);
}

function differencePanel({ evaluation: { curvature, isCurvatureCurrent } }: Editor): HTMLElement {
  const figures = live(h("div"), () => {
    const shown = curvature.value;
    if (!shown) return undefined;
    const text = (value: number): string => `${curvatureText(shown, value)} ${shown.unit}`;
    return facts({ Peak: text(shown.peak), RMS: text(shown.rms), Mean: text(shown.mean) });
  });
  const meaning = note(() =>
    isCurvatureCurrent.value
      ? "Of the sources' field. A fitted offset takes up the mean."
      : "These figures are of an earlier state.",
  );
  return shownWhen(panel("Spherical minus flat", [figures, meaning]), () => curvature.value);
}

/** Each further shell is as thick and as dense as the last. */
function withCount(shells: readonly ReferenceShell[], count: number): readonly ReferenceShell[] {
  if (count <= shells.length) return shells.slice(0, count);
  const { top, bottom, density } = shells[shells.length - 1];
  return withCount([...shells, { top: bottom, bottom: 2 * bottom - top, density }], count);
}

function referencePanel({ study, edit }: Editor): HTMLElement {
  const shells = (): readonly ReferenceShell[] | undefined => study.value?.reference;
  const set = (reference: readonly ReferenceShell[] | undefined, gesture: object): void => {
    if (reference?.some(({ top, bottom }) => !(top > bottom))) {
      throw new InputError("Each shell's bottom must lie below that of the one before. Heights are positive up.");
    }
    edit(changeStudy({ reference }), gesture);
  };
  const setting = (index: number, key: "bottom" | "density"): Binding<number> => ({
    get: () => shells()?.[index]?.[key],
    set(value, gesture): void {
      const changed = (shell: ReferenceShell, at: number): ReferenceShell => ({
        ...shell,
        ...(at === index && { [key]: value }),
        ...(at === index + 1 && key === "bottom" && { top: value }),
      });
      set(shells()?.map(changed), gesture);
    },
  });
  const form = new Form()
    .toggle("Take them off", {
      get: () => !!shells(),
      set: (isOn, gesture) => set(isOn ? MEAN_CRUST : undefined, gesture),
    })
    .number(
      "Shells",
      { get: () => shells()?.length, set: (count, gesture) => set(withCount(shells() ?? MEAN_CRUST, count), gesture) },
      { min: 1, max: MAX_SHELLS, step: 1 },
    );
  for (let index = 0; index < MAX_SHELLS; index++) {
    form
      .number(`${index + 1}: density, kg/m³`, setting(index, "density"), { min: 0 })
      .number(`${index + 1}: bottom, m`, setting(index, "bottom"));
  }
  const meaning = note("For layers of absolute density: even shells, from sea level down, that are taken off them.");
  return shownWhen(
    panel("Reference densities", [meaning, form.element]),
    () => shells() ?? (study.value?.spherical && study.value.layers.length),
  );
}

export function geometryPanels(editor: Editor): HTMLElement[] {
  return [switchPanel(editor), differencePanel(editor), referencePanel(editor)];
}

/** For the sidebar, while a flat study is wide enough for the sphere to matter. */
export function sphereSuggestion(editor: Editor): HTMLElement {
  const { study, evaluation } = editor;
  // Whoever has the difference on the screen has heard of the switch.
  const hint = (): string | undefined =>
    study.value?.showsCurvature ? undefined : evaluation.curvatureHint.value?.text;
  const accept = wideButton("Compute on the sphere", () => editor.apply(switchTo(true)) && editor.inspect("geometry"));
  return shownWhen(panel("Curvature", [note(hint), accept]), hint);
}
