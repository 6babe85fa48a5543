import { computed, effect, type ReadonlySignal, type Signal } from "@preact/signals-core";
import { type Drawing, type FigureSource, PRINT_INK } from "../figure/figure.ts";
import { PRINT_FONT, svg, TEXT_SIZE } from "../figure/svg.ts";
import { canvasStyle } from "../theme.ts";
import { h, live, sizeOf } from "../widgets/dom.ts";
import { ARROW_KEYS, type Pixel, pointerIn } from "../widgets/drag.ts";
import type { Chart, ChartStyle, Cursor, Frame, Reading } from "./chart.ts";

/** Blue, vermilion, green and purple after Okabe and Ito, then two more. charts.css has them for both themes. */
const PRINT_SERIES = ["#0072b2", "#d55e00", "#009e73", "#b0569a", "#a87b00", "#4a9cc9"];
const PRINT_STYLE: ChartStyle = {
  text: PRINT_INK,
  muted: "#454d5a",
  rule: "#d9dde3",
  series: PRINT_SERIES,
  font: `${TEXT_SIZE}px ${PRINT_FONT}`,
};
const SCREEN_COLOURS = {
  text: "var(--text)",
  muted: "var(--muted)",
  rule: "var(--border)",
  series: PRINT_SERIES.map((_, index) => `var(--series-${index})`),
};
const JUMP_KEYS: Readonly<Record<string, Pixel | undefined>> = {
  ...ARROW_KEYS,
  Home: [-Infinity, 0],
  End: [Infinity, 0],
};

export function chartFigure(chart: Chart): FigureSource {
  return {
    ...chart,
    draw(width, density): Drawing {
      const height = Math.round(Math.max(0.52 * width, 240));
      return { element: chart.plot({ width, height }, PRINT_STYLE, density).element, height };
    },
  };
}

function crosshair({ x, rows }: Reading, { top, bottom }: Frame): SVGElement[] {
  const dots = rows.flatMap(({ y, colour = "none" }) =>
    y === undefined ? [] : svg("circle", { cx: x, cy: y, r: 3.5, fill: colour }),
  );
  return [svg("line", { x1: x, x2: x, y1: top, y2: bottom }), ...dots];
}

/** A chart that is read with the pointer or the arrow keys. */
export function chartView(chart: ReadonlySignal<Chart | undefined>, cursor: Signal<Cursor | undefined>): HTMLElement {
  const element = h("div", { class: "chart", tabindex: 0, role: "application" });
  const size = sizeOf(element);
  const plot = computed(() => {
    const style = { ...SCREEN_COLOURS, font: canvasStyle.value.font };
    return size.value.width > 200 && size.value.height > 80
      ? chart.value?.plot(size.value, style, devicePixelRatio)
      : undefined;
  });
  const reading = computed(() => cursor.value && plot.value?.read(plot.value.limit(cursor.value)));
  const [drawing, marks] = [svg("svg", { class: "plot" }), svg("svg", { class: "crosshair" })];
  effect(() => drawing.replaceChildren(plot.value?.element ?? ""));
  live(marks, () => (reading.value && plot.value ? crosshair(reading.value, plot.value.frame) : []));
  const tip = live(h("div", { class: "chart-tip", "aria-live": "polite" }), () => {
    if (!reading.value) return [];
    const rows = reading.value.rows.flatMap(({ label, text, colour }) => [
      h("span", { style: colour && `border-color: ${colour}` }, label),
      h("b", {}, text),
    ]);
    return [h("p", {}, reading.value.heading), ...rows];
  });
  effect(() => {
    const [x, { width }] = [reading.value?.x ?? 0, size.value];
    Object.assign(
      tip.style,
      x > width / 2 ? { left: "", right: `${width - x + 12}px` } : { left: `${x + 12}px`, right: "" },
    );
  });
  effect(() => {
    element.ariaLabel = `${chart.value?.title ?? "Chart"}. Arrow keys read its values.`;
  });

  element.addEventListener("pointermove", (event) => {
    cursor.value = plot.value?.locate(pointerIn(element, event));
  });
  for (const type of ["pointerleave", "blur"]) {
    element.addEventListener(type, () => {
      cursor.value = undefined;
    });
  }
  element.addEventListener("keydown", (event) => {
    const jump = JUMP_KEYS[event.key];
    if (!jump || !plot.value || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [across, down] = plot.value.limit(cursor.value ?? [-1, 0]);
    const pace = event.shiftKey ? 10 : 1;
    const isFirstPress = !cursor.value && event.key in ARROW_KEYS;
    cursor.value = isFirstPress ? [across, down] : plot.value.limit([across + pace * jump[0], down + pace * jump[1]]);
  });
  element.append(drawing, marks, tip);
  return element;
}
