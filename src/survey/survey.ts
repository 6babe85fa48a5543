import type { GridNodes } from "../data/grid.ts";
import type { Points } from "../data/stations.ts";

export const HEIGHT_DATUMS = ["sea_level", "ellipsoid"] as const;
export type HeightDatum = (typeof HEIGHT_DATUMS)[number];

interface QuantityTerms {
  readonly label: string;
  readonly unit: string;
  /** The forward field that explains it. Absent where it must be reduced first, or could be anything. */
  readonly field?: string;
}

const TERMS = {
  absolute_gravity: { label: "Absolute gravity", unit: "mGal" },
  gravity_disturbance: { label: "Gravity disturbance or anomaly", unit: "mGal", field: "g_z" },
  bouguer_disturbance: { label: "Bouguer disturbance", unit: "mGal", field: "g_z" },
  total_intensity: { label: "Total magnetic intensity", unit: "nT" },
  total_field: { label: "Total-field anomaly", unit: "nT", field: "total_field" },
  other: { label: "Other values", unit: "" },
} satisfies Record<string, QuantityTerms>;

/** What the values are, as far as that decides which steps apply. */
export type Quantity = keyof typeof TERMS;
export const QUANTITIES: Readonly<Record<Quantity, QuantityTerms>> = TERMS;

/** Degrees, one a station. */
export interface Degrees {
  readonly longitudes: ArrayLike<number>;
  readonly latitudes: ArrayLike<number>;
}

/** Observed values at stations. */
export interface Survey {
  /** Easting, northing and height, m. */
  readonly stations: Points;
  /** Where absent, steps that need them ask the projection. */
  readonly degrees?: Degrees;
  /** What the heights are above. Absent where the file does not tell. */
  readonly heightDatum?: HeightDatum;
  /** One a station. NaN marks a gap. */
  readonly values: Float64Array;
  readonly unit: string;
  readonly quantity: Quantity;
  /** Where the stations are the nodes of a grid in metres, in the grid's order. Their heights may still vary. */
  readonly nodes?: GridNodes;
  /** Standard errors, in `unit`. */
  readonly errors?: Float64Array;
}

/** Of gravity at the Earth's surface and at flying heights, mGal. */
export const EARTH_GRAVITY = { low: 970_000, high: 990_000 };
/** Of the Earth's main field, nT. */
const MAIN_FIELD = { low: 20_000, high: 70_000 };

/** The median of some of the values that are not gaps; NaN if all are. */
export function typicalValue(values: Float64Array): number {
  const present = values.filter((value) => !Number.isNaN(value));
  const stride = Math.ceil(present.length / 1001);
  const sample = present.filter((_, index) => index % stride === 0).sort();
  return sample[sample.length >> 1] ?? Number.NaN;
}

/** @param name - the column's label or the grid's name, with any unit */
export function guessQuantity(name: string, values: Float64Array): Quantity {
  const typical = typicalValue(values);
  const isWithin = ({ low, high }: typeof MAIN_FIELD): boolean => typical > low && typical < high;
  const words = name.toLowerCase().replace(/[^a-z0-9/]+/g, " ");
  if (isWithin(EARTH_GRAVITY)) return "absolute_gravity";
  if (/\/k?m\b|gradient|derivative|tilt|signal|\bg [enz]{2}\b|\bg [en]\b|\bb [enu]\b/.test(words)) return "other";
  if (/\b(nt|tmi|tfa|mag)\b|magnetic|total (field|intensity)|tesla/.test(words)) {
    return isWithin(MAIN_FIELD) ? "total_intensity" : "total_field";
  }
  if (/bouguer|\b[cs]ba\b/.test(words)) return "bouguer_disturbance";
  return /mgal|grav|free ?air|disturbance|\b(faa?|g ?z)\b/.test(words) ? "gravity_disturbance" : "other";
}
