/** Interface inversion from the layer's own panel. */
import { batch, computed } from "@preact/signals-core";
import { describeVerdict } from "../../../inversion/solver.ts";
import { sameInput } from "../../../project/evaluation/same-input.ts";
import { LiveFit } from "../../../project/invert/interface/live-fit.ts";
import { chooseSurface, fitOfLayer, type SurfaceFit, setFit } from "../../../project/invert/interface/settings.ts";
import { count, distance } from "../../format.ts";
import { parsePositive } from "../../parse.ts";
import { button, enabledWhen, wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type Binding, Form } from "../../widgets/form.ts";
import { note, panel, warningList } from "../../widgets/panel.ts";
import { tidy } from "../bindings.ts";
import type { Editor } from "../editor.ts";

/** Adds which of the layer's surfaces is fitted, and how smooth it is. */
export function addSurfaceControls(form: Form, editor: Editor, fit: Binding<SurfaceFit>): Form {
  const change = (changed: (present: SurfaceFit) => void): void => {
    const present = fit.get();
    if (present) changed(present);
  };
  const smoothing: Binding<string> = {
    get: () => fit.get() && String(tidy((fit.get()?.smoothing ?? 0) / 1000, 6) || ""),
    set: (text, gesture) =>
      change((present) =>
        fit.set({ ...present, smoothing: text.trim() ? 1000 * parsePositive(text) : undefined }, gesture),
      ),
  };
  return form
    .choice(
      "Surface",
      {
        get: () => fit.get()?.side,
        set: (side, gesture) => change(({ layer }) => editor.edit(chooseSurface({ layer, side }), gesture)),
      },
      () => ({ top: "Top", bottom: "Bottom" }),
    )
    .text("Smoothing, km", smoothing)
    .placeholder("Automatic")
    .explain("Relief of this wavelength is recovered at half its size, and shorter relief is damped more");
}

function heldBy({ controls = [], lowest, highest }: SurfaceFit): string | undefined {
  const holds = [
    controls.length > 0 && count(controls.length, "control point"),
    lowest !== undefined && `a lowest height of ${lowest} m`,
    highest !== undefined && `a highest of ${highest} m`,
  ].filter((text) => text !== false);
  return holds.length > 0 ? `It is held by ${new Intl.ListFormat("en-GB").format(holds)}.` : undefined;
}

export function surfaceFitPanel(editor: Editor): HTMLElement {
  const { app, study, layer, evaluation } = editor;
  const fitting = new LiveFit(app.bench);
  const fit = computed(
    () => study.value && layer.value && fitOfLayer(app.bench.project.value, study.value, layer.value),
  );
  const report = computed(() => (sameInput(fitting.report.value?.fit, fit.value) ? fitting.report.value : undefined));
  const form = addSurfaceControls(new Form(), editor, {
    get: () => fit.value,
    set(changed, gesture): void {
      const isFitted = report.value || fitting.isRunning.value;
      editor.edit(setFit(changed), gesture);
      if (isFitted) void fitting.start(changed, gesture);
    },
  });
  const toggle = (): void => (fitting.isRunning.value ? fitting.stop() : void (fit.value && fitting.start(fit.value)));
  const main = enabledWhen(wideButton("", toggle, true), () => layer.value?.visible);
  live(main.firstElementChild as Element, () =>
    fitting.isRunning.value ? "Stop the fit" : `Fit the ${fit.value?.side} to the residual`,
  );
  const outcome = live(h("div", { class: "surface-fit", "aria-live": "polite" }), () => {
    if (!report.value) return [];
    const { verdict, history, picture } = report.value.progress;
    const soFar = `${count(history.length - 1, "step")}, smoothing under ${distance(picture.smoothing ?? 0)}`;
    if (fitting.isRunning.value) return note(`${soFar}…`);
    const text = verdict ? describeVerdict(verdict) : `Stopped before it converged, after ${soFar}.`;
    return verdict?.converged ? note(text) : warningList([text]);
  });
  const shown = (): readonly string[] => evaluation.comparison.value?.warnings ?? [];
  const warnings = live(h("div"), () =>
    warningList(report.value?.warnings.filter((text) => !shown().includes(text)) ?? []),
  );
  const openInvert = (): void =>
    batch(() => {
      if (fit.value) editor.apply(chooseSurface(fit.value));
      app.workspace.value = "invert";
    });
  const more = Object.assign(button("Wells, limits…", openInvert), {
    title: "Set control points and limits for this surface, in the Invert workspace",
  });
  const content = [main, form.element, note(() => fit.value && heldBy(fit.value)), outcome, warnings];
  const hasValues = (): unknown =>
    (evaluation.observation.value ?? evaluation.comparison.value?.observation)?.hasValues;
  return shownWhen(
    panel(
      "Fit a surface",
      content,
      enabledWhen(more, () => layer.value?.visible),
    ),
    () => fit.value && hasValues() && app.workspace.value === "model",
  );
}
