/** What the switch between the flat frame and the sphere changes. */
import { max, range } from "d3";
import type { CellValues } from "../../../../data/layer.ts";
import { pickStations } from "../../../../data/stations.ts";
import { gravityField } from "../../../../forward/fields.ts";
import { forwardSources } from "../../../../forward/forward-sources.ts";
import { LayerSolver } from "../../../../forward/layer-solver.ts";
import { subtask, type Task } from "../../../../numerics/task.ts";
import { mapNodes } from "../../../geography.ts";
import { StudyFrame } from "../../../study/frame.ts";
import { compareFields } from "../../../study/misfit.ts";
import type { StudyRequest } from "../../../study/request.ts";
import type { ResolvedLayer } from "../../../study/resolve-layers.ts";
import type { Curvature, CurvatureHint } from "../../../study/results.ts";
import { valueAt } from "../../../study/section.ts";
import { regionWidth } from "../../../study/sphere.ts";
import type { Session } from "../../session.ts";
import { layersPart, type Part, TOLERANCE } from "../forward-parts.ts";
import { asObserved, inGeometry, prepareStudy, type StudyModel, sumParts, withReference } from "../model.ts";
import { usesLayerSolver } from "../part-field.ts";
import { sphereField } from "./sphere-field.ts";

/** Of the estimate: cells along the region's longer side, and the shares of the region at which stations stand. */
const COARSE_CELLS = 20;
const SHARES = [0, 0.2, 0.4, 0.6, 0.8, 1];

export async function curvatureOf(model: StudyModel, task: Task): Promise<Curvature> {
  const { observation, mapper } = model;
  const fields: Float64Array[] = [];
  for (const spherical of [true, false]) {
    const [side, own] = [await inGeometry(model, spherical), subtask(task, fields.length, 2)];
    fields.push(await asObserved((await sumParts(side.parts, side, own)).components[0], model, own));
  }
  const { residual: values, rms } = compareFields(fields[0], fields[1], 0, undefined, model.areas);
  const { offset: mean } = compareFields(fields[0], fields[1], undefined, undefined, model.areas);
  const peak = values.reduce((farthest, value) => (Math.abs(value) > Math.abs(farthest) ? value : farthest), 0);
  return {
    values,
    map: { nodes: mapper.nodes, values: mapper.toMap(values) },
    unit: observation.unit,
    peak,
    rms,
    mean,
  };
}

export function studyCurvature(session: Session, request: StudyRequest, task: Task): Promise<Curvature> {
  return session.withEngine(async (engine) => curvatureOf(await prepareStudy(session, engine, request, task), task));
}

/** Means of nine places in each coarse cell. */
function coarsen(layer: ResolvedLayer, fine: StudyFrame, { nodes }: StudyFrame): ResolvedLayer {
  const offsets = range(9).map((place) => [((place % 3) - 1) / 3, (Math.floor(place / 3) - 1) / 3]);
  const mean = (values: CellValues): CellValues => {
    const at = (x: number, y: number): number => valueAt(fine.nodes, values, { x, y });
    if (typeof values === "number") return values;
    return mapNodes(
      nodes,
      (x, y) => offsets.reduce((sum, [u, v]) => sum + at(x + u * nodes.stepX, y + v * nodes.stepY), 0) / 9,
    );
  };
  const [top, bottom] = [mean(layer.top), mean(layer.bottom)];
  // Rounding must not lift the bottom of a layer that pinches out above its top.
  const lowered = (height: number): number => height - 1e-6;
  return {
    ...layer,
    top,
    bottom: typeof bottom === "number" ? lowered(bottom) : bottom.map(lowered),
    density: mean(layer.density),
  };
}

async function largestChange(model: StudyModel, task: Task): Promise<number> {
  const { frame: fine, engine, terms, observation, request, continueEdges } = model;
  const cellSize = (fine.geometry.cellSize * Math.max(fine.nodes.columns, fine.nodes.rows)) / COARSE_CELLS;
  const frame = new StudyFrame({ ...fine.geometry, cellSize }, fine.radius);
  const [{ cells }, height] = [frame, max(observation.stations.z) ?? 0];
  const [columns, rows] = [cells.columns, cells.rows].map((count) =>
    SHARES.map((share) => Math.round(share * (count - 1))),
  );
  const picked = rows.flatMap((row) => columns.map((column) => row * cells.columns + column));
  const stations = pickStations({ ...cells, height }, picked);
  const context = { ...model, frame, stations, terms: { ...terms, harmonic: undefined } };
  const inPlane = async (part: Part): Promise<ArrayLike<number>> => {
    const options = { fields: [terms.field], tolerance: TOLERANCE, ...task };
    if (!part.layers || !usesLayerSolver(model)) {
      return (await forwardSources(engine, part.sources(), stations, options)).fields[0].values;
    }
    // It continues the edges in its own way, and the switch changes that too.
    const solver = new LayerSolver(engine, { cells, height, continueEdges });
    const { fields } = await solver.solve(part.layers, task).finally(() => solver.dispose());
    return picked.map((cell) => fields[0].values[cell]);
  };
  const layers = withReference(model.layers, request).map((layer) => coarsen(layer, fine, frame));
  const solids = model.parts.filter((part) => !part.layers);
  const changes = picked.map(() => 0);
  for (const part of layers.length > 0 ? [layersPart(layers, context), ...solids] : solids) {
    const [flat, { fields }] = [await inPlane(part), await sphereField(part, context, task)];
    for (const i of changes.keys()) changes[i] += fields[0].values[i] - flat[i];
  }
  return max(changes, Math.abs) ?? 0;
}

export function estimateCurvature(session: Session, request: StudyRequest, task: Task): Promise<CurvatureHint> {
  return session.withEngine(async (engine) => {
    const model = await prepareStudy(session, engine, { ...request, exact: true }, task);
    const [peak, { unit }] = [await largestChange(model, task), gravityField(model.terms.field)];
    const width = regionWidth(model.frame);
    const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
    const drop = model.frame.radius * (1 - Math.cos(width / 2 / model.frame.radius));
    const fall = `The region is ${rounded(width / 1000, 3)} km wide, so its edges lie ${rounded(drop / 1000, 2)} km under the plane.`;
    const uncut = (model.terms.harmonic?.band.minDegree ?? 0) > 2 ? ", before low degrees are cut" : "";
    const change = `On the sphere the sources' field changes by up to about ${rounded(peak, 2)} ${unit}${uncut}.`;
    return { peak, unit, text: peak > 0 ? `${fall} ${change}` : fall };
  });
}
