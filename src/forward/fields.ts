import type { MagneticVector, Vector } from "../data/magnetism.ts";
import { EOTVOS, G, MGAL } from "../geodesy/units.ts";
import { entryByName } from "../numerics/by-name.ts";
import { InputError } from "../numerics/errors.ts";
import { COMPONENT } from "../numerics/rectangle-field.ts";
import { type Kernel, singleKernel } from "./kernel.ts";

interface NamedField {
  readonly name: string;
  readonly unit: string;
  readonly description: string;
}

/** In these names z points down. */
export interface GravityField extends NamedField {
  readonly isMagnetic: false;
  /** From a density in kg/m³ to `unit`. */
  readonly kernel: Kernel;
}

export interface MagneticField extends NamedField {
  readonly isMagnetic: true;
  /** What the anomalous vector is projected on. The "strength" is that of the whole field, less the ambient one. */
  readonly along: Vector | "ambient" | "strength";
}

/** A quantity that sources produce, under Harmonica's name. */
export type ForwardField = GravityField | MagneticField;

type Component = keyof typeof COMPONENT;

function gravity(name: string, unit: string, description: string, component: Component, factor: number): GravityField {
  // The engines' z points up.
  const sign = component.split("z").length === 2 ? -1 : 1;
  return { name, unit, description, isMagnetic: false, kernel: singleKernel(COMPONENT[component], sign * factor) };
}

const attraction = (name: string, component: Component, direction: string): GravityField =>
  gravity(name, "mGal", `${direction} attraction`, component, G / MGAL);

const gradient = (name: string, component: Component, directions: string): GravityField =>
  gravity(name, "E", `${directions} gradient`, component, G / EOTVOS);

function magnetic(name: string, along: MagneticField["along"], description: string): MagneticField {
  return { name, unit: "nT", description, isMagnetic: true, along };
}

export const G_Z = attraction("g_z", "gz", "Downward");

export const FORWARD_FIELDS: readonly ForwardField[] = [
  gravity("potential", "m²/s²", "Gravitational potential", "v", G),
  G_Z,
  attraction("g_e", "gx", "Eastward"),
  attraction("g_n", "gy", "Northward"),
  gradient("g_ee", "txx", "East–east"),
  gradient("g_nn", "tyy", "North–north"),
  gradient("g_zz", "tzz", "Down–down"),
  gradient("g_en", "txy", "East–north"),
  gradient("g_ez", "txz", "East–down"),
  gradient("g_nz", "tyz", "North–down"),
  magnetic("b_e", [1, 0, 0], "Eastward magnetic anomaly"),
  magnetic("b_n", [0, 1, 0], "Northward magnetic anomaly"),
  magnetic("b_u", [0, 0, 1], "Upward magnetic anomaly"),
  magnetic("total_field", "ambient", "Total-field anomaly: the part of B along the ambient field F"),
  magnetic("total_field_exact", "strength", "Total-field anomaly as a magnetometer reads it: |F + B| − |F|"),
];

/** For methods that know no magnetism. */
export function gravityField(name: string): GravityField {
  const field = entryByName(FORWARD_FIELDS, name, "field");
  if (field.isMagnetic) throw new InputError(`${name} is magnetic, and magnetics are computed only on a flat Earth.`);
  return field;
}

export function describeAmbient({ intensity, inclination, declination }: MagneticVector): string {
  const rounded = (value: number): number => Number(value.toPrecision(8));
  return `${rounded(intensity)} nT, inclination ${rounded(inclination)}°, declination ${rounded(declination)}° from the northing axis`;
}

export function describeFields(fields: readonly ForwardField[], ambient?: MagneticVector): Record<string, string> {
  const isMagnetic = fields.some((field) => field.isMagnetic);
  return {
    ...Object.fromEntries(fields.map(({ name, description, unit }) => [name, `${description}, in ${unit}`])),
    axes: "easting, northing and upward in metres, on a flat Earth; z in a field's name points down",
    ...(fields.some((field) => !field.isMagnetic) && { G: `${G} m³/(kg s²)` }),
    ...(isMagnetic && ambient && { "ambient field": describeAmbient(ambient) }),
    ...(isMagnetic && { magnetisation: "induced plus remanent, without self-demagnetisation" }),
  };
}
