/** Filters a grid that may have gaps: remove a plane, pad, fill, transform, weigh, transform back and mask again. */
import type { Grid } from "../../data/grid.ts";
import type { Engine } from "../../engine/engine.ts";
import { InputError } from "../../numerics/errors.ts";
import { nextFftLength } from "../../numerics/fft-lengths.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { fitPolynomial } from "../polynomial.ts";
import { fillGaps } from "./fill.ts";
import { hartley } from "./hartley.ts";

export interface Filter {
  /** Writes the factor (real, imaginary) of the wave exp(i(east·x + north·y)); wavenumbers in rad/m. */
  response(east: number, north: number, factor: Float64Array): void;
  /** What becomes of a plane, from its value at a node and its slopes per metre. */
  ofPlane(value: number, eastSlope: number, northSlope: number): number;
}

/** Of the wavenumbers: waves shorter than three nodes. */
const BLENDED_SHARE = 1 / 3;
const FEWEST_NODES = 4;
/** The padded grid has four times as many, in three arrays. */
const MAX_NODES = 16e6;

/** Twice the nodes, and a multiple of 8, so that the fill's coarser grids keep the period. */
const paddedLength = (nodes: number): number => 8 * nextFftLength(Math.ceil(nodes / 4));

/** The plane through the first and last value of each row and column, which an anomaly within does not tilt. */
function planeOfOutline({ values, columns, rows }: Grid): (column: number, row: number) => number {
  const outline = new Set<number>();
  const addEnds = (first: number, stride: number, count: number): void => {
    const line = Array.from({ length: count }, (_, k) => first + k * stride).filter(
      (node) => !Number.isNaN(values[node]),
    );
    if (line.length > 0) outline.add(line[0]).add(line[line.length - 1]);
  };
  for (let row = 0; row < rows; row++) addEnds(row * columns, 1, columns);
  for (let column = 0; column < columns; column++) addEnds(column, columns, rows);
  const nodes = [...outline];
  const places = { x: nodes.map((node) => node % columns), y: nodes.map((node) => Math.floor(node / columns)) };
  return fitPolynomial(
    places,
    nodes.map((node) => values[node]),
    1,
  );
}

/**
 * For each index along an axis, wavenumbers and their shares. At the shortest wave the two directions are one, and a
 * response that jumped there would ring along whole rows. So near it the responses to both are blended.
 */
function wavesAlong(count: number, step: number): { wavenumber: number; share: number }[][] {
  return Array.from({ length: count }, (_, index) => {
    const wavenumber = (2 * Math.PI * (2 * index > count ? index - count : index)) / (count * step);
    const fromShortest = Math.abs(1 - (2 * index) / count) / BLENDED_SHARE;
    if (fromShortest >= 1) return [{ wavenumber, share: 1 }];
    const mirrored = Math.cos((Math.PI / 2) * fromShortest) ** 2 / 2;
    return [
      { wavenumber, share: 1 - mirrored },
      { wavenumber: -wavenumber, share: mirrored },
    ];
  });
}

function weigh(spectrum: Float64Array, width: number, { stepX, stepY }: Grid, filter: Filter): Float64Array {
  const height = spectrum.length / width;
  const weighed = new Float64Array(spectrum.length);
  const factor = new Float64Array(2);
  const [eastward, northward] = [wavesAlong(width, stepX), wavesAlong(height, stepY)];
  for (let row = 0, own = 0; row < height; row++) {
    for (let column = 0; column < width; column++, own++) {
      const opposite = ((height - row) % height) * width + ((width - column) % width);
      for (const north of northward[row]) {
        for (const east of eastward[column]) {
          filter.response(east.wavenumber, north.wavenumber, factor);
          const weight = (east.share * north.share) / spectrum.length;
          weighed[own] += weight * (factor[0] * spectrum[own] - factor[1] * spectrum[opposite]);
        }
      }
    }
  }
  return weighed;
}

/** One grid of values for each filter, with the gaps of the input. Steps are in metres. */
export async function filterGrid(
  engine: Engine,
  grid: Grid,
  filters: readonly Filter[],
  task: Task,
): Promise<Float64Array[]> {
  const { values, columns, rows, stepX, stepY } = grid;
  if (Math.min(columns, rows) < FEWEST_NODES || values.length > MAX_NODES) {
    throw new InputError(
      `A grid of ${columns} × ${rows} nodes cannot be filtered: it needs ${FEWEST_NODES} a side, and at most ${MAX_NODES / 1e6} million.`,
    );
  }
  const plane = planeOfOutline(grid);
  const origin = plane(0, 0);
  const [perColumn, perRow] = [(plane(columns, 0) - origin) / columns, (plane(0, rows) - origin) / rows];
  const planeAt = (node: number): number => origin + perColumn * (node % columns) + perRow * Math.floor(node / columns);
  const [width, height] = [paddedLength(columns), paddedLength(rows)];
  const corner = ((height - rows) >> 1) * width + ((width - columns) >> 1);
  const placeOf = (node: number): number => corner + node + Math.floor(node / columns) * (width - columns);

  const padded = new Float64Array(width * height).fill(Number.NaN);
  for (let node = 0; node < values.length; node++) padded[placeOf(node)] = values[node] - planeAt(node);
  const spectrum = await hartley(engine, fillGaps(padded, width), width, subtask(task, 0, filters.length + 1));
  const results: Float64Array[] = [];
  for (const [index, filter] of filters.entries()) {
    const part = subtask(task, index + 1, filters.length + 1);
    const filtered = await hartley(engine, weigh(spectrum, width, grid, filter), width, part);
    results.push(
      values.map((value, node) =>
        Number.isNaN(value)
          ? value
          : filtered[placeOf(node)] + filter.ofPlane(planeAt(node), perColumn / stepX, perRow / stepY),
      ),
    );
  }
  return results;
}
