/** Poisson's relation: the magnetic field of a body follows from the gravity tensor of its magnetisation. */
import { type MagneticVector, toComponents, type Vector } from "../data/magnetism.ts";
import { InputError } from "../numerics/errors.ts";
import { COMPONENT, COMPONENT_COUNT } from "../numerics/rectangle-field.ts";
import type { Kernel } from "./kernel.ts";

/** μ₀/4π, in nT m/A. */
const FIELD_CONSTANT = 100;

export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const { txx, tyy, tzz, txy, txz, tyz } = COMPONENT;
const TENSOR = [
  [txx, txy, txz],
  [txy, tyy, tyz],
  [txz, tyz, tzz],
];

/**
 * B along a unit vector, in nT, of a magnetisation in A/m times the property.
 * B = μ₀(H + M): the trace, which vanishes outside the mass, supplies M within it.
 */
export function magneticKernel(direction: Vector, magnetisation: Vector): Kernel {
  const kernel = new Float64Array(COMPONENT_COUNT);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      kernel[TENSOR[i][j]] += FIELD_CONSTANT * direction[i] * magnetisation[j];
      kernel[TENSOR[j][j]] -= FIELD_CONSTANT * direction[i] * magnetisation[i];
    }
  }
  return kernel;
}

/** A/m for a susceptibility of 1. */
export function inducedMagnetisation(ambient: MagneticVector): Vector {
  return toComponents({ ...ambient, intensity: ambient.intensity / (4 * Math.PI * FIELD_CONSTANT) });
}

export function checkAmbient({ intensity, inclination, declination }: MagneticVector): void {
  if (!(intensity > 0 && Math.abs(inclination) <= 90 && Number.isFinite(intensity + declination))) {
    throw new InputError(
      "The ambient field needs a positive intensity in nT, an inclination from −90° to 90° and a declination, " +
        `not ${intensity}, ${inclination} and ${declination}.`,
    );
  }
}

/** |F + B| − |F|, in a form that does not cancel. */
export function strengthAnomaly(ambient: MagneticVector, [east, north, up]: readonly Float64Array[]): Float64Array {
  const [fe, fn, fu] = toComponents(ambient);
  return east.map((_, i) => {
    const excess = east[i] * (2 * fe + east[i]) + north[i] * (2 * fn + north[i]) + up[i] * (2 * fu + up[i]);
    return excess / (Math.sqrt(ambient.intensity ** 2 + excess) + ambient.intensity);
  });
}
