/** What the names in a point table's header mean. */
import type { Frame } from "../format.ts";

export type Axis = "x" | "y" | "z";

export interface Column {
  readonly index: number;
  /** As written in the header. */
  readonly label: string;
  /** In lower case; empty where none is given. */
  readonly unit: string;
}

const CENTRIC = "geocentric|planetocentric|spherical|gc";
const DATUM = "wgs_?84|geodetic";
const GEOCENTRIC = new RegExp(`^(${CENTRIC})_?lat(itude)?$|^lat(itude)?_?(${CENTRIC})$`);

/** Each list is in order of preference. */
const POSITION_NAMES: readonly { frame?: Frame; x: RegExp; y: RegExp }[] = [
  {
    frame: "geographic",
    x: new RegExp(
      `^((geodetic|${CENTRIC}|decimal|east)_?)?(lon|long|lng|longitude|lambda)(_?(${DATUM}|${CENTRIC}|e|east))?$`,
    ),
    y: new RegExp(`^((geodetic|decimal)_?)?(lat|latitude|phi)(_?(${DATUM}|n|north))?$`),
  },
  { frame: "geographic", x: /(^|_)(lon|long|longitude)(_|$)/, y: GEOCENTRIC },
  { frame: "local", x: /^(utm_)?(easting|east|e)$/, y: /^(utm_)?(northing|north|n)$/ },
  { x: /^(point_)?x$/, y: /^(point_)?y$/ },
];
const ABOVE_SEA_LEVEL =
  /^(h|height|elevation|altitude)_(over_|above_)?(geoid|sea_level|a?msl|asl)$|^orthometric_height$/;
const HEIGHT_NAMES = [
  /^(ellipsoid(al)?_height|(h|height)_(over_|above_)?ell(ipsoid(al)?)?|height_geometric)$/,
  /^(height|upward)$/,
  /^(h|hgt|ht|up|u|(point_)?z)$/,
  /^(elevation|elev|ele|altitude|alt)$/,
  ABOVE_SEA_LEVEL,
];

/** To metres. */
const LENGTH_UNITS: readonly [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(ft|feet)$/, 0.3048],
];
/** To degrees. */
const ANGLE_UNITS: readonly [RegExp, number][] = [
  [/^((decimal[ _])?deg(rees?)?|dd|°|º)([ _]?(e|n|east|north))?\.?$|^wgs ?84$/, 1],
  [/^rad(ians?)?$/, 180 / Math.PI],
];

/** The factor to degrees (geographic x and y) or metres; undefined for a unit that does not fit. */
export function unitFactor(unit: string, axis: Axis, frame?: Frame): number | undefined {
  if (unit === "") return 1;
  const horizontal = frame
    ? { geographic: ANGLE_UNITS, local: LENGTH_UNITS }[frame]
    : [...LENGTH_UNITS, ...ANGLE_UNITS];
  return (axis === "z" ? LENGTH_UNITS : horizontal).find(([pattern]) => pattern.test(unit))?.[1];
}

/** A unit as written in brackets or in a row of its own, reduced for `unitFactor`. */
export function plainUnit(text: string): string {
  return text
    .replace(/[()[\]]|^\W?-\W?$/g, "")
    .trim()
    .toLowerCase();
}

/** In brackets, it belongs to the name and not to the unit. */
const KIND_OF_LATITUDE = /\b(geocentric|planetocentric|geodetic)\b[ ,;]*/i;

/** Splits "Height (km)" or "height_km" into a name and a unit. */
function parseLabel(label: string, index: number): Column & { name: string } {
  const [, bare, bracketed = ""] = /^([^([]*)(.*)$/s.exec(label.normalize("NFKC")) ?? [];
  const words = `${bare} ${KIND_OF_LATITUDE.exec(bracketed)?.[1] ?? ""}`
    .toLowerCase()
    .split(/[\s_./-]+/)
    .filter(Boolean);
  const hasSuffix = words.length > 1 && unitFactor(words[words.length - 1], "x") !== undefined;
  const unit = hasSuffix
    ? (words.pop() as string)
    : plainUnit(bracketed.replace(KIND_OF_LATITUDE, "")).replace(/[ ,;]+$/, "");
  return { index, label, unit, name: words.join("_") };
}

export interface NamedColumns {
  readonly frame?: Frame;
  /** Every column that could hold each axis; more than one is a conflict. */
  readonly candidates: Record<Axis, Column[]>;
  readonly isAboveSeaLevel: boolean;
  readonly isGeocentric: boolean;
}

/** Finds the coordinates among a row's labels; undefined if it is not a header. */
export function nameColumns(labels: readonly string[], preferred?: Frame): NamedColumns | undefined {
  const columns = labels.map(parseLabel);
  const matching = (pattern: RegExp): typeof columns => columns.filter(({ name }) => pattern.test(name));
  const pairs = POSITION_NAMES.filter(({ x, y }) => matching(x).length > 0 && matching(y).length > 0);
  const pair = pairs.find(({ frame }) => preferred && (frame ?? preferred) === preferred) ?? pairs[0];
  if (!pair) return undefined;
  const z = HEIGHT_NAMES.map(matching).find((found) => found.length > 0) ?? [];
  return {
    frame: pair.frame,
    candidates: { x: matching(pair.x), y: matching(pair.y), z },
    isAboveSeaLevel: z.length > 0 && ABOVE_SEA_LEVEL.test(z[0].name),
    isGeocentric: pair.y === GEOCENTRIC,
  };
}
