import { transfer } from "comlink";
import type { FieldResult } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import type { Stations } from "../../data/stations.ts";
import { csvChunks } from "../../formats/csv-writer.ts";
import { synthesize } from "../../harmonics/synthesize.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import type { Place } from "../geography.ts";
import { GRID_FORMATS, type GridFormatName } from "../grid-formats.ts";
import { type Source, sourceName } from "../source.ts";
import { createFieldImage, type FieldImage } from "./field-image.ts";
import { type FieldRequest, synthesisInput } from "./field-request.ts";
import { toBlob } from "./file-jobs.ts";
import { readSource } from "./read-source.ts";
import type { Session, Timing } from "./session.ts";

export type { FieldRequest };

/** The request's functional, or others with its settings, at any stations. */
export async function evaluate(
  session: Session,
  request: FieldRequest,
  stations: Stations,
  task: Task,
  functionals: string[] = [request.settings.functional],
): Promise<FieldResult & { timing: Timing }> {
  const { model, options } = await synthesisInput(session, request);
  return session.withEngine((engine) =>
    synthesize(request.exact ? engine.exact : engine, model as never, stations, {
      ...options,
      functionals,
      ...task,
    } as never),
  );
}

export interface FieldPicture extends Omit<FieldResult, "fields"> {
  readonly image: FieldImage;
  readonly unit: string;
  readonly errorEstimate?: number;
  readonly timing: Timing;
}

export async function picture(
  session: Session,
  request: FieldRequest & { nodes: GridNodes },
  task: Task,
): Promise<FieldPicture> {
  const { nodes, settings } = request;
  const { fields, ...notes } = await evaluate(session, request, { ...nodes, height: settings.height }, task);
  task.signal?.throwIfAborted();
  const [{ values, unit, errorEstimate }] = fields;
  if (!values.every(Number.isFinite)) {
    throw new InputError("The series diverges at this height. Raise the height or lower the maximum degree.");
  }
  const image = createFieldImage(nodes, values);
  return transfer({ ...notes, image, unit, errorEstimate }, [image.values.buffer, image.slopes.buffer]);
}

/** Always in f64. */
export function pointValues(
  session: Session,
  request: FieldRequest & { place: Place; functionals?: string[] },
  task: Task,
): Promise<FieldResult> {
  const { place, settings, functionals } = request;
  const point = { x: [place.lon], y: [place.lat], z: [settings.height] };
  return evaluate(session, { ...request, exact: true }, point, task, functionals);
}

export async function exportGrid(
  session: Session,
  request: FieldRequest & { nodes: GridNodes; format: GridFormatName },
  task: Task,
): Promise<Blob> {
  const grid = { ...request.nodes, height: request.settings.height };
  return toBlob(GRID_FORMATS[request.format].chunks(grid, await evaluate(session, request, grid, task)), task);
}

/** The field at the points of a file, each at its own height. */
export async function exportPoints(
  session: Session,
  request: FieldRequest & { source: Source },
  task: Task,
): Promise<Blob> {
  const file = await readSource(request.source, { signal: task.signal, frame: "geographic" });
  if (file.kind !== "points") throw new InputError(`${sourceName(request.source)} is not a list of points.`);
  const result = await evaluate(session, request, file.points, task);
  return toBlob(
    csvChunks(file.points, { ...result, warnings: [...file.warnings, ...result.warnings] }, "geographic"),
    task,
  );
}
