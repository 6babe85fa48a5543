/** What a section's line cuts, and what lies near it. */
import { min, pairs, quantile, rollup } from "d3";
import type { Region } from "../../../data/grid.ts";
import { cellAt, meshShape, type VoxelMesh } from "../../../data/voxels.ts";
import type { SceneImport, SceneStations } from "../maps/scene.ts";
import type { Course } from "./course.ts";
import { blocksOnArc, voxelsOnArc } from "./curved-cuts.ts";
import type { Track } from "./track.ts";

/** A rectangle in the section, m. */
export type CutCell = readonly [from: number, to: number, bottom: number, top: number, value: number];

function* cutVoxels(mesh: VoxelMesh, values: Float64Array, track: Track): Generator<CutCell> {
  const [columns, rows, levels] = meshShape(mesh);
  const crossings = [mesh.x, mesh.y]
    .flatMap((edges, axis) => Array.from(edges, (edge) => (edge - track.start[axis]) / track.direction[axis]))
    .filter((distance) => distance > 0 && distance < track.length);
  for (const [from, to] of pairs([0, ...crossings, track.length].sort((a, b) => a - b))) {
    const [x, y] = track.at((from + to) / 2);
    const [column, row] = [cellAt(mesh.x, x), cellAt(mesh.y, y)];
    for (let level = 0; to > from && column >= 0 && row >= 0 && level < levels; level++) {
      const value = values[column + columns * (row + rows * level)];
      if (!Number.isNaN(value)) yield [from, to, mesh.z[level], mesh.z[level + 1], value];
    }
  }
}

function* cutPrisms(bounds: Float64Array, values: Float64Array, track: Track): Generator<CutCell> {
  for (let prism = 0; prism < values.length; prism++) {
    let [from, to] = [0, track.length];
    for (let axis = 0; axis < 2; axis++) {
      const low = bounds[6 * prism + 2 * axis] - track.start[axis];
      const high = bounds[6 * prism + 2 * axis + 1] - track.start[axis];
      const rate = track.direction[axis];
      if (rate === 0) {
        // A line along the face between two prisms cuts one of them.
        if (low > 0 || high <= 0) to = -1;
        continue;
      }
      from = Math.max(from, Math.min(low / rate, high / rate));
      to = Math.min(to, Math.max(low / rate, high / rate));
    }
    if (to > from) yield [from, to, bounds[6 * prism + 4], bounds[6 * prism + 5], values[prism]];
  }
}

/** @param turn - the metres of easting once round the globe */
export function cutImport(source: SceneImport, course: Course, turn?: number): CutCell[] {
  const [{ values }, track] = [source, course.straight];
  if (!track) {
    return [
      ...("mesh" in source
        ? voxelsOnArc(source.mesh, values, course)
        : blocksOnArc(source.bounds, values, course, turn)),
    ];
  }
  return [...("mesh" in source ? cutVoxels(source.mesh, values, track) : cutPrisms(source.bounds, values, track))];
}

export interface NearStation {
  readonly index: number;
  /** Along the line, m. */
  readonly distance: number;
  /** From the line, m. */
  readonly offset: number;
}

/** The stations within `reach` metres on either side of the line, from its start to its end. */
export function stationsNear({ x, y }: SceneStations, track: Course, reach: number): NearStation[] {
  const near: NearStation[] = [];
  for (let index = 0; index < x.length; index++) {
    const [distance, across] = track.offsetOf(x[index], y[index]);
    if (Math.abs(across) <= reach && distance >= 0 && distance <= track.length)
      near.push({ index, distance, offset: Math.abs(across) });
  }
  return near.sort((a, b) => a.distance - b.distance);
}

/** The line is judged in so many stretches, of which this share should have a station. */
const COVER = { stretches: 40, share: 0.98 };

/** The stations' mean spacing, widened in a dense survey to reach the nearest flight line; m. */
export function usualSwath(stations: SceneStations, track: Course, { west, east, south, north }: Region): number {
  const spacing = Math.sqrt(((east - west) * (north - south)) / (stations.x.length || 1));
  const nearest = rollup(
    stationsNear(stations, track, 4 * spacing),
    (some) => min(some, ({ offset }) => offset),
    ({ distance }) => Math.floor((COVER.stretches * distance) / track.length),
  );
  const needed = stations.x.length > COVER.stretches ** 2 ? (quantile(nearest.values(), COVER.share) ?? 0) : 0;
  return Number(Math.max(spacing, 1.2 * needed).toPrecision(2));
}
