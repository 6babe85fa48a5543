/** A study's grids, as results that the writers take. */
import type { Field, FieldResult } from "../../data/field.ts";
import { type LayerSpec, PROPERTIES, PROPERTY_NAMES, type PropertyName, resolveLayer } from "./layers.ts";
import { COMPARED_FIELDS, compareFields } from "./misfit.ts";

function prefixed(prefix: string, conventions: FieldResult["conventions"]): [string, string][] {
  return Object.entries(conventions).map(([label, text]) => [`${prefix} ${label}`, text]);
}

export function layerGridName(index: number, property: PropertyName): string {
  return `layer${index + 1}_${property}`;
}

/** Observed, computed and residual, then each layer's top, bottom and density. */
export function studyGrids(
  observation: FieldResult,
  solution: FieldResult,
  layers: readonly LayerSpec[],
  topography: Float64Array,
  statedOffset?: number,
): FieldResult {
  const misfit = compareFields(observation.fields[0].values, solution.fields[0].values, statedOffset);
  const layerFields = layers.flatMap((layer, index) =>
    PROPERTY_NAMES.map((property): Field => {
      const values = resolveLayer(layer, topography)[property];
      const name = layerGridName(index, property);
      return {
        name,
        unit: PROPERTIES[property].unit,
        values: typeof values === "number" ? topography.map(() => values) : values,
      };
    }),
  );
  const describe = ({ name, signed, depthTerms }: LayerSpec): string =>
    [name, signed && "signed", depthTerms.length > 0 && `depth terms per metre ${depthTerms.join(" ")}`]
      .filter(Boolean)
      .join("; ");
  return {
    fields: [...COMPARED_FIELDS.map((name) => ({ name, unit: "mGal", values: misfit[name] })), ...layerFields],
    conventions: Object.fromEntries([
      ...prefixed("observed", observation.conventions),
      ...prefixed("computed", solution.conventions),
      [
        "regional offset",
        `${misfit.offset} mGal (${statedOffset === undefined ? "fitted mean" : "stated"}), included in computed`,
      ],
      ["residual", `observed minus computed; RMS ${misfit.rms} mGal`],
      ...layers.map((layer, index) => [`layer${index + 1}`, describe(layer)]),
    ]),
    warnings: [...observation.warnings, ...solution.warnings],
  };
}
