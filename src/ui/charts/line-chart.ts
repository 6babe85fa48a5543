import { bisectCenter, extent, line, sort, union } from "d3";
import { clamp } from "../../project/geography.ts";
import { svg, textWidth } from "../figure/svg.ts";
import type { Size } from "../widgets/dom.ts";
import { type Axis, drawAxes, ROOM_BELOW, roomFor, scaleAxis, significant } from "./axes.ts";
import type { Chart, ChartStyle, ChartWords, Cursor, Plot, Reading } from "./chart.ts";
import { csvTable } from "./chart-table.ts";

const DASHES = { solid: undefined, dotted: "1.5 2.5", dashed: "6 4" } as const;
const LEGEND = { row: 16, sample: 18, gap: 14, widest: 230, narrowest: 90, shareOfHeight: 0.2 };

export interface Curve {
  readonly label: string;
  /** Curves that have the same one get a single grey key in the legend, with this label. */
  readonly sharedKey?: string;
  /** Rising. */
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** Its place in the style's list. Without one, it is grey. */
  readonly colour?: number;
  readonly dash?: keyof typeof DASHES;
  readonly hasDots?: boolean;
}

export interface LineChartData extends ChartWords {
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
  /** Names the read-out's sample, which is counted among the x of all curves. */
  readonly heading: (x: number, sample: number) => string;
  /** Upright lines, such as the epoch that the map shows. */
  readonly marks?: readonly { readonly x: number; readonly label: string }[];
  /** Further columns of the table, with a value for each sample. */
  readonly columns?: Readonly<Record<string, ArrayLike<number>>>;
}

/** The curves on one list of x, with NaN where one has no value. */
interface Samples {
  readonly xs: readonly number[];
  readonly ys: readonly (readonly number[])[];
}

function align({ curves, x: axis }: LineChartData): Samples {
  const xs = sort(union(...curves.map(({ x }) => Array.from(x)))).filter((x) => !axis.isLog || x > 0);
  const ys = curves.map(({ x, y }) => {
    const known = new Map(Array.from(x, (at, index) => [at, y[index]]));
    return xs.map((at) => known.get(at) ?? Number.NaN);
  });
  return { xs, ys };
}

function colourOf({ colour }: Curve, style: ChartStyle): string {
  return colour === undefined ? style.muted : style.series[colour % style.series.length];
}

function strokeOf(curve: Curve, style: ChartStyle): Record<string, string | number | undefined> {
  return {
    fill: "none",
    stroke: colourOf(curve, style),
    "stroke-width": 1.3,
    "stroke-dasharray": DASHES[curve.dash ?? "solid"],
  };
}

/** Cuts out the middle, as names of one family often differ only at their ends. */
function shorten(label: string, width: number, font: string): string {
  let text = label;
  for (let kept = label.length >> 1; kept > 1 && textWidth(text, font) > width; kept--) {
    text = `${label.slice(0, kept)}…${label.slice(1 - kept)}`;
  }
  return text;
}

interface Legend {
  readonly keys: readonly SVGElement[];
  readonly height: number;
}

function keyRows(curves: readonly Curve[], width: number, labelWidth: number, style: ChartStyle): Legend {
  let [left, top] = [0, 0];
  const keys = curves.map((curve) => {
    const text = shorten(curve.label, labelWidth, style.font);
    const length = LEGEND.sample + 5 + textWidth(text, style.font);
    if (left > 0 && left + length > width) [left, top] = [0, top + LEGEND.row];
    const key = svg(
      "g",
      { transform: `translate(${Math.round(left)} ${top})` },
      svg("path", { d: `M0 8h${LEGEND.sample}`, ...strokeOf(curve, style) }),
      svg("text", { x: LEGEND.sample + 5, y: 11.5, fill: style.text }, text),
    );
    left += length + LEGEND.gap;
    return key;
  });
  return { keys, height: top + LEGEND.row };
}

/** Rows of keys across the top, with labels shortened where they would crowd the plot. One curve needs none. */
function legend(curves: readonly Curve[], { width, height }: Size, style: ChartStyle): Legend {
  if (curves.length < 2) return { keys: [], height: 0 };
  const shared = new Map(curves.flatMap((curve) => (curve.sharedKey ? [[curve.sharedKey, curve] as const] : [])));
  const keyed = [
    ...curves.filter(({ sharedKey }) => !sharedKey),
    ...[...shared].map(([label, curve]) => ({ ...curve, label, colour: undefined })),
  ];
  const room = Math.max(2 * LEGEND.row, LEGEND.shareOfHeight * height);
  for (let labelWidth = Math.max(LEGEND.widest, width / 2); ; labelWidth *= 0.8) {
    const rows = keyRows(keyed, width, labelWidth, style);
    if (rows.height <= room || labelWidth < LEGEND.narrowest) return rows;
  }
}

