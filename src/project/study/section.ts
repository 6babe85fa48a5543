import type { GridNodes } from "../../data/grid.ts";
import type { CellValues } from "../../data/layer.ts";
import { type Place, sampleRaster } from "../geography.ts";
import type { FlatFrame, SectionLine } from "./study.ts";

/** The place at a share of the way along a line, which is straight in the flat frame. */
export function placeOnLine({ start, end }: SectionLine, share: number): Place {
  return { lon: start.lon + share * (end.lon - start.lon), lat: start.lat + share * (end.lat - start.lat) };
}

/** m */
export function lineLength(frame: FlatFrame, { start, end }: SectionLine): number {
  const [[startX, startY], [endX, endY]] = [frame.toMetres(start), frame.toMetres(end)];
  return Math.hypot(endX - startX, endY - startY);
}

export function valueAt(nodes: GridNodes, values: CellValues, { lon, lat }: Place): number {
  return typeof values === "number" ? values : sampleRaster({ nodes, values }, lon, lat);
}

/** Values at `count` evenly spaced places from a line's start to its end. */
export function profile(nodes: GridNodes, values: CellValues, line: SectionLine, count: number): number[] {
  return Array.from({ length: count }, (_, index) => valueAt(nodes, values, placeOnLine(line, index / (count - 1))));
}
