/** Describes what was read, for the project's lists. */
import { extent } from "d3";
import type { TriangleMesh } from "../../data/closed-shapes.ts";
import type { Region } from "../../data/grid.ts";
import { isGravityModel } from "../../data/harmonic-model.ts";
import type { Prisms } from "../../data/sources.ts";
import type { TimeVariation } from "../../data/time-variation.ts";
import { meshShape } from "../../data/voxels.ts";
import type { Frame, LayersContent } from "../../formats/format.ts";
import type { NamedFile } from "../../formats/registry.ts";
import { WGS84 } from "../../geodesy/ellipsoid.ts";
import { highestAnalysisDegree } from "../../harmonics/analyze.ts";
import type { DataEntry, ModelEntry, ModelTimes, PrismsEntry } from "../entry-types.ts";
import { longitudeNear, nodeExtent } from "../geography.ts";
import type { Data } from "./holdings.ts";

export type ModelFile = Extract<NamedFile, { model: unknown }>;

function timesOf(variation: TimeVariation): ModelTimes {
  const { defaultEpoch, first, last } = variation;
  const isMonthly = variation.kind === "snapshots" && variation.interpolation === "nearest";
  return { defaultEpoch, first, last, months: isMonthly ? variation.snapshots.map(({ epoch }) => epoch) : undefined };
}

export function modelEntry(id: string, file: ModelFile): ModelEntry {
  const { kind, model, format, warnings, normalization, body, assumed } = file;
  const { name, maxDegree, variation } = model;
  const times = variation && timesOf(variation);
  const common = { id, kind, name, source: file.name, format, warnings, normalization, body, maxDegree, times };
  if (model.kind === "surface") {
    return { ...common, unit: model.unit, radius: WGS84.semiMajorAxis, unstated: ["radius"] };
  }
  if (!isGravityModel(model)) return { ...common, radius: model.radius, unstated: assumed };
  const { gm, radius, tideSystem, geoidCorrection } = model;
  const unstated = tideSystem ? assumed : [...assumed, "tideSystem" as const];
  return { ...common, gm, radius, tideSystem, hasOwnCorrection: geoidCorrection !== undefined, unstated };
}

function canBeDegrees({ west, east, south, north }: Region): boolean {
  return west >= -360 && east <= 360 && south >= -90 && north <= 90;
}

/** Where the file does not say. A plane's own coordinates often start at the origin; a place's hardly ever do. */
function likelyFrame(area: Region): Frame {
  return canBeDegrees(area) && (area.west !== 0 || area.south !== 0) ? "geographic" : "local";
}

function spanOf(values: ArrayLike<number>, map: (value: number) => number = Number): [number, number] {
  const [low = 0, high = 0] = extent(Float64Array.from(values, map));
  return [low, high];
}

/** The shorter way round, for stations on both sides of the date line or of Greenwich. */
function longitudeSpan(longitudes: ArrayLike<number>): [number, number] {
  const [one, other] = [0, 180].map((centre) => spanOf(longitudes, (lon) => longitudeNear(lon, centre)));
  return other[1] - other[0] < one[1] - one[0] - 1 ? other : one;
}

type Solid = Pick<PrismsEntry, "extent" | "bottom" | "top">;

function solidOf(...axes: ArrayLike<number>[]): Solid {
  const [[west, east], [south, north], [bottom, top]] = axes.map((edges) => spanOf(edges));
  return { extent: { west, east, south, north }, bottom, top };
}

/** @param bounds - west, east, south, north, bottom and top of each block */
function axesOf(bounds: Float64Array): Float64Array[] {
  return [0, 1, 2].map((axis) => bounds.filter((_, index) => (index % 6) >> 1 === axis));
}

function prismFacts(prisms: Prisms): Solid & Pick<PrismsEntry, "count" | "properties"> {
  const { bounds } = prisms;
  const properties = (["density", "susceptibility", "remanence"] as const).filter((name) => prisms[name]);
  return { ...solidOf(...axesOf(bounds)), count: bounds.length / 6, properties };
}

