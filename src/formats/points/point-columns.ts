/** What the names in a point table's header mean. */
import type { Frame } from "../format.ts";
import { ABOVE_ELLIPSOID, ABOVE_SEA_LEVEL, HEIGHT_NAMES } from "./height-names.ts";

export type Axis = "x" | "y" | "z";
export const AXES: readonly Axis[] = ["x", "y", "z"];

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
      `^((geodetic|${CENTRIC}|decimal|east)_?)?(lon|long|lng|longitude|lambda)(_?(${DATUM}|${CENTRIC}|e|east|d|deg))?$`,
    ),
    y: new RegExp(`^((geodetic|decimal)_?)?(lat|latitude|phi)(_?(${DATUM}|n|north|d|deg))?$`),
  },
  { frame: "geographic", x: /(^|_)(lon|long|longitude)(_|$)/, y: GEOCENTRIC },
  { frame: "geographic", x: /^longitud(ine)?$/, y: /^latitud(ine)?$/ },
  { frame: "local", x: /^(utm_)?(easting|east|e)$/, y: /^(utm_)?(northing|north|n)$/ },
  { frame: "local", x: /^(utm_)?(rechts(wert)?|ost(wert)?|l?este?)$/, y: /^(utm_)?(hoch(wert)?|nord(wert)?|norte)$/ },
  { x: /^(point_)?x$/, y: /^(point_)?y$/ },
  // Beside other coordinates, these are a length and a width.
  { frame: "geographic", x: /^(geo[a-z]*_)?lae?nge(ngrad)?$/, y: /^(geo[a-z]*_)?breite(ngrad)?$/ },
];

/** To metres. */
const LENGTH_UNITS: readonly [RegExp, number][] = [
  [/^(m|met(er|re|ro)s?|metri)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(ft|feet|foot)$/, 0.3048],
  [/^(us[ _-]?(survey[ _])?(ft|feet|foot)|ftus)$/, 1200 / 3937],
];
/** To degrees. */
const ANGLE_UNITS: readonly [RegExp, number][] = [
  [/^((decimal[ _])?deg(rees?|res?)?|grad[io]s?|graus?|dd|°|º)([ _]?(e|n|east|north))?\.?$|^wgs ?84$/, 1],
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

export interface Label extends Column {
  /** In lower case, without accents or unit, with "_" between words. */
  readonly name: string;
}

/** Also splits "ElevFt" and "ELEVFT". */
function wordsOf(text: string): string[] {
  return text
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .replace(/\b(elev|elevation|height|alt|altitude)(ft|feet|m)\b/, "$1 $2")
    .split(/[\s_./,()[\]-]+/)
    .filter(Boolean);
}

/** A height's datum and unit come in any order: "elev_ft_msl", "Height (m above sea level)". */
function heightWithDatum(text: string): { name: string; unit: string } | undefined {
  const words = wordsOf(text);
  const at = words.findIndex((word) => unitFactor(word, "z") !== undefined);
  const name = words.filter((_, index) => index !== at).join("_");
  return ABOVE_ELLIPSOID.test(name) || ABOVE_SEA_LEVEL.test(name) ? { name, unit: words[at] ?? "" } : undefined;
}

/** In "Lat (min)" or "lat_m", what looks like a unit names a part of the angle. */
const ANGLE_PART = /^(lat|lon|breite|lae?nge)[a-z]*_(m|min[a-z]*|s|se[ck][a-z]*|['′"]+)$/;

/** Splits "Height (km)" or "height_km" into a name and a unit. */
export function parseLabel(label: string, index: number): Label {
  const text = label.normalize("NFKD").replace(/\p{M}/gu, "");
  const [, bare, bracketed = ""] = /^([^([]*)(.*)$/s.exec(text) ?? [];
  const words = wordsOf(`${bare} ${KIND_OF_LATITUDE.exec(bracketed)?.[1] ?? ""}`);
  const hasSuffix = words.length > 1 && unitFactor(words[words.length - 1], "x") !== undefined;
  const unit = hasSuffix
    ? (words.pop() as string)
    : plainUnit(bracketed.replace(KIND_OF_LATITUDE, "")).replace(/[ ,;]+$/, "");
  const name = words.join("_");
  if (ANGLE_PART.test(`${name}_${unit}`)) return { index, label, unit: "", name: `${name}_${unit}` };
  return { index, label, unit, name, ...heightWithDatum(text) };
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
