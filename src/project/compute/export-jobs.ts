import type { GridNodes } from "../../data/grid.ts";
import { gfcChunks } from "../../formats/models/gfc-writer.ts";
import { type Chunk, RESULT_FORMATS, type ResultFormat } from "../../formats/result-formats.ts";
import { describeSettings } from "../../harmonics/conventions.ts";
import { prepareModel } from "../../harmonics/prepare-model.ts";
import { resolveSettings } from "../../harmonics/settings.ts";
import { entryByName } from "../../numerics/by-name.ts";
import type { Task } from "../../numerics/task.ts";
import type { GridEntry } from "../entry-types.ts";
import { evaluate, gridAsResult } from "./field-jobs.ts";
import { type FieldRequest, synthesisInput } from "./field-request.ts";
import type { Session } from "./session.ts";

/** Gathers a file without holding it in one piece, pausing so that a cancellation can arrive. */
export async function toBlob(
  chunks: Iterable<Chunk> | AsyncIterable<Chunk>,
  type: string,
  { signal }: Task,
): Promise<Blob> {
  const parts: Blob[] = [];
  let lastPause = performance.now();
  for await (const chunk of chunks) {
    parts.push(new Blob([chunk]));
    if (performance.now() - lastPause < 50) continue;
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    lastPause = performance.now();
  }
  return new Blob(parts, { type });
}

function write(formatName: string, task: Task, ...content: Parameters<ResultFormat["write"]>): Promise<Blob> {
  const format = entryByName(RESULT_FORMATS, formatName, "format");
  return toBlob(format.write(...content), format.mediaType, task);
}

export async function exportGrid(
  session: Session,
  request: FieldRequest & { nodes: GridNodes; format: string },
  task: Task,
): Promise<Blob> {
  const grid = { ...request.nodes, height: request.settings.height };
  return write(request.format, task, grid, await evaluate(session, request, grid, task), "geographic");
}

/** The field at the stations of a file, each at its own height, with the file's other columns. */
export async function exportPoints(
  session: Session,
  request: FieldRequest & { stations: string; format: string },
  task: Task,
): Promise<Blob> {
  const { points, extra, warnings } = session.holdings.data(request.stations, "points");
  const result = await evaluate(session, request, points, task);
  return write(
    request.format,
    task,
    points,
    { ...result, warnings: [...warnings, ...result.warnings] },
    "geographic",
    extra,
  );
}

/** A grid that was opened, in another format. */
export function convertGrid(
  session: Session,
  { grid, format }: { grid: GridEntry; format: string },
  task: Task,
): Promise<Blob> {
  const { stations, result } = gridAsResult(session, grid);
  return write(format, task, stations, result, grid.frame);
}

/** The coefficients after epoch, difference, tide, band and filters, all of which the header states. */
export async function exportModel(session: Session, request: FieldRequest, task: Task): Promise<Blob> {
  const { model, options } = await synthesisInput(session, request, [], task);
  const notes = describeSettings(resolveSettings(model, options));
  return toBlob(gfcChunks(prepareModel(model, options), notes), "text/plain", task);
}
