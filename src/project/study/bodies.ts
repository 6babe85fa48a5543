import type { Shape } from "../../data/shapes.ts";
import type { StudyFrame } from "./frame.ts";
import { lineLength, placeOnSection, sectionNear } from "./section.ts";
import { type DepthLaw, identify, type SourceBase } from "./source.ts";
import type { SectionLine } from "./study.ts";

export interface BodySpec extends SourceBase, DepthLaw {
  /** In the metres of the study's plane. */
  readonly shape: Shape;
  /** The contrast at its top, kg/m³, or a formula of position. */
  readonly density: number | string;
  /** SI, or a formula of position. */
  readonly susceptibility: number | string;
}

const COLOURS = ["#d1604f", "#4f9d8b", "#7a7fd1", "#d18f3b", "#b565a7", "#6f9e45"];

const NAMES: Record<Shape["kind"], string> = {
  box: "Box",
  ellipsoid: "Ellipsoid",
  dike: "Dike",
  section_polygon: "Section polygon",
  map_polygon: "Map polygon",
};

/** A body whose id and name differ from those of `others`, which are all of a study's sources. */
export function createBody(shape: Shape, others: readonly SourceBase[]): BodySpec {
  const { id, name } = identify(NAMES[shape.kind], others);
  const colour = COLOURS[(id - 1) % COLOURS.length];
  return { id, name, colour, visible: true, shape, density: 300, susceptibility: 0.01, depthTerms: [] };
}

/** A new body stays in the crust, however long the section; m. */
const THICKEST = 12_000;
/** Half the width of a new body that still follows the sphere's surface to within 2 km; m. */
const WIDEST = 100_000;

/** Where a new body goes, m. */
interface Site {
  readonly x: number;
  readonly y: number;
  readonly top: number;
  /** Half its width. */
  readonly size: number;
  /** From its top to its bottom. */
  readonly height: number;
  /** Of the section, on whose middle it lies. */
  readonly origin: readonly [number, number];
  readonly azimuth: number;
  readonly distance: number;
}

const USUAL_SHAPES: { [Kind in Shape["kind"]]: (site: Site) => Omit<Extract<Shape, { kind: Kind }>, "kind"> } = {
  box: ({ x, y, top, size, height }) => ({
    west: x - size,
    east: x + size,
    south: y - size,
    north: y + size,
    top,
    bottom: top - height,
  }),
  ellipsoid: ({ x, y, top, size, height }) => ({
    centre: [x, y, top - height / 2],
    semiAxes: [size, size, height / 2],
    azimuth: 0,
    plunge: 0,
  }),
  dike: ({ x, y, top, size, height, azimuth }) => ({
    centre: [x, y],
    top,
    bottom: top - 2 * height,
    width: height / 4,
    length: 6 * size,
    strike: (Math.round(azimuth) + 270) % 360,
    dip: 70,
  }),
  section_polygon: ({ origin, azimuth, distance, top, size, height }) => ({
    origin,
    azimuth,
    vertices: [
      [distance - size / 2, top],
      [distance + size / 2, top],
      [distance + size, top - height],
      [distance - size, top - height],
    ],
    across: [-2 * size, 2 * size],
  }),
  map_polygon: ({ x, y, top, size, height }) => ({
    vertices: [
      [x - size, y - size],
      [x + size, y - size],
      [x + size, y + size / 2],
      [x, y + size],
      [x - size, y + size / 2],
    ],
    top,
    bottom: top - height,
  }),
};

/**
 * A shape of round dimensions under the middle of the section.
 *
 * @param surface - the height of the ground or of the lowest stations, m
 */
export function usualShape(kind: Shape["kind"], frame: StudyFrame, section: SectionLine, surface = 0): Shape {
  const length = lineLength(frame, section);
  const size = Number(Math.min(length / 12, WIDEST).toPrecision(1));
  const height = Math.min(size, THICKEST);
  const step = 10 ** Math.floor(Math.log10(size) - 1);
  const round = (metres: number): number => step * Math.round(metres / step);
  const [x, y] = frame.toMetres(placeOnSection(frame, section, 0.5));
  const [origin] = sectionNear(frame, section, [x, y]);
  const azimuth = ((Math.atan2(x - origin[0], y - origin[1]) * 180) / Math.PI + 360) % 360;
  const site = {
    x: round(x),
    y: round(y),
    top: height < size ? 100 * Math.round((surface - height / 4) / 100) : round(surface - size / 4),
    size,
    height,
    origin,
    azimuth,
    distance: round(length / 2),
  };
  return { kind, ...USUAL_SHAPES[kind](site) } as Shape;
}
