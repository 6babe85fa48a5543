/** Carries the edge cells of layers on past their region. */
import { range } from "d3";
import type { GridNodes, Region } from "../../../data/grid.ts";
import { type CellValues, cellValue, type Layer } from "../../../data/layer.ts";
import type { Layers } from "../../../data/sources.ts";
import { clamp } from "../../geography.ts";

/** Along one axis: cells of any size, and the region's cell that each repeats. */
interface Stretch {
  readonly first: number;
  readonly step: number;
  readonly repeats: readonly number[];
}

function repeated({ columns }: GridNodes, layers: readonly Layer[], x: Stretch, y: Stretch): Layers {
  const width = x.repeats.length;
  const pick = (values: CellValues): CellValues => {
    if (typeof values === "number") return values;
    const picked = new Float64Array(width * y.repeats.length);
    for (const [row, from] of y.repeats.entries()) {
      for (let i = 0; i < width; i++) picked[row * width + i] = values[from * columns + x.repeats[i]];
    }
    return picked;
  };
  return {
    kind: "layers",
    cells: { west: x.first, south: y.first, stepX: x.step, stepY: y.step, columns: width, rows: y.repeats.length },
    layers: layers.map((layer) => ({
      ...layer,
      ...{ top: pick(layer.top), bottom: pick(layer.bottom), density: pick(layer.density) },
      susceptibility: layer.susceptibility && pick(layer.susceptibility),
    })),
  };
}

/**
 * Up to eight stacks round the region, in which its edge and corner cells reach outward.
 *
 * @param reach - on each side, in the cells' unit
 */
export function surroundings(cells: GridNodes, layers: readonly Layer[], reach: Region): Layers[] {
  const stretches = (first: number, step: number, count: number, before: number, after: number): Stretch[] =>
    [
      { first, step, repeats: range(count) },
      { first: first - (step + before) / 2, step: before, repeats: [0] },
      { first: first + (count - 0.5) * step + after / 2, step: after, repeats: [count - 1] },
    ].filter((stretch) => stretch.step > 0);
  const alongX = stretches(cells.west, cells.stepX, cells.columns, reach.west, reach.east);
  const alongY = stretches(cells.south, cells.stepY, cells.rows, reach.south, reach.north);
  const pairs = alongY.flatMap((y) => alongX.map((x) => ({ x, y })));
  return pairs.slice(1).map(({ x, y }) => repeated(cells, layers, x, y));
}

/** Past the region's edge, in cells. */
export interface Margin {
  readonly reach: number;
  /** The mass fades away from this far before `reach` to as far beyond it. */
  readonly fade: number;
}

export type Margins = Readonly<Record<keyof Region, Margin>>;

function shareAt(cellsOut: number, { reach, fade }: Margin): number {
  return fade > 0 ? (1 - Math.sin((Math.PI / 2) * clamp((cellsOut - reach) / fade, -1, 1))) / 2 : 1;
}

/** Depth terms are the same in all cells, so a layer that has them thins out instead. */
function faded(layer: Layer, shares: Float64Array): Layer {
  const { top, bottom, density, depthTerms } = layer;
  if (!depthTerms?.length) return { ...layer, density: shares.map((share, cell) => share * cellValue(density, cell)) };
  const thinned = (share: number, cell: number): number =>
    cellValue(top, cell) + share * (cellValue(bottom, cell) - cellValue(top, cell));
  return { ...layer, bottom: shares.map(thinned) };
}

/**
 * The region and its surroundings as one stack, on cells of the region's size. They fade out, as in a band of degrees a
 * sharp rim would ring across the region.
 */
export function withSurroundings(cells: GridNodes, layers: readonly Layer[], margins: Margins): Layers {
  if (!Object.values(margins).some(({ reach }) => reach > 0)) return { kind: "layers", cells, layers };
  const padded = (
    first: number,
    step: number,
    count: number,
    before: Margin,
    after: Margin,
  ): Stretch & { shares: number[] } => {
    const places = range(-before.reach - before.fade, count + after.reach + after.fade);
    return {
      ...{ first: first + places[0] * step, step, repeats: places.map((cell) => clamp(cell, 0, count - 1)) },
      shares: places.map((cell) => shareAt(-cell - 0.5, before) * shareAt(cell - count + 0.5, after)),
    };
  };
  const x = padded(cells.west, cells.stepX, cells.columns, margins.west, margins.east);
  const y = padded(cells.south, cells.stepY, cells.rows, margins.south, margins.north);
  const stack = repeated(cells, layers, x, y);
  const width = x.shares.length;
  const shares = new Float64Array(width * y.shares.length).map(
    (_, cell) => x.shares[cell % width] * y.shares[Math.floor(cell / width)],
  );
  return { ...stack, layers: stack.layers.map((layer) => faded(layer, shares)) };
}
