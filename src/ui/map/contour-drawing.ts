import { format, group, lab, rgb } from "d3";
import { clamp, longitudeNear } from "../../project/geography.ts";
import { type ColourScale, PALETTE_SIZE } from "../colour/colour-scale.ts";
import type { ContourLine, ContourSet } from "./contour-lines.ts";
import { cornersOnWorld, isOnScreen, type Lens, type Vector } from "./lens.ts";
import { labelWithHalo, MAP_INK, type Pen, traceLine } from "./trace.ts";

/** Every fifth line is heavier. */
const INDEX_EVERY = 5;
/** Pixels. */
const LABEL = { character: 5.6, size: 10, edge: 16, clearance: 26 };
/** Pixels between labels, and between those of one level. */
const PASSES = [
  { apart: 38, onALevel: Infinity },
  { apart: 60, onALevel: 150 },
];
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

/** The stretches of a line that are straight enough for its label, and in clear view. */
function* placesOn(lens: Lens, line: ContourLine, text: string): Generator<ContourLabel & { middle: Vector }> {
  const width = LABEL.character * text.length + 8;
  const count = line.points.length / 2;
  if (count < width) return;
  const pixels = Array.from({ length: count }, (_, index) => pointOf(lens, line, index));
  for (let first = 0; first < count; first += 3) {
    if (!isLegible(lens, pixels[first])) continue;
    let [last, length] = [first, 0];
    while (length < width && last < count - 1) length += gap(pixels[last], pixels[++last]);
    const isStraight = length >= width && length <= Math.min(2 * width, MAX_WINDING * gap(pixels[first], pixels[last]));
    if (isStraight && isLegible(lens, pixels[last]))
      yield { text, line, first, last, middle: pixels[(first + last) >> 1] };
  }
}

/**
 * One label for each level where there is room, then more at a wider spacing; on the longest lines first.
 *
 * @param taken - the middles of other labels
 */
export function* placeLabels(
  lens: Lens,
  { interval, lines }: ContourSet,
  taken: readonly Vector[],
): Generator<void, ContourLabel[]> {
  const candidates: (ContourLabel & { middle: Vector })[][] = [];
  for (const line of lines.toSorted((a, b) => b.points.length - a.points.length)) {
    candidates.push([...placesOn(lens, line, format(".12~r")(line.step * interval))]);
    yield;
  }
  const labels: (typeof candidates)[number] = [];
  for (const { apart, onALevel } of PASSES) {
    for (const places of candidates) {
      for (const label of places) {
        const { line, middle } = label;
        const isCrowded =
          labels.some((other) => gap(other.middle, middle) < (other.line.step === line.step ? onALevel : apart)) ||
          taken.some((other) => gap(other, middle) < LABEL.clearance + 8);
        if (!isCrowded && cornersOnWorld(lens, middle).every(Boolean)) labels.push(label);
      }
      yield;
    }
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
    if (
      !isOnScreen(lens, middle) ||
      !isLegible(lens, middle) ||
      taken.some((other) => gap(other, middle) < LABEL.clearance)
    )
      continue;
    pen.save();
    pen.font = pen.font.replace(/[\d.]+px/, `${LABEL.size}px`);
    pen.translate(middle[0], middle[1]);
    pen.rotate(Math.atan((to[1] - from[1]) / (to[0] - from[0])) || 0);
    labelWithHalo(pen, text, 0, 0);
    pen.restore();
  }
}
