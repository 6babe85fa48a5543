import { type GridNodes, NODE_TOLERANCE, type Region } from "../../data/grid.ts";
import type { Frame } from "../../formats/format.ts";
import { WGS84 } from "../../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { longitudeNear, type Place, regionCentre } from "../geography.ts";

const MIN_CELLS = 4;

/** A place in a study: longitude and latitude in a geographic one, else metres of easting and northing. */
export interface Position {
  readonly x: number;
  readonly y: number;
}

export interface StudyGeometry {
  readonly frame: Frame;
  /** The coordinate system of a local frame: an EPSG code, a PROJ string or WKT. Absent where it is not known. */
  readonly crs?: string;
  /** The outer edges of the cells. `east` exceeds 180 where a geographic region crosses the date line. */
  readonly region: Region;
  /** Arcminutes or metres. Cells stretch a little where the region is no whole multiple of it. */
  readonly cellSize: number;
  /** Computes on a sphere of the body's radius, on which layers are tesseroids. Absent: in the flat frame. */
  readonly spherical?: boolean;
}

/** Between degrees and the metres of a local frame. */
export interface PlaneProjection {
  toMetres(lon: number, lat: number): readonly [easting: number, northing: number];
  toDegrees(easting: number, northing: number): readonly [lon: number, lat: number];
  /** Degrees clockwise from true north to grid north. */
  convergence(lon: number, lat: number): number;
}

/** The cells' centres, as positions. */
export function studyNodes({ frame, region: { west, east, south, north }, cellSize }: StudyGeometry): GridNodes {
  const asked = frame === "geographic" ? cellSize / 60 : cellSize;
  const divide = (span: number): [count: number, step: number] => {
    const count = Math.max(MIN_CELLS, Math.round(span / asked));
    return [count, Math.abs(span / asked - count) < NODE_TOLERANCE ? asked : span / count];
  };
  const [[columns, stepX], [rows, stepY]] = [divide(east - west), divide(north - south)];
  return { west: west + stepX / 2, south: south + stepY / 2, stepX, stepY, columns, rows };
}

/** In a local study they stay straight on the map, as its projection has them. */
export function hasGreatCircles({ frame, spherical }: Pick<StudyGeometry, "frame" | "spherical">): boolean {
  return frame === "geographic" && !!spherical;
}

/** Whether a region goes all the way round, and so has no east or west edge. */
export function circlesGlobe({ frame, region }: Pick<StudyGeometry, "frame" | "region">): boolean {
  return frame === "geographic" && region.east - region.west > 360 - 1e-9;
}

export function contains({ west, east, south, north }: Region, { x, y }: Position): boolean {
  return x >= west && x <= east && y >= south && y <= north;
}

/**
 * The plane in which a study is drawn, and a flat one is computed. That of a geographic study is true to scale on the
 * region's middle parallel, with its origin at the region's centre. That of a local study is the study's own.
 */
export class StudyFrame {
  readonly geometry: StudyGeometry;
  /** The cells' centres, as positions. */
  readonly nodes: GridNodes;
  /** The cells' centres, m. */
  readonly cells: GridNodes;
  /** The region, m. */
  readonly bounds: Region;
  /** The largest relative error of an east–west length in a geographic region. */
  readonly distortion: number = 0;
  /** Of the body, m. */
  readonly radius: number;
  /** Along a great circle. */
  readonly metresPerDegree: number;
  readonly #origin: Position = { x: 0, y: 0 };
  readonly #metresPerUnit: Position = { x: 1, y: 1 };
  readonly #projection?: PlaneProjection;

