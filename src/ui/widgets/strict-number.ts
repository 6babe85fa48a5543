import type { Controller } from "lil-gui";
import { parseNumber } from "../parse.ts";
import { accept, refuse } from "./verdict.ts";

/** lil-gui reads "250 km" as 250. This keeps typed text from it, and hands it a plain number once the typing is over. */
export function readStrictly(controller: Controller): void {
  const row = controller.domElement;
  const input = row.querySelector("input") as HTMLInputElement;
  let isTyped = false;
  const holdBack = (event: Event): void => {
    isTyped = event instanceof InputEvent;
    if (isTyped) event.stopImmediatePropagation();
  };
  const handOver = (event: Event): void => {
    if (!isTyped) return;
    isTyped = false;
    try {
      input.value = String(parseNumber(input.value));
      accept(row);
      input.dispatchEvent(new Event("input"));
    } catch (error) {
      input.value = String(controller.getValue());
      // A step from refused text is no step.
      if (event.type !== "blur") event.stopPropagation();
      refuse(row, error);
    }
  };
  const first = { capture: true };
  row.addEventListener("input", holdBack, first);
  row.addEventListener("blur", handOver, first);
  // The wheel and these keys step from what the box holds.
  row.addEventListener("wheel", handOver, { ...first, passive: true });
  row.addEventListener("keydown", (event) => /^Arrow(Up|Down)$/.test(event.code) && handOver(event), first);
}
