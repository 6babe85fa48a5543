declare module "d3-geo-projection" {
  import type { GeoRawProjection } from "d3";

  export const geoMollweideRaw: GeoRawProjection;
  export const geoRobinsonRaw: GeoRawProjection;
  export const geoWinkel3Raw: GeoRawProjection;
}
