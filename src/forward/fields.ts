import { EOTVOS, G, MGAL } from "../geodesy/units.ts";
import { COMPONENT } from "../numerics/rectangle-field.ts";

/** A quantity that sources produce, under Harmonica's name. In these names z points down. */
export interface ForwardField {
  readonly name: string;
  readonly unit: string;
  readonly description: string;
  /** Its place among the engines' components, whose z points up. */
  readonly component: number;
  /** From that component, for G = 1, to `unit`. */
  readonly factor: number;
  /** The axes along which the potential is differentiated. An axis named once makes the kernel odd along it. */
  readonly axes: string;
}

type Component = keyof typeof COMPONENT;

function attraction(name: string, component: Component, direction: string): ForwardField {
  const axes = component.slice(1);
  const factor = ((axes === "z" ? -1 : 1) * G) / MGAL;
  return { name, unit: "mGal", description: `${direction} attraction`, component: COMPONENT[component], factor, axes };
}

function gradient(name: string, component: Component, directions: string): ForwardField {
  const axes = component.slice(1);
  const factor = ((axes === "xz" || axes === "yz" ? -1 : 1) * G) / EOTVOS;
  return { name, unit: "E", description: `${directions} gradient`, component: COMPONENT[component], factor, axes };
}

export const G_Z = attraction("g_z", "gz", "Downward");

export const FORWARD_FIELDS: readonly ForwardField[] = [
  {
    name: "potential",
    unit: "m²/s²",
    description: "Gravitational potential",
    component: COMPONENT.v,
    factor: G,
    axes: "",
  },
  G_Z,
  attraction("g_e", "gx", "Eastward"),
  attraction("g_n", "gy", "Northward"),
  gradient("g_ee", "txx", "East–east"),
  gradient("g_nn", "tyy", "North–north"),
  gradient("g_zz", "tzz", "Down–down"),
  gradient("g_en", "txy", "East–north"),
  gradient("g_ez", "txz", "East–down"),
  gradient("g_nz", "tyz", "North–down"),
];

export function isGradient(field: ForwardField): boolean {
  return field.axes.length === 2;
}

export function isOddAlong(field: ForwardField, axis: "x" | "y"): boolean {
  return field.axes.split(axis).length === 2;
}

export function describeFields(fields: readonly ForwardField[]): Record<string, string> {
  return {
    ...Object.fromEntries(fields.map(({ name, description, unit }) => [name, `${description}, in ${unit}`])),
    axes: "easting, northing and upward in metres, on a flat Earth; z in a field's name points down",
    G: `${G} m³/(kg s²)`,
  };
}
