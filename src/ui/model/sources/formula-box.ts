import { computed, signal } from "@preact/signals-core";
import { FORMULA_HELP } from "../../../forward/bodies/formula.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import type { Binding } from "../../widgets/form.ts";
import { note } from "../../widgets/panel.ts";

/**
 * A formula that is refused stays in the box, with the reason under it, and the body keeps its last good one.
 *
 * @param owner - reads signals, and changes when the formula is another body's
 */
export function formulaBox(label: string, formula: Binding<string>, owner: () => unknown): HTMLElement {
  const fault = signal<string>();
  const commit = (): void => {
    try {
      if (box.value !== formula.get()) formula.set(box.value, {});
      fault.value = undefined;
    } catch (error) {
      fault.value = (error as Error).message;
    }
  };
  const keydown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    commit();
  };
  const box = h("textarea", { rows: 2, spellcheck: "false", "aria-label": label, change: commit, keydown });
  computed(() => `${owner()} ${formula.get()}`).subscribe(() => {
    box.value = formula.get() ?? "";
    fault.value = undefined;
  });
  fault.subscribe((text) => box.setAttribute("aria-invalid", String(!!text)));
  const element = h(
    "div",
    { class: "formula" },
    h("label", {}, label, box),
    live(h("div", { "aria-live": "polite" }), () => fault.value && h("p", { class: "warning" }, fault.value)),
    h("details", {}, h("summary", {}, "How to write a formula"), note(FORMULA_HELP)),
  );
  return shownWhen(element, () => formula.get() !== undefined);
}
