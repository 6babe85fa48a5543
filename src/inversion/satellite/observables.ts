/** What a satellite may observe, under the names, units and axes of the harmonic functionals. */
import { EOTVOS, MGAL } from "../../geodesy/units.ts";
import { stokes, stokesC, stokesCC, stokesR, stokesRC, stokesRR } from "./stokes.ts";

export interface Observable {
  readonly label: string;
  /** The forward field that it is, where that has another name. */
  readonly field?: string;
  readonly unit: string;
  /** Of the unit, in SI. */
  readonly size: number;
  /** How often T is differentiated. */
  readonly order: number;
  /** Of a simulation, in `unit`. */
  readonly usualNoise: number;
  /** That derivative of S, times r to the `order`. East and north are those of the source's direction, at the observer. */
  readonly kernel: (t: number, c: number, east: number, north: number) => number;
}

const ATTRACTION = { unit: "mGal", size: MGAL, order: 1, usualNoise: 0.1 };
const GRADIENT = { unit: "E", size: EOTVOS, order: 2, usualNoise: 0.01 };

function alongLevel(t: number, c: number, toward: number): number {
  return stokesCC(t, c) * toward * toward - c * stokesC(t, c) - stokesR(t, c);
}

const TABLE = {
  second_r_derivative: { ...GRADIENT, label: "Radial gradient", field: "g_zz", kernel: stokesRR },
  gravity_disturbance_sa: { ...ATTRACTION, label: "Gravity disturbance", field: "g_z", kernel: stokesR },
  disturbing_potential: {
    ...{ unit: "m²/s²", size: 1, order: 0, usualNoise: 0.1 },
    label: "Disturbing potential",
    field: "potential",
    kernel: stokes,
  },
  g_z: { ...ATTRACTION, label: "Attraction g_z", kernel: stokesR },
  g_zz: { ...GRADIENT, label: "Gradient g_zz", kernel: stokesRR },
  g_ee: { ...GRADIENT, label: "Gradient g_ee", kernel: (t, c, east): number => alongLevel(t, c, east) },
  g_nn: { ...GRADIENT, label: "Gradient g_nn", kernel: (t, c, _, north): number => alongLevel(t, c, north) },
  g_en: { ...GRADIENT, label: "Gradient g_en", kernel: (t, c, east, north): number => stokesCC(t, c) * east * north },
  g_ez: { ...GRADIENT, label: "Gradient g_ez", kernel: (t, c, east): number => stokesRC(t, c) * east },
  g_nz: { ...GRADIENT, label: "Gradient g_nz", kernel: (t, c, _, north): number => stokesRC(t, c) * north },
} satisfies Record<string, Observable>;

export type ObservableName = keyof typeof TABLE;
export const OBSERVABLES: Readonly<Record<ObservableName, Observable>> = TABLE;
/** In order of preference, where a file holds several. */
export const OBSERVABLE_NAMES = Object.keys(TABLE) as ObservableName[];
