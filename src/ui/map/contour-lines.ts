/** Contours by marching squares, on a lattice that is as fine as the view. Long steps are generators, to be paused. */
import type { GridNodes, Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { FieldImage } from "../../project/compute/field-image.ts";
import { clamp, longitudeNear, nodeExtent, regionCentre } from "../../project/geography.ts";

const PIXELS_PER_CELL = 2.5;
const MAX_CELLS = 500_000;
/** Crossings of a cell's edges, on average: lines about 10 pixels apart, and about 3. */
const CROSSINGS = { automatic: 0.32, most: 1.1 };
const MAX_LEVELS = 1000;
/** A ring about a single node is a speck. */
const MIN_POINTS = 6;

export interface ContourLine {
  /** Its level over the interval: a whole number. */
  readonly step: number;
  /** Longitudes and latitudes in turn, with higher values on the left. */
  readonly points: Float64Array;
}

export interface ContourOptions {
  /** Degrees of latitude in a pixel. */
  readonly pixelSize: number;
  /** By default a round one that suits the view. */
  readonly interval?: number;
  /** Whether the values are angles in degrees, whose leap from −180 to 180 crosses no level. */
  readonly isAngle?: boolean;
}

export interface ContourSet {
  /** The one asked for, or a round multiple if the lines would run together. */
  readonly interval: number;
  readonly lines: readonly ContourLine[];
}

interface Lattice extends GridNodes {
  readonly values: Float64Array;
}

function latticeNodes(extent: Region, view: Region, pixelSize: number): GridNodes {
  const { west, east } = view.east - view.west > 300 ? extent : view;
  const [south, north] = [Math.max(view.south, extent.south), Math.min(view.north, extent.north)];
  const [width, height] = [
    (east - west) * Math.cos(clamp(0, south, north) * RADIANS_PER_DEGREE),
    Math.max(0, north - south),
  ];
  const step = Math.max(PIXELS_PER_CELL * pixelSize, Math.sqrt((width * height) / MAX_CELLS));
  const [across, up] = [Math.ceil(width / step) || 1, Math.ceil(height / step) || 1];
  return { west, south, stepX: (east - west) / across, stepY: height / up, columns: across + 1, rows: up + 1 };
}

/** The node before a position on an axis and the share of the way to the next, which is NaN beyond the ends. */
function between(position: number, count: number): [node: number, share: number] {
  const node = clamp(Math.floor(position), 0, count - 2);
  return [node, position > -1e-6 && position < count - 1 + 1e-6 ? position - node : Number.NaN];
}

/** Bilinear, as the colours are. */
function* sampleLattice(
  image: FieldImage,
  view: Region,
  { pixelSize, isAngle }: ContourOptions,
): Generator<void, Lattice> {
  const { nodes: source, values: known, summary } = image;
  const extent = nodeExtent(source);
  const nodes = latticeNodes(extent, view, pixelSize);
  const across = Array.from({ length: nodes.columns }, (_, column) => {
    const lon = longitudeNear(nodes.west + column * nodes.stepX, regionCentre(extent).lon);
    return between((lon - source.west) / source.stepX, source.columns);
  });
  const values = new Float64Array(nodes.columns * nodes.rows);
  for (let row = 0; row < nodes.rows; row++) {
    const [lower, up] = between((nodes.south + row * nodes.stepY - source.south) / source.stepY, source.rows);
    for (let column = 0; column < nodes.columns; column++) {
      const [below, right] = [lower * source.columns + across[column][0], across[column][1]];
      const above = below + source.columns;
      const south = known[below] + right * (known[below + 1] - known[below]);
      const north = known[above] + right * (known[above + 1] - known[above]);
      const index = row * nodes.columns + column;
      values[index] = summary.mean + south + up * (north - south);
      if (!isAngle) continue;
      const leaps = [below + 1, above, above + 1].map((node) => known[node] - known[below]);
      leaps.push(values[index] - values[index - nodes.columns], column && values[index] - values[index - 1]);
      if (leaps.some((leap) => Math.abs(leap) > 180)) values[index] = Number.NaN;
    }
    yield;
  }
  return { ...nodes, values };
}

/** The least of 1, 2, 5, 10, 20… times a power of ten that reaches `value`. */
function roundUp(value: number): number {
  const power = Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((round) => round >= value) ?? value;
}

/** Zero for a field that is level, or all gaps. */
function* chooseInterval({ values, columns }: Lattice, asked: number | undefined): Generator<void, number> {
  const origin = values.find(Number.isFinite) ?? 0;
  let [count, sum, squares, rise, low, high] = [0, 0, 0, 0, 0, 0];
  for (let index = 0; index < values.length - columns; index++) {
    if (index % 8192 === 0) yield;
    const value = values[index] - origin;
    const change = Math.abs(values[index + 1] - values[index]) + Math.abs(values[index + columns] - values[index]);
    if (Number.isNaN(change) || (index + 1) % columns === 0) continue;
    count++;
    sum += value;
    squares += value * value;
    rise += change;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (!(high - low > 1e-13 * Math.abs(origin))) return 0;
  const finest = Math.max(rise / count / CROSSINGS.most, (high - low) / MAX_LEVELS);
  if (asked) return asked >= finest ? asked : Number((asked * roundUp(finest / asked)).toPrecision(12));
  const deviation = Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2));
  // A rough field is thinned only so far, or its zero line alone would be left.
  return roundUp(Math.max(finest, clamp(rise / count / CROSSINGS.automatic, deviation / 3.5, 1.5 * deviation)));
}

