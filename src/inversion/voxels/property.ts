/** What is solved for, and how a cell of it shows in the data. */
import { toComponents } from "../../data/magnetism.ts";
import { FORWARD_FIELDS, type ForwardField } from "../../forward/fields.ts";
import type { Kernel } from "../../forward/kernel.ts";
import { checkAmbient, inducedMagnetisation, magneticKernel } from "../../forward/magnetics.ts";
import { entryByName } from "../../numerics/by-name.ts";
import { InputError } from "../../numerics/errors.ts";
import type { VoxelProblem } from "./problem.ts";

/** Those that are linear in the model. */
export const INVERTIBLE_FIELDS: readonly ForwardField[] = FORWARD_FIELDS.filter(
  (field) => !field.isMagnetic || field.along !== "strength",
);

export interface Property {
  readonly name: "density" | "susceptibility";
  readonly field: ForwardField;
  /** `scale` of it make 1 g/cm³ or 1 SI. */
  readonly unit: { readonly name: string; readonly scale: number };
  /** From `unit` to the field's. */
  readonly kernel: Kernel;
}

export function propertyOf(problem: Pick<VoxelProblem, "field" | "ambient" | "densityUnit">): Property {
  const { ambient, densityUnit = "kg/m³" } = problem;
  if (problem.field === "total_field_exact") {
    throw new InputError("total_field_exact is not linear in the susceptibility. Invert the values as total_field.");
  }
  const field = entryByName(INVERTIBLE_FIELDS, problem.field, "field");
  if (!field.isMagnetic) {
    const toSi = densityUnit === "g/cm³" ? 1000 : 1;
    const kernel = field.kernel.map((weight) => weight * toSi);
    return { name: "density", field, unit: { name: densityUnit, scale: 1000 / toSi }, kernel };
  }
  if (!ambient) {
    throw new InputError(
      `Inverting ${field.name} needs the ambient field: its intensity, inclination and declination.`,
    );
  }
  checkAmbient(ambient);
  const direction = typeof field.along === "string" ? toComponents({ ...ambient, intensity: 1 }) : field.along;
  const kernel = magneticKernel(direction, inducedMagnetisation(ambient));
  return { name: "susceptibility", field, unit: { name: "SI", scale: 1 }, kernel };
}
