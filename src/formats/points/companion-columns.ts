/** Columns that complete a coordinate: its minutes and seconds, its hemisphere, or its unit. */
import type { Reading } from "../format.ts";
import { HEIGHT_NAMES } from "./height-names.ts";
import { type Column, type Label, parseLabel, plainUnit, unitFactor } from "./point-columns.ts";
import { isNumber, type PointLayout, sampleRows } from "./point-layout.ts";

export interface Companions {
  /** Minutes, then perhaps seconds. */
  readonly parts: readonly Column[];
  readonly hemisphere?: Column;
  readonly unit?: Column;
  /** Holds units of length, but does not tell of what. It stays among the other columns. */
  readonly looseUnit?: Column;
}

const SAMPLED_ROWS = 50;
const PARTS = [/^(m|mm|mins?|minut[a-z]+|['′])$/, /^(s|ss|se[ck]s?|se[ckg][ou]nd[a-z]*|"|''|′′)$/];
/** Of x and y: the positive side, then the negative one. */
export const SIDES = [
  [/^(e|east|ost|l?este?|\+1?|1)$/i, /^(w|west|ouest|oeste|ovest|-1?)$/i],
  [/^(n|north|nord|norte|\+1?|1)$/i, /^(s|south|s[uü]d|su[rl]|-1?)$/i],
];
/** "O" is east in German and west in the Romance languages: it marks such a column, but is then refused. */
const isSide = (cell: string, axis: number): boolean =>
  /^\p{L}/u.test(cell) && (SIDES[axis].some((side) => side.test(cell)) || (axis === 0 && /^o$/i.test(cell)));
const HEMISPHERE_NAMES = [/^(e_?[wo]|[wo]_?e|o_?w|east_west)(_ind[a-z]*)?$/, /^(n_?s|s_?n|north_south)(_ind[a-z]*)?$/];
const HEMISPHERE = /^hem(i|is[a-z]+)?(_?\d)?$/;
const UNIT = /^(.*?)_?(units?|uom|einheit|unite|unidade?|unita)$|^units?_(?:of_)?(.+)$/;
const HORIZONTAL = /^(xy|xyz|horiz(ontal)?|coord(inate)?s?)$/;
const VERTICAL = /^(xyz|v|vert(ical)?)$/;

interface Table {
  readonly labels: readonly Label[];
  /** Those that are no coordinates. */
  readonly others: readonly Label[];
  /** From the first rows, leaving out empty cells. */
  cellsOf(column: Column): string[];
}

/** What follows the coordinate's name in another column's: "min" in "lat_min", also beside "latitude". */
function suffixOf({ name }: Label, own: Label): string | undefined {
  const [, stem, suffix] = /^(?:gps_?)?(lat(?:itud[a-z]*)?|long?(?:itud[a-z]*)?|[a-z]+(?=_))_?(.+)$/.exec(name) ?? [];
  return stem && own.name.replace(/^gps_?/, "").startsWith(stem.slice(0, 3)) ? suffix : undefined;
}

function findParts({ labels, others }: Table, own: Label): Label[] {
  // Beside "lat_max", "lat_min" is a limit.
  if (others.some((label) => /^max/.test(suffixOf(label, own) ?? ""))) return [];
  // Where the angle is also given in decimal degrees, the parts belong to the column that they follow.
  const hasTwin = others.some((label) => label.name === own.name || /^(d|dd|deg)$/.test(suffixOf(label, own) ?? ""));
  const parts: Label[] = [];
  for (const pattern of PARTS) {
    const next = labels[own.index + parts.length + 1];
    const named = others.find((label) => pattern.test(suffixOf(label, own) ?? "") && (!hasTwin || label === next));
    const part = named ?? (others.includes(next) && pattern.test(next.name) ? next : undefined);
    if (!part) break;
    parts.push(part);
  }
  return parts;
}

function findHemispheres(table: Table, angles: readonly Label[], parts: readonly Label[][]): (Label | undefined)[] {
  const { others, cellsOf } = table;
  const lettered = angles.map((_, axis) => others.filter((label) => cellsOf(label).some((cell) => isSide(cell, axis))));
  // Whatever they are called, a column of E and W and one of N and S are hemispheres.
  const pure = lettered.map((found, axis) => found.filter((label) => cellsOf(label).every((c) => isSide(c, axis))));
  const isPair = pure.every((found) => found.length > 0);
  return angles.map((own, axis) => {
    const isNamed = (label: Label): boolean =>
      HEMISPHERE_NAMES[axis].test(label.name) || HEMISPHERE.test(label.name) || suffixOf(label, own) !== undefined;
    const beside = [(parts[axis].at(-1) ?? own).index + 1, own.index - 1];
    return (
      lettered[axis].find(isNamed) ??
      others.find((label) => suffixOf(label, own) === "sign") ??
      pure[axis].find(({ index }) => isPair && beside.includes(index))
    );
  });
}

function findUnit(table: Table, own: Label, axis: number, isGeographic: boolean): Omit<Companions, "parts"> {
  const { others, cellsOf } = table;
  const units = others.flatMap((label) => {
    const match = UNIT.exec(label.name);
    return match && cellsOf(label).length > 0 ? [{ label, of: match[1] ?? match[3] }] : [];
  });
  const isOwn = (of: string): boolean =>
    of === own.name ||
    (!others.some(({ name }) => name === of) &&
      (axis < 2 ? HORIZONTAL.test(of) : [VERTICAL, ...HEIGHT_NAMES].some((pattern) => pattern.test(of))));
  const named = units.find(({ of }) => isOwn(of));
  if (named) return { unit: named.label };
  const isLength = (cell: string): boolean => cell !== "" && unitFactor(cell, "z") !== undefined;
  const bare = units.find(({ label, of }) => of === "" && cellsOf(label).map(plainUnit).some(isLength))?.label;
  if (!bare || (isGeographic && axis < 2)) return {};
  const isOnlyLength = bare.index === own.index + 1 || !others.some((label) => cellsOf(label).some(isNumber));
  if (isGeographic && isOnlyLength) return { unit: bare };
  return own.unit ? {} : { looseUnit: bare };
}

/** One entry for each of the coordinates' columns; undefined where none has a companion. */
export function findCompanions(
  { head }: Reading,
  { header, separator, skippedLines }: PointLayout,
  columns: readonly Column[],
): Companions[] | undefined {
  if (!header) return undefined;
  const rows = sampleRows(head, separator, skippedLines, SAMPLED_ROWS);
  const labels = header.labels.map(parseLabel);
  const own = columns.map(({ index }) => labels[index]);
  const table: Table = {
    labels,
    others: labels.filter((label) => !own.includes(label)),
    cellsOf: ({ index }) => rows.map((cells) => cells[index]).filter(Boolean),
  };
  const isGeographic = header.frame === "geographic";
  const angles = header.frame === "local" ? [] : own.slice(0, 2);
  const possible = angles.map((angle) => (isGeographic ? findParts(table, angle) : []));
  // A bare "min" or "mm" after just one of the angles is something else.
  const areBothSplit = possible.every((found) => found.length > 0);
  const parts = possible.map((found) => (areBothSplit || !PARTS[0].test(found[0]?.name ?? "") ? found : []));
  const hemispheres = findHemispheres(table, angles, parts);
  const found = own.map((label, axis) => ({
    parts: parts[axis] ?? [],
    hemisphere: hemispheres[axis],
    ...findUnit(table, label, axis, isGeographic),
  }));
  return found.some((entry) => entry.looseUnit || absorbedColumns(entry).length > 0) ? found : undefined;
}

/** The companions that become part of the coordinate. Passed on beside it, they would be applied twice. */
export const absorbedColumns = ({ parts, hemisphere, unit }: Companions): Column[] =>
  [...parts, hemisphere, unit].filter((column) => column !== undefined);
