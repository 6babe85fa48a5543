/** Refuses bounds and priors that cannot be meant. */
import { meshShape, voxelCount } from "../../data/voxels.ts";
import { InputError } from "../../numerics/errors.ts";
import { describeRange, rangeOf } from "../../survey/figures.ts";
import type { Remarks, VoxelProblem, VoxelSettings } from "./problem.ts";
import type { Property } from "./property.ts";

/** g/cm³ or SI: above osmium's density, and above magnetite's susceptibility. */
const LARGEST = 25;
/** kg/m³. Bounds within this were probably typed in g/cm³. */
const FAINTEST = 5;
/** Share of a bound by which a prior that has passed through a file may exceed it. */
const ROUNDING = 1e-6;

type Bounds = VoxelSettings["bounds"];

export function checkBounds([low, high]: Bounds, { name, unit }: Property, { warnings }: Remarks): void {
  const stated = `${low} to ${high} ${unit.name}`;
  if (Number.isNaN(low) || Number.isNaN(high)) throw new InputError(`The bounds, ${stated}, must be numbers.`);
  if (low > high) {
    throw new InputError(`The bounds are swapped: the lower, ${low}, is above the upper, ${high}. Give ${high} first.`);
  }
  if (low === high) {
    throw new InputError(`The bounds are equal, so every cell would stay at ${low} ${unit.name}. Widen them.`);
  }
  const largest = Math.max(0, ...[low, high].filter(Number.isFinite).map(Math.abs));
  if (largest > LARGEST * unit.scale) {
    const advice: Record<string, string> = {
      "g/cm³": `If they are in kg/m³, give ${low / 1000} and ${high / 1000}.`,
      SI: "If they are in 10⁻³ or 10⁻⁵ SI, scale them.",
    };
    throw new InputError(
      `The bounds, ${stated}, are beyond any rock's ${name}. ${advice[unit.name] ?? "Narrow them."}`,
    );
  }
  if (unit.name === "kg/m³" && Math.max(-low, high) < FAINTEST) {
    warnings.push(`The bounds, ${stated}, allow next to no contrast. If they are in g/cm³, multiply them by 1000.`);
  }
  if (low > 0 || high < 0) {
    warnings.push(
      `The bounds, ${stated}, leave out 0. The model is a contrast with the host rock, not its whole ${name}.`,
    );
  }
}

/** Those arrays that have a value for each cell or column must be of this mesh. */
export function checkSizes({ mesh, prior, active, ground }: VoxelProblem): void {
  const shape = meshShape(mesh);
  const arrays = [
    ["prior", prior, voxelCount(mesh)],
    ["list of active cells", active, voxelCount(mesh)],
    ["ground", ground, shape[0] * shape[1]],
  ] as const;
  for (const [name, values, count] of arrays) {
    if (!values || values.length === count) continue;
    throw new InputError(
      `The ${name} is on another mesh: it has ${values.length} values, and this mesh of ${shape.join(" × ")} cells needs ${count}.`,
    );
  }
}

/** @param prior - of the cells that are solved for */
export function checkPrior(prior: Float64Array, [low, high]: Bounds, { unit }: Property): void {
  const [least, most] = rangeOf(prior);
  if (least >= low - ROUNDING * Math.abs(low) && most <= high + ROUNDING * Math.abs(high)) return;
  throw new InputError(
    `The prior runs from ${describeRange(prior, unit.name)}, outside the bounds of ${low} to ${high}. Widen the bounds, or check the prior's unit.`,
  );
}
