/** A study's numbers, as the writers take them. */
import type { Field, FieldResult } from "../../../data/field.ts";
import { cellValue } from "../../../data/layer.ts";
import { isLevelGrid, type Points, type Stations } from "../../../data/stations.ts";
import type { ExtraColumn, Frame } from "../../../formats/format.ts";
import type { Task } from "../../../numerics/task.ts";
import { mapNodes } from "../../geography.ts";
import { fitsFlatFrame, sphereLimit } from "../../study/cells.ts";
import { layerGridName } from "../../study/export.ts";
import { PROPERTIES, PROPERTY_NAMES } from "../../study/layers.ts";
import { COMPARED_FIELDS, CURVATURE_FIELD } from "../../study/misfit.ts";
import { describeReference } from "../../study/reference.ts";
import type { Curvature, Solution } from "../../study/results.ts";
import { nodesAsPositions } from "./mapper.ts";
import type { StudyModel } from "./model.ts";
import { solveWhole } from "./solve.ts";

export interface Table {
  /** As positions. */
  readonly stations: Stations;
  readonly result: FieldResult;
  readonly frame: Frame;
  readonly extra?: readonly ExtraColumn[];
}

type Framed = Pick<StudyModel, "frame">;

export function prefixed(prefix: string, conventions: FieldResult["conventions"]): Record<string, string> {
  return Object.fromEntries(Object.entries(conventions).map(([label, text]) => [`${prefix} ${label}`, text]));
}

/** Of scattered stations in a projection. With them, the table keeps its place on the globe when it is read again. */
function degreeColumns(stations: Stations, { frame }: Framed): ExtraColumn[] {
  if (isLevelGrid(stations) || !frame.geometry.crs) return [];
  const places = Array.from(stations.x, (x, i) => frame.toDegrees({ x, y: stations.y[i] }));
  return [
    { label: "longitude", cells: places.map((place) => String(Number(place?.lon.toFixed(8)))) },
    { label: "latitude", cells: places.map((place) => String(Number(place?.lat.toFixed(8)))) },
  ];
}

export function table(model: Framed, stations: Stations, result: FieldResult, columns: ExtraColumn[] = []): Table {
  const { geometry } = model.frame;
  const extra = [...degreeColumns(stations, model), ...columns];
  const conventions = { ...(geometry.crs && { crs: geometry.crs }), ...result.conventions };
  return { stations, result: { ...result, conventions }, frame: geometry.frame, extra };
}

export function asPositions({ x, y, z }: Points, { frame }: Framed): Points {
  const positions = Array.from(x, (easting, i) => frame.fromMetres(easting, y[i]));
  return { x: positions.map((position) => position.x), y: positions.map((position) => position.y), z };
}

function compared(
  model: StudyModel,
  solution: Omit<Solution, "timing">,
  values: Record<(typeof COMPARED_FIELDS)[number], Float64Array>,
): FieldResult {
  const { unit, hasValues, conventions, warnings, label } = model.observation;
  const { offset, rms, chi, count } = solution;
  const names = hasValues ? COMPARED_FIELDS : (["computed"] as const);
  return {
    fields: names.map((name) => ({ name, unit, values: values[name] })),
    conventions: {
      ...(hasValues && { observed: label }),
      ...prefixed("observed", conventions),
      ...prefixed("computed", solution.conventions),
      "regional offset": `${offset} ${unit} (${model.request.offset === undefined ? "fitted mean" : "stated"}), included in computed`,
      ...(hasValues && {
        residual: `observed minus computed; RMS ${rms} ${unit} at ${count} stations${chi === undefined ? "" : `; χ ${chi}`}`,
      }),
    },
    warnings: [...warnings, ...solution.warnings],
  };
}

/** With the difference between the two geometries, where the study shows that and has both. */
async function withCurvature(
  model: StudyModel,
  result: FieldResult,
  pick: (curvature: Curvature) => Float64Array,
  task: Task,
): Promise<FieldResult> {
  const { geometry } = model.terms;
  if (!model.request.showsCurvature || model.isMagnetic || !fitsFlatFrame(geometry) || sphereLimit(geometry))
    return result;
  const curvature = await (await import("./sphere/curvature.ts")).curvatureOf(model, task);
  const { unit, peak, rms } = curvature;
  const meaning = `the sources' field on the sphere minus that in the flat frame; peak ${peak} ${unit}, RMS ${rms} ${unit}`;
  return {
    ...result,
    fields: [...result.fields, { name: CURVATURE_FIELD, unit, values: pick(curvature) }],
    conventions: { ...result.conventions, [CURVATURE_FIELD]: meaning },
  };
}

