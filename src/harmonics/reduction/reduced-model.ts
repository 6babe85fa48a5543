/** Takes a reduction off a model, for every method that starts from `Settings`. */
import { isGravityModel, type Model } from "../../data/harmonic-model.ts";
import { InputError } from "../../numerics/errors.ts";
import { subtractModels } from "../model-difference.ts";
import type { Reduction } from "./settings.ts";

/**
 * The band ends where the topography does: beyond it the gravity would be left unreduced.
 *
 * @param model - static
 * @param wanted - the band's last degree
 */
export function reducedModel(
  model: Model,
  minus: Model | undefined,
  { potential, resolvedDegree, warnings: own }: Reduction,
  [minDegree, wanted]: readonly [number, number],
  warnings: string[],
): { model: Model; maxDegree: number } {
  if (!isGravityModel(model)) throw new InputError(`${model.name} is no gravity model, and cannot be reduced.`);
  if (minus) throw new InputError("The topography cancels in a difference of two models. Leave out the reduction.");
  const maxDegree = Math.min(wanted, potential.maxDegree);
  const limit = `${maxDegree < resolvedDegree ? "The reduction was made to" : `${potential.name} resolves`} degree ${maxDegree}`;
  if (minDegree > maxDegree) throw new InputError(`${limit}, below the lowest degree, ${minDegree}: no term is left.`);
  if (maxDegree < wanted) warnings.push(`${limit}, so the gravity is cut there too, and not at ${wanted}.`);
  warnings.push(...own);
  return { model: { ...subtractModels(model, potential), name: model.name }, maxDegree };
}
