/** The field of one part of a study on the sphere. */
import type { FieldResult } from "../../../../data/field.ts";
import type { Layer } from "../../../../data/layer.ts";
import { type LevelGrid, stationCount } from "../../../../data/stations.ts";
import { gravityField } from "../../../../forward/fields.ts";
import { describeSphere, forwardSphere } from "../../../../forward/sphere/forward-sphere.ts";
import { SphereSolver } from "../../../../forward/sphere/sphere-solver.ts";
import type { ForwardResult } from "../../../../forward/sum-parts.ts";
import { subtask, type Task } from "../../../../numerics/task.ts";
import { type Part, TOLERANCE } from "../forward-parts.ts";
import { HeldSolver } from "../held-solver.ts";
import { Memory } from "../memory.ts";
import type { FieldContext } from "../part-field.ts";
import { surroundings } from "../surroundings.ts";
import { fieldInBand } from "./in-band.ts";
import { asTesseroids, isOnCells, marginOnSphere, stationsOnSphere } from "./on-sphere.ts";
import { placedBodyField } from "./placed-body.ts";

type Result = FieldResult & Partial<Pick<ForwardResult, "buried" | "singular">>;

const held = new HeldSolver();
/** Most strokes leave the edge cells as they were. */
const edgeFields = new Memory<ForwardResult>(3);

async function layersField(layers: readonly Layer[], context: FieldContext, task: Task): Promise<Result[]> {
  const { engine, frame, terms, continueEdges } = context;
  const [{ cellsOnSphere: cells, radius }, { field }] = [frame, terms];
  const stations = stationsOnSphere(context.stations, frame);
  const options = { fields: [field], radius, tolerance: TOLERANCE };
  const { west, east, south, north } = marginOnSphere(frame, continueEdges);
  const reach = {
    west: west.reach * cells.stepX,
    east: east.reach * cells.stepX,
    south: south.reach * cells.stepY,
    north: north.reach * cells.stepY,
  };
  const outer = surroundings(cells, layers, reach);
  const [first, second] = outer.length > 0 ? [subtask(task, 0, 2), subtask(task, 1, 2)] : [task];
  const geometry = { cells, height: (stations as LevelGrid).height, radius, field };
  const inner = isOnCells(context.stations, frame)
    ? await held.solve(engine, geometry, () => new SphereSolver(engine, geometry), layers, first)
    : await forwardSphere(engine, [{ kind: "layers", cells, layers }], stations, { ...options, ...first });
  if (outer.length === 0) return [inner];
  const key = [engine.label, options, frame.geometry, outer];
  const sum = (): Promise<ForwardResult> => forwardSphere(engine, outer, stations, { ...options, ...second });
  return [inner, await edgeFields.recall(context.stations, key, sum, context.partCount + 2)];
}

async function solidsField(
  part: Part,
  { engine, frame, terms, stations }: FieldContext,
  task: Task,
): Promise<Result[]> {
  const [placed, results] = [stationsOnSphere(stations, frame), [] as Result[]];
  const options = { fields: [terms.field], tolerance: TOLERANCE, ...task };
  for (const source of part.sources()) {
    results.push(
      source.kind === "body"
        ? await placedBodyField(engine, source, frame, placed, options)
        : await forwardSphere(engine, [asTesseroids(source, frame)], placed, { ...options, radius: frame.radius }),
    );
  }
  return results;
}

export async function sphereField(part: Part, context: FieldContext, task: Task): Promise<ForwardResult> {
  const { terms, frame, engine, stations } = context;
  const field = gravityField(terms.field);
  const results: Result[] = await (terms.harmonic
    ? fieldInBand(part, context, terms.harmonic, held, task)
    : part.layers
      ? layersField(part.layers, context, task)
      : solidsField(part, context, task));
  const fields = results.map((result) => result.fields[0]);
  const values = new Float64Array(stationCount(stations)).map((_, i) =>
    fields.reduce((sum, one) => sum + one.values[i], 0),
  );
  const errors = fields.flatMap(({ errorEstimate }) => errorEstimate ?? []);
  const method = results.at(0)?.conventions.method;
  return {
    fields: [{ ...field, values, errorEstimate: errors.length > 0 ? errors.reduce((a, b) => a + b) : undefined }],
    buried: results.flatMap(({ buried = [] }) => buried),
    singular: results.flatMap(({ singular = [] }) => singular),
    conventions: { ...describeSphere([field], frame.radius), ...(method && { method }), engine: engine.label },
    warnings: results.flatMap(({ warnings }) => warnings),
  };
}