/** The values of each stage that lies on these stations, and what its step subtracted or used. */
function stageFields({ processed }: StudyModel, { x, y }: Points): Field[] {
  const stages = processed && processed.stages.length > 1 ? processed.stages : [];
  return stages.flatMap(({ survey: { stations, values, unit }, parts = [] }, index) => {
    if (stations.x !== x || stations.y !== y) return [];
    const name = index ? `step${index}` : "reading";
    return [{ name, unit, values }, ...parts.map((part) => ({ ...part, name: `${name}_${part.name}` }))];
  });
}

/** Observed, computed and residual at the stations, then the errors and the stages. */
export async function stationTable(
  model: StudyModel,
  task: Task,
): Promise<Table & { solution: Omit<Solution, "timing"> }> {
  const {
    observation,
    nodes,
    frame,
    processed,
    terms: { observed },
  } = model;
  const { errors, unit, stations: points } = observation;
  const solution = await solveWhole(model, task);
  const misfit = compared(model, solution, { ...solution, observed: observation.values });
  const result = await withCurvature(model, misfit, ({ values }) => values, task);
  const last = processed?.stages.at(-1)?.survey.stations;
  const fields = [
    ...result.fields,
    ...(errors ? [{ name: "error", unit, values: errors }] : []),
    ...(last ? stageFields(model, last) : []),
  ];
  const isLevel = nodes && points.z.every((height) => height === points.z[0]);
  const stations = isLevel
    ? { ...(processed ? nodesAsPositions(nodes, frame) : frame.nodes), height: points.z[0] }
    : asPositions(points, model);
  const isAsRead = last?.x === processed?.reading.survey.stations.x && !isLevelGrid(stations);
  const errorColumn = errors && observed.kind === "survey" ? observed.errorColumn : undefined;
  const extra = isAsRead ? processed?.reading.extra().filter(({ label }) => label !== errorColumn) : undefined;
  return { ...table(model, stations, { ...result, fields }, extra), solution };
}

/** The stages before a gridding, at the stations that were read. Undefined where those are the compared ones. */
export function readingTable(model: StudyModel): Table | undefined {
  const { processed, observation } = model;
  const stations = processed?.reading.survey.stations;
  if (!processed || !stations || stations.x === processed.stages.at(-1)?.survey.stations.x) return undefined;
  const { conventions, warnings } = observation;
  const result = { fields: stageFields(model, stations), conventions, warnings };
  return table(model, asPositions(stations, model), result, processed.reading.extra());
}

export async function mapTable(model: StudyModel, task: Task): Promise<Table> {
  const { map, stations, isGrid } = model.observation;
  const solution = await solveWhole(model, task);
  const misfit = compared(model, solution, { ...solution.maps, observed: map.values });
  const result = await withCurvature(model, misfit, (curvature) => curvature.map.values, task);
  const conventions = {
    ...result.conventions,
    ...(!isGrid && { nodes: "interpolated linearly between the stations, at their mean height" }),
  };
  const height = stations.z[0] + stations.z.reduce((sum, z) => sum + z - stations.z[0], 0) / stations.z.length;
  return table(model, { ...map.nodes, height }, { ...result, conventions });
}

/** Each ticked layer's surfaces and properties, on the cells. */
export function layerTable(model: StudyModel): Table {
  const { layers, frame, terms } = model;
  const fields = layers.flatMap((layer, index) =>
    PROPERTY_NAMES.map((property): Field => {
      const values = mapNodes(frame.nodes, () => 0).map((_, cell) => cellValue(layer[property], cell));
      return { name: layerGridName(index, property), unit: PROPERTIES[property].unit, values };
    }),
  );
  const descriptions = layers.map(({ spec: { name, signed, depthTerms, compactionDepth } }, index) => {
    const notes = [
      name,
      signed && "signed",
      depthTerms.length > 0 && `depth terms per metre ${depthTerms.join(" ")}`,
      compactionDepth && `compaction depth ${compactionDepth} m`,
    ];
    return [`layer${index + 1}`, notes.filter(Boolean).join("; ")];
  });
  if (model.request.reference) descriptions.push(["reference", describeReference(model.request.reference)]);
  return table(
    model,
    { ...frame.nodes, height: terms.height },
    { fields, conventions: Object.fromEntries(descriptions), warnings: [] },
  );
}
