/** What the page and the methods ask of a shape. Nothing here needs an engine. */
import type { Vector } from "../../data/magnetism.ts";
import type { Shape } from "../../data/shapes.ts";
import { InputError } from "../../numerics/errors.ts";
import { Extrusion } from "./extrusion.ts";
import { frameAlong, pointsOf, sineAndCosine, toLocal } from "./frame.ts";
import { sliceMesh } from "./mesh.ts";
import { Oval } from "./oval.ts";
import { checkPolygon, type Polygon, type Vertex } from "./polygon.ts";
import type { Bounds, Mesh, Solid } from "./solid.ts";

interface ShapeKind<S> {
  readonly label: string;
  /** The keys that hold a number (0), or a list of so many. */
  readonly numbers: { readonly [Key in keyof S]?: number };
  check(shape: S): void;
  move(shape: S, by: Vector): S;
  solid(shape: S): Solid;
}

function demand(holds: boolean, message: string): void {
  if (!holds) throw new InputError(message);
}

function checkLevels({ top, bottom }: Pick<Bounds, "top" | "bottom">): void {
  demand(top > bottom, `The top, ${top} m, must lie above the bottom, ${bottom} m. Heights are positive up.`);
}

function checkVertices({ vertices }: { vertices: Polygon }): void {
  demand(Array.isArray(vertices), "A polygon needs a list of vertices.");
  checkPolygon(vertices);
}

const shift = ([x, y]: Vertex, by: Vector): Vertex => [x + by[0], y + by[1]];

function raise<S extends Pick<Bounds, "top" | "bottom">>(shape: S, by: Vector): S {
  return { ...shape, top: shape.top + by[2], bottom: shape.bottom + by[2] };
}

function parallelogram(first: number, last: number, top: number, bottom: number, lean = 0): Polygon {
  return [
    [first, top],
    [first + lean, bottom],
    [last + lean, bottom],
    [last, top],
  ];
}

export const SHAPES: { readonly [Kind in Shape["kind"]]: ShapeKind<Extract<Shape, { kind: Kind }>> } = {
  box: {
    label: "Box",
    numbers: { west: 0, east: 0, south: 0, north: 0, bottom: 0, top: 0 },
    check: (box) => {
      demand(box.east > box.west, `The east side, ${box.east} m, must lie east of the west side, ${box.west} m.`);
      demand(
        box.north > box.south,
        `The north side, ${box.north} m, must lie north of the south side, ${box.south} m.`,
      );
      checkLevels(box);
    },
    move: (box, by) => {
      const [[west, south], [east, north]] = [shift([box.west, box.south], by), shift([box.east, box.north], by)];
      return { ...raise(box, by), west, east, south, north };
    },
    solid: ({ west, east, south, north, bottom, top }) =>
      new Extrusion(frameAlong([0, 0, 0], 90), parallelogram(west, east, top, bottom), [south, north]),
  },
  ellipsoid: {
    label: "Ellipsoid",
    numbers: { centre: 3, semiAxes: 3, azimuth: 0, plunge: 0 },
    check: ({ semiAxes }) =>
      demand(Math.min(...semiAxes) > 0, `The semi-axes must be positive, not ${semiAxes.join(", ")} m.`),
    move: (shape, by) => ({
      ...shape,
      centre: [shape.centre[0] + by[0], shape.centre[1] + by[1], shape.centre[2] + by[2]],
    }),
    solid: ({ centre, semiAxes, azimuth, plunge }) => new Oval(frameAlong(centre, azimuth, plunge), semiAxes),
  },
  dike: {
    label: "Dike",
    numbers: { centre: 2, top: 0, bottom: 0, width: 0, length: 0, strike: 0, dip: 0 },
    check: (dike) => {
      const { width, length, dip } = dike;
      demand(width > 0 && length > 0, `The width and the length must be positive, not ${width} and ${length} m.`);
      demand(dip > 0 && dip < 180, `The dip must lie between 0° and 180°, not at ${dip}°. An upright dike has 90°.`);
      checkLevels(dike);
    },
    move: (dike, by) => ({ ...raise(dike, by), centre: shift(dike.centre, by) }),
    solid: ({ centre, top, bottom, width, length, strike, dip }) => {
      const [sine, cosine] = sineAndCosine(dip);
      const outline = parallelogram(-width / 2, width / 2, top, bottom, ((top - bottom) * cosine) / sine);
      return new Extrusion(frameAlong([...centre, 0], strike + 90), outline, [-length / 2, length / 2]);
    },
  },
  section_polygon: {
    label: "Polygon in the section",
    numbers: { origin: 2, azimuth: 0, across: 2 },
    check: (shape) => {
      const [from, to] = shape.across;
      demand(to > from, `The body needs a length across the section, but runs from ${from} to ${to} m.`);
      checkVertices(shape);
    },
    // The origin keeps its place along the section, so that the vertices remain distances along that section.
    move: (shape, by) => {
      const [east, north] = sineAndCosine(shape.azimuth);
      const [along, left] = [east * by[0] + north * by[1], east * by[1] - north * by[0]];
      return {
        ...shape,
        vertices: shape.vertices.map((vertex) => shift(vertex, [along, by[2], 0])),
        across: [shape.across[0] + left, shape.across[1] + left],
      };
    },
    solid: ({ origin, azimuth, vertices, across, endless }) =>
      new Extrusion(frameAlong([...origin, 0], azimuth), vertices, across, endless),
  },
  map_polygon: {
    label: "Polygon on the map",
    numbers: { top: 0, bottom: 0 },
    check: (shape) => {
      checkLevels(shape);
      checkVertices(shape);
    },
    move: (shape, by) => ({ ...raise(shape, by), vertices: shape.vertices.map((vertex) => shift(vertex, by)) }),
    solid: ({ vertices, top, bottom }) => {
      const { origin, axes } = frameAlong([0, 0, 0], 90);
      return new Extrusion({ origin, axes: [axes[0], axes[2], axes[1]] }, vertices, [bottom, top]);
    },
  },
};

