/** What every grid file records about its values. */
import type { FieldResult } from "../../data/field.ts";
import type { LevelGrid } from "../../data/stations.ts";
import { WGS84 } from "../../geodesy/ellipsoid.ts";

/** A grid to be written, which may follow a surface. */
export interface DrapedGrid extends LevelGrid {
  /** Of each node, m. `height` is then the clearance above the surface. */
  readonly heights?: Float64Array;
}

export const oneLine = (text: string | number): string =>
  String(text)
    .replace(/[\p{Cc}\s]+/gu, " ")
    .trim();

/** The facts, conventions and warnings, under keys of letters, digits and underscores. */
export function provenance(
  { height, heights }: DrapedGrid,
  { facts, conventions, warnings }: FieldResult,
): Map<string, string | number> {
  const entries = new Map<string, string | number>([["source", "Plumbline"]]);
  const stated = [
    ...Object.entries({ ...facts, [heights ? "clearance_m" : "grid_height_m"]: height }),
    ...Object.entries(conventions),
  ];
  for (const [label, value] of [...stated, ...warnings.map((text, i) => [`warning_${i + 1}`, text])]) {
    const key = `${label}`.toLowerCase().replace(/\W+/g, "_").replace(/^_|_$/g, "");
    // A convention may say in words what a fact says for programs.
    entries.set(entries.has(key) ? `${key}_note` : key, typeof value === "string" ? oneLine(value) : value);
  }
  return entries;
}

/** The semi-major axis (m) and inverse flattening (0 for a sphere) that the latitudes refer to, where stated. */
export function ellipsoidOf({
  facts = {},
}: FieldResult): { axis: number; inverseFlattening: number; isWgs84: boolean } | undefined {
  const [axis, flattening] = [facts.radiusrefpot, facts.flatrefpot].map((value) => Number.parseFloat(`${value}`));
  if (!(axis > 0 && flattening >= 0)) return undefined;
  const isWgs84 = axis === WGS84.semiMajorAxis && Math.abs(flattening - WGS84.flattening) < 1e-14;
  return { axis, inverseFlattening: flattening && Number((1 / flattening).toPrecision(14)), isWgs84 };
}

/** The lowest and highest value; NaN where there are only gaps. */
export function rangeOf(values: ArrayLike<number>): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return low <= high ? [low, high] : [Number.NaN, Number.NaN];
}
