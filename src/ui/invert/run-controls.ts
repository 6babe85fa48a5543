import { computed, effect } from "@preact/signals-core";
import { showBody } from "../../project/shape/edits.ts";
import { button, enabledWhen } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { warningList } from "../widgets/panel.ts";
import type { Inverter } from "./inverter.ts";
import { STANDINGS, standingOf } from "./standing.ts";

const REMINDER = "Fitting the data does not make a model true: many others fit them as well.";

function bindKeys({ isShown }: Inverter, main: HTMLButtonElement, restart: HTMLButtonElement): void {
  const onKey = (event: KeyboardEvent): void => {
    const isMeant = event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.altKey;
    if (!isMeant || !isShown.value || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.repeat) return;
    // Leaving a field applies what is typed in it.
    const focused = document.activeElement as HTMLElement | null;
    focused?.blur();
    focused?.focus();
    (event.shiftKey ? restart : main).click();
  };
  // lil-gui stops key events from bubbling.
  addEventListener("keydown", onKey, { capture: true });
}

/** One button that runs, stops or resumes, and so keeps the focus; then Restart and Add to the model. */
export function runButtons(inverter: Inverter): HTMLElement[] {
  const run = computed(() => inverter.chosen.value.run);
  const canStart = (): unknown => run.value.request.value && !run.value.fault.value;
  const result = computed(() => (run.value.isStale.value ? undefined : run.value.shown.value?.progress));
  const hasEnded = (): boolean => !!result.value?.verdict;
  const label = computed(() => (run.value.isRunning.value ? "Stop" : run.value.canResume.value ? "Resume" : "Run"));
  const acts = { Run: () => inverter.go("start"), Resume: () => inverter.go("resume"), Stop: () => run.value.stop() };
  const main = button("", () => acts[label.value]());
  const restart = button("Restart", acts.Run);
  const add = button("Add to the model", () => void run.value.add());
  main.classList.add("run");
  [main.title, restart.title] = ["Ctrl+Enter", "From the beginning, with the present settings (Ctrl+Shift+Enter)"];
  add.title = "Makes the shown model a source in the Model workspace";
  effect(() => {
    main.textContent = label.value;
    main.classList.toggle("primary", !hasEnded());
    add.classList.toggle("primary", hasEnded());
  });
  enabledWhen(main, () => label.value !== "Run" || (canStart() && !hasEnded()));
  enabledWhen(restart, () => canStart() && (run.value.isRunning.value || run.value.shown.value));
  const hasResult = (): unknown => result.value && (hasEnded() || result.value.history.length > 1);
  enabledWhen(add, () => hasResult() && !run.value.isRunning.value && !run.value.isAdded.value);
  bindKeys(inverter, main, restart);
  return [main, restart, h("hr"), add];
}

/** Says plainly how the run stands, or why there can be none. */
export function verdictBar({ chosen, app }: Inverter): HTMLElement {
  const standing = computed(() => standingOf(chosen.value.run));
  const state = computed(() => standing.value?.state);
  // Only a change of state is read out, and not each step.
  const headline = live(h("strong", { "aria-live": "polite" }), () => state.value && `${STANDINGS[state.value]}. `);
  const words = h(
    "p",
    {},
    headline,
    live(h("span"), () => standing.value?.text),
  );
  const more = live(h("div"), () => {
    const { overview, shown } = chosen.value.run;
    if (state.value === "ready" || state.value === "stale") return warningList(overview.value?.plan.warnings ?? []);
    return shown.value && state.value !== "fault" && h("p", { class: "reminder" }, REMINDER);
  });
  const toModel = button("Go to Model", () => {
    app.bench.history.apply(showBody(false));
    app.workspace.value = "model";
  });
  const bar = h(
    "div",
    { class: "run-verdict" },
    h("div", {}, words, more),
    shownWhen(toModel, () => state.value === "added"),
  );
  effect(() => {
    bar.dataset.state = state.value ?? "";
  });
  return bar;
}