/**
 * For each level, the edge by which its line leaves a cell, under the edge by which it comes in. A node's edge to the
 * east is 2 × its index, and that to the north is one more.
 */
function* linkEdges(
  { values, columns, rows }: Lattice,
  interval: number,
): Generator<void, Map<number, Map<number, number>>> {
  const levels = new Map<number, Map<number, number>>();
  const link = (node: number, step: number): void => {
    // Anticlockwise from the south-west, with side k from corner k to the next.
    const corners = [node, node + 1, node + columns + 1, node + columns].map((index) => values[index] / interval);
    const sides = [2 * node, 2 * node + 3, 2 * (node + columns), 2 * node + 1];
    const isHigh = (corner: number): boolean => corners[corner % 4] >= step;
    // The mean decides which corners of a saddle are joined.
    const turn = corners[0] + corners[1] + corners[2] + corners[3] >= 4 * step ? 1 : 3;
    const links = levels.get(step) ?? new Map<number, number>();
    levels.set(step, links);
    for (let side = 0; side < 4; side++) {
      if (!isHigh(side) || isHigh(side + 1)) continue;
      let exit = side + turn;
      while (isHigh(exit) || !isHigh(exit + 1)) exit += turn;
      links.set(sides[side], sides[exit % 4]);
    }
  };
  for (let row = 0; row < rows - 1; row++) {
    for (let node = row * columns; node < (row + 1) * columns - 1; node++) {
      const above = node + columns;
      // A gap makes both NaN.
      const low = Math.min(values[node], values[node + 1], values[above], values[above + 1]) / interval;
      const high = Math.max(values[node], values[node + 1], values[above], values[above + 1]) / interval;
      for (let step = Math.floor(low) + 1; step <= high; step++) link(node, step);
    }
    yield;
  }
  return levels;
}

/** Uses up the links from `start` on. */
function follow(lattice: Lattice, level: number, links: Map<number, number>, start: number): Float64Array {
  const { west, south, stepX, stepY, columns, values } = lattice;
  const points: number[] = [];
  for (let edge: number | undefined = start; edge !== undefined; ) {
    const [node, north] = [edge >> 1, edge & 1];
    const share = (level - values[node]) / (values[node + (north ? columns : 1)] - values[node]);
    points.push(
      west + ((node % columns) + share * (1 - north)) * stepX,
      south + (Math.floor(node / columns) + share * north) * stepY,
    );
    const next = links.get(edge);
    links.delete(edge);
    edge = next;
  }
  return Float64Array.from(points);
}

export function* traceContours(image: FieldImage, view: Region, options: ContourOptions): Generator<void, ContourSet> {
  const lattice = yield* sampleLattice(image, view, options);
  const interval = yield* chooseInterval(lattice, options.interval);
  const lines: ContourLine[] = [];
  for (const [step, links] of interval ? yield* linkEdges(lattice, interval) : []) {
    const entered = new Set(links.values());
    const loose = [...links.keys()].filter((edge) => !entered.has(edge));
    // Lines that start at a border or a gap come first, and what is left are rings.
    for (const starts of [loose, links.keys()]) {
      for (const start of starts) {
        const points = follow(lattice, step * interval, links, start);
        if (starts === loose || points.length >= 2 * MIN_POINTS) lines.push({ step, points });
        yield;
      }
    }
  }
  return { interval, lines };
}
