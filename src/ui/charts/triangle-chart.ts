import { format, quantile } from "d3";
import { coefficientIndex } from "../../data/harmonic-model.ts";
import type { Triangle } from "../../project/charts/triangle.ts";
import { clamp } from "../../project/geography.ts";
import { COLOUR_MAPS } from "../colour/colour-maps.ts";
import { type ColourScale, colourize, createColourScale } from "../colour/colour-scale.ts";
import { colourKey } from "../figure/colour-key.ts";
import { svg, svgImage } from "../figure/svg.ts";
import { h, type Size } from "../widgets/dom.ts";
import { drawAxes, ROOM_BELOW, roomFor, scaleAxis, significant } from "./axes.ts";
import type { Chart, ChartStyle, ChartWords, Cursor, Plot, Reading } from "./chart.ts";
import { csvTable } from "./chart-table.ts";

/** Dots across the picture, at the most. */
const MAX_DOTS = 2400;
const KEY_WIDTH = 150;

export interface TriangleData extends ChartWords {
  readonly triangle: Triangle;
  /** Of the cosine and the sine coefficients. */
  readonly letters: readonly [string, string];
  readonly unit?: string;
}

/** Sine coefficients have negative columns. */
function valueAt({ c, s }: Triangle, column: number, row: number): number {
  return Math.abs(column) > row ? 0 : (column < 0 ? s : c)[coefficientIndex(row, Math.abs(column))];
}

/** Whole powers of ten about all but the extremes, which degree 0 and the flattening would else set. */
function fitColours({ c, s }: Triangle): ColourScale {
  const stride = Math.ceil(c.length / 20_000);
  const powers: number[] = [];
  for (let index = 0; index < c.length; index += stride) {
    for (const value of [c[index], s[index]]) if (value) powers.push(Math.log10(Math.abs(value)));
  }
  const [low, high] = [Math.floor(quantile(powers, 0.03) ?? 0), Math.ceil(quantile(powers, 0.997) ?? 0)];
  return createColourScale(COLOUR_MAPS.batlow, [low, Math.max(high, low + 1)]);
}

/** One coefficient for each dot, so the cost is that of the picture whatever the degree. Zeros stay clear. */
function picture(triangle: Triangle, colours: ColourScale, width: number, height: number): HTMLCanvasElement {
  const { rows } = triangle;
  const powers = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((height - y - 0.5) / height) * rows);
    for (let x = 0; x < width; x++) {
      const value = valueAt(triangle, Math.floor(((x + 0.5) / width) * (2 * rows - 1)) - (rows - 1), row);
      powers[y * width + x] = value ? Math.log10(Math.abs(value)) : Number.NaN;
    }
  }
  const canvas = h("canvas", { width, height });
  canvas.getContext("2d", { willReadFrequently: true })?.putImageData(colourize(powers, width, colours), 0, 0);
  return canvas;
}

function plot(
  { triangle, letters, unit }: TriangleData,
  colours: ColourScale,
  size: Size,
  style: ChartStyle,
  density: number,
): Plot {
  const { rows, stride } = triangle;
  const reach = (rows - 0.5) * stride;
  const [top, bottom] = [6, size.height - ROOM_BELOW];
  const y = scaleAxis({ label: "Degree", isWhole: true }, [-stride / 2, reach], [top, bottom], 32);
  const frame = { left: Math.round(roomFor(y, style)), right: size.width - 14, top, bottom };
  const signed = scaleAxis(
    { label: `Order: ${letters[1]} on the left, ${letters[0]} on the right`, isWhole: true },
    [-reach, reach],
    [frame.left, frame.right],
    70,
  );
  const x = { ...signed, ticks: signed.ticks.map(({ value }) => ({ value, text: format("d")(Math.abs(value)) })) };
  const box = { x: frame.left, y: top, width: frame.right - frame.left, height: bottom - top };
  const dots = Math.min(density, MAX_DOTS / box.width);
  const keyWidth = Math.min(KEY_WIDTH, box.width / 4);
  const key = colourKey(colours, [-Infinity, Infinity], `log₁₀ |value|${unit ? `, ${unit}` : ""}`, keyWidth);
  const limit = ([column, row]: Cursor): Cursor => {
    const degree = clamp(row, 0, rows - 1);
    return [clamp(column, -degree, degree), degree];
  };
  return {
    element: svg(
      "g",
      {},
      svgImage(picture(triangle, colours, Math.round(box.width * dots), Math.round(box.height * dots)), box),
      drawAxes(x, y, frame, style, false),
      svg("g", { transform: `translate(${frame.right - keyWidth - 10} ${top})`, color: style.text }, key),
    ),
    frame,
    limit,
    locate: ([across, down]) =>
      limit([Math.round(x.scale.invert(across) / stride), Math.round(y.scale.invert(down) / stride)]),
    read: ([column, row]): Reading => ({
      heading: `Degree ${row * stride}, order ${Math.abs(column) * stride}`,
      x: x.scale(column * stride),
      rows: [
        {
          label: letters[column < 0 ? 1 : 0],
          text: `${significant(valueAt(triangle, column, row))} ${unit ?? ""}`.trim(),
          y: y.scale(row * stride),
        },
      ],
    }),
  };
}

function* records({ rows, stride, c, s }: Triangle): Iterable<number[]> {
  for (let row = 0, index = 0; row < rows; row++) {
    for (let column = 0; column <= row; column++, index++) yield [row * stride, column * stride, c[index], s[index]];
  }
}

export function triangleChart(data: TriangleData): Chart {
  const { triangle, letters, unit, ...words } = data;
  const colours = fitColours(triangle);
  const names = ["Degree", "Order", ...letters.map((letter) => (unit ? `${letter} [${unit}]` : letter))];
  return {
    ...words,
    table: () => csvTable(words, names, records(triangle)),
    plot: (size, style, density) => plot(data, colours, size, style, density),
  };
}