function plot(data: LineChartData, { xs, ys }: Samples, { width, height }: Size, style: ChartStyle): Plot {
  const isShown = (value: number): boolean => Number.isFinite(value) && (!data.y.isLog || value > 0);
  const [low = 1, high = 1] = extent(ys.flat().filter(isShown));
  const padded = data.y.isLog ? [low / 1.5, high * 1.5] : [low - 0.06 * (high - low), high + 0.06 * (high - low)];
  const { keys, height: legendHeight } = legend(data.curves, { width: width - 90, height }, style);
  const [top, bottom] = [legendHeight + 6, Math.max(legendHeight + 40, height - ROOM_BELOW)];
  const y = scaleAxis(data.y, padded, [bottom, top], Math.max(24, height / 9));
  const frame = { left: Math.round(roomFor(y, style)), right: width - 14, top, bottom };
  const x = scaleAxis(data.x, [xs[0] ?? 1, xs.at(-1) ?? 1], [frame.left, frame.right], 70);

  const curves = data.curves.map((curve, index) => {
    const values = ys[index];
    const path = line<number>(
      (at) => x.scale(at),
      (_, sample) => y.scale(values[sample]),
    )
      .defined((_, sample) => isShown(values[sample]))
      .digits(2);
    // A value between two gaps has no line to show it.
    const isDotted = (sample: number): boolean =>
      isShown(values[sample]) && (curve.hasDots || !(isShown(values[sample - 1]) || isShown(values[sample + 1])));
    const dots = xs.flatMap((at, sample) =>
      isDotted(sample) ? svg("circle", { cx: x.scale(at), cy: y.scale(values[sample]), r: 2.2 }) : [],
    );
    return svg(
      "g",
      { fill: colourOf(curve, style) },
      svg("path", { d: path(xs) ?? "", "stroke-linejoin": "round", ...strokeOf(curve, style) }),
      ...dots,
    );
  });
  const marks = (data.marks ?? []).flatMap((mark) => {
    const at = x.scale(mark.x);
    if (!(at >= frame.left - 0.5 && at <= frame.right + 0.5)) return [];
    const side = at > (frame.left + frame.right) / 2 ? -1 : 1;
    return [
      svg("path", { d: `M${at.toFixed(1)} ${top}V${bottom}`, stroke: style.muted, "stroke-width": 0.8 }),
      svg(
        "text",
        { x: at + 5 * side, y: top + 11, fill: style.text, "text-anchor": side < 0 ? "end" : "start" },
        mark.label,
      ),
    ];
  });
  const zero =
    !data.y.isLog &&
    low < 0 &&
    high > 0 &&
    svg("path", {
      d: `M${frame.left} ${y.scale(0).toFixed(2)}H${frame.right}`,
      stroke: style.muted,
      "stroke-width": 0.5,
    });
  return {
    element: svg(
      "g",
      {},
      drawAxes(x, y, frame, style),
      zero,
      ...curves.toReversed(),
      ...marks,
      svg("g", { transform: `translate(${frame.left} 0)` }, ...keys),
    ),
    frame,
    locate: ([pixel]): Cursor => [bisectCenter(xs, x.scale.invert(pixel)), 0],
    limit: ([sample]): Cursor => [clamp(sample, 0, xs.length - 1), 0],
    read: ([sample]): Reading => ({
      heading: data.heading(xs[sample], sample),
      x: x.scale(xs[sample]),
      rows: data.curves.flatMap((curve, index) => {
        const value = ys[index][sample];
        const text = `${significant(value)} ${data.y.unit ?? ""}`.trim();
        return Number.isFinite(value)
          ? { label: curve.label, text, colour: colourOf(curve, style), y: isShown(value) ? y.scale(value) : undefined }
          : [];
      }),
    }),
  };
}

export function lineChart(data: LineChartData): Chart {
  const samples = align(data);
  const { name, title, subtitle, notes, columns = {} } = data;
  const withUnit = (label: string, unit?: string): string => (unit ? `${label} [${unit}]` : label);
  const names = [
    withUnit(data.x.label, data.x.unit),
    ...Object.keys(columns),
    ...data.curves.map(({ label }) => withUnit(label, data.y.unit)),
  ];
  const table = (): Iterable<string> =>
    csvTable(
      data,
      names,
      samples.xs.map((x, sample) => [x, ...[...Object.values(columns), ...samples.ys].map((values) => values[sample])]),
    );
  return { name, title, subtitle, notes, table, plot: (size, style) => plot(data, samples, size, style) };
}