  /**
   * @param radius - of the body, m
   * @param projection - of a local study's `crs`
   */
  constructor(geometry: StudyGeometry, radius = WGS84.semiMajorAxis, projection?: PlaneProjection) {
    const { frame, crs, region, cellSize, spherical } = geometry;
    this.geometry = { frame, crs, region, cellSize, spherical };
    this.radius = radius;
    this.metresPerDegree = radius * RADIANS_PER_DEGREE;
    this.#projection = projection;
    if (frame === "geographic") {
      const cosine = (lat: number): number => Math.cos(lat * RADIANS_PER_DEGREE);
      const { lon, lat } = regionCentre(region);
      this.#origin = { x: lon, y: lat };
      this.#metresPerUnit = { x: radius * RADIANS_PER_DEGREE * cosine(lat), y: radius * RADIANS_PER_DEGREE };
      this.distortion = Math.max(...[region.south, region.north].map((at) => Math.abs(cosine(lat) / cosine(at) - 1)));
    }
    this.nodes = studyNodes(geometry);
    this.cells = this.nodesInMetres(this.nodes);
    const [west, south] = this.toMetres({ x: region.west, y: region.south });
    const [east, north] = this.toMetres({ x: region.east, y: region.north });
    this.bounds = { west, east, south, north };
  }

  toMetres({ x, y }: Position): [easting: number, northing: number] {
    return [(x - this.#origin.x) * this.#metresPerUnit.x, (y - this.#origin.y) * this.#metresPerUnit.y];
  }

  fromMetres(easting: number, northing: number): Position {
    const [origin, scale] = [this.#origin, this.#metresPerUnit];
    return { x: origin.x + easting / scale.x, y: origin.y + northing / scale.y };
  }

  nodesInMetres(nodes: GridNodes): GridNodes {
    const [west, south] = this.toMetres({ x: nodes.west, y: nodes.south });
    const { x, y } = this.#metresPerUnit;
    return { west, south, stepX: nodes.stepX * x, stepY: nodes.stepY * y, columns: nodes.columns, rows: nodes.rows };
  }

  /**
   * Where a place of the plane lies on the sphere that is computed on, in degrees. A local study is laid along that
   * sphere's equator, so its cells stay a grid, and it needs no coordinate system.
   */
  toSphere(easting: number, northing: number): Position {
    if (this.geometry.frame === "geographic") return this.fromMetres(easting, northing);
    const { x, y } = this.centre;
    return { x: (easting - x) / this.metresPerDegree, y: (northing - y) / this.metresPerDegree };
  }

  /** @param nodes - m */
  nodesOnSphere(nodes: GridNodes): GridNodes {
    const { x: west, y: south } = this.toSphere(nodes.west, nodes.south);
    const { metresPerDegree: both } = this;
    const { x, y } = this.geometry.frame === "geographic" ? this.#metresPerUnit : { x: both, y: both };
    return { west, south, stepX: nodes.stepX / x, stepY: nodes.stepY / y, columns: nodes.columns, rows: nodes.rows };
  }

  /** The cells' centres on that sphere. */
  get cellsOnSphere(): GridNodes {
    return this.geometry.frame === "geographic" ? this.nodes : this.nodesOnSphere(this.cells);
  }

  /** Whether the section, strokes and drags follow great circles. */
  get hasGreatCircles(): boolean {
    return hasGreatCircles(this.geometry);
  }

  /** Whether `toDegrees` and `fromDegrees` have an answer. */
  get isOnGlobe(): boolean {
    return this.geometry.frame === "geographic" || this.#projection !== undefined;
  }

  toDegrees({ x, y }: Position): Place | undefined {
    if (!this.isOnGlobe) return undefined;
    const [lon, lat] = this.#projection?.toDegrees(x, y) ?? [x, y];
    return { lon, lat };
  }

  fromDegrees({ lon, lat }: Place): Position | undefined {
    if (!this.isOnGlobe) return undefined;
    const [x, y] = this.#projection?.toMetres(lon, lat) ?? [longitudeNear(lon, this.#origin.x), lat];
    return { x, y };
  }

  get centre(): Position {
    const { lon, lat } = regionCentre(this.geometry.region);
    return { x: lon, y: lat };
  }

  /** Degrees clockwise from true north to the northing axis, at the region's centre. */
  get convergence(): number {
    const place = this.toDegrees(this.centre);
    return (place && this.#projection?.convergence(place.lon, place.lat)) ?? 0;
  }
}
