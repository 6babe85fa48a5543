/** What a Bouguer or isostatic map depends on, and the usual values for each body. Light enough for the page's thread. */
import type { HarmonicModel } from "../../data/harmonic-model.ts";
import { type Body, type EllipsoidName, ellipsoidsFor } from "../../geodesy/ellipsoid.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Functional } from "../functionals/functional.ts";

export const REDUCTION_KINDS = ["bouguer", "isostatic"] as const;
/** Metres in each. */
export const TOPOGRAPHY_UNITS = { m: 1, km: 1000 } as const;
/** What a topography's values count from. Those from the centre are radii. */
export const DATUMS = ["geoid", "sphere", "centre"] as const;
export const LATITUDE_KINDS = ["geodetic", "geocentric"] as const;

export type Datum = (typeof DATUMS)[number];

/** How a topography is to be read. What is absent is told from its values. */
export interface TopographyChoices {
  readonly unit?: keyof typeof TOPOGRAPHY_UNITS;
  readonly datum?: Datum;
  readonly latitudes?: (typeof LATITUDE_KINDS)[number];
}

/** Densities are kg/m³, and lengths m. */
export interface Crust {
  readonly crustDensity: number;
  /** Of the water that fills whatever lies below `seaLevel`. 0 leaves it dry. */
  readonly waterDensity: number;
  /** Above the level that the relief counts from. */
  readonly seaLevel: number;
  readonly mantleDensity: number;
  /** Of the Moho below that level, where there is no relief. */
  readonly compensationDepth: number;
}

export interface ReductionSettings extends TopographyChoices, Partial<Crust> {
  /** "isostatic" also removes Airy's roots. */
  readonly kind: (typeof REDUCTION_KINDS)[number];
}

/** The potential of the topography, and of its roots, ready to be taken off one model. */
export interface Reduction {
  readonly potential: HarmonicModel;
  /** The last degree that the topography determines. */
  readonly resolvedDegree: number;
  /** How the topography was read. */
  readonly choices: Required<TopographyChoices>;
  readonly conventions: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

const DRY: Crust = { crustDensity: 2670, waterDensity: 0, seaLevel: 0, mantleDensity: 3270, compensationDepth: 30e3 };

/** Round values, as a start. */
const CRUSTS: Partial<Record<EllipsoidName, Partial<Crust>>> = {
  wgs84: { waterDensity: 1030 },
  mercury: { crustDensity: 2800, mantleDensity: 3200, compensationDepth: 35e3 },
  venus: { crustDensity: 2800, mantleDensity: 3300, compensationDepth: 20e3 },
  moon: { crustDensity: 2550, mantleDensity: 3220, compensationDepth: 40e3 },
  mars: { crustDensity: 2900, mantleDensity: 3500, compensationDepth: 50e3 },
};

/** The named ellipsoid of a body, or "sphere" where it has none. */
export function figureOf(body: Body): EllipsoidName {
  return ellipsoidsFor(body).find(({ name }) => name !== "sphere")?.name ?? "sphere";
}

/** With the body's usual values for those that are absent. */
export function crustOf(body: Body, given: Partial<Crust>): Crust {
  const usual = { ...DRY, ...CRUSTS[figureOf(body)] };
  const entries = Object.entries(usual).map(([key, value]) => [key, given[key as keyof Crust] ?? value]);
  return Object.fromEntries(entries) as unknown as Crust;
}

export function checkCrust(crust: Crust, kind: ReductionSettings["kind"], radius: number): void {
  const { crustDensity, waterDensity, seaLevel, mantleDensity, compensationDepth } = crust;
  const isRock = (density: number): boolean => density >= 100 && density <= 25e3;
  const faults = [
    !REDUCTION_KINDS.includes(kind) && `Unknown reduction "${kind}". Choose from: ${REDUCTION_KINDS.join(", ")}.`,
    !isRock(crustDensity) && `The crust's density is ${crustDensity}. Give it in kg/m³, such as 2670.`,
    !(isRock(waterDensity) || waterDensity === 0) &&
      `The water's density is ${waterDensity}. Give it in kg/m³, such as 1030, or 0 for none.`,
    !(Math.abs(seaLevel) < radius / 10) && `The sea level is ${seaLevel} m. Give a height, not a radius.`,
    kind === "isostatic" &&
      !(isRock(mantleDensity) && mantleDensity > crustDensity) &&
      `The mantle's density, ${mantleDensity} kg/m³, must exceed the crust's, ${crustDensity}. Give it whole, not as a contrast.`,
    kind === "isostatic" &&
      !(compensationDepth > 0 && compensationDepth < radius) &&
      `The compensation depth, ${compensationDepth} m, must lie between 0 and the body's radius.`,
  ];
  const fault = faults.find(Boolean);
  if (fault) throw new InputError(fault);
}

/** Those on the terrain find their level from the true field, and the others here have no meaning without it. */
export function takesReduction({ modelKind, needsTerrain, name }: Functional): boolean {
  return modelKind === "gravity" && !needsTerrain && !/^(normal_|geoid|water_column)/.test(name);
}

export function checkReducible(functionals: readonly Functional[]): void {
  const unfit = functionals.find((functional) => !takesReduction(functional));
  if (!unfit) return;
  throw new InputError(
    `${unfit.name} cannot be reduced for the topography. Choose gravity_disturbance_sa, or another functional of a gravity model that does not stand on the terrain.`,
  );
}
