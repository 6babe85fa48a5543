/** Topography and imported grids, resampled onto a study's cells. */
import { type Grid, NODE_TOLERANCE } from "../../../data/grid.ts";
import { interpolateTerrain } from "../../../harmonics/terrain-grid.ts";
import { InputError } from "../../../numerics/errors.ts";
import { BUILT_IN_TOPOGRAPHY } from "../../built-in.ts";
import { clamp, mapNodes } from "../../geography.ts";
import type { Position, StudyFrame } from "../../study/frame.ts";
import { type GridUse, gridKey } from "../../study/layers.ts";
import { entryOf, frameOf, type Placed, type Placing, placingOf } from "../../study/placing.ts";
import type { GroundRequest, Setting } from "../../study/request.ts";
import type { Ground } from "../../study/resolve-layers.ts";
import { valueAt } from "../../study/section.ts";
import type { Session } from "../session.ts";
import { builtInTopography } from "../terrain.ts";
import { crustalGrid } from "./crustal-grid.ts";
import { Memory } from "./memory.ts";
import { gridOfSeries, heightsOfRadii } from "./terrain-heights.ts";

/** Along a cell's side, where a grid is finer than the cells. */
const MAX_SAMPLES = 6;

interface PlacedGrid extends Placed {
  readonly grid: Grid;
  readonly scale: number;
}

/** NaN in gaps, and farther than half a step outside the nodes. */
export function sampleGrid(grid: Grid, frame: Placed["frame"], x: number, y: number): number {
  if (frame === "geographic") return interpolateTerrain(grid, x, y);
  const isWithin = (offset: number, count: number): boolean =>
    Math.abs(offset - (count - 1) / 2) <= count / 2 + NODE_TOLERANCE;
  const isInside =
    isWithin((x - grid.west) / grid.stepX, grid.columns) && isWithin((y - grid.south) / grid.stepY, grid.rows);
  return isInside ? valueAt(grid, grid.values, { x, y }) : Number.NaN;
}

/** Places spread over a cell, from its centre, in the grid's coordinates: one for each of the grid's nodes in it. */
function spreadOverCell({ grid }: PlacedGrid, { centre, nodes }: StudyFrame, { toData }: Placing): number[][] {
  const from = toData(centre);
  const [east, north] = [
    { ...centre, x: centre.x + nodes.stepX },
    { ...centre, y: centre.y + nodes.stepY },
  ].map((position) => toData(position).map((value, axis) => value - from[axis]));
  const shares = ([x, y]: number[]): number[] => {
    const count = clamp(Math.round(Math.hypot(x / grid.stepX, y / grid.stepY)), 1, MAX_SAMPLES);
    return Array.from({ length: count }, (_, index) => (index + 0.5) / count - 0.5);
  };
  return shares(east).flatMap((a) =>
    shares(north).map((b) => [a * east[0] + b * north[0], a * east[1] + b * north[1]]),
  );
}

/** Cell means, so that a fine grid keeps its mass. A cell is a gap where most of it is. */
async function resample(source: PlacedGrid, frame: StudyFrame): Promise<Float64Array> {
  const placing = await placingOf(source, frame);
  const offsets = spreadOverCell(source, frame, placing);
  const values = mapNodes(frame.nodes, (x, y) => {
    const centre = placing.toData({ x, y });
    let [sum, count] = [0, 0];
    for (const [east, north] of offsets) {
      const value = sampleGrid(source.grid, source.frame, centre[0] + east, centre[1] + north);
      if (Number.isNaN(value)) continue;
      sum += value;
      count++;
    }
    return 2 * count >= offsets.length ? (source.scale * sum) / count : Number.NaN;
  });
  if (values.every(Number.isNaN)) {
    throw new InputError(
      `${source.name} has no value in the study's region. Check the region, and the coordinate systems of both.`,
    );
  }
  return values;
}

export function importedGrid(
  { holdings }: Session,
  { entries }: Setting,
  id: string,
  role: string,
  scale = 1,
): PlacedGrid {
  const { name, frame, crs } = entryOf(entries, id, ["grid"], role);
  return { name, frame, crs, scale, grid: holdings.data(id, "grid").grid };
}

/** The terrain that the study names. */
export async function ownTerrain(session: Session, setting: Setting, { id, scale }: GridUse): Promise<PlacedGrid> {
  const { terrainModel: model } = setting;
  const source: PlacedGrid = model
    ? { name: model.name, frame: "geographic", scale, grid: await gridOfSeries(session, model) }
    : importedGrid(session, setting, id, "The study's terrain", scale);
  const heights = source.frame === "geographic" && heightsOfRadii(source.grid, scale, setting);
  return heights ? { ...source, grid: heights, scale: 1 } : source;
}

function followedGrid(session: Session, setting: Setting, { id, part }: Omit<GridUse, "scale">): PlacedGrid {
  if (!part) return importedGrid(session, setting, id, "A grid that a layer follows");
  const { name } = entryOf(setting.entries, id, ["layers"], "The crustal model that a layer follows");
  return { name, frame: "geographic", scale: 1, grid: crustalGrid(session.holdings.data(id, "layers"), name, part) };
}

async function terrainOf(session: Session, setting: Setting, frame: StudyFrame): Promise<PlacedGrid | undefined> {
  const { terrain, isEarth } = setting;
  if (terrain) return ownTerrain(session, setting, terrain);
  if (!isEarth || !frame.isOnGlobe) return undefined;
  return { name: BUILT_IN_TOPOGRAPHY.source, frame: "geographic", scale: 1, grid: await builtInTopography(session) };
}

/** The height of the topography at any position, m. */
export async function topographyAt(
  session: Session,
  setting: Setting,
  frame: StudyFrame,
): Promise<(at: Position) => number> {
  const terrain = await terrainOf(session, setting, frame);
  if (!terrain) {
    throw new InputError(
      "The stations are draped over the topography, but the study has none. Choose a terrain grid, or name the coordinate system.",
    );
  }
  const { toData } = await placingOf(terrain, frame);
  return (position) => terrain.scale * sampleGrid(terrain.grid, terrain.frame, ...toData(position));
}

const grounds = new Memory<Ground>(2);

export function studyGround(session: Session, request: GroundRequest): Promise<Ground> {
  return grounds.recall(session, request, async () => {
    const frame = await frameOf(request);
    const terrain = await terrainOf(session, request, frame);
    const topography = terrain ? await resample(terrain, frame) : mapNodes(frame.nodes, () => 0);
    const grids: Record<string, Float64Array> = {};
    for (const use of request.grids) grids[gridKey(use)] = await resample(followedGrid(session, request, use), frame);
    return { topography, grids };
  });
}
