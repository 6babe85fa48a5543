import { effect } from "@preact/signals-core";
import { distance } from "../format.ts";
import { h } from "../widgets/dom.ts";

const MAX_PIXELS = 110;

/** A bar of a round length. */
export function scaleBar(metresPerPixel: () => number | undefined): HTMLElement {
  const [rule, label] = [h("i"), h("span")];
  const element = h("div", { class: "scale-bar", title: "Scale at the centre of the view" }, rule, label);
  effect(() => {
    const scale = metresPerPixel();
    element.hidden = !scale || !Number.isFinite(scale);
    if (!scale) return;
    const decade = 10 ** Math.floor(Math.log10(scale * MAX_PIXELS));
    const metres = decade * ([5, 2].find((factor) => factor * decade <= scale * MAX_PIXELS) ?? 1);
    rule.style.width = `${metres / scale}px`;
    label.textContent = distance(metres);
  });
  return element;
}
