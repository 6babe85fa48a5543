/** A body that is placed on the sphere, as small tesseroids of the same mass, for its harmonic coefficients. */
import type { Vector } from "../../../../data/magnetism.ts";
import type { Body } from "../../../../data/sources.ts";
import type { Tesseroids } from "../../../../data/spherical-sources.ts";
import { allocatePoints, toLocal } from "../../../../forward/bodies/frame.ts";
import type { Polygon } from "../../../../forward/bodies/polygon.ts";
import { Property } from "../../../../forward/bodies/property.ts";
import { solidOf } from "../../../../forward/bodies/shapes.ts";
import { RADIANS_PER_DEGREE } from "../../../../geodesy/units.ts";
import { InputError } from "../../../../numerics/errors.ts";
import { longitudeNear } from "../../../geography.ts";
import { dot, mix, positionOf } from "../../../study/directions.ts";
import type { StudyFrame } from "../../../study/frame.ts";
import { placementOf } from "./placed-body.ts";

/** Columns along each side of the body's outline. */
const SIDE = 56;
/** Slices of a column whose density varies. */
const SLICES = 12;
/** Places down a column at which it is looked for, and the halvings that then find its ends. */
const PROBES = 24;
const HALVINGS = 12;

/** The middles of equal cells that fill the smallest rectangle round an outline, and the area of one. */
function cellsOver(outline: Polygon): { places: [number, number][]; area: number } {
  const rectangles = outline.map(([x, y], index) => {
    const [nextX, nextY] = outline[(index + 1) % outline.length];
    const angle = Math.atan2(nextY - y, nextX - x);
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    const [along, across] = [
      outline.map(([a, b]) => a * cosine + b * sine),
      outline.map(([a, b]) => b * cosine - a * sine),
    ];
    const [u, v] = [Math.min(...along), Math.min(...across)];
    return { cosine, sine, u, v, length: Math.max(...along) - u, width: Math.max(...across) - v };
  });
  const { cosine, sine, u, v, length, width } = rectangles.reduce((best, next) =>
    next.length * next.width < best.length * best.width ? next : best,
  );
  const places = Array.from({ length: SIDE * SIDE }, (_, cell): [number, number] => {
    const [a, b] = [u + (((cell % SIDE) + 0.5) * length) / SIDE, v + ((Math.floor(cell / SIDE) + 0.5) * width) / SIDE];
    return [a * cosine - b * sine, a * sine + b * cosine];
  });
  return { places, area: (length * width) / SIDE ** 2 };
}

/** The stretches of a vertical that lie inside, each as its bottom and top. */
function runsOf(isInside: (height: number) => boolean, bottom: number, top: number): [number, number][] {
  const ends: number[] = [];
  for (let probe = 0, below = bottom; probe <= PROBES; probe++) {
    const height = probe < PROBES ? bottom + ((top - bottom) * (probe + 0.5)) / PROBES : top;
    const wasInside = ends.length % 2 === 1;
    if ((probe < PROBES && isInside(height)) !== wasInside) {
      let [low, high] = [below, height];
      for (let halving = 0; halving < HALVINGS; halving++) {
        const middle = (low + high) / 2;
        if (isInside(middle) === wasInside) low = middle;
        else high = middle;
      }
      ends.push((low + high) / 2);
    }
    below = height;
  }
  return Array.from({ length: ends.length / 2 }, (_, run) => [ends[2 * run], ends[2 * run + 1]]);
}

export function bodyColumns(body: Body, frame: StudyFrame): Tesseroids {
  const { shape, density: value = 0, depthTerms, compactionDepth } = body;
  if (shape.kind === "section_polygon" && shape.endless) {
    throw new InputError("an endless body has no harmonic series. Give it a length.");
  }
  const solid = solidOf(shape);
  const { bottom, top } = solid.bounds();
  const property = new Property({ value, depthTerms, compactionDepth }, top);
  const { places, area } = cellsOver(solid.footprint());
  const slices = property.isUniform ? 1 : SLICES;
  const upward = solid.frame.axes.map((axis) => axis[2]);
  const pieces = places.flatMap(([x, y]) => {
    const foot = toLocal(solid.frame, { x: [x], y: [y], z: [0] });
    const isInside = (z: number): boolean =>
      solid.distance(foot.x[0] + z * upward[0], foot.y[0] + z * upward[1], foot.z[0] + z * upward[2]) <= 0;
    return runsOf(isInside, bottom, top).flatMap(([low, high]) => {
      const thickness = (high - low) / slices;
      return Array.from({ length: slices }, (_, slice) => ({ x, y, z: low + (slice + 0.5) * thickness, thickness }));
    });
  });
  const middles = allocatePoints(pieces.length);
  for (const [index, { x, y, z }] of pieces.entries())
    [middles.x[index], middles.y[index], middles.z[index]] = [x, y, z];
  const density = property.inside(middles);

  const { centre, axes } = placementOf(body, frame);
  const [bounds, meridian] = [new Float64Array(6 * pieces.length), positionOf(axes[2]).x];
  for (const [index, { x, y, z, thickness }] of pieces.entries()) {
    const place: Vector = mix(mix(axes[0], x - centre[0], axes[1], y - centre[1]), 1, axes[2], frame.radius + z);
    const [radius, { x: lon, y: lat }] = [Math.sqrt(dot(place, place)), positionOf(place)];
    const half = Math.sqrt(area) / radius / RADIANS_PER_DEGREE / 2;
    const [south, north] = [Math.max(-90, lat - half), Math.min(90, lat + half)];
    const [near, halfWidth] = [longitudeNear(lon, meridian), Math.min(180, half / Math.cos(lat * RADIANS_PER_DEGREE))];
    const height = radius - frame.radius;
    bounds.set(
      [near - halfWidth, near + halfWidth, south, north, height - thickness / 2, height + thickness / 2],
      6 * index,
    );
    const band = Math.sin(north * RADIANS_PER_DEGREE) - Math.sin(south * RADIANS_PER_DEGREE);
    density[index] *= area / (2 * halfWidth * RADIANS_PER_DEGREE * band * (radius ** 2 + thickness ** 2 / 12));
  }
  return { kind: "tesseroids", bounds, density };
}
