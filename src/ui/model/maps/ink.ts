import { computed } from "@preact/signals-core";
import { PRINT_INK } from "../../figure/figure.ts";
import { canvasStyle } from "../../theme.ts";

export const PAPER_INK = {
  text: PRINT_INK,
  muted: "#454d5a",
  border: "#dde1e7",
  histogram: "#b4bdca",
  panel: "#ffffff",
  accent: "#1b66a8",
  observed: PRINT_INK,
  computed: "#1b78c8",
  residual: "#d1541c",
};

/** The colours of a drawing, under the names of the style sheet's tokens. */
export type Ink = Readonly<typeof PAPER_INK>;

export const screenInk = computed((): Ink => {
  void canvasStyle.value;
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(Object.keys(PAPER_INK).map((name) => [name, style.getPropertyValue(`--${name}`)])) as Ink;
});
