import { type GridNodes, NODE_TOLERANCE, type Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import { longitudeNear, mapNodes, type Place, regionCentre, regionContains, sampleRaster } from "../geography.ts";
import type { Band } from "../project.ts";
import { type LayerSpec, mapProperties, PROPERTY_NAMES } from "./layers.ts";

/** The functional that layers explain: like their g_z, a vertical derivative at a fixed point. */
export const OBSERVED_FUNCTIONAL = "gravity_disturbance_sa";
export const MAX_CELLS = 512;
/** Arcminutes. */
export const CELL_SIZES = [0.25, 0.5, 1, 2, 3, 5, 7.5, 10, 15, 20, 30, 60] as const;
/** A new study stays within this many cells a side, which keeps a drag live on the CPU too. */
const USUAL_CELLS = 128;
/** Degrees. Beyond these limits a flat frame is no model of the body. */
const MAX_SPAN = 60;
const MAX_LATITUDE = 85;
const MIN_CELLS = 4;

export interface SectionLine {
  readonly start: Place;
  readonly end: Place;
}

/** A region with layers under it, and the terms on which their field is compared with the observed one. */
export interface Study extends Band {
  /** The outer edges of the cells. `east` exceeds 180 where the region crosses the date line. */
  readonly region: Region;
  /** Arcminutes of longitude and latitude. Cells stretch a little where the region is no whole multiple of it. */
  readonly cellSize: number;
  /** Of both fields, m. */
  readonly height: number;
  /** The regional offset added to the layers' field, mGal. Absent: the mean that fits best. */
  readonly offset?: number;
  readonly continueEdges: boolean;
  readonly layers: readonly LayerSpec[];
  readonly section: SectionLine;
}

export type StudyGeometry = Pick<Study, "region" | "cellSize">;

/** The cells' centres, in degrees. */
export function studyNodes({ region: { west, east, south, north }, cellSize }: StudyGeometry): GridNodes {
  const asked = cellSize / 60;
  const divide = (span: number): [count: number, step: number] => {
    const count = Math.max(MIN_CELLS, Math.round(span / asked));
    return [count, Math.abs(span / asked - count) < NODE_TOLERANCE ? asked : span / count];
  };
  const [[columns, stepX], [rows, stepY]] = [divide(east - west), divide(north - south)];
  return { west: west + stepX / 2, south: south + stepY / 2, stepX, stepY, columns, rows };
}

/** The flat frame in which layers are computed: true to scale on the region's middle parallel, origin at its centre. */
export class FlatFrame {
  readonly #centre: Place;
  readonly #metresPerDegree: { readonly east: number; readonly north: number };
  /** The cells' centres, m. */
  readonly cells: GridNodes;
  /** The largest relative error of an east–west length in the region. */
  readonly distortion: number;

  /** @param radius - of the body, m */
  constructor(geometry: StudyGeometry, radius: number) {
    const { region } = geometry;
    const cosine = (lat: number): number => Math.cos(lat * RADIANS_PER_DEGREE);
    this.#centre = regionCentre(region);
    const north = radius * RADIANS_PER_DEGREE;
    const east = north * cosine(this.#centre.lat);
    this.#metresPerDegree = { east, north };
    const nodes = studyNodes(geometry);
    const [west, south] = this.toMetres({ lon: nodes.west, lat: nodes.south });
    this.cells = { ...nodes, west, south, stepX: nodes.stepX * east, stepY: nodes.stepY * north };
    const errors = [region.south, region.north].map((lat) => Math.abs(cosine(this.#centre.lat) / cosine(lat) - 1));
    this.distortion = Math.max(...errors);
  }

  toMetres({ lon, lat }: Place): [easting: number, northing: number] {
    const { east, north } = this.#metresPerDegree;
    return [(lon - this.#centre.lon) * east, (lat - this.#centre.lat) * north];
  }
}

/** The finest offered cell size, in arcminutes, that covers a region with at most `cells` a side. */
export function finestCellSize({ west, east, south, north }: Region, cells = MAX_CELLS): number {
  const span = 60 * Math.max(east - west, north - south);
  return CELL_SIZES.find((size) => Math.round(span / size) <= cells) ?? 60;
}

/** Checks a region, and takes coarser cells than were asked for if there would be too many. */
function fitCells(asked: Region, askedCellSize?: number): StudyGeometry {
  const { west, south, north } = asked;
  const east = asked.east < west ? asked.east + 360 : asked.east;
  if (!(north > south && east > west)) {
    throw new InputError("A region's north must exceed its south, and its east must differ from its west.");
  }
  if (Math.max(east - west, north - south) > MAX_SPAN || Math.max(north, -south) > MAX_LATITUDE) {
    throw new InputError(
      `Layers are computed in a flat frame, so a region may span at most ${MAX_SPAN}° and reach ${MAX_LATITUDE}° of latitude. Choose a smaller one.`,
    );
  }
  const region = { west, east, south, north };
  const cellSize = Math.max(askedCellSize ?? finestCellSize(region, USUAL_CELLS), finestCellSize(region));
  return { region, cellSize };
}

function middleSection(region: Region): SectionLine {
  const { lat } = regionCentre(region);
  const margin = (region.east - region.west) / 28;
  return { start: { lon: region.west + margin, lat }, end: { lon: region.east - margin, lat } };
}

/** The line in the region's own longitudes, if it lies inside. */
function lineWithin(region: Region, line: SectionLine): SectionLine | undefined {
  const [start, end] = [line.start, line.end].map(({ lon, lat }) => ({
    lon: longitudeNear(lon, regionCentre(region).lon),
    lat,
  }));
  return regionContains(region, start) && regionContains(region, end) ? { start, end } : undefined;
}

export function withSection(study: Study, line: SectionLine): Study {
  const section = lineWithin(study.region, line);
  if (!section) throw new InputError("Both ends of the section must lie in the region.");
  if (section.start.lon === section.end.lon && section.start.lat === section.end.lat) {
    throw new InputError("The two ends of the section must differ.");
  }
  return { ...study, section };
}

export function createStudy(region: Region, layers: readonly LayerSpec[]): Study {
  const geometry = fitCells(region);
  // 10 km clears the Earth's highest peak.
  return {
    ...geometry,
    height: 10_000,
    minDegree: 0,
    continueEdges: true,
    layers,
    section: middleSection(geometry.region),
  };
}

/** Moves a study onto other cells. What was painted stays where it was on the ground. */
export function regrid(study: Study, region: Region, cellSize?: number): Study {
  const geometry = fitCells(region, cellSize);
  const [before, after] = [studyNodes(study), studyNodes(geometry)];
  const layers = study.layers.map((layer) =>
    mapProperties(layer, ({ painted, ...property }) => {
      if (!painted) return property;
      const raster = { nodes: before, values: painted };
      const moved = mapNodes(after, (lon, lat) =>
        regionContains(study.region, { lon, lat }) ? sampleRaster(raster, lon, lat) : 0,
      );
      return moved.some((value) => value !== 0) ? { ...property, painted: Float32Array.from(moved) } : property;
    }),
  );
  const section = lineWithin(geometry.region, study.section) ?? middleSection(geometry.region);
  return { ...study, ...geometry, layers, section };
}

export function isPainted(study: Study): boolean {
  return study.layers.some((layer) => PROPERTY_NAMES.some((name) => layer[name].painted));
}
