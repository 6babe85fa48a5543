import { range } from "d3";
import type { Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { clamp } from "../../project/geography.ts";
import { latitude, longitude } from "../format.ts";
import { cornersOnWorld, isOnScreen, type Lens, type Vector } from "./lens.ts";
import { densify, labelWithHalo, MAP_INK, type Pen, type Polyline, traceLine } from "./trace.ts";

/** Degrees. */
const STEPS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30];
/** Pixels. */
export const WORLD_SPACING = 110;
/** Pixels that a label keeps from the view's edge. */
const INSET = { x: 22, y: 9 };

function multiples(low: number, high: number, wanted: number): number[] {
  const step = STEPS.find((candidate) => candidate >= wanted) ?? 30;
  // Even ones first: where labels crowd, those are the ones to keep.
  const indices = range(Math.ceil(low / step), Math.floor(high / step) + 1).sort((a, b) => (a & 1) - (b & 1));
  return indices.map((index) => index * step);
}

/** Where a line first comes into clear view. On a globe that is short of the limb, where lines crowd. */
function labelPosition(lens: Lens, line: Polyline): Vector | undefined {
  const isClear = (point: Vector): boolean => isOnScreen(lens, point) && point[2] > 0.45;
  for (let index = 0; index < line.length; index += 2) {
    let point = lens.project(line[index], line[index + 1]);
    if (!isClear(point)) continue;
    // Bisects towards the previous point, so that labels line up along the edge.
    for (let share = 0, step = 0.5; index > 0 && step > 0.01; step /= 2) {
      const back = (axis: number): number =>
        line[index + axis] + (share + step) * (line[index + axis - 2] - line[index + axis]);
      const nearer = lens.project(back(0), back(1));
      if (isClear(nearer)) [point, share] = [nearer, share + step];
    }
    return point;
  }
  return undefined;
}

function collide(label: Vector, other: Vector): boolean {
  return Math.abs(label[0] - other[0]) < 42 && Math.abs(label[1] - other[1]) < 14;
}

export interface GraticuleLabel {
  readonly text: string;
  readonly position: Vector;
  readonly isParallel: boolean;
}

export interface Graticule {
  readonly lines: readonly Polyline[];
  readonly labels: readonly GraticuleLabel[];
}

/** @param spacing - the least distance between lines, in pixels; by default that of a world map */
export function graticuleOf(lens: Lens, view: Region, spacing = WORLD_SPACING): Graticule {
  const { west, east, south, north } = view;
  const wanted = spacing * lens.pixelSize;
  const widest = Math.cos(clamp(lens.centre.lat, south, north) * RADIANS_PER_DEGREE);
  // Meridians are labelled away from the poles, where they meet.
  const poleLength = lens.project(east, south)[0] - lens.project(west, south)[0];
  const [labelFrom, labelTo] =
    south > -90 || poleLength > 0.7 * lens.size.width ? [south, north] : north < 90 ? [north, south] : [-52, north];
  const parallels = multiples(Math.max(south, -89.999), Math.min(north, 89.999), wanted).map((lat) => ({
    label: latitude(lat),
    line: densify({ lon: west, lat }, { lon: east, lat }),
    labelled: undefined,
  }));
  const meridians = multiples(west, east, wanted / widest).map((lon) => ({
    label: longitude(lon),
    line: densify({ lon, lat: south }, { lon, lat: north }),
    labelled: densify({ lon, lat: labelFrom }, { lon, lat: labelTo }, 60),
  }));
  const lines = [...parallels, ...meridians];
  const labels: GraticuleLabel[] = [];
  for (const { label, line, labelled } of lines) {
    const position = labelPosition(lens, labelled ?? line);
    if (!position) continue;
    const isCrowded = labels.some((other) => collide(position, other.position));
    if (!isCrowded) labels.push({ text: label, position, isParallel: !labelled });
  }
  return { lines: lines.map(({ line }) => line), labels };
}

export function strokeGraticule(pen: Pen, lens: Lens, { lines }: Graticule, lineWidth = 0.75): void {
  pen.beginPath();
  for (const line of lines) traceLine(pen, lens, line);
  Object.assign(pen, { strokeStyle: `${MAP_INK}38`, lineWidth }).stroke();
}

/**
 * Where a label would straddle the rim of a flat map, the nearest place that is wholly on the map (−1) or off it (1).
 */
export function offRim(lens: Lens, { position, isParallel }: GraticuleLabel, side: 1 | -1): Vector {
  const [x, y, depth] = position;
  const isOnRim = [-2, 2].some((step) => !lens.invert([x + step, y]) || !lens.invert([x, y + step]));
  const [right, down] = [x - lens.size.width / 2, isParallel ? 0 : y - lens.size.height / 2];
  for (let shift = 0; isOnRim && shift < 44; shift += 2) {
    const share = (side * shift) / Math.hypot(right, down);
    const moved: Vector = [x + share * right, y + share * down, depth];
    if (cornersOnWorld(lens, moved).every((isOn) => isOn === side < 0)) return moved;
  }
  return position;
}

function inset({ size }: Lens, [x, y, depth]: Vector): Vector {
  return [clamp(x, INSET.x, size.width - INSET.x), clamp(y, INSET.y, size.height - INSET.y), depth];
}

/** With its labels on the map. Returns where those are. */
export function drawGraticule(pen: Pen, lens: Lens, view: Region, spacing?: number): Vector[] {
  const graticule = graticuleOf(lens, view, spacing);
  strokeGraticule(pen, lens, graticule);
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  const taken: Vector[] = [];
  for (const label of graticule.labels) {
    const at = inset(lens, offRim(lens, label, -1));
    if (taken.some((other) => collide(at, other))) continue;
    labelWithHalo(pen, label.text, at[0], at[1]);
    taken.push(at);
  }
  return taken;
}
