import type { Model, ModelKind } from "../data/harmonic-model.ts";
import { InputError } from "../numerics/errors.ts";
import { DERIVATIVE_FUNCTIONALS } from "./functionals/derivatives.ts";
import type { Functional, RadialFunctional } from "./functionals/functional.ts";
import { GRAVITY_FUNCTIONALS } from "./functionals/gravity.ts";
import { MAGNETIC_FUNCTIONALS } from "./functionals/magnetic.ts";
import { TERRAIN_FUNCTIONALS } from "./functionals/on-terrain.ts";
import { RADIAL_FUNCTIONALS } from "./functionals/radial.ts";

export type { Functional };

const ALL = [
  ...RADIAL_FUNCTIONALS,
  ...TERRAIN_FUNCTIONALS,
  ...GRAVITY_FUNCTIONALS,
  ...DERIVATIVE_FUNCTIONALS,
  ...MAGNETIC_FUNCTIONALS,
];

/** Group by group. */
export const FUNCTIONALS: readonly Functional[] = [...new Set(ALL.map(({ group }) => group))].flatMap((group) =>
  ALL.filter((functional) => functional.group === group),
);

export function functionalsFor(model: { kind?: ModelKind; hasGeoidCorrection?: boolean }): Functional[] {
  const { kind = "gravity", hasGeoidCorrection } = model;
  return FUNCTIONALS.filter(
    ({ name, modelKind }) => modelKind === kind && (name !== "geoid_nga" || hasGeoidCorrection),
  );
}

/** The entry under the name that was asked for, which may be an alias, and in the model's unit. */
export function functionalOf(model: Model, name: string): Functional {
  const kind = model.kind ?? "gravity";
  const found = FUNCTIONALS.find((functional) => functional.name === name || functional.aliases?.includes(name));
  if (found?.modelKind === kind)
    return { ...found, name, unit: model.kind === "surface" ? (model.unit ?? "") : found.unit };
  const choices = functionalsFor({ kind, hasGeoidCorrection: true }).map((functional) => functional.name);
  const fault = found
    ? `${name} needs a ${found.modelKind} model, and ${model.name} is a ${kind} one.`
    : `Unknown functional "${name}".`;
  throw new InputError(`${fault} Choose from: ${choices.join(", ")}.`);
}

/** @param purpose - what only such functionals have */
export function radialFunctionalOf(model: Model, name: string, purpose: string): RadialFunctional {
  const functional = functionalOf(model, name);
  if (functional.hasBlockMeans) return functional;
  const choices = functionalsFor(model).filter(({ hasBlockMeans }) => hasBlockMeans);
  const advice = choices.length ? ` Choose from: ${choices.map((choice) => choice.name).join(", ")}.` : "";
  throw new InputError(`${name} is not a weighted sum of degrees, and so has no ${purpose}.${advice}`);
}
