/** What a survey's columns are, by their labels. A guess that the labels do not support is left to the user. */
import { ABOVE_ELLIPSOID } from "../../formats/points/height-names.ts";
import { parseLabel } from "../../formats/points/point-columns.ts";
import { FORWARD_FIELDS } from "../../forward/fields.ts";
import type { GridEntry, StationsEntry } from "../entry-types.ts";
import type { ObservedSurvey, ValueUnit } from "./observed.ts";

export type SurveyEntry = GridEntry | StationsEntry;

/** Lower-case words between single blanks, with any micro sign as "u". */
export function wordsOf(label: string): string {
  const plain = label
    .replace(/[µμ]/g, "u")
    .replace(/²/g, "2")
    .replace(/(?<=[a-z]{2})(?=[A-Z])/g, " ");
  return plain
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, " ")
    .trim();
}

export const ERROR = /\b(err(or)?s?|sigma|std|stdev|stddev|sd|uncertainty|unc|standard deviation)\b/;
const CLEARANCE = /\b(clear[ae]nce|radar|radalt|ralt|agl)\b/;
const GROUND = /\b(topo|topography|dem|dtm|srtm|terrain|ground)\b/;
const SURFACE = /\b(depths?|thickness)\b/;
/** Neither values nor errors. */
const OTHER =
  /\b(line|fid|fiducial|id|station|stn|name|flight|date|time|year|no|number|corr|correction|tide|drift|diurnal|igrf|normal|theoretical|computed|base|density|lon|lat|longitude|latitude|easting|northing)\b/;
/** In order of preference: the most reduced first. */
const VALUES = [
  /^(observed|value|data)$/,
  /\b(complete bouguer|cba)\b/,
  /bouguer|\b(s?ba)\b/,
  /anomal|disturbance|free ?air|\b(faa|tfa|rmi|residual)\b/,
  /grav|magnetic|total (field|intensity)|\b(tmi|mag|obs|gobs|g|g ?[enz]{1,2}|[tg][xyz]{2}|b ?[enu])\b/,
  /\b(m ?gal|u ?gal|nt|eotvos)\b/,
];
const UNITS: readonly [RegExp, ValueUnit][] = [
  [/\b(m ?gals?|milli ?gals?)\b/, "mGal"],
  [/\b(u ?gals?|micro ?gals?)\b/, "µGal"],
  [/\b(um s ?2|gu)\b/, "µm/s²"],
  [/\bgals?\b/, "Gal"],
  [/\bm2 s2\b/, "m²/s²"],
  [/\bm s ?2\b/, "m/s²"],
  [/\b(nt|nano ?teslas?|gammas?)\b/, "nT"],
  [/\b(ut|micro ?teslas?)\b/, "µT"],
  [/\b(eotvos|eo)\b|^e$/, "E"],
];

function freeColumns({ columnNames }: StationsEntry): string[] {
  return columnNames.filter((label) => ![ERROR, CLEARANCE, GROUND, OTHER].some((role) => role.test(wordsOf(label))));
}

function namedValues(entry: StationsEntry): string[] {
  return VALUES.flatMap((pattern) => freeColumns(entry).filter((label) => pattern.test(wordsOf(label))));
}

/** Whether a column is named as gravity or a magnetic field is. */
export function namesValues(entry: StationsEntry): boolean {
  return namedValues(entry).length > 0;
}

function valueColumnOf(entry: StationsEntry): string | undefined {
  const free = freeColumns(entry).filter((label) => !SURFACE.test(wordsOf(label)));
  return namedValues(entry)[0] ?? (free.length === 1 ? free[0] : undefined);
}

/** The height, or else the clearance over the ground, be that a column or the study's topography. */
function heightsOf({ heightLabel, columnNames }: StationsEntry): Pick<ObservedSurvey, "heightColumns" | "isDraped"> {
  if (heightLabel) return { heightColumns: [heightLabel], isDraped: false };
  const lengths = columnNames.filter((label) => ![ERROR, OTHER, ...VALUES].some((role) => role.test(wordsOf(label))));
  const clearance = lengths.find((label) => CLEARANCE.test(wordsOf(label)));
  const ground = lengths.find((label) => label !== clearance && GROUND.test(wordsOf(label)));
  return { heightColumns: [clearance ?? [], ground ?? []].flat(), isDraped: !!clearance && !ground };
}

/** The unit that the file states for a column, or for a grid. */
export function statedUnit(entry: SurveyEntry, column?: string): ValueUnit | undefined {
  const texts = entry.kind === "grid" ? [entry.unit, entry.quantity] : [column && entry.columnUnits?.[column], column];
  return texts.flatMap((text) => UNITS.filter(([pattern]) => text && pattern.test(wordsOf(text))))[0]?.[1];
}

export function surveyOf(entry: SurveyEntry): ObservedSurvey {
  const { heightLabel } = entry;
  const heightDatum = ABOVE_ELLIPSOID.test(parseLabel(heightLabel ?? "", 0).name) ? "ellipsoid" : "sea_level";
  const survey = { kind: "survey", data: entry.id, addedHeight: 0, heightDatum, steps: [] } as const;
  if (entry.kind === "grid") {
    return { ...survey, unit: statedUnit(entry), heightColumns: heightLabel ? [heightLabel] : [], isDraped: false };
  }
  const valueColumn = valueColumnOf(entry);
  const unit = statedUnit(entry, valueColumn);
  // An error in another unit, or of a height, is not that of the values.
  const errors = entry.columnNames.filter((label) => {
    const words = wordsOf(label);
    return (
      ERROR.test(words) &&
      !/\b(height|elev|elevation|h|z|x|y|pos|m)$|^(height|elev)/.test(words) &&
      (statedUnit(entry, label) ?? unit) === unit
    );
  });
  return {
    ...{ ...survey, ...heightsOf(entry), valueColumn, unit },
    errorColumn: valueColumn && errors.length === 1 ? errors[0] : undefined,
  };
}

/** The forward field that the values are likely to be. */
export function fieldOfSurvey(entry: SurveyEntry, { valueColumn, unit }: ObservedSurvey): string {
  const words = wordsOf(entry.kind === "grid" ? (entry.quantity ?? entry.name) : (valueColumn ?? ""));
  const named = FORWARD_FIELDS.find(
    ({ name }) => name.length < 5 && new RegExp(`^${name.replace("_", " ?")}\\b`).test(words),
  );
  if (named) return named.name;
  const byUnit: Partial<Record<ValueUnit, string>> = {
    nT: "total_field",
    µT: "total_field",
    E: "g_zz",
    "m²/s²": "potential",
  };
  if (unit) return byUnit[unit] ?? "g_z";
  return /magnetic|total (field|intensity)|\b(tmi|tfa|rmi|mag)\b/.test(words) ? "total_field" : "g_z";
}
