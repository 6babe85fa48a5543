import { format, max, range, type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3";
import { rounded, svg, textWidth, wrapText } from "../figure/svg.ts";
import type { ChartStyle, Frame } from "./chart.ts";

export interface Axis {
  readonly label: string;
  readonly unit?: string;
  readonly isLog?: boolean;
  /** Has ticks at whole numbers only. */
  readonly isWhole?: boolean;
}

export interface ScaledAxis {
  readonly title: string;
  readonly scale: ScaleContinuousNumeric<number, number>;
  readonly ticks: readonly { readonly value: number; readonly text: string }[];
}

export function axisTitle({ label, unit }: Axis): string {
  return unit ? `${label}, ${unit}` : label;
}

/** Six digits, as a power of ten where the number is very large or small. */
export function significant(value: number): string {
  const size = Math.abs(value);
  return format(size === 0 || (size >= 1e-3 && size < 1e9) ? `.${size >= 1e4 ? 9 : 6}~r` : ".5~e")(value).replace(
    "e-",
    "e−",
  );
}

/** Raised digits are not in every face, so powers are marked with ^ and set by `label`. */
function logTicks([low, high]: readonly number[], count: number): ScaledAxis["ticks"] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high / low);
  const digits = decades < 0.8 ? range(1, 10) : 3 * decades <= count + 1 ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / count) || 1;
  const isPlain = first >= -3 && last <= 5;
  return range(first, last + 1)
    .filter((power) => power % stride === 0)
    .flatMap((power) =>
      digits.map((digit) => {
        const value = Number(`${digit}e${power}`);
        return { value, text: isPlain ? String(value) : `${digit > 1 ? `${digit}×` : ""}10^${format("d")(power)}` };
      }),
    )
    .filter(({ value }) => value >= low * 0.9999 && value <= high * 1.0001);
}

/** @param spacing - pixels between ticks, roughly */
export function scaleAxis(
  axis: Axis,
  [low, high]: readonly number[],
  pixels: readonly number[],
  spacing: number,
): ScaledAxis {
  const count = Math.max(2, Math.round(Math.abs(pixels[1] - pixels[0]) / spacing));
  const title = axisTitle(axis);
  if (axis.isLog) {
    const scale = scaleLog(high > low ? [low, high] : [low / 2, 2 * high], pixels);
    return { title, scale, ticks: logTicks(scale.domain(), count) };
  }
  const scale = scaleLinear(high > low ? [low, high] : [low - 1, high + 1], pixels);
  const text = scale.tickFormat(count, high > low && high - low < 1e-4 ? "~e" : "f");
  const values = scale.ticks(count).filter((value) => !axis.isWhole || Number.isInteger(value));
  return {
    title,
    scale,
    ticks: values.map((value) => ({ value, text: axis.isWhole ? format("d")(value) : text(value) })),
  };
}

const TITLE_LINE = 13;

/** A vertical axis's title, broken to its length. The last line has the unit. */
function titleLines({ title, scale }: ScaledAxis, { font }: ChartStyle): string[] {
  const [from, to] = scale.range();
  const lines = wrapText(title, Math.abs(to - from) + 10, font);
  return lines.length > 3 ? [lines[0], `${lines[1]}…`, ...lines.slice(-1)] : lines;
}

/** Pixels that a vertical axis needs to the left of the frame. */
export function roomFor(axis: ScaledAxis, style: ChartStyle): number {
  const widest = max(axis.ticks, ({ text }) => textWidth(text.replace("^", ""), style.font)) ?? 0;
  return 16 + TITLE_LINE * titleLines(axis, style).length + widest;
}

/** Pixels that a horizontal axis needs under the frame. */
export const ROOM_BELOW = 36;

function label(text: string, x: number, y: number, anchor: string): SVGElement {
  const [base, power] = text.split("^");
  return svg("text", { x, y, "text-anchor": anchor }, base, power && svg("tspan", { dy: -4, "font-size": 8.5 }, power));
}

export function drawAxes(
  x: ScaledAxis,
  y: ScaledAxis,
  { left, right, top, bottom }: Frame,
  style: ChartStyle,
  hasGrid = true,
): SVGElement {
  const across = x.ticks.map(({ value }) => rounded(x.scale(value)));
  const down = y.ticks.map(({ value }) => rounded(y.scale(value)));
  const grid = [...across.map((at) => `M${at} ${top}V${bottom}`), ...down.map((at) => `M${left} ${at}H${right}`)];
  const marks = [...across.map((at) => `M${at} ${bottom}v4`), ...down.map((at) => `M${left} ${at}h-4`)];
  const title = { fill: style.text, "text-anchor": "middle" };
  return svg(
    "g",
    { class: "axes", fill: style.muted },
    hasGrid && svg("path", { d: grid.join(""), fill: "none", stroke: style.rule, "stroke-width": 0.6 }),
    svg("path", {
      d: `M${left} ${top}V${bottom}H${right}${marks.join("")}`,
      fill: "none",
      stroke: style.muted,
      "stroke-width": 0.8,
    }),
    ...x.ticks.map(({ text }, index) => label(text, across[index], bottom + 16, "middle")),
    ...y.ticks.map(({ text }, index) => label(text, left - 7, down[index] + 3.5, "end")),
    svg("text", { x: (left + right) / 2, y: bottom + 31, ...title }, x.title),
    ...titleLines(y, style).map((line, index) =>
      svg(
        "text",
        { transform: `translate(${12 + TITLE_LINE * index} ${(top + bottom) / 2})rotate(-90)`, ...title },
        line,
      ),
    ),
  );
}
