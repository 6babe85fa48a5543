import { transfer } from "comlink";
import { range } from "d3";
import type { FieldResult } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import { type LevelGrid, pickStations, type Stations, stationCount } from "../../data/stations.ts";
import { synthesize } from "../../harmonics/synthesize.ts";
import { interpolateTerrain } from "../../harmonics/terrain-grid.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import type { GridEntry } from "../entry-types.ts";
import type { Place } from "../geography.ts";
import { createFieldImage, type FieldImage } from "./field-image.ts";
import { type FieldRequest, synthesisInput } from "./field-request.ts";
import type { Session, Timing } from "./session.ts";
import { terrainSource } from "./terrain.ts";

export type { FieldRequest };

function interpolateGrid({ holdings }: Session, { model, settings }: FieldRequest, stations: Stations): FieldResult {
  const { grid, unit = "" } = holdings.data(model.id, "grid");
  const { x, y } = pickStations(stations, range(stationCount(stations)));
  const values = Float64Array.from(x, (lon, index) => interpolateTerrain(grid, lon, y[index]));
  const conventions = { grid: `${model.name}, interpolated bilinearly` };
  return { fields: [{ name: settings.functional, unit, values }], conventions, warnings: [] };
}

/** A grid that was opened, as the writers take it. */
export function gridAsResult({ holdings }: Session, entry: GridEntry): { stations: LevelGrid; result: FieldResult } {
  const { grid, latitudes } = holdings.data(entry.id, "grid");
  if (latitudes) {
    throw new InputError(
      `${entry.name} has its rows at Gauss latitudes, and these formats take only even ones. Analyse it, then export the model's values.`,
    );
  }
  const { values, ...nodes } = grid;
  const result = {
    fields: [{ name: entry.quantity ?? "value", unit: entry.unit ?? "", values }],
    conventions: { file: entry.source, ...(entry.crs && { crs: entry.crs }) },
    warnings: entry.warnings,
  };
  return { stations: { ...nodes, height: 0 }, result };
}

/** The request's functional, or others with its settings, at any stations. */
export async function evaluate(
  session: Session,
  request: FieldRequest & { repeated?: boolean },
  stations: Stations,
  task: Task,
  functionals?: readonly string[],
): Promise<FieldResult & { timing: Timing }> {
  if (request.model.kind === "grid") return session.withEngine(async () => interpolateGrid(session, request, stations));
  const { exact, repeated } = request;
  const { model, options } = await synthesisInput(session, request, functionals, task);
  const result = await session.withEngine((engine) =>
    synthesize(exact ? engine.exact : engine, model, stations, { ...options, repeated, ...task }),
  );
  const { conventions } = result;
  const source = conventions.terrain && !request.ownGround && terrainSource(session, request.settings.terrain);
  return source ? { ...result, conventions: { ...conventions, terrain: `${source}: ${conventions.terrain}` } } : result;
}

export interface FieldPicture extends Omit<FieldResult, "fields"> {
  readonly image: FieldImage;
  readonly unit: string;
  readonly errorEstimate?: number;
  readonly timing: Timing;
}

export async function picture(
  session: Session,
  request: FieldRequest & { nodes: GridNodes; repeated?: boolean },
  task: Task,
): Promise<FieldPicture> {
  const { nodes, settings } = request;
  const { fields, ...notes } = await evaluate(session, request, { ...nodes, height: settings.height }, task);
  task.signal?.throwIfAborted();
  const [{ values, unit, errorEstimate }] = fields;
  // The user's terrain may be regional or have gaps, and then so does the field.
  const mayHaveGaps = settings.terrain !== undefined;
  if (values.some((value) => !Number.isFinite(value) && !(mayHaveGaps && Number.isNaN(value)))) {
    throw new InputError("The series diverges at this height. Raise the height or lower the maximum degree.");
  }
  const image = createFieldImage(nodes, values);
  return transfer({ ...notes, image, unit, errorEstimate }, [image.values.buffer, image.slopes.buffer]);
}

/** Always in f64. */
export function pointValues(
  session: Session,
  request: FieldRequest & { place: Place; functionals?: readonly string[] },
  task: Task,
): Promise<FieldResult> {
  const { place, settings, functionals } = request;
  const point = { x: [place.lon], y: [place.lat], z: [settings.height] };
  return evaluate(session, { ...request, exact: true }, point, task, functionals);
}
