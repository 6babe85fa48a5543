/** A study made ready to compute, and the sum of its sources' fields. */
import { sum as total } from "d3";
import { toComponents } from "../../../data/magnetism.ts";
import { stationCount } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { InputError } from "../../../numerics/errors.ts";
import { subtask, type Task } from "../../../numerics/task.ts";
import { createLayer, followsTopography, type LayerSpec } from "../../study/layers.ts";
import { frameOf } from "../../study/placing.ts";
import type { StudyRequest } from "../../study/request.ts";
import { type Ground, type ResolvedLayer, resolveLayers } from "../../study/resolve-layers.ts";
import type { Session } from "../session.ts";
import { onGrid } from "./ambient.ts";
import { bodyPart, importPart, layersPart, type Part } from "./forward-parts.ts";
import { studyGround } from "./ground.ts";
import { Memory } from "./memory.ts";
import { type Observing, observing } from "./observe.ts";
import { addingFields, type FieldContext, fieldOf, type PartField, usesLayerSolver } from "./part-field.ts";

export interface StudyModel extends FieldContext, Observing {
  readonly request: StudyRequest;
  readonly ground: Ground;
  /** The ticked ones. */
  readonly layers: readonly ResolvedLayer[];
  readonly parts: readonly Part[];
}

const REFERENCE: LayerSpec = { ...createLayer("body", []), name: "the reference model" };

const specs = new Memory<LayerSpec>(1);

/** The objects of the last request for the layers that have not changed, so that nothing is resolved for them anew. */
async function sameLayers(session: Session, layers: readonly LayerSpec[]): Promise<LayerSpec[]> {
  const known: LayerSpec[] = [];
  for (const layer of layers) known.push(await specs.recall(session, layer, () => layer, layers.length + 1));
  return known;
}

export async function prepareStudy(
  session: Session,
  engine: Engine,
  request: StudyRequest,
  task: Task,
): Promise<StudyModel> {
  const { terms, continueEdges, solids } = request;
  const seen = await observing(session, terms, task);
  const ground = await studyGround(session, request.ground);
  const layers = resolveLayers(await sameLayers(session, request.layers), ground).filter(({ spec }) => spec.visible);
  const grounded = layers.find(({ spec }) => followsTopography(spec));
  if (grounded && !terms.isEarth && !terms.terrain) {
    throw new InputError(
      `${grounded.spec.name} follows the Earth's topography, but ${terms.harmonic?.model.name ?? "the survey"} is of another body. Choose a terrain grid or model, hide the layer or make its surfaces flat.`,
    );
  }
  const ambient = seen.observation.ambient && onGrid(seen.observation.ambient, seen.frame);
  const context = { session, frame: seen.frame, isMagnetic: !!ambient, continueEdges, solids };
  const model = {
    ...seen,
    ...context,
    engine: request.exact ? engine.exact : engine,
    request,
    ambient,
    ground,
    layers,
  };
  return withParts(model);
}

/** The ticked layers, and after them the shells of the reference model with their densities taken off. */
export function withReference(
  layers: readonly ResolvedLayer[],
  { reference = [], terms }: StudyRequest,
): ResolvedLayer[] {
  const shells = (layers.length > 0 && !terms.ambient ? reference : []).map(({ top, bottom, density }) => ({
    ...{ top, bottom, density: -density, susceptibility: 0, above: Infinity, floor: Infinity },
    spec: REFERENCE,
  }));
  return [...layers, ...shells];
}

function withParts(model: Omit<StudyModel, "parts" | "partCount">): StudyModel {
  const { request } = model;
  const layers = withReference(model.layers, request);
  // Absolute densities cancel against the reference, so the tolerance must hold for their sum.
  const isOneStack = usesLayerSolver(model) || layers.length > model.layers.length;
  const stacks = isOneStack && layers.length > 0 ? [layers] : layers.map((layer) => [layer]);
  const parts = [
    ...stacks.map((stack) => layersPart(stack, model)),
    ...request.bodies.filter(({ visible }) => visible).map((body) => bodyPart(body, model)),
    ...request.imports.filter(({ visible }) => visible).map((spec) => importPart(spec, model)),
  ];
  return { ...model, parts, partCount: parts.length * (request.showsCurvature ? 2 : 1) };
}

/** The same sources, stations and band, on the sphere or in the flat frame. */
export async function inGeometry(model: StudyModel, spherical: boolean): Promise<StudyModel> {
  if (spherical === !!model.terms.geometry.spherical) return model;
  const terms = { ...model.terms, geometry: { ...model.terms.geometry, spherical } };
  return withParts({ ...model, terms, frame: await frameOf(terms) });
}

export async function sumParts(parts: readonly Part[], context: FieldContext, task: Task): Promise<PartField> {
  const components = addingFields(context.terms.field).map(() => new Float64Array(stationCount(context.stations)));
  const fields: PartField[] = [];
  for (const [index, part] of parts.entries()) {
    const field = await fieldOf(part, context, subtask(task, index, parts.length));
    for (const [axis, sum] of components.entries()) addTo(sum, field.components[axis]);
    fields.push(field);
  }
  const joined = (kind: "buried" | "singular"): number[] =>
    Array.from(Int32Array.from(new Set(fields.flatMap((field) => field[kind]))).sort());
  const methods = fields.flatMap(({ conventions: { method } }, index) =>
    method ? [[`method for ${parts[index].name}`, method]] : [],
  );
  const { method: _, ...shared } = Object.assign({}, ...fields.map(({ conventions }) => conventions));
  const errors = fields.flatMap(({ errorEstimate }) => errorEstimate ?? []);
  return {
    components,
    errorEstimate: errors.length > 0 ? total(errors) : undefined,
    buried: joined("buried"),
    singular: joined("singular").filter((station) => Number.isNaN(components[0][station])),
    conventions: { ...shared, ...Object.fromEntries(methods) },
    warnings: fields.flatMap(({ warnings }) => warnings),
  };
}

export function addTo(sum: Float64Array, values: Float64Array, factor = 1): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
}

/** The study's field from the components that add. */
export function combine(components: readonly Float64Array[], { ambient }: FieldContext): Float64Array {
  if (components.length === 1 || !ambient) return components[0];
  const [[east, north, up], [x, y, z]] = [components, toComponents(ambient)];
  return east.map((_, i) => Math.sqrt((x + east[i]) ** 2 + (y + north[i]) ** 2 + (z + up[i]) ** 2) - ambient.intensity);
}

/** Computed values as the observed ones have been processed. */
export async function asObserved(values: Float64Array, { processed }: Observing, task: Task): Promise<Float64Array> {
  return processed?.filter ? processed.filter.apply(values, task) : values;
}
