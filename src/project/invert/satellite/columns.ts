/** Which columns of a table hold satellite observations, by their labels. */
import type { Region } from "../../../data/grid.ts";
import { OBSERVABLE_NAMES, OBSERVABLES, type ObservableName } from "../../../inversion/satellite/observables.ts";

/** By an observable's unit: the spellings of units that convert to it, as `plain` leaves them. */
const FACTORS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  E: { e: 1, eo: 1, eotvos: 1, me: 1e-3, s2: 1e9, "1s2": 1e9 },
  mGal: { mgal: 1, ugal: 1e-3, microgal: 1e-3, ums2: 0.1, ms2: 1e5 },
  "m²/s²": { m2s2: 1, jkg: 1 },
};
const ERROR = "(?:errors?|err|sigma|stddev|stdev|std|sd|uncertainty)";

/** Lower-case letters and digits alone. */
function plain(text: string): string {
  const lower = text.normalize("NFKD").toLowerCase();
  return lower.replaceAll("μ", "u").replace(/[^a-z0-9]/g, "");
}

/** To the observable's unit; undefined for a unit that is not of its kind. */
export function factorOf(quantity: ObservableName, unit: string): number | undefined {
  const factors = FACTORS[OBSERVABLES[quantity].unit];
  return plain(unit) === "" ? 1 : Object.hasOwn(factors, plain(unit)) ? factors[plain(unit)] : undefined;
}

export interface NamedColumn {
  readonly label: string;
  /** As the label states it, in brackets or at its end; else empty. */
  readonly unit: string;
}

export function splitLabel(label: string): { name: string; unit: string } {
  const [, name, unit] = /^([^([]*)[([]?([^)\]]*)/s.exec(label) as RegExpExecArray;
  return { name, unit };
}

function columnsNamed(labels: readonly string[], pattern: string, quantity: ObservableName): NamedColumn[] {
  return labels.flatMap((label) => {
    const { name, unit } = splitLabel(label);
    const ending = new RegExp(`^(?:${pattern})(.*)$`).exec(plain(name))?.[1];
    return ending !== undefined && factorOf(quantity, ending) ? [{ label, unit: unit || ending }] : [];
  });
}

export function valueColumns(labels: readonly string[], quantity: ObservableName): NamedColumn[] {
  return columnsNamed(labels, plain(quantity), quantity);
}

/** Those named for the quantity, as in g_zz_error, or else plain ones. */
export function errorColumns(labels: readonly string[], quantity: ObservableName): NamedColumn[] {
  const own = columnsNamed(labels, `${plain(quantity)}${ERROR}|${ERROR}${plain(quantity)}`, quantity);
  return own.length > 0 ? own : columnsNamed(labels, ERROR, quantity);
}

/** In order of preference. */
export function observablesIn(labels: readonly string[]): ObservableName[] {
  return OBSERVABLE_NAMES.filter((quantity) => valueColumns(labels, quantity).length > 0);
}

/** The whole degrees that hold the observations. */
export function regionAround({ west, east, south, north }: Region): Region {
  const [left, bottom] = [Math.floor(west), Math.min(89, Math.floor(south))];
  const meridians =
    east - west > 358 ? { west: -180, east: 180 } : { west: left, east: Math.max(left + 1, Math.ceil(east)) };
  return { ...meridians, south: bottom, north: Math.max(bottom + 1, Math.ceil(north)) };
}
