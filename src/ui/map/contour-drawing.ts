import { format } from "d3";
import { longitudeNear } from "../../project/geography.ts";
import type { ContourLine, ContourSet } from "./contour-lines.ts";
import { isOnScreen, type Lens, type Vector } from "./lens.ts";
import { labelWithHalo, MAP_INK, type Pen, traceLine } from "./trace.ts";

/** Every fifth line is heavier. */
const INDEX_EVERY = 5;
/** Pixels. */
const LABEL = { apart: 64, apartOnALevel: 170, character: 6.2, edge: 16 };
/** The most that a line may wind under its label: its length over the chord. */
const MAX_WINDING = 1.1;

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
      if (!isCrowded) labels.push({ text, line, first, last, middle });
    }
    yield;
  }
  return labels;
}

export function drawContours(pen: Pen, lens: Lens, { lines }: ContourSet): void {
  for (const isIndex of [false, true]) {
    pen.beginPath();
    for (const { step, points } of lines) {
      if ((step % INDEX_EVERY === 0) === isIndex) traceLine(pen, lens, points, lens.pixelSize);
    }
    Object.assign(pen, { strokeStyle: `${MAP_INK}88`, lineWidth: isIndex ? 0.85 : 0.5, lineJoin: "round" }).stroke();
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
    pen.translate(middle[0], middle[1]);
    pen.rotate(Math.atan((to[1] - from[1]) / (to[0] - from[0])) || 0);
    labelWithHalo(pen, text, 0, 0);
    pen.restore();
  }
}
