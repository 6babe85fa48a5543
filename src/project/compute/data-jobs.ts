/** Work on the user's grids and stations. */
import { transfer } from "comlink";
import type { Grid } from "../../data/grid.ts";
import type { Points } from "../../data/stations.ts";
import { analyze } from "../../harmonics/analyze.ts";
import type { Task } from "../../numerics/task.ts";
import { ANALYSED, type GridEntry, type ModelEntry } from "../entry-types.ts";
import { type Summary, summarize } from "../summary.ts";
import { createFieldImage } from "./field-image.ts";
import type { FieldPicture } from "./field-jobs.ts";
import type { FieldRequest } from "./field-request.ts";
import { holdModel } from "./open-job.ts";
import type { Session } from "./session.ts";

/** Nodes a side that a flat view is given: more than a screen can show. */
const MAX_SIDE = 2048;

/** A geographic grid on its own nodes, for the map. */
export async function gridPicture({ holdings }: Session, { model }: FieldRequest): Promise<FieldPicture> {
  const start = performance.now();
  const { grid, unit = "" } = holdings.data(model.id, "grid");
  const image = createFieldImage(grid, grid.values);
  const timing = { engine: "CPU f64", seconds: (performance.now() - start) / 1000 };
  const picture = { image, unit, timing, conventions: { grid: model.name }, warnings: [] };
  return transfer(picture, [image.values.buffer, image.slopes.buffer]);
}

export interface FlatGrid {
  /** Of a large grid, every n-th node. */
  readonly grid: Grid;
  /** Of all nodes that have a value. */
  readonly summary: Summary;
}

/** A projected grid, for the flat view. */
export async function flatGrid({ holdings }: Session, id: string): Promise<FlatGrid> {
  const { grid } = holdings.data(id, "grid");
  const stride = Math.ceil(Math.max(grid.columns, grid.rows) / MAX_SIDE);
  const [columns, rows] = [Math.ceil(grid.columns / stride), Math.ceil(grid.rows / stride)];
  const values = Float64Array.from(
    { length: columns * rows },
    (_, index) => grid.values[stride * (Math.floor(index / columns) * grid.columns + (index % columns))],
  );
  // All cells have one area, as those of a single row do.
  const known = grid.values.filter(Number.isFinite);
  const summary = summarize({ ...grid, south: 0, rows: 1, columns: known.length }, known);
  return { grid: { ...grid, stepX: stride * grid.stepX, stepY: stride * grid.stepY, columns, rows, values }, summary };
}

export async function stationPlaces({ holdings }: Session, id: string): Promise<Pick<Points, "x" | "y">> {
  const { x, y } = holdings.data(id, "points").points;
  return { x, y };
}

/** Always in f64. */
export async function analyseGrid(
  session: Session,
  { grid: entry, maxDegree }: { grid: GridEntry; maxDegree: number },
  task: Task,
): Promise<ModelEntry> {
  const { grid, latitudes, unit } = session.holdings.data(entry.id, "grid");
  const name = `${entry.name.replace(/\.\w+$/, "")} to ${maxDegree}`;
  const { model, warnings } = await session.withEngine((engine) =>
    analyze(engine.exact, { ...grid, latitudes }, { maxDegree, name, unit, ...task }),
  );
  task.signal?.throwIfAborted();
  const origin = { name: entry.source, format: ANALYSED, warnings: [...warnings] };
  return holdModel(session, { kind: "surface", model, assumed: [], normalization: "fully_normalized", ...origin });
}
