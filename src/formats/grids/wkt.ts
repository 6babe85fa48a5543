/** The little that is needed of a coordinate system in well-known text. */
import type { Frame } from "../format.ts";

/** Its EPSG code, or else its name. */
export function crsName(wkt: string): string | undefined {
  const code = /"EPSG", ?"?(\d+)"?\]\]\s*$/.exec(wkt)?.[1];
  return code ? `EPSG:${code}` : /"(.*?)"/.exec(wkt)?.[1];
}

export function crsFrame(wkt: string): Frame | undefined {
  if (/^\s*GEOGCR?S\[/i.test(wkt)) return "geographic";
  return /^\s*PROJCR?S\[/i.test(wkt) ? "local" : undefined;
}

/** The semi-major axis of its ellipsoid, m. */
export function crsRadius(wkt: string): number | undefined {
  const [, axis, metres = 1] =
    /(?:SPHEROID|ELLIPSOID)\["[^"]*",\s*([\d.e+]+)(?:,[^,\]]*,\s*LENGTHUNIT\["[^"]*",\s*([\d.]+))?/i.exec(wkt) ?? [];
  return Number(axis) * Number(metres) || undefined;
}

/** Metres in a projection's unit of length. That unit is the last one named. */
export function metresPerUnit(wkt: string): number {
  const [, factor] = [...wkt.matchAll(/UNIT\["[^"]*", ?([\d.]+)/gi)].at(-1) ?? [];
  return (crsFrame(wkt) === "local" && Number(factor)) || 1;
}
