import { signal } from "@preact/signals-core";
import { mesh } from "topojson-client";
import landUrl from "world-atlas/land-50m.json?url";
import type { Region } from "../../data/grid.ts";
import { longitudeNear, regionCentre } from "../../project/geography.ts";
import type { Lens } from "./lens.ts";
import { MAP_INK, type Pen, traceLine } from "./trace.ts";

/** Points in a piece of coast; short pieces let a close view skip nearly all of the world. */
const PIECE_LENGTH = 64;

interface CoastPiece extends Region {
  readonly line: Float32Array;
}

export type Coastlines = readonly CoastPiece[];

/** Natural Earth's 1:50 million land outlines; empty until they have loaded. */
export const coastlines = signal<Coastlines>([]);

function toPiece(points: number[][]): CoastPiece {
  const longitudes = points.map(([lon]) => longitudeNear(lon, points[0][0]));
  const latitudes = points.map(([, lat]) => lat);
  return {
    line: Float32Array.from(points.flat()),
    west: Math.min(...longitudes),
    east: Math.max(...longitudes),
    south: Math.min(...latitudes),
    north: Math.max(...latitudes),
  };
}

export async function loadCoastlines(): Promise<void> {
  const response = await fetch(landUrl);
  if (!response.ok) throw new Error(`The coastlines could not be loaded (HTTP ${response.status}).`);
  const pieces: CoastPiece[] = [];
  for (const points of mesh(await response.json()).coordinates) {
    for (let first = 0; first < points.length - 1; first += PIECE_LENGTH) {
      pieces.push(toPiece(points.slice(first, first + PIECE_LENGTH + 1)));
    }
  }
  coastlines.value = pieces;
}

/**
 * @param fineness - 1 for the screen; less gives thinner lines with more detail
 * @param step - the least pixels between two points
 */
export function drawCoastlines(
  pen: Pen,
  lens: Pick<Lens, "centre" | "pixelSize" | "project">,
  view: Region,
  coasts: Coastlines,
  fineness = 1,
  step = 2 * fineness,
): void {
  const middle = regionCentre(view).lon;
  const minStep = step * lens.pixelSize;
  pen.beginPath();
  for (const { west, east, south, north, line } of coasts) {
    const gap = Math.abs(longitudeNear((west + east) / 2 - middle)) - (east - west + view.east - view.west) / 2;
    const isSpeck = east - west + north - south < minStep;
    if (gap <= 0 && north >= view.south && south <= view.north && !isSpeck) traceLine(pen, lens, line, minStep);
  }
  // Only on a map of the world are coasts dense enough to need a thinner line.
  const lineWidth = lens.pixelSize > 0.15 ? 0.9 * Math.sqrt(fineness) : 0.9;
  // The light edge keeps them visible on the dark ends of a colour map.
  Object.assign(pen, { strokeStyle: "#ffffff48", lineWidth: lineWidth + 0.9 }).stroke();
  Object.assign(pen, { strokeStyle: `${MAP_INK}d0`, lineWidth, lineJoin: "round" }).stroke();
}
