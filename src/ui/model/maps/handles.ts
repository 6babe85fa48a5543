/** The points by which a body is reshaped, and those that it has on a map. */
import type { Box, Dike, Ellipsoid, SectionPolygon, Shape } from "../../../data/shapes.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Point } from "./scene.ts";

export interface Handle {
  readonly label: string;
  readonly at: Point;
  /** The result may be no valid shape. */
  move(to: Point): Shape;
}

export interface Grips {
  readonly handles: readonly Handle[];
  /** Where the handles are a polygon's vertices: the shape with one more after an index, or one fewer. */
  readonly ring?: { insert(index: number): Shape; remove(index: number): Shape };
}

export type GripTable<Context extends unknown[] = []> = {
  readonly [Kind in Shape["kind"]]: (shape: Extract<Shape, { kind: Kind }>, ...context: Context) => Grips;
};

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const midpoint = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
export const stepFrom = (from: Point, unit: Point, by: number): Point => [
  from[0] + by * unit[0],
  from[1] + by * unit[1],
];

/** The unit vector of an azimuth in degrees. */
export function heading(azimuth: number): Point {
  return [Math.sin(azimuth * RADIANS_PER_DEGREE), Math.cos(azimuth * RADIANS_PER_DEGREE)];
}

export function azimuthOf([east, north]: Point): number {
  return (Math.atan2(east, north) / RADIANS_PER_DEGREE + 360) % 360;
}

/** To the millimetre or the thousandth of a degree, which keeps a dragged shape's numbers short. */
export const tidy = (value: number): number => Math.round(1000 * value) / 1000;

/** A handle at each vertex. `show` and `store` convert between the polygon's coordinates and the view's. */
export function ringGrips(
  shape: Extract<Shape, { vertices: unknown }>,
  show = (vertex: Point): Point => vertex,
  store = (point: Point): Point => point,
): Grips {
  const vertices: readonly Point[] = shape.vertices;
  return {
    handles: vertices.map((vertex, index) => ({
      label: `vertex ${index + 1}`,
      at: show(vertex),
      move: (to) => ({ ...shape, vertices: vertices.with(index, store(to)) }),
    })),
    ring: {
      insert(index): Shape {
        const middle = midpoint(vertices[index], vertices[(index + 1) % vertices.length]);
        return { ...shape, vertices: vertices.toSpliced(index + 1, 0, middle) };
      },
      remove(index): Shape {
        if (vertices.length <= 3) throw new InputError("A polygon needs three vertices. Remove the body instead.");
        return { ...shape, vertices: vertices.toSpliced(index, 1) };
      },
    },
  };
}

function boxCorners(box: Box): Grips {
  const corner = (y: "south" | "north", x: "west" | "east"): Handle => ({
    label: `${y}-${x} corner`,
    at: [box[x], box[y]],
    move: (to) => ({ ...box, [x]: to[0], [y]: to[1] }),
  });
  return {
    handles: [corner("south", "west"), corner("south", "east"), corner("north", "east"), corner("north", "west")],
  };
}

function ellipsoidTips(shape: Ellipsoid): Grips {
  const { semiAxes, azimuth, plunge } = shape;
  const centre: Point = [shape.centre[0], shape.centre[1]];
  const [level, across] = [Math.cos(plunge * RADIANS_PER_DEGREE), heading(azimuth + 90)];
  const first: Handle = {
    label: "first axis",
    at: stepFrom(centre, heading(azimuth), level * semiAxes[0]),
    move(to): Shape {
      const tip = minus(to, centre);
      const length = tidy(Math.hypot(...tip) / level);
      return { ...shape, azimuth: tidy(azimuthOf(tip)), semiAxes: [length, semiAxes[1], semiAxes[2]] };
    },
  };
  const second: Handle = {
    label: "second axis",
    at: stepFrom(centre, across, semiAxes[1]),
    move: (to) => ({ ...shape, semiAxes: [semiAxes[0], tidy(Math.abs(dot(minus(to, centre), across))), semiAxes[2]] }),
  };
  // An axis that is nearly upright has no tip to hold on a map.
  return { handles: level > 0.1 ? [first, second] : [second] };
}

function dikeEnds(dike: Dike): Grips {
  const ends = [-0.5, 0.5].map((share) => stepFrom(dike.centre, heading(dike.strike), share * dike.length));
  const handles = ends.map(
    (at, index): Handle => ({
      label: index ? "end of the strike" : "start of the strike",
      at,
      move(to): Shape {
        const [start, end] = ends.with(index, to);
        const [span, [x, y]] = [minus(end, start), midpoint(start, end)];
        return {
          ...dike,
          centre: [tidy(x), tidy(y)],
          length: tidy(Math.hypot(...span)),
          strike: tidy(azimuthOf(span)),
        };
      },
    }),
  );
  return { handles };
}

function strikeEnds(shape: SectionPolygon): Grips {
  const { origin, azimuth, vertices, across } = shape;
  const distances = vertices.map(([distance]) => distance);
  const middle = stepFrom(origin, heading(azimuth), (Math.min(...distances) + Math.max(...distances)) / 2);
  const left = heading(azimuth - 90);
  const reach = (to: Point): number => tidy(dot(minus(to, middle), left));
  return {
    handles: across.map((offset, index) => ({
      label: index ? "left end" : "right end",
      at: stepFrom(middle, left, offset),
      move: (to) => ({ ...shape, across: index ? [across[0], reach(to)] : [reach(to), across[1]] }),
    })),
  };
}

const ON_MAP: GripTable = {
  box: boxCorners,
  ellipsoid: ellipsoidTips,
  dike: dikeEnds,
  section_polygon: strikeEnds,
  map_polygon: ringGrips,
};

export function mapGrips(shape: Shape): Grips {
  return ON_MAP[shape.kind](shape as never);
}
