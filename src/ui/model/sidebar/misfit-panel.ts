import { count } from "../../format.ts";
import { button, enabledWhen, wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { facts, panel, titled, warningList } from "../../widgets/panel.ts";
import type { Editor } from "../editor.ts";
import type { Fitting } from "../fitting.ts";
import { misfitText } from "../status.ts";
import { termFacts } from "../study/geometry-panels.ts";

/** How well the sources explain the observations, and all that should make the user doubt it. */
export function misfitPanel(editor: Editor, fitting: Fitting): HTMLElement {
  const { comparison, isStalled } = editor.evaluation;
  const figures = live(h("div"), () => {
    if (!comparison.value) return undefined;
    const { rms, chi, count: counted, buried, singular, observation, isPreview } = comparison.value;
    const isCompared = Number.isFinite(rms);
    return facts({
      RMS: isCompared ? `${misfitText(rms)} ${observation.unit}` : undefined,
      "Over errors": isCompared && chi !== undefined ? `χ = ${misfitText(chi)}` : undefined,
      Stations: (isCompared && !isPreview ? counted : observation.values.length).toLocaleString("en"),
      ...(editor.needsGlobe.value && termFacts(editor)),
      Buried: buried.length > 0 ? count(buried.length, "station") : undefined,
      Singular: singular.length > 0 ? `${count(singular.length, "station")}, left out` : undefined,
    });
  });
  const warnings = live(h("div"), () =>
    warningList(
      isStalled.value ? ["These figures are of an earlier state."] : [...new Set(comparison.value?.warnings)],
    ),
  );
  const canFit = (): unknown => comparison.value?.observation.hasValues && fitting.candidates.value.length > 0;
  const fit = enabledWhen(
    wideButton("", () => void fitting.run()),
    () => fitting.freeIds.value.length,
  );
  live(fit, () => fitting.label.value);
  const options = button("Fit options", () => editor.inspect("fit"));
  const element = panel("Misfit", [figures, shownWhen(fit, canFit), warnings], shownWhen(options, canFit));
  const title = (): string => (comparison.value?.observation.hasValues ? "Misfit" : "Computed field");
  return shownWhen(titled(element, title), () => comparison.value);
}
