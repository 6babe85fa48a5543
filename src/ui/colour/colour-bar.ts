import { effect } from "@preact/signals-core";
import { max, scaleLinear } from "d3";
import { InputError } from "../../numerics/errors.ts";
import type { Summary } from "../../project/summary.ts";
import { decimalsFor } from "../format.ts";
import { parseNumber } from "../parse.ts";
import { canvasStyle } from "../theme.ts";
import { button } from "../widgets/buttons.ts";
import { drawOnChange, freshContext, h, live, type Size, sizeOf } from "../widgets/dom.ts";
import { onDrag } from "../widgets/drag.ts";
import { accept, refuse } from "../widgets/verdict.ts";
import { type ColourScale, PALETTE_SIZE, type Range } from "./colour-scale.ts";

const STRIP_HEIGHT = 9;
const AXIS_HEIGHT = 17;
const BIN_WIDTH = 4;

export interface ColourBarSource {
  readonly label: string;
  readonly unit: () => string;
  readonly scale: () => ColourScale | undefined;
  readonly summary: () => Pick<Summary, "sample"> | undefined;
  readonly setRange: (range: Range) => void;
  readonly fit: () => void;
}

function drawHistogram(context: CanvasRenderingContext2D, size: Size, [low, high]: Range, sample: Float64Array): void {
  const counts = new Uint32Array(Math.max(1, Math.floor(size.width / BIN_WIDTH)));
  for (const value of sample) {
    const bin = Math.floor(((value - low) / (high - low)) * counts.length);
    if (bin >= 0 && bin < counts.length) counts[bin]++;
  }
  const [step, tallest] = [size.width / counts.length, max(counts) || 1];
  counts.forEach((count, bin) => {
    const height = (count / tallest) * size.height;
    context.fillRect(bin * step, size.height - height, step - 1, height);
  });
}

function drawAxis(context: CanvasRenderingContext2D, width: number, top: number, range: Range): void {
  const x = scaleLinear(range, [0, width]);
  const labelWidth = max(range, (value) => context.measureText(x.tickFormat(5, "f")(value)).width) ?? 0;
  const count = Math.max(2, Math.round(width / (labelWidth + 30)));
  context.textAlign = "center";
  let free = 0;
  for (const tick of x.ticks(count)) {
    const label = x.tickFormat(count, "f")(tick);
    const half = context.measureText(label).width / 2;
    context.fillRect(Math.min(Math.round(x(tick)), width - 1), top, 1, 3);
    if (x(tick) - half < free || x(tick) + half > width) continue;
    context.fillText(label, x(tick), top + 14);
    free = x(tick) + half + 8;
  }
}

function withLimit(range: Range, end: 0 | 1, text: string): Range {
  const [low, high] = range.with(end, parseNumber(text));
  if (low < high && Number.isFinite(high - low)) return [low, high];
  throw new InputError(
    `The colours cannot run from ${low} to ${high}: the lower limit must be below the upper one. Change the other limit first.`,
  );
}

function limitInput(source: ColourBarSource, end: 0 | 1): HTMLInputElement {
  const show = (): void => {
    const range = source.scale()?.range;
    input.value = range ? String(Number(range[end].toFixed(decimalsFor(range[1] - range[0], 4)))) : "";
    input.style.width = `${Math.max(4, input.value.length) + 2}ch`;
  };
  const change = (): void => {
    const range = source.scale()?.range;
    try {
      if (range) source.setRange(withLimit(range, end, input.value));
      accept(input);
    } catch (error) {
      refuse(input, error);
    }
    show();
  };
  const input = h("input", { type: "text", "aria-label": `${source.label}: ${end ? "upper" : "lower"} limit`, change });
  effect(show);
  return input;
}

/** A colour bar under a histogram. Its limits are typed, or stretched by dragging. */
export function colourBar(source: ColourBarSource): HTMLElement {
  const canvas = h("canvas", { title: "Drag to stretch the colour range" });
  const size = sizeOf(canvas);
  const strip = new OffscreenCanvas(PALETTE_SIZE, 1);
  drawOnChange(
    () => ({ scale: source.scale(), summary: source.summary(), size: size.value, style: canvasStyle.value }),
    ({ scale, summary, size, style }) => {
      const context = freshContext(canvas, size);
      if (!scale || !summary || !size.width) return;
      const stripTop = size.height - AXIS_HEIGHT - STRIP_HEIGHT;
      context.fillStyle = style.histogram;
      drawHistogram(context, { width: size.width, height: stripTop - 1 }, scale.range, summary.sample);
      strip.getContext("2d")?.putImageData(new ImageData(scale.palette, PALETTE_SIZE), 0, 0);
      context.drawImage(strip, 0, stripTop, size.width, STRIP_HEIGHT);
      Object.assign(context, { fillStyle: style.mutedText, font: style.font });
      drawAxis(context, size.width, stripTop + STRIP_HEIGHT, scale.range);
    },
  );
  onDrag(canvas, ([startX]) => {
    const range = source.scale()?.range;
    if (!range) return undefined;
    const pivot = range[0] < 0 && range[1] > 0 ? 0 : (range[0] + range[1]) / 2;
    const outwards = startX > size.value.width / 2 ? 1 : -1;
    return {
      move([x]): void {
        const stretch = Math.exp((outwards * (startX - x) * 3) / size.value.width);
        source.setRange([pivot + (range[0] - pivot) * stretch, pivot + (range[1] - pivot) * stretch]);
      },
    };
  });
  const fit = button("Fit", source.fit);
  fit.title = "Fit the colour range to what is shown";
  const unit = live(h("span", { class: "unit" }), source.unit);
  const parts = [limitInput(source, 0), canvas, limitInput(source, 1), unit, fit];
  return h("div", { class: "colour-bar", role: "group", "aria-label": `${source.label} colour range` }, ...parts);
}
