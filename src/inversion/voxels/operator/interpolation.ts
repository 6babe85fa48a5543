/** Scattered or draped stations, interpolated from lattices at a few heights. */
import type { Points } from "../../../data/stations.ts";
import { LagrangeBasis } from "../../../forward/bodies/fft/lagrange.ts";
import { rangeOf } from "../../../survey/figures.ts";
import type { AxisSplit } from "./geometry.ts";
import { isInStep, type Lattice } from "./sampling.ts";

/** The nodes of a stencil along one axis, in steps from the last one before the station. */
export const STENCIL_NODES = Float64Array.of(-2, -1, 0, 1, 2, 3);

interface InterpolatedAxis {
  readonly first: number;
  readonly count: number;
  /** Of a stencil. */
  readonly width: number;
  locate(place: number): { node: number; weights: Float64Array };
}

/** Whether the stations lie on lines with the cells' spacing. The cells' sides, where fields are singular, will not do. */
export function isAligned(places: ArrayLike<number>, { first, step }: AxisSplit): boolean {
  const isOnLine = (place: number): boolean => isInStep(places[0], place, step);
  return !isInStep(first + step / 2, places[0], step) && Array.prototype.every.call(places, isOnLine);
}

/** Its nodes are on the stations' own lines, or else over the cells' centres. */
function interpolatedAxis(places: ArrayLike<number>, axis: AxisSplit): InterpolatedAxis {
  const { step } = axis;
  const [low, high] = rangeOf(places);
  if (isAligned(places, axis)) {
    const nodeOf = (place: number): number => Math.round((place - low) / step);
    const weights = Float64Array.of(1);
    return { first: low, count: nodeOf(high) + 1, width: 1, locate: (place) => ({ node: nodeOf(place), weights }) };
  }
  const basis = new LagrangeBasis(STENCIL_NODES);
  const stepsTo = (place: number): number => (place - axis.first) / step;
  const start = Math.floor(stepsTo(low));
  return {
    first: axis.first + step * (start + STENCIL_NODES[0]),
    count: Math.floor(stepsTo(high)) - start + STENCIL_NODES.length,
    width: STENCIL_NODES.length,
    locate(place): { node: number; weights: Float64Array } {
      const before = Math.floor(stepsTo(place));
      basis.moveTo(stepsTo(place) - before);
      return { node: before - start, weights: basis.shares.slice() };
    },
  };
}

/** Chebyshev's nodes between the lowest and the highest station. */
export function levelBasis([low, high]: readonly number[], count: number): LagrangeBasis {
  const share = (level: number): number => (1 - Math.cos((Math.PI * (level + 0.5)) / count)) / 2;
  return new LagrangeBasis(Float64Array.from({ length: count }, (_, level) => low + (high - low) * share(level)));
}

export function interpolatingLattices(
  stations: Points,
  alongX: AxisSplit,
  alongY: AxisSplit,
  levels: number,
): Lattice[] {
  const [x, y] = [interpolatedAxis(stations.x, alongX), interpolatedAxis(stations.y, alongY)];
  const basis = levelBasis(rangeOf(stations.z), levels);
  const plan = { west: x.first, south: y.first, stepX: alongX.step, stepY: alongY.step };
  return Array.from(basis.nodes, (height, level) => ({
    nodes: { ...plan, columns: x.count, rows: y.count, height },
    entries: stations.x.length * x.width * y.width,
    stencil: (station) => {
      const [east, north] = [x.locate(stations.x[station]), y.locate(stations.y[station])];
      basis.moveTo(stations.z[station]);
      const weights = north.weights.map((weight) => weight * basis.shares[level]);
      return { column: east.node, row: north.node, alongX: east.weights, alongY: weights };
    },
  }));
}
