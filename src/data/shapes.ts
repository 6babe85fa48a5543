/** The shapes of bodies, in metres of easting, northing and upward. Azimuths are degrees clockwise from north. */

export interface Box {
  readonly kind: "box";
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
  readonly bottom: number;
  readonly top: number;
}

export interface Ellipsoid {
  readonly kind: "ellipsoid";
  readonly centre: readonly [easting: number, northing: number, upward: number];
  /** Along `azimuth`, across it, and the third, which is vertical until the body plunges. */
  readonly semiAxes: readonly [number, number, number];
  readonly azimuth: number;
  /** Of the first axis, degrees below the horizontal. */
  readonly plunge: number;
}

/** A dipping sheet with a level top and bottom. */
export interface Dike {
  readonly kind: "dike";
  /** The middle of its top face. */
  readonly centre: readonly [easting: number, northing: number];
  readonly top: number;
  readonly bottom: number;
  /** Horizontal, across the strike. */
  readonly width: number;
  /** Along the strike. */
  readonly length: number;
  /** An azimuth. */
  readonly strike: number;
  /** Degrees below the horizontal, to the right of the strike; beyond 90 it dips to the left. */
  readonly dip: number;
}

/** A polygon in a vertical section, carried on at right angles to it. */
export interface SectionPolygon {
  readonly kind: "section_polygon";
  /** Where the section starts. */
  readonly origin: readonly [easting: number, northing: number];
  /** Of the section. */
  readonly azimuth: number;
  /** In either order, without repeating the first. */
  readonly vertices: readonly (readonly [distance: number, upward: number])[];
  /** Where the body ends, measured to the left of the section: [−L/2, L/2] for a strike length L. */
  readonly across: readonly [from: number, to: number];
  /** A two-dimensional body, which goes on for ever on both sides. `across` then only says how much of it is drawn. */
  readonly endless?: boolean;
}

/** A polygon on the map, with upright sides. */
export interface MapPolygon {
  readonly kind: "map_polygon";
  /** In either order, without repeating the first. */
  readonly vertices: readonly (readonly [easting: number, northing: number])[];
  readonly top: number;
  readonly bottom: number;
}

export type Shape = Box | Ellipsoid | Dike | SectionPolygon | MapPolygon;
