import type { ClosedBody } from "../../data/closed-shapes.ts";
import type { HarmonicModel } from "../../data/harmonic-model.ts";
import type { Engine } from "../../engine/engine.ts";
import { G } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { solidOf } from "./solid-of.ts";

/** A mesh's highest orders keep seven digits up to here. */
export const HIGHEST_SHAPE_DEGREE = 30;

export interface ShapeHarmonicsOptions extends Task {
  readonly maxDegree: number;
  /** The reference radius, m; by default that of the Brillouin sphere. */
  readonly radius?: number;
  readonly name?: string;
}

/** The exterior series of a body's own field, about the origin of its axes. */
export async function shapeHarmonics(
  engine: Engine,
  body: ClosedBody,
  options: ShapeHarmonicsOptions,
): Promise<HarmonicModel> {
  const solid = await solidOf(engine, body, options);
  const { maxDegree, radius = solid.brillouinRadius, name = "shape" } = options;
  if (!(Number.isInteger(maxDegree) && maxDegree >= 0 && maxDegree <= HIGHEST_SHAPE_DEGREE)) {
    throw new InputError(`A shape's series has a degree from 0 to ${HIGHEST_SHAPE_DEGREE}, not ${maxDegree}.`);
  }
  if (!(radius > 0 && radius < Infinity))
    throw new InputError(`The radius is ${radius}, but must be a positive number.`);
  const moments = await solid.moments({ centre: [0, 0, 0], radius }, maxDegree, options);
  const mass = moments.c[0];
  if (!(mass > 0)) throw new InputError("A series needs a body of positive mass.");
  const degreeAt = (index: number): number => Math.floor((Math.sqrt(8 * index + 1) - 1) / 2);
  const [c, s] = [moments.c, moments.s].map((part) => part.map((value, i) => value / (mass * (2 * degreeAt(i) + 1))));
  return { kind: "gravity", name, maxDegree, gm: G * mass, radius, c, s };
}
