/** Carries the edge cells of layers on past their region. */
import { range } from "d3";
import type { GridNodes, Region } from "../../../data/grid.ts";
import type { CellValues, Layer } from "../../../data/layer.ts";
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

/**
 * The same masses and the region's own as one stack, on cells of the region's size.
 *
 * @param margin - on each side, in cells
 */
export function withSurroundings(cells: GridNodes, layers: readonly Layer[], margin: Region): Layers {
  if (!Object.values(margin).some(Boolean)) return { kind: "layers", cells, layers };
  const padded = (first: number, step: number, count: number, before: number, after: number): Stretch => ({
    ...{ first: first - before * step, step },
    repeats: range(-before, count + after).map((cell) => clamp(cell, 0, count - 1)),
  });
  const x = padded(cells.west, cells.stepX, cells.columns, margin.west, margin.east);
  return repeated(cells, layers, x, padded(cells.south, cells.stepY, cells.rows, margin.south, margin.north));
}
