/** Finds the stations that touch a stack's mass. */
import { cellValue, type Layer, type LayerStack } from "../data/layer.ts";
import type { Points } from "../data/stations.ts";
import { holdsMass } from "./layer-columns.ts";
import { offsetInCells } from "./layer-kernels.ts";

export interface Contacts {
  /** Inside a layer. */
  readonly buried: number[];
  /** On a side or an edge where neighbouring cells differ, so that the gradients jump or are infinite. */
  readonly singular: number[];
}

/** The one cell that holds a position along an axis, or the two that meet there. */
function cellsAt(position: number, first: number, step: number): number[] {
  const offset = offsetInCells(first, position, step);
  return [...new Set([Math.ceil(offset - 0.5), Math.floor(offset + 0.5)])];
}

/** The density just below and just above height z in a cell; 0 where there is no mass. */
function densitiesAround(layer: Layer, cell: number, z: number): [below: number, above: number] {
  if (cell < 0 || !holdsMass(layer, cell)) return [0, 0];
  const [top, bottom] = [cellValue(layer.top, cell), cellValue(layer.bottom, cell)];
  const extra = (layer.depthTerms ?? []).reduce((sum, term, k) => sum + term * (top - z) ** (k + 1), 0);
  const density = Math.sign(top - bottom) * (cellValue(layer.density, cell) + extra);
  const [low, high] = [Math.min(top, bottom), Math.max(top, bottom)];
  return [low < z && z <= high ? density : 0, low <= z && z < high ? density : 0];
}

export function findContacts({ cells, layers }: LayerStack, { x, y, z }: Points): Contacts {
  const contacts: Contacts = { buried: [], singular: [] };
  for (let station = 0; station < x.length; station++) {
    const touched = cellsAt(y[station], cells.south, cells.stepY).flatMap((row) =>
      cellsAt(x[station], cells.west, cells.stepX).map((column) =>
        row >= 0 && row < cells.rows && column >= 0 && column < cells.columns ? row * cells.columns + column : -1,
      ),
    );
    const around = layers.map((layer) => touched.map((cell) => densitiesAround(layer, cell, z[station])));
    if (around.some((pairs) => pairs.every(([below, above]) => below !== 0 && above !== 0)))
      contacts.buried.push(station);
    const differs = (pairs: number[][]): boolean =>
      pairs.some((pair) => pair[0] !== pairs[0][0] || pair[1] !== pairs[0][1]);
    if (around.some(differs)) contacts.singular.push(station);
  }
  return contacts;
}
