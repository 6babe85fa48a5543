/** Plane geometry of simple polygons, whose vertices run in either order and do not repeat the first. */
import { InputError } from "../../numerics/errors.ts";

export type Vertex = readonly [number, number];
export type Polygon = readonly Vertex[];

/** The search for crossings takes the square of this. */
const MAX_VERTICES = 2000;

/** Twice the area of a triangle; positive if it runs anticlockwise. */
export function turn(a: Vertex, b: Vertex, c: Vertex): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** Positive if the polygon runs anticlockwise. */
export function signedArea(polygon: Polygon): number {
  return polygon.reduce((sum, vertex, i) => sum + turn(polygon[0], polygon.at(i - 1) as Vertex, vertex), 0) / 2;
}

export function rangeAlong(polygon: Polygon, axis: 0 | 1): [low: number, high: number] {
  const values = polygon.map((vertex) => vertex[axis]);
  return [Math.min(...values), Math.max(...values)];
}

export function distanceToSegment(a: Vertex, b: Vertex, x: number, y: number): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const share = Math.min(1, Math.max(0, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy)));
  return Math.sqrt((x - a[0] - share * dx) ** 2 + (y - a[1] - share * dy) ** 2);
}

/** To the outline; negative inside. */
export function signedDistance(polygon: Polygon, x: number, y: number): number {
  let distance = Infinity;
  let sign = 1;
  for (let i = 0, a = polygon[polygon.length - 1]; i < polygon.length; a = polygon[i++]) {
    const b = polygon[i];
    distance = Math.min(distance, distanceToSegment(a, b, x, y));
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) sign = -sign;
  }
  return sign * distance;
}

/** The indices of the vertices that differ from the next. A closed ring and a double click both repeat one. */
function distinctIndices(polygon: Polygon): number[] {
  return [...polygon.keys()].filter((i) => polygon[i].some((v, axis) => v !== polygon[(i + 1) % polygon.length][axis]));
}

/** Anticlockwise, and without repeated vertices. */
export function tidyPolygon(polygon: Polygon): Polygon {
  const distinct = distinctIndices(polygon).map((i) => polygon[i]);
  return signedArea(distinct) < 0 ? distinct.reverse() : distinct;
}

function segmentsMeet(a: Vertex, b: Vertex, c: Vertex, d: Vertex): boolean {
  const overlap = (axis: number): boolean =>
    Math.max(a[axis], b[axis]) >= Math.min(c[axis], d[axis]) &&
    Math.max(c[axis], d[axis]) >= Math.min(a[axis], b[axis]);
  return overlap(0) && overlap(1) && turn(a, b, c) * turn(a, b, d) <= 0 && turn(c, d, a) * turn(c, d, b) <= 0;
}

export function checkPolygon(polygon: Polygon): void {
  if (polygon.length > MAX_VERTICES) {
    throw new InputError(`The polygon has ${polygon.length} vertices, and the limit is ${MAX_VERTICES}. Simplify it.`);
  }
  const faulty = polygon.findIndex((vertex) => vertex?.length !== 2 || !vertex.every(Number.isFinite));
  if (faulty >= 0) throw new InputError(`Vertex ${faulty + 1} of the polygon is not a pair of finite numbers.`);
  const kept = distinctIndices(polygon);
  if (kept.length < 3) throw new InputError("A polygon needs at least 3 different vertices.");
  const at = (i: number): Vertex => polygon[kept[i % kept.length]];
  const length = Math.hypot(at(1)[0] - at(0)[0], at(1)[1] - at(0)[1]);
  const reach = Math.max(...polygon.map(([x, y]) => Math.hypot(x - at(0)[0], y - at(0)[1])));
  if (polygon.every((vertex) => Math.abs(turn(at(0), at(1), vertex)) <= 1e-12 * length * reach)) {
    throw new InputError("The polygon has no area: its vertices lie on one line. Move one of them off it.");
  }
  const edge = (i: number): string => `from vertex ${kept[i] + 1} to ${kept[(i + 1) % kept.length] + 1}`;
  for (let i = 0; i < kept.length; i++) {
    for (let j = i + 2; j < kept.length - (i === 0 ? 1 : 0); j++) {
      if (!segmentsMeet(at(i), at(i + 1), at(j), at(j + 1))) continue;
      throw new InputError(
        `The polygon crosses itself: the edge ${edge(i)} meets the edge ${edge(j)}. Move or remove one of these vertices.`,
      );
    }
  }
}

/** Three indices a triangle, by clipping the ears of an anticlockwise polygon. */
export function triangulate(polygon: Polygon): number[] {
  const left = [...polygon.keys()];
  const triangles: number[] = [];
  for (let at = 0, misses = 0; left.length > 2; at %= left.length) {
    const ear = [0, 1, 2].map((step) => left[(at + step) % left.length]);
    const [a, b, c] = ear.map((i) => polygon[i]);
    const covers = (i: number): boolean =>
      turn(a, b, polygon[i]) >= 0 && turn(b, c, polygon[i]) >= 0 && turn(c, a, polygon[i]) >= 0 && !ear.includes(i);
    // A polygon that crosses itself while it is dragged may have no ear, and is drawn all the same.
    if ((turn(a, b, c) > 0 && !left.some(covers)) || misses++ > left.length) {
      triangles.push(...ear);
      left.splice((at + 1) % left.length, 1);
      misses = 0;
    }
    at++;
  }
  return triangles;
}

/** Its parallel sides follow the first axis. Either may have no length. */
export interface Trapezoid {
  readonly low: number;
  readonly high: number;
  readonly atLow: readonly [from: number, to: number];
  readonly atHigh: readonly [from: number, to: number];
}

/** Where an edge is at a level. Its own ends come out exactly. */
function crossingAt([a, b]: readonly Vertex[], level: number): number {
  return level === b[1] ? b[0] : a[0] + ((level - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
}

/** Cuts a polygon at the levels of its vertices, each cut reaching only to the nearest edges. */
export function toTrapezoids(polygon: Polygon): Trapezoid[] {
  const edges = polygon.map((vertex, i) => [polygon.at(i - 1) as Vertex, vertex].sort((a, b) => a[1] - b[1]));
  const levels = [...new Set(polygon.map(([, level]) => level))].sort((a, b) => a - b);
  const spans = new Map<string, { sides: Vertex[][]; low: number; high: number }[]>();
  for (let k = 1; k < levels.length; k++) {
    const [low, high] = [levels[k - 1], levels[k]];
    const place = (i: number): number => crossingAt(edges[i], low) + crossingAt(edges[i], high);
    const cut = [...edges.keys()].filter((i) => edges[i][0][1] <= low && edges[i][1][1] >= high);
    cut.sort((i, j) => place(i) - place(j));
    for (let i = 0; i < cut.length; i += 2) {
      const key = `${cut[i]} ${cut[i + 1]}`;
      const between = spans.get(key) ?? [];
      const last = between.at(-1);
      if (last?.high === low) last.high = high;
      else spans.set(key, [...between, { sides: [edges[cut[i]], edges[cut[i + 1]]], low, high }]);
    }
  }
  return [...spans.values()].flat().map(({ sides: [left, right], low, high }) => ({
    low,
    high,
    atLow: [crossingAt(left, low), crossingAt(right, low)],
    atHigh: [crossingAt(left, high), crossingAt(right, high)],
  }));
}
