/**
 * Measures what interpolation would lose. For a station at the worst place between nodes, it compares the interpolated
 * and the true field of thin sheets in rings about it, and adds up the sizes of the differences. That is the error of
 * the worst model of unit size, whose every cell errs the same way.
 */
import { LagrangeBasis } from "../../../forward/bodies/fft/lagrange.ts";
import { weigh } from "../../../forward/kernel.ts";
import { COMPONENT_COUNT, rectangleField } from "../../../numerics/rectangle-field.ts";
import { rangeOf } from "../../../survey/figures.ts";
import type { AxisSplit, Geometry } from "./geometry.ts";
import { isAligned, levelBasis, STENCIL_NODES } from "./interpolation.ts";
import { firstNearLevel } from "./near-cells.ts";

/** In cells. A stencil must stay clear of the cells that it interpolates, and spans three to each side. */
const REACHES = [4, 6, 8, 12];
const MOST_LEVELS = 10;
const RINGS = { count: 10, growth: 1.25 };
/** Half of a square ring. The other half differs only in sign. */
const DIRECTIONS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
];

export interface Interpolation {
  /** Cells within this distance of a station are summed exactly; m. */
  readonly reach: number;
  readonly levels: number;
  /** In the field's unit, for a model of unit size. */
  readonly error: number;
}

/** A thin cell, placed from the station in plan, that stands for `weight` metres of thickness of such cells. */
interface Probe {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly weight: number;
}

function probesBeyond(
  reach: number,
  { mesh: { z } }: Geometry,
  levels: readonly number[],
  [lowest, stepX, stepY]: readonly number[],
): Probe[] {
  const firstNear = firstNearLevel(z, lowest, reach);
  return levels.flatMap((level) => {
    const thickness = z[level + 1] - z[level];
    const isNear = level >= firstNear;
    const start = isNear ? reach : (lowest - z[level + 1]) / 3;
    const middle = z[level + 1] - Math.min(thickness, reach) / 2;
    const probe = (x: number, y: number, area: number): Probe => ({
      ...{ x, y, z: middle },
      weight: (thickness * area) / (stepX * stepY),
    });
    const rings = Array.from({ length: RINGS.count }, (_, ring) => start * RINGS.growth ** ring).flatMap((inner) => {
      const [radius, area] = [inner * Math.sqrt(RINGS.growth), 4 * inner ** 2 * (RINGS.growth ** 2 - 1)];
      return DIRECTIONS.map(([east, north]) => probe(east * radius, north * radius, area / DIRECTIONS.length));
    });
    return isNear ? rings : [probe(0, 0, 4 * start ** 2), ...rings];
  });
}

/** The least reach, and then the fewest levels, that keep within `allowed`; undefined if none do. */
export function chooseInterpolation(
  geometry: Geometry,
  [alongX, alongY]: readonly AxisSplit[],
  meshLevels: readonly number[],
  allowed: number,
): Interpolation | undefined {
  const { stations, kernel } = geometry;
  const [sideX, sideY, heights] = [alongX.step, alongY.step, rangeOf(stations.z)];
  const components = new Float64Array(COMPONENT_COUNT);
  const fieldAt = ({ x, y, z }: Probe, east: number, north: number, height: number): number => {
    const [x1, y1] = [x - east - sideX / 2, y - north - sideY / 2];
    rectangleField({ x1, x2: x1 + sideX, y1, y2: y1 + sideY, sideX, sideY }, z - height, components);
    return weigh(kernel, components);
  };
  const miss = (basis: LagrangeBasis, place: number, field: (place: number) => number): number => {
    basis.moveTo(place);
    return Math.abs(basis.nodes.reduce((sum, node, i) => sum + basis.shares[i] * field(node), -field(place)));
  };
  const worstSum = (probes: readonly Probe[], error: (probe: Probe, height: number) => number): number =>
    Math.max(...heights.map((height) => probes.reduce((sum, probe) => sum + probe.weight * error(probe, height), 0)));
  const midway = new LagrangeBasis(STENCIL_NODES.map((node) => node - 0.5));
  const [isExactX, isExactY] = [isAligned(stations.x, alongX), isAligned(stations.y, alongY)];

  for (const reach of REACHES.map((cells) => cells * Math.max(sideX, sideY))) {
    const probes = probesBeyond(reach, geometry, meshLevels, [heights[0], sideX, sideY]);
    const inPlan = worstSum(
      probes,
      (probe, height) =>
        (isExactX ? 0 : miss(midway, 0, (steps) => fieldAt(probe, steps * sideX, 0, height))) +
        (isExactY ? 0 : miss(midway, 0, (steps) => fieldAt(probe, 0, steps * sideY, height))),
    );
    for (let levels = 1; inPlan < allowed && levels <= MOST_LEVELS; levels++) {
      const basis = levelBasis(heights, levels);
      const error = inPlan + worstSum(probes, (probe, height) => miss(basis, height, (z) => fieldAt(probe, 0, 0, z)));
      if (error <= allowed) return { reach, levels, error };
    }
  }
  return undefined;
}
