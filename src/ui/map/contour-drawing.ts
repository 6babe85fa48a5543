import { format, group, lab, rgb } from "d3";
import { clamp, longitudeNear } from "../../project/geography.ts";
import { type ColourScale, PALETTE_SIZE } from "../colour/colour-scale.ts";
import type { ContourLine, ContourSet } from "./contour-lines.ts";
import { cornersOnWorld, isOnScreen, type Lens, type Vector } from "./lens.ts";
import { labelWithHalo, MAP_INK, type Pen, traceLine } from "./trace.ts";

/** Every fifth line is heavier. */
const INDEX_EVERY = 5;
/** Pixels. */
const LABEL = { apart: 64, apartOnALevel: 170, character: 5.6, size: 10, edge: 16 };
/** The most that a line may wind under its label: its length over the chord. */
const MAX_WINDING = 1.15;
/** CIELAB lightness. */
const DARK = 36;

/** Lies along a line, between two of its points. */
export interface ContourLabel {
  readonly text: string;
  readonly line: ContourLine;
  readonly first: number;
  readonly last: number;
}

function pointOf(lens: Lens, { points }: ContourLine, index: number): Vector {
  return lens.project(longitudeNear(points[2 * index], lens.centre.lon), points[2 * index + 1]);
}

function gap(from: Vector, to: Vector): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/** Clear of the view's edges and of a globe's limb. */
function isLegible({ size }: Lens, [x, y, depth]: Vector): boolean {
  return depth > 0.4 && Math.min(x, y, size.width - x, size.height - y) > LABEL.edge;
}

/** Labels on straight stretches, the longest lines first, and none near another. */
export function* placeLabels(lens: Lens, { interval, lines }: ContourSet): Generator<void, ContourLabel[]> {
  const labels: (ContourLabel & { middle: Vector })[] = [];
  for (const line of lines.toSorted((a, b) => b.points.length - a.points.length)) {
    const text = format(".12~r")(line.step * interval);
    const width = LABEL.character * text.length + 8;
    const count = line.points.length / 2;
    if (count < width) continue;
    const pixels = Array.from({ length: count }, (_, index) => pointOf(lens, line, index));
    for (let first = 0; first < count; first += 3) {
      if (!isLegible(lens, pixels[first])) continue;
      let [last, length] = [first, 0];
      while (length < width && last < count - 1) length += gap(pixels[last], pixels[++last]);
      const [middle, chord] = [pixels[(first + last) >> 1], gap(pixels[first], pixels[last])];
      if (length < width || length > 2 * width || length > MAX_WINDING * chord || !isLegible(lens, pixels[last]))
        continue;
      const isCrowded = labels.some(
        (other) => gap(other.middle, middle) < (other.line.step === line.step ? LABEL.apartOnALevel : LABEL.apart),
      );
      if (!isCrowded && cornersOnWorld(lens, middle).every(Boolean)) labels.push({ text, line, first, last, middle });
    }
    yield;
  }
  return labels;
}

/** A contour has one colour under it all the way, so it can be light where that is dark. */
function isOnDark(level: number, { range: [low, high], palette }: ColourScale): boolean {
  const index = 4 * clamp(Math.floor((PALETTE_SIZE * (level - low)) / (high - low)), 0, PALETTE_SIZE - 1);
  return lab(rgb(palette[index], palette[index + 1], palette[index + 2])).l < DARK;
}

/** @param fineness - 1 for the screen; less gives thinner lines with more detail */
export function drawContours(
  pen: Pen,
  lens: Lens,
  { lines, interval }: ContourSet,
  colours: ColourScale,
  fineness: number,
): void {
  for (const [step, level] of group(lines, (line) => line.step)) {
    pen.beginPath();
    for (const { points } of level) traceLine(pen, lens, points, fineness * lens.pixelSize);
    const strokeStyle = isOnDark(step * interval, colours) ? "#ffffff80" : `${MAP_INK}98`;
    const lineWidth = (step % INDEX_EVERY === 0 ? 0.8 : 0.5) * Math.sqrt(fineness);
    Object.assign(pen, { strokeStyle, lineWidth, lineJoin: "round" }).stroke();
  }
}

/** @param taken - the middles of other labels, which these give way to */
export function drawContourLabels(
  pen: Pen,
  lens: Lens,
  labels: readonly ContourLabel[],
  taken: readonly Vector[],
): void {
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  for (const { text, line, first, last } of labels) {
    const [from, middle, to] = [first, (first + last) >> 1, last].map((index) => pointOf(lens, line, index));
    if (!isOnScreen(lens, middle) || !isLegible(lens, middle) || taken.some((other) => gap(other, middle) < 32))
      continue;
    pen.save();
    pen.font = pen.font.replace(/[\d.]+px/, `${LABEL.size}px`);
    pen.translate(middle[0], middle[1]);
    pen.rotate(Math.atan((to[1] - from[1]) / (to[0] - from[0])) || 0);
    labelWithHalo(pen, text, 0, 0);
    pen.restore();
  }
}
