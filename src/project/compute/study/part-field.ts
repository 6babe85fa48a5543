/** The field of one part of a study, remembered by its input, so that a drag computes the dragged source alone. */
import { max } from "d3";
import type { FieldResult } from "../../../data/field.ts";
import type { MagneticVector } from "../../../data/magnetism.ts";
import { type LevelGrid, type Stations, stationCount } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { forwardSources } from "../../../forward/forward-sources.ts";
import { LayerSolver } from "../../../forward/layer-solver.ts";
import type { ForwardResult } from "../../../forward/sum-parts.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Task } from "../../../numerics/task.ts";
import type { StudyTerms } from "../../study/request.ts";
import { planBandLimit, wavelengthsOf } from "./band-limit.ts";
import { type Part, type PartContext, TOLERANCE } from "./forward-parts.ts";
import { HeldSolver } from "./held-solver.ts";
import { Memory } from "./memory.ts";
import { isOnCells } from "./sphere/on-sphere.ts";

/** For the fields that are remembered at one set of stations. */
const BUDGET_BYTES = 64e6;
/** The method's warnings that take one part for the whole model. The study words them anew. */
const SAID_OF_THE_WHOLE = /^(Inside the mass|On a side or edge|No source|The layers hold no mass)/;

export interface FieldContext extends PartContext {
  readonly engine: Engine;
  readonly terms: StudyTerms;
  readonly stations: Stations;
  /** With its declination from the northing axis. */
  readonly ambient?: MagneticVector;
  /** How many fields of parts the study needs at once. */
  readonly partCount: number;
}

export interface PartField extends Omit<FieldResult, "fields"> {
  /** Those of `addingFields`. */
  readonly components: readonly Float64Array[];
  /** Of a GPU's result. */
  readonly errorEstimate?: number;
  readonly buried: readonly number[];
  readonly singular: readonly number[];
}

/** The exact total field does not add between sources, but the vector that it is made from does. */
export function addingFields(field: string): string[] {
  return field === "total_field_exact" ? ["b_e", "b_n", "b_u"] : [field];
}

/**
 * Whether all layers go through the one solver, which renews only the cells that a stroke has changed. On the sphere that
 * serves any field, and a survey on the cells too.
 */
export function usesLayerSolver({
  terms,
  stations,
  frame,
}: Pick<FieldContext, "terms" | "stations" | "frame">): boolean {
  return terms.geometry.spherical
    ? isOnCells(stations, frame)
    : terms.observed.kind !== "survey" && terms.field === "g_z";
}

const held = new HeldSolver();

async function solveLayers(layers: NonNullable<Part["layers"]>, context: FieldContext, task: Task): Promise<PartField> {
  const { engine, terms, frame, continueEdges } = context;
  const geometry = { cells: frame.cells, height: terms.height, continueEdges, wavelengths: wavelengthsOf(terms) };
  const { fields, ...notes } = await held.solve(
    engine,
    geometry,
    () => new LayerSolver(engine, geometry),
    layers,
    task,
  );
  return { ...notes, components: [fields[0].values], errorEstimate: fields[0].errorEstimate, buried: [], singular: [] };
}

function asPartField({ name }: Part, { isMagnetic }: FieldContext, { fields, ...result }: ForwardResult): PartField {
  const isSilent = fields.every(({ values }) => !values.some(Boolean));
  const lack = `${name} adds nothing to this field: it has no volume, or no ${isMagnetic ? "magnetisation" : "density"}.`;
  const own = result.warnings.filter((text) => !SAID_OF_THE_WHOLE.test(text)).map((text) => `${name}: ${text}`);
  return {
    ...result,
    components: fields.map(({ values }) => values),
    errorEstimate: max(fields, ({ errorEstimate }) => errorEstimate),
    warnings: isSilent ? [...own, lack] : own,
  };
}

async function compute(part: Part, context: FieldContext, task: Task): Promise<PartField> {
  const { engine, terms, stations, ambient, continueEdges } = context;
  if (terms.geometry.spherical) {
    const { sphereField } = await import("./sphere/sphere-field.ts");
    return asPartField(part, context, await sphereField(part, context, task));
  }
  if (part.layers && usesLayerSolver(context)) return solveLayers(part.layers, context, task);
  const wavelengths = wavelengthsOf(terms);
  const limit = wavelengths && planBandLimit(stations as LevelGrid, wavelengths, continueEdges);
  const options = { fields: addingFields(terms.field), ambient, tolerance: TOLERANCE, ...task };
  const field = asPartField(
    part,
    context,
    await forwardSources(engine, part.sources(), limit?.stations ?? stations, options),
  );
  if (!limit) return field;
  const components = [await limit.apply(engine, field.components[0], task)];
  return { ...field, buried: limit.onCells(field.buried), singular: [], components };
}

const known = new Memory<PartField>(8);

function keyOf(part: Part, { terms, ambient, engine, continueEdges }: FieldContext): unknown {
  const sphere = terms.geometry.spherical && [terms.geometry.region, terms.radius, terms.harmonic?.band];
  return [
    terms.field,
    ambient,
    engine.label,
    terms.harmonic && [wavelengthsOf(terms), continueEdges],
    sphere,
    part.key,
  ];
}

export function isKnown(part: Part, context: FieldContext): boolean {
  return known.has(context.stations, keyOf(part, context));
}

/** Names the part in any refusal. */
export async function inPart<Output>({ name }: Part, work: () => Promise<Output>): Promise<Output> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

export function fieldOf(part: Part, context: FieldContext, task: Task): Promise<PartField> {
  const { stations, partCount } = context;
  const room = partCount + 1 + Math.min(16, Math.floor(BUDGET_BYTES / (24 * stationCount(stations))));
  return inPart(part, () => known.recall(stations, keyOf(part, context), () => compute(part, context, task), room));
}
