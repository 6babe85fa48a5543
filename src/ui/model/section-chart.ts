import { computed, signal } from "@preact/signals-core";
import { select } from "d3";
import { clamp } from "../../project/geography.ts";
import { COMPARED_FIELDS } from "../../project/study/misfit.ts";
import { displace, sectionWeights } from "../../project/study/sculpt.ts";
import { placeOnLine } from "../../project/study/section.ts";
import type { Range } from "../colour/colour-scale.ts";
import { drawOnChange, h, sizeOf } from "../widgets/dom.ts";
import { ARROW_KEYS, onDrag, pointerIn } from "../widgets/drag.ts";
import type { Editor } from "./editor.ts";
import { sectionData } from "./section-data.ts";
import { type Interface, SectionPlot, sectionScales } from "./section-plot.ts";
import { FIELD_LABELS } from "./study-maps.ts";

/** The share of an axis that one press of an arrow key covers. */
const KEY_STEP = 0.025;

function interfaceAt({ target }: Event): Interface | undefined {
  const group = (target as Element).closest(".interfaces > g");
  return group ? select<Element, Interface>(group).datum() : undefined;
}

/** Returns a function that moves an interface, from where it is now, about a share of the way along the line. */
function beginMove(
  editor: Editor,
  { layer, side }: Interface,
): ((share: number, metres: number, cause: Event) => void) | undefined {
  const current = editor.study.value?.layers.find(({ id }) => id === layer.id);
  const [target, frame, line] = [editor.target(current, side), editor.frame.value, editor.study.value?.section];
  if (!target || !frame || !line) return undefined;
  editor.selectedId.value = layer.id;
  const reach = { along: 1000 * editor.reach.along.value, across: 1000 * editor.reach.across.value };
  return (share, metres, cause) =>
    editor.paint(target, displace(target, sectionWeights(frame, line, placeOnLine(line, share), reach), metres), cause);
}

/** The section under the maps, whose interfaces are dragged. */
export function sectionChart(editor: Editor): HTMLElement {
  const plot = new SectionPlot();
  const area = h("div", { class: "plot" }, plot.element);
  const size = sizeOf(area);
  const data = sectionData(editor);
  /** The height axis holds still under a drag. */
  const heldRange = signal<Range>();
  const cursor = signal<number>();
  const scales = computed(() =>
    data.value && size.value.width
      ? sectionScales(size.value, data.value.fieldRange, heldRange.value ?? data.value.heightRange)
      : undefined,
  );
  drawOnChange(
    () => data.value && scales.value && { data: data.value, scales: scales.value, selected: editor.layer.value },
    ({ data, scales, selected }) => plot.draw(data, scales, selected),
  );
  drawOnChange(
    () => scales.value && { share: cursor.value, scales: scales.value },
    ({ share, scales }) => plot.drawCursor(share, scales),
  );

  const pointAt = (share?: number): void => {
    cursor.value = share;
    editor.cursor.value = share === undefined ? undefined : data.value && placeOnLine(data.value.line, share);
  };
  const shareAt = (x: number): number => clamp(scales.value?.x.invert(x) ?? 0, 0, 1);
  area.addEventListener("pointermove", (event) => pointAt(shareAt(pointerIn(area, event)[0])));
  area.addEventListener("pointerleave", () => pointAt());

  onDrag(area, ([, startY], down) => {
    const [held, height] = [interfaceAt(down), scales.value?.height];
    const move = held && beginMove(editor, held);
    if (!move || !height) return undefined;
    const [floor, ceiling] = height.domain();
    heldRange.value = [floor, ceiling];
    return {
      move: ([x, y], event) => move(shareAt(x), clamp(height.invert(y), floor, ceiling) - height.invert(startY), event),
      end(): void {
        heldRange.value = undefined;
      },
    };
  });
  area.addEventListener("keydown", (event) => {
    const [held, arrow, range] = [interfaceAt(event), ARROW_KEYS[event.key], data.value?.heightRange];
    if (!held || !arrow || !range) return;
    event.preventDefault();
    const share = clamp((cursor.value ?? 0.5) + KEY_STEP * arrow[0], 0, 1);
    pointAt(share);
    if (arrow[1]) beginMove(editor, held)?.(share, -KEY_STEP * arrow[1] * (range[1] - range[0]), event);
  });

  const keys = COMPARED_FIELDS.map((name) => h("span", { class: `key ${name}` }, FIELD_LABELS[name]));
  return h("figure", { class: "section" }, h("figcaption", {}, h("h2", {}, "Section"), ...keys), area);
}
