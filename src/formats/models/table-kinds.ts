/** What a table of `degree order C S` holds, judged by its header and by the size of its first values. */
import { EARTH_C20 } from "./build-model.ts";
import { isNear } from "./number-words.ts";
import { type TableConstants, tableConstants } from "./table-constants.ts";
import { type TableLayout, tableLayout } from "./table-layout.ts";

export type TableFormatName = "pds-shadr" | "gsfc-sha" | "tudat" | "nga" | "nga-correction" | "shtools";

export interface Table extends TableLayout {
  readonly format: TableFormatName;
  readonly kind: "gravity" | "magnetic" | "surface";
  readonly constants?: TableConstants;
  /** Of NGA's correction series: the unit of its values, in metres. */
  readonly scale?: number;
}

/** C00, C20 and C30 of EGM96's series from height anomaly to geoid, in metres. EGM2008's follows the same terrain. */
const CORRECTION_ZONALS = [
  [0, -0.0503],
  [2, -0.0318],
  [3, 0.046],
];
const MAGNETIC_WORDS = /magnetic|schmidt|\bnT\b|nanotesla|\bg(_?[nl]m)?[\s,;]+h(_?[nl]m)?\b/i;
/** g₁⁰ of the Earth's field in historical times, nT. */
const EARTH_DIPOLE = -31_000;
/** Even a crustal field has a coefficient above this, nT. */
const FAINTEST_FIELD = 0.01;

export const zonalOf = ({ rows }: TableLayout, degree: number): number =>
  rows.find(([n, m]) => n === degree && m === 0)?.[2] ?? Number.NaN;

/** Radius, GM, its error, degree, order, normalisation, and a reference point. */
const hasPdsHeader = ({ header }: TableLayout): boolean =>
  header.length >= 6 && header.slice(3, 6).every(Number.isInteger);

/** Topography and magnetic fields come in the same layout, but a potential's coefficients never exceed 1. */
function isPotential(layout: TableLayout): boolean {
  if (isNear(zonalOf(layout, 2), EARTH_C20.normalized)) return true;
  // The last row may be cut within a number, and a single large value is a fault to be reported with its line.
  const rows = layout.rows.length > 1 ? layout.rows.slice(0, -1) : layout.rows;
  const isLarge = ([degree, , c, s = 0]: number[]): boolean => degree > 0 && Math.hypot(c, s) >= 1;
  const c00 = zonalOf(layout, 0);
  return (!c00 || isNear(c00, 1)) && !rows.slice(0, 10).some(isLarge) && rows.filter(isLarge).length <= 1;
}

function gravityFormat(layout: TableLayout, constants?: TableConstants): TableFormatName {
  if (hasPdsHeader(layout)) return "pds-shadr";
  if (!constants) return "nga";
  if (!constants.isGmFirst) return "shtools";
  return layout.header.length === 2 ? "tudat" : "gsfc-sha";
}

function classify(layout: TableLayout): Table | undefined {
  const { header, titles, rows, isSeries } = layout;
  const isPds = hasPdsHeader(layout);
  const saysMagnetic = titles.some((line) => MAGNETIC_WORDS.test(line));
  const constants = tableConstants(header, isPds);
  const hasDegreeZero = Boolean(zonalOf(layout, 0));
  const isEarths = Object.values(EARTH_C20).some((c20) => isNear(zonalOf(layout, 2), c20));
  /** A radius without GM, above a series without a monopole. */
  const looksMagnetic =
    !hasDegreeZero && (saysMagnetic || header[0] > 100 || isNear(zonalOf(layout, 1), EARTH_DIPOLE, 0.2));

  const isFaint = !saysMagnetic && !rows.some(([, , c]) => Math.abs(c) > FAINTEST_FIELD);

  if (isPotential(layout) && (constants || isEarths || !looksMagnetic || isFaint)) {
    // Too few rows to count through two degrees, under a header that is no row of the same table.
    const isShortModel = constants && header.length !== rows[0].length && Math.abs(zonalOf(layout, 2)) > 0;
    const table = { ...layout, kind: "gravity" as const, format: gravityFormat(layout, constants), constants };
    return isSeries || isEarths || isShortModel ? table : undefined;
  }
  if (!isSeries) return undefined;
  const scale = [1, 0.01].find((unit) =>
    CORRECTION_ZONALS.every(([n, c]) => isNear(unit * zonalOf(layout, n), c, 0.25)),
  );
  if (scale && header.length === 0) return { ...layout, kind: "surface", format: "nga-correction", scale };
  return { ...layout, kind: looksMagnetic ? "magnetic" : "surface", format: isPds ? "pds-shadr" : "shtools" };
}

/** Every table format asks about the same head. */
const tables = new WeakMap<readonly string[], Table | undefined>();

export function tableOf(head: readonly string[]): Table | undefined {
  if (!tables.has(head)) {
    const layout = tableLayout(head);
    tables.set(head, layout && classify(layout));
  }
  return tables.get(head);
}
