/** Describes what was read, for the project's lists. */
import { extent } from "d3";
import type { Region } from "../../data/grid.ts";
import { isGravityModel } from "../../data/harmonic-model.ts";
import type { TimeVariation } from "../../data/time-variation.ts";
import type { Frame } from "../../formats/format.ts";
import type { NamedFile } from "../../formats/registry.ts";
import { WGS84 } from "../../geodesy/ellipsoid.ts";
import { highestAnalysisDegree } from "../../harmonics/analyze.ts";
import { longitudeNear, nodeExtent } from "../geography.ts";
import type { DataEntry, ModelEntry, ModelTimes } from "../project.ts";

export type ModelFile = Extract<NamedFile, { model: unknown }>;
export type OtherFile = Exclude<NamedFile, ModelFile>;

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

export function dataEntry(id: string, file: OtherFile): DataEntry {
  const name = file.name.replace(/^.*\//, "").replace(/\.gz$/i, "");
  const common = { id, name, source: file.name, format: file.format, warnings: file.warnings };
  if (file.kind === "love_numbers") return { ...common, kind: file.kind, maxDegree: file.k.length - 1 };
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
    };
  }
  const { kind, grid, quantity, unit, crs, latitudes, radius = WGS84.semiMajorAxis } = file;
  const { columns, rows, stepX, stepY } = grid;
  const frame = file.frame ?? likelyFrame(nodeExtent(grid));
  const analysisDegree = frame === "geographic" ? highestAnalysisDegree({ ...grid, latitudes }) : undefined;
  const isFrameOpen = !file.frame && canBeDegrees(nodeExtent(grid));
  const placed = { frame, isFrameOpen, extent: nodeExtent(grid), crs, radius, statesRadius: !!file.radius };
  return { ...common, ...placed, kind, columns, rows, stepX, stepY, quantity, unit, analysisDegree };
}
