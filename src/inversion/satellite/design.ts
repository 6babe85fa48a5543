/**
 * The observation equations, T = Σ Δg ∫ R S(r, ψ) dΩ/4π over the blocks (Kusche 2001, equation 22), and their
 * derivatives. Blocks lie on the ellipsoid: R, ψ and dΩ are geocentric, and R is that of each source point.
 */
import type { GridNodes } from "../../data/grid.ts";
import type { Points } from "../../data/stations.ts";
import { type Ellipsoid, toGeocentric } from "../../geodesy/ellipsoid.ts";
import { MGAL, RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { gaussLegendre } from "../../numerics/gauss-legendre.ts";
import type { Task } from "../../numerics/task.ts";
import { pacer } from "../../survey/pace.ts";
import type { Observable } from "./observables.ts";

export interface Design {
  readonly ellipsoid: Ellipsoid;
  readonly blocks: GridNodes;
  readonly observable: Observable;
}

/** A block may be so many times as wide as the observations are high. */
export const WIDEST_BLOCK = 8;
/** Even, so that no node lies under a block's own centre. */
const MOST_NODES = 24;

/** Gauss nodes a side that keep the error under 1e-3 of the block's peak. Lengths are in widths of the block. */
function nodesFor(fromCentre: number, height: number): number {
  const fromEdge = Math.max(0, fromCentre - 0.5);
  const distance = Math.sqrt(fromEdge * fromEdge + height * height);
  if (distance > 40 || (distance > 7 && distance > 3 * height)) return 1;
  return Math.min(MOST_NODES, Math.ceil(1.1 + 3 / distance));
}

/** Five numbers a node: its Earth-fixed direction, R, and R dΩ/4π for 1 mGal. */
function blockNodes({ ellipsoid, blocks }: Design, block: number, count: number): Float64Array {
  const { west, south, stepX, stepY, columns } = blocks;
  const latitudeAt = (share: number): number => south + (Math.floor(block / columns) + share - 0.5) * stepY;
  const [from, to] = [0, 1].map((share) => toGeocentric(ellipsoid, latitudeAt(share), 0).sinLatitude);
  const { nodes, weights } = gaussLegendre(count);
  const places = Array.from(nodes, (share) => toGeocentric(ellipsoid, latitudeAt(share), 0));
  const total = places.reduce((sum, { cosLatitude }, i) => sum + weights[i] * cosLatitude, 0);
  const scale = (MGAL * (to - from) * stepX * RADIANS_PER_DEGREE) / (4 * Math.PI * total);
  const table = new Float64Array(5 * count * count);
  for (const [j, share] of nodes.entries()) {
    const longitude = (west + ((block % columns) + share - 0.5) * stepX) * RADIANS_PER_DEGREE;
    const [cos, sin] = [Math.cos(longitude), Math.sin(longitude)];
    for (const [i, { radius, sinLatitude, cosLatitude }] of places.entries()) {
      const weight = scale * radius * cosLatitude * weights[i] * weights[j];
      table.set([cosLatitude * cos, cosLatitude * sin, sinLatitude, radius, weight], 5 * (j * count + i));
    }
  }
  return table;
}

/** Writes what 1 mGal in one block adds to each observation. */
export type ColumnWriter = (block: number, column: Float64Array) => void;

export function designColumns(design: Design, { x, y, z }: Points): ColumnWriter {
  const { ellipsoid, blocks } = design;
  const { kernel, order, size } = design.observable;
  const places = Array.from(y, (latitude, i) => toGeocentric(ellipsoid, latitude, z[i]));
  const radii = Float64Array.from(places, ({ radius }) => radius);
  const sinLat = Float64Array.from(places, ({ sinLatitude }) => sinLatitude);
  const cosLat = Float64Array.from(places, ({ cosLatitude }) => cosLatitude);
  const sinLon = Float64Array.from(x, (longitude) => Math.sin(longitude * RADIANS_PER_DEGREE));
  const cosLon = Float64Array.from(x, (longitude) => Math.cos(longitude * RADIANS_PER_DEGREE));
  const scales = radii.map((radius) => 1 / (size * radius ** order));
  const width = Math.max(blocks.stepX, blocks.stepY) * RADIANS_PER_DEGREE;
  return (block, column) => {
    const centre = blockNodes(design, block, 1);
    const rules = [centre];
    for (let i = 0; i < radii.length; i++) {
      const t = centre[3] / radii[i];
      const c = cosLat[i] * (cosLon[i] * centre[0] + sinLon[i] * centre[1]) + sinLat[i] * centre[2];
      const count = nodesFor(Math.sqrt(Math.abs(2 - 2 * c)) / width, (1 / t - 1) / width);
      rules[count - 1] ??= blockNodes(design, block, count);
      const nodes = rules[count - 1];
      let sum = 0;
      for (let at = 0; at < nodes.length; at += 5) {
        const outward = cosLon[i] * nodes[at] + sinLon[i] * nodes[at + 1];
        const east = cosLon[i] * nodes[at + 1] - sinLon[i] * nodes[at];
        const north = cosLat[i] * nodes[at + 2] - sinLat[i] * outward;
        const up = cosLat[i] * outward + sinLat[i] * nodes[at + 2];
        sum += nodes[at + 4] * kernel(nodes[at + 3] / radii[i], up, east, north);
      }
      column[i] = sum * scales[i];
    }
  };
}

/** @param anomalies - of the blocks, mGal */
export async function sumColumns(
  write: ColumnWriter,
  length: number,
  anomalies: Float64Array,
  task: Task,
): Promise<Float64Array> {
  const pace = pacer(task);
  const [sum, column] = [new Float64Array(length), new Float64Array(length)];
  for (const [block, anomaly] of anomalies.entries()) {
    write(block, column);
    for (let i = 0; i < length; i++) sum[i] += anomaly * column[i];
    if (block % 64 === 0) await pace(block / anomalies.length);
  }
  return sum;
}

/** The observable at the points, for those anomalies. */
export function fieldOfBlocks(
  design: Design,
  points: Points,
  anomalies: Float64Array,
  task: Task = {},
): Promise<Float64Array> {
  return sumColumns(designColumns(design, points), points.x.length, anomalies, task);
}
