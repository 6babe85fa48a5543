import { type GeoRawProjection, geoEqualEarthRaw, geoEquirectangularRaw, geoMercatorRaw } from "d3";
import { geoMollweideRaw, geoRobinsonRaw, geoWinkel3Raw } from "d3-geo-projection";
import type { Size } from "../widgets/dom.ts";
import { polarLens, worldMapLens } from "./flat-lenses.ts";
import { globeLens, type Relief } from "./globe-lens.ts";
import type { Camera, WorldLens } from "./lens.ts";

interface Projection {
  readonly label: string;
  readonly lens: (camera: Camera, size: Size, relief?: Relief) => WorldLens;
}

/** d3's type declarations mistake its own raw projections for factories, hence `unknown`. */
function worldMap(label: string, raw: unknown, maxLatitude?: number): Projection {
  return { label, lens: (camera, size) => worldMapLens(raw as GeoRawProjection, camera, size, maxLatitude) };
}

export const PROJECTIONS = {
  globe: { label: "Globe", lens: globeLens },
  equalEarth: worldMap("Equal Earth", geoEqualEarthRaw),
  mollweide: worldMap("Mollweide", geoMollweideRaw),
  robinson: worldMap("Robinson", geoRobinsonRaw),
  winkel: worldMap("Winkel tripel", geoWinkel3Raw),
  plateCarree: worldMap("Plate carrée", geoEquirectangularRaw),
  mercator: worldMap("Mercator", geoMercatorRaw, 80),
  north: { label: "North polar", lens: (camera, size) => polarLens(1, camera, size) },
  south: { label: "South polar", lens: (camera, size) => polarLens(-1, camera, size) },
} satisfies Record<string, Projection>;

export type ProjectionName = keyof typeof PROJECTIONS;
