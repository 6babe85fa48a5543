import { h, live, shownWhen } from "../../widgets/dom.ts";
import { facts, panel } from "../../widgets/panel.ts";
import type { Editor } from "../editor.ts";

const GENERAL = {
  Heights: "Metres, positive up",
  Gravity: "z points down, so excess mass below reads positive",
  Magnetics: "Inclination is positive down; b_u is positive up",
  Sources: "Contrasts with the host rock. Fields add, also where sources overlap",
  Residual: "Observed minus computed, which includes the offset",
};

/** The same statements as head an exported file. */
export function conventionPanels({ evaluation: { comparison } }: Editor): HTMLElement[] {
  const stated = (title: string, read: () => Readonly<Record<string, string>> | undefined): HTMLElement => {
    const list = live(h("div", { class: "statements" }), () => facts(read() ?? {}));
    return shownWhen(panel(title, [list]), () => Object.keys(read() ?? {}).length);
  };
  return [
    stated("Conventions", () => GENERAL),
    stated("Observed", () => comparison.value?.observation.conventions),
    stated("Computed", () => comparison.value?.conventions),
  ];
}