function kindOf<S extends Shape>(shape: S): ShapeKind<S> {
  return SHAPES[shape.kind] as unknown as ShapeKind<S>;
}

export function checkShape(shape: Shape): void {
  const known = Object.keys(SHAPES);
  demand(known.includes(shape?.kind), `Unknown shape "${shape?.kind}". Choose from: ${known.join(", ")}.`);
  for (const [key, count] of Object.entries(kindOf(shape).numbers)) {
    const value: unknown = shape[key as keyof Shape];
    demand(
      count ? Array.isArray(value) && value.length === count && value.every(Number.isFinite) : Number.isFinite(value),
      `The ${shape.kind.replace("_", " ")}'s "${key}" must be ${count ? `${count} finite numbers` : "a finite number"}, not ${value}.`,
    );
  }
  kindOf(shape).check(shape);
}

export function solidOf(shape: Shape): Solid {
  return kindOf(shape).solid(shape);
}

export function shapeBounds(shape: Shape): Bounds {
  return solidOf(shape).bounds();
}

/** The surface counts as inside. */
export function shapeContains(shape: Shape, point: Vector): boolean {
  const solid = solidOf(shape);
  const { x, y, z } = toLocal(solid.frame, pointsOf([point]));
  return solid.distance(x[0], y[0], z[0]) <= 0;
}

export function moveShape<S extends Shape>(shape: S, by: Vector): S {
  return kindOf(shape).move(shape, by);
}

/** The outline on the map, as [easting, northing], without repeating the first. */
export function footprint(shape: Shape): Polygon {
  return solidOf(shape).footprint();
}

/** Closed outlines as [distance from `start`, upward], without repeating the first. They may reach beyond both ends. */
export function crossSection(shape: Shape, start: Vertex, end: Vertex): Polygon[] {
  if (shape.kind !== "section_polygon" || !shape.endless) return sliceMesh(shapeMesh(shape), start, end);
  const reach = 2 * Math.max(...[start, end].map(([x, y]) => Math.hypot(x - shape.origin[0], y - shape.origin[1])));
  return sliceMesh(shapeMesh({ ...shape, across: [-reach, reach] }), start, end);
}

export function shapeMesh(shape: Shape): Mesh {
  return solidOf(shape).mesh();
}
