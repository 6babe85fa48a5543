/** The field of one part of a study, remembered by its input, so that a drag computes the dragged source alone. */
import type { FieldResult } from "../../../data/field.ts";
import type { MagneticVector } from "../../../data/magnetism.ts";
import { type LevelGrid, type Stations, stationCount } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { forwardSources } from "../../../forward/forward-sources.ts";
import { type LayerGeometry, LayerSolver } from "../../../forward/layer-solver.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Task } from "../../../numerics/task.ts";
import { sameInput } from "../../evaluation/same-input.ts";
import type { StudyTerms } from "../../study/request.ts";
import { planBandLimit, wavelengthsOf } from "./band-limit.ts";
import type { Part, PartContext } from "./forward-parts.ts";
import { Memory } from "./memory.ts";

/** Of each part's peak. It lets far prisms be summed in zones, and lies well under any survey's errors. */
const TOLERANCE = 1e-4;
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
  /** How many parts the study has. */
  readonly partCount: number;
}

export interface PartField extends Omit<FieldResult, "fields"> {
  /** Those of `addingFields`. */
  readonly components: readonly Float64Array[];
  readonly buried: readonly number[];
  readonly singular: readonly number[];
}

/** The exact total field does not add between sources, but the vector that it is made from does. */
export function addingFields(field: string): string[] {
  return field === "total_field_exact" ? ["b_e", "b_n", "b_u"] : [field];
}

/** Whether all layers go through the one solver, which renews only the cells that a stroke has changed. */
export function usesLayerSolver({ observed, field }: StudyTerms): boolean {
  return observed.kind !== "survey" && field === "g_z";
}

let held: { engine: Engine; geometry: LayerGeometry; solver: LayerSolver } | undefined;
let lastSolve: Promise<unknown> = Promise.resolve();

/** Calls queue, as a solver takes one at a time. */
function solveLayers(layers: NonNullable<Part["layers"]>, context: FieldContext, task: Task): Promise<PartField> {
  const { engine, terms, frame, continueEdges } = context;
  const geometry = { cells: frame.cells, height: terms.height, continueEdges, wavelengths: wavelengthsOf(terms) };
  const solve = async (): Promise<PartField> => {
    if (held?.engine !== engine || !sameInput(held.geometry, geometry)) {
      held?.solver.dispose();
      held = undefined;
      held = { engine, geometry, solver: new LayerSolver(engine, geometry) };
    }
    const { fields, ...notes } = await held.solver.solve(layers, task);
    return { ...notes, components: [fields[0].values], buried: [], singular: [] };
  };
  const solving = lastSolve.then(solve, solve);
  lastSolve = solving;
  return solving;
}

async function compute(part: Part, context: FieldContext, task: Task): Promise<PartField> {
  const { engine, terms, stations, ambient, continueEdges } = context;
  if (part.layers && usesLayerSolver(terms)) return solveLayers(part.layers, context, task);
  const [sources, names, wavelengths] = [part.sources(), addingFields(terms.field), wavelengthsOf(terms)];
  const limit = wavelengths && planBandLimit(stations as LevelGrid, wavelengths, continueEdges);
  const options = { fields: names, ambient, tolerance: TOLERANCE, ...task };
  const { fields, buried, singular, conventions, warnings } = await forwardSources(
    engine,
    sources,
    limit?.stations ?? stations,
    options,
  );
  const isSilent = fields.every(({ values }) => !values.some(Boolean));
  const lack = `${part.name} adds nothing to this field: it has no volume, or no ${context.isMagnetic ? "magnetisation" : "density"}.`;
  const own = warnings.filter((text) => !SAID_OF_THE_WHOLE.test(text)).map((text) => `${part.name}: ${text}`);
  const notes = { conventions, warnings: isSilent ? [...own, lack] : own };
  if (!limit) return { ...notes, buried, singular, components: fields.map(({ values }) => values) };
  return {
    ...notes,
    buried: limit.onCells(buried),
    singular: [],
    components: [await limit.apply(engine, fields[0].values, task)],
  };
}

const known = new Memory<PartField>(8);

function keyOf(part: Part, { terms, ambient, engine, continueEdges }: FieldContext): unknown {
  return [terms.field, ambient, engine.label, terms.harmonic && [wavelengthsOf(terms), continueEdges], part.key];
}

export function isKnown(part: Part, context: FieldContext): boolean {
  return known.has(context.stations, keyOf(part, context));
}

export async function fieldOf(part: Part, context: FieldContext, task: Task): Promise<PartField> {
  const spare = Math.min(16, Math.floor(BUDGET_BYTES / (24 * stationCount(context.stations))));
  try {
    return await known.recall(
      context.stations,
      keyOf(part, context),
      () => compute(part, context, task),
      context.partCount + 1 + spare,
    );
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${part.name}: ${error.message}`) : error;
  }
}
