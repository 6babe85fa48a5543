import { format } from "d3";
import type { Fit, FittedValue } from "../../../project/study/results.ts";
import { decimalsFor, fixed } from "../../format.ts";
import { button } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { bindSignal, Form } from "../../widgets/form.ts";
import { facts, note, panel, warningList } from "../../widgets/panel.ts";
import type { Editor } from "../editor.ts";
import type { Fitting } from "../fitting.ts";
import { northName } from "../sources/magnetism-panel.ts";
import { misfitText } from "../status.ts";

/** To the second digit of its error, and to no more than five of its own. */
function withError({ value, standardError, unit }: FittedValue): string {
  const decimals = Math.min(decimalsFor(standardError || 1e-12, 2), decimalsFor(Math.abs(value), 5));
  return `${fixed(value, decimals)} ± ${fixed(standardError, decimals)} ${unit}`;
}

function resultRows(editor: Editor, fit: Fit): HTMLElement[] {
  const { sources } = editor;
  const { values, remanences, rmsBefore, rms, unit, chi, warnings } = fit;
  const directions = Object.entries(remanences).map(([id, { intensity, inclination, declination }]) => [
    `${sources.value.find((source) => String(source.id) === id)?.name}: remanence`,
    `${format(".3~r")(intensity)} A/m at I ${fixed(inclination, 1)}°, D ${fixed(declination, 1)}° from ${northName(editor)}`,
  ]);
  const rows = {
    "RMS misfit": `${misfitText(rmsBefore)} → ${misfitText(rms)} ${unit}`,
    "Over the errors": chi === undefined ? undefined : `χ = ${misfitText(chi)}`,
    ...Object.fromEntries([...directions, ...values.map((one) => [one.label, withError(one)])]),
  };
  return [facts(rows), ...warningList(warnings)];
}

export function fitPanels(editor: Editor, fitting: Fitting): HTMLElement[] {
  const { candidates, freeIds, result } = fitting;
  const choices = live(h("div", { class: "choices" }), () =>
    candidates.value.map((source) => {
      const { id, name } = source;
      const checked = freeIds.value.includes(id);
      const change = (): void => fitting.choose(source, !checked);
      return h(
        "label",
        {},
        h("input", { type: "checkbox", checked, "aria-label": `Fit ${name}`, "data-key": id, change }),
        name,
      );
    }),
  );
  const form = new Form()
    .toggle(
      "Fit remanence",
      bindSignal(fitting.freesRemanence, () => editor.isMagnetic.value),
    )
    .explain("Frees the strength and direction of the bodies' remanence, and holds their susceptibility");
  const undo = button("Undo the fit", () => editor.app.bench.history.undo());
  const rows = live(h("div", { class: "statements" }), () => result.value && resultRows(editor, result.value));
  const caveat = note(
    "The errors take the residual for independent noise, so they are too small where it has a pattern.",
  );
  return [
    panel("Least-squares fit", [
      note("The fit changes the sources ticked here, and leaves every shape as it is."),
      choices,
      form.element,
    ]),
    shownWhen(panel("Result", [rows, caveat], undo), () => result.value),
  ];
}
