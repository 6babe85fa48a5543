import type { FieldResult } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import { type LevelGrid, stationCount } from "../../data/stations.ts";
import type { Task } from "../../numerics/task.ts";
import { GRID_FORMATS, type GridFormatName } from "../grid-formats.ts";
import type { ModelEntry } from "../project.ts";
import { type Source, sourceName } from "../source.ts";
import { readSource } from "./read-source.ts";
import type { Session } from "./session.ts";

export type Opened =
  | { readonly kind: "gravity"; readonly entry: ModelEntry }
  | { readonly kind: "points"; readonly count: number; readonly isGeographic: boolean; readonly warnings: string[] }
  | { readonly kind: "grid"; readonly nodes: Pick<GridNodes, "columns" | "rows"> };

/** Reads a file. A model is kept under `id`; of anything else only a description comes back. */
export async function open(
  session: Session,
  { id, source }: { id: string; source: Source },
  task: Task,
): Promise<Opened> {
  const file = await readSource(source, { ...task, frame: "geographic" });
  const { format, warnings } = file;
  if (file.kind === "grid") return { kind: "grid", nodes: { columns: file.grid.columns, rows: file.grid.rows } };
  if (file.kind === "points") {
    return { kind: "points", count: stationCount(file.points), isGeographic: file.frame !== "local", warnings };
  }
  task.signal?.throwIfAborted();
  session.store(id, file.model);
  const { name, maxDegree, gm, radius, tideSystem } = file.model;
  const { normalization, body, assumed } = file;
  const unstated = tideSystem ? assumed : [...assumed, "tideSystem" as const];
  const origin = { source: sourceName(source), format, normalization, body, unstated, warnings };
  return { kind: "gravity", entry: { id, kind: "gravity", name, maxDegree, gm, radius, tideSystem, ...origin } };
}

/** Gathers text without holding it as one string, pausing so that a cancellation can arrive. */
export async function toBlob(chunks: Iterable<string>, { signal }: Task): Promise<Blob> {
  const parts: Blob[] = [];
  let lastPause = performance.now();
  for (const chunk of chunks) {
    parts.push(new Blob([chunk]));
    if (performance.now() - lastPause < 50) continue;
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    lastPause = performance.now();
  }
  return new Blob(parts, { type: "text/plain" });
}

export function writeGrid(
  _session: Session,
  { grid, result, format }: { grid: LevelGrid; result: FieldResult; format: GridFormatName },
  task: Task,
): Promise<Blob> {
  return toBlob(GRID_FORMATS[format].chunks(grid, result), task);
}
