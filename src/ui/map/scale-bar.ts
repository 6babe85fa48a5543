import { effect } from "@preact/signals-core";
import { distance } from "../format.ts";
import { h } from "../widgets/dom.ts";

/** The greatest of 1, 2, 5, 10, 20… that fits. */
export function roundLength(most: number): number {
  const decade = 10 ** Math.floor(Math.log10(most));
  return decade * ([5, 2].find((factor) => factor * decade <= most) ?? 1);
}

/** A bar of a round length, at most `maxPixels` long. */
export function scaleBar(metresPerPixel: () => number | undefined, maxPixels: number): HTMLElement {
  const [rule, label] = [h("i"), h("span")];
  const element = h("div", { class: "scale-bar", title: "Scale at the centre of the view" }, rule, label);
  effect(() => {
    const scale = metresPerPixel();
    element.hidden = !scale || !Number.isFinite(scale);
    if (!scale) return;
    const metres = roundLength(scale * maxPixels);
    rule.style.width = `${metres / scale}px`;
    label.textContent = distance(metres);
  });
  return element;
}
