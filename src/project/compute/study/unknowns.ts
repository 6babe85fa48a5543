/** What a fit may change in each kind of source, and the field that one unit of it gives. */
import { toComponents, type Vector } from "../../../data/magnetism.ts";
import type { Body } from "../../../data/sources.ts";
import type { BodySpec } from "../../study/bodies.ts";
import { PROPERTIES } from "../../study/layers.ts";
import type { Fit, FitChoice, FittedValue } from "../../study/results.ts";
import { onGrid } from "./ambient.ts";
import { bodyPart, importPart, layersPart, type Part } from "./forward-parts.ts";
import type { StudyModel } from "./model.ts";

export interface Unknown extends Omit<FittedValue, "value" | "standardError"> {
  readonly id: number;
  readonly part: Part;
}

/** What is not scaled by the unknown stays in the model as it is. */
const PLAIN = { depthTerms: [], remanence: undefined };

function remanenceUnknowns({ id, name, shape, remanence }: BodySpec, { frame }: StudyModel): Unknown[] {
  const before = remanence ? toComponents(onGrid(remanence, frame)) : [0, 0, 0];
  return (["east", "north", "up"] as const).map((parameter, axis) => {
    const unit: Vector = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
    const body: Body = { kind: "body", shape, remanence: unit };
    const part = { name, key: body, sources: () => [body] };
    return { id, parameter, label: `${name}: remanence ${parameter}`, unit: "A/m", before: before[axis], part };
  });
}

/** Unticked sources have no field, and are passed over. */
export function unknownsOf(model: StudyModel, choice: FitChoice, property: Fit["property"]): Unknown[] {
  const isChosen = ({ id, visible }: Pick<BodySpec, "id" | "visible">): boolean => visible && choice.ids.includes(id);
  const { label, unit } = PROPERTIES[property];
  const value = ({ id, name }: Pick<BodySpec, "id" | "name">, before: number, part: Part): Unknown => ({
    ...{ id, parameter: property, unit, before, part },
    label: `${name}: ${label.toLowerCase()}`,
  });
  const factor = ({ id, name }: Pick<BodySpec, "id" | "name">, part: Part): Unknown => ({
    ...{ id, parameter: "factor", unit: "", before: 1, part },
    label: `${name}: factor`,
  });

  const ofLayers = model.layers
    .filter(({ spec }) => isChosen(spec))
    .map((layer) => {
      const [{ spec }, values] = [layer, layer[property]];
      const ones = typeof values === "number" ? 1 : values.map((cell) => (Number.isNaN(cell) ? Number.NaN : 1));
      return value(
        spec,
        spec[property].level,
        layersPart([{ ...layer, [property]: ones, spec: { ...spec, ...PLAIN } }], model),
      );
    });
  const ofBodies = model.request.bodies.filter(isChosen).flatMap((body) => {
    if (choice.remanence && model.isMagnetic) return remanenceUnknowns(body, model);
    const present = body[property];
    if (typeof present === "string") return factor(body, bodyPart({ ...body, ...PLAIN }, model));
    return value(body, present, bodyPart({ ...body, ...PLAIN, [property]: 1 }, model));
  });
  const ofImports = model.request.imports
    .filter(isChosen)
    .map((spec) => factor(spec, importPart({ ...spec, remanence: undefined }, model)));
  return [...ofLayers, ...ofBodies, ...ofImports];
}