/** The narrowest span of longitude that holds them all, whichever way the file counts. */
function tesseroidSpan(bounds: Float64Array): Solid {
  const [edges, ...others] = axesOf(bounds);
  const about = (centre: number): Float64Array =>
    edges.map((_, index) => {
      const [west, east] = [edges[index & ~1], edges[index | 1]];
      const half = (east - west + (east < west ? 360 : 0)) / 2;
      return longitudeNear(west + half, centre) + (index % 2 ? half : -half);
    });
  const [one, other] = [0, 180].map((centre) => spanOf(about(centre)));
  const [west, east] = other[1] - other[0] < one[1] - one[0] - 1 ? other : one;
  return solidOf(east - west >= 360 ? [-180, 180] : [west, east], ...others);
}

function layerSpan({ cells, layers }: LayersContent): Solid {
  const { west, east, south, north } = nodeExtent(cells);
  return solidOf(
    [west - cells.stepX / 2, east + cells.stepX / 2],
    [Math.max(-90, south - cells.stepY / 2), Math.min(90, north + cells.stepY / 2)],
    layers.flatMap(({ top, bottom }) => [...spanOf(top), ...spanOf(bottom)]),
  );
}

function reachOf({ positions }: TriangleMesh): number {
  let reach = 0;
  for (let i = 0; i < positions.length; i += 3) {
    reach = Math.max(reach, Math.hypot(positions[i], positions[i + 1], positions[i + 2]));
  }
  return reach;
}

export function dataEntry(id: string, file: Data): DataEntry {
  const name = file.name.replace(/^.*\//, "").replace(/\.gz$/i, "");
  const common = { id, name, source: file.name, format: file.format, warnings: file.warnings };
  if (file.kind === "love_numbers") return { ...common, kind: file.kind, maxDegree: file.k.length - 1 };
  if (file.kind === "image") return { ...common, kind: file.kind, width: file.width, height: file.height };
  if (file.kind === "prisms") return { ...common, kind: file.kind, ...prismFacts(file.prisms) };
  if (file.kind === "tesseroids") {
    const { bounds, density } = file.tesseroids;
    return { ...common, kind: file.kind, ...tesseroidSpan(bounds), count: density.length };
  }
  if (file.kind === "layers") {
    const [{ columns, rows }, layerNames] = [file.cells, file.layers.map((layer) => layer.name)];
    return { ...common, kind: file.kind, ...layerSpan(file), columns, rows, layerNames };
  }
  if (file.kind === "shape") {
    const { kind, mesh, unit, isUnitAssumed } = file;
    const [vertices, faces] = [mesh.positions.length / 3, mesh.indices.length / 3];
    return { ...common, kind, vertices, faces, unit, isUnitAssumed, reach: reachOf(mesh) };
  }
  if (file.kind === "voxels") {
    const { kind, mesh, values, unit } = file;
    const [columns, rows, levels] = meshShape(mesh);
    const range = values && spanOf(values);
    return { ...common, kind, ...solidOf(mesh.x, mesh.y, mesh.z), columns, rows, levels, range, unit };
  }
  if (file.kind === "points") {
    const { x, y } = file.points;
    const [south, north] = spanOf(y);
    const between = ([west, east]: [number, number]): Region => ({ west, east, south, north });
    const frame = file.frame ?? likelyFrame(between(spanOf(x)));
    const columnNames = file.extra?.map(({ label }) => label) ?? [];
    const area = between(frame === "geographic" ? longitudeSpan(x) : spanOf(x));
    return {
      ...common,
      kind: file.kind,
      frame,
      extent: area,
      count: x.length,
      columnNames,
      heightLabel: file.heightLabel,
      columnUnits: Object.fromEntries(file.extra?.flatMap(({ label, unit }) => (unit ? [[label, unit]] : [])) ?? []),
      crs: file.crs,
      ambient: file.ambient,
    };
  }
  const { kind, grid, quantity, unit, crs, latitudes, radius = WGS84.semiMajorAxis } = file;
  const { columns, rows, stepX, stepY } = grid;
  const frame = file.frame ?? likelyFrame(nodeExtent(grid));
  const analysisDegree = frame === "geographic" ? highestAnalysisDegree({ ...grid, latitudes }) : undefined;
  const isFrameOpen = !file.frame && canBeDegrees(nodeExtent(grid));
  const placed = { frame, isFrameOpen, extent: nodeExtent(grid), crs, radius, statesRadius: !!file.radius };
  const heightLabel = file.heights?.label;
  return { ...common, ...placed, kind, columns, rows, stepX, stepY, quantity, unit, analysisDegree, heightLabel };
}
