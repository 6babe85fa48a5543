/** A whole body, such as an asteroid, as the project holds it. Lengths are metres, in the body's own axes. */
import type { LengthUnit } from "../../data/closed-shapes.ts";

/** A closed mesh from a file. */
export interface MeshForm {
  readonly kind: "mesh";
  /** The id of its entry. */
  readonly data: string;
  /** Of the file's numbers. Absent: as they were read. */
  readonly unit?: LengthUnit;
  /** kg/m³ */
  readonly density: number;
}

/** A contact binary along x, made by formula. */
export interface LobesForm {
  readonly kind: "lobes";
  /** Half the length of the lobe at −x, and of that at +x. */
  readonly radii: readonly [number, number];
  /** How far they reach into each other, as a share of the smaller radius. */
  readonly overlap: number;
  readonly density: number;
}

/** A global grid or a surface model. */
export interface FileBoundary {
  readonly kind: "file";
  readonly id: string;
  readonly unit: LengthUnit;
  /** The radius on which its values stand; 0 where they are radii. */
  readonly base: number;
}

/** A radius in each direction. A `share` is of the outer surface, which cannot itself be one. */
export type Boundary =
  | FileBoundary
  | { readonly kind: "sphere"; readonly radius: number }
  | { readonly kind: "share"; readonly share: number };

/** It reaches down to the next one's top, and the last to the origin. */
export interface BodyLayer {
  readonly name: string;
  readonly top: Boundary;
  /** Entry n multiplies (r/R)ⁿ, where R is the outer surface's mean radius; kg/m³. */
  readonly density: readonly number[];
}

export interface LayeredForm {
  readonly kind: "layered";
  /** From the outside in. */
  readonly layers: readonly BodyLayer[];
}

export type BodyForm = MeshForm | LobesForm | LayeredForm;

/** The harmonic series that is compared with the body's field. */
export interface SeriesChoice {
  /** The id of a gravity model. Absent: the body's own series. */
  readonly model?: string;
  /** Absent: the usual one. */
  readonly maxDegree?: number;
  /** Of the sphere that is mapped. Absent: a little outside the Brillouin sphere. */
  readonly radius?: number;
}

export const QUANTITIES = {
  gravity: { label: "Gravity", title: "Surface gravity", unit: "mGal" },
  potential: { label: "Potential", title: "Surface potential", unit: "m²/s²" },
  slope: { label: "Slope", title: "Slope against gravity", unit: "°" },
  departure: { label: "Departure", title: "Departure of the series", unit: "log₁₀ |Δg|/g" },
} as const;

export type Quantity = keyof typeof QUANTITIES;

export interface WholeBody {
  readonly form: BodyForm;
  /** About how many a formula or a radius function gets, and the most of a mesh's that are computed. */
  readonly faces: number;
  /** Of the spin about z, s; negative where it is clockwise. Absent: no spin. */
  readonly period?: number;
  /** What colours the surface. */
  readonly quantity: Quantity;
  readonly series?: SeriesChoice;
}

/** kg/m³: a stony rubble pile. */
export const USUAL_DENSITY = 2000;
export const MOST_DENSITY_TERMS = 7;

const USUAL_FACES: Record<BodyForm["kind"], number> = { mesh: 20_480, lobes: 5120, layered: 5120 };

export function createBody(form: BodyForm): WholeBody {
  return { form, faces: USUAL_FACES[form.kind], quantity: "gravity" };
}

export function lobesForm(density = USUAL_DENSITY): LobesForm {
  return { kind: "lobes", radii: [2600, 1900], overlap: 0.2, density };
}

export function layeredForm(top: Boundary, density = USUAL_DENSITY): LayeredForm {
  return { kind: "layered", layers: [{ name: "Outer layer", top, density: [density] }] };
}

/** At the outer surface's mean radius. */
export function surfaceDensity(form: BodyForm): number {
  return form.kind === "layered" ? form.layers[0].density.reduce((sum, term) => sum + term) : form.density;
}

/** By size alone: a series is referred to a radius between the body's mean and its greatest, or near them. */
export function suitsBody(model: { readonly radius: number }, brillouinRadius: number): boolean {
  return model.radius > brillouinRadius / 4 && model.radius < 2 * brillouinRadius;
}

/** A round one, outside the Brillouin sphere and still near enough to show detail. */
export function usualSphereRadius(brillouinRadius: number): number {
  return Number((1.15 * brillouinRadius).toPrecision(2));
}
