/** The body's results as tables, for the page's exports and for `plumbline run`. */
import type { Field, FieldResult } from "../../../data/field.ts";
import { asPoints, type Points, type Stations } from "../../../data/stations.ts";
import type { ExtraColumn, Frame } from "../../../formats/format.ts";
import { RESULT_FORMATS } from "../../../formats/result-formats.ts";
import { entryByName } from "../../../numerics/by-name.ts";
import { InputError } from "../../../numerics/errors.ts";
import { subtask, type Task } from "../../../numerics/task.ts";
import type { Project } from "../../project.ts";
import { type BodyRequest, bodyRequest, type SeriesRequest, seriesName, seriesRequest } from "../../shape/request.ts";
import type { BodyExport } from "../../shape/results.ts";
import { toBlob } from "../export-jobs.ts";
import type { Session } from "../session.ts";
import { type Differences, differences, spherePlaces } from "./departure.ts";
import { BodySums } from "./sums.ts";
import { describeBody, massOf, surfacePlaces, surfaceResult } from "./surface.ts";

export interface BodyTable {
  readonly stations: Stations;
  readonly result: FieldResult;
  readonly frame: Frame;
  readonly extra?: readonly ExtraColumn[];
}

interface Subject {
  readonly body: BodyRequest;
  readonly series?: SeriesRequest;
}

const DEPARTURES = [
  { key: "radial", name: "departure_radial", unit: "mGal", description: "The part towards the origin of Δg" },
  { key: "length", name: "departure", unit: "mGal", description: "The length of Δg" },
  { key: "ratio", name: "departure_ratio", unit: "1", description: "That length over the body's attraction" },
] as const;

function withDepartures(result: FieldResult, series: SeriesRequest, found: Differences): FieldResult {
  const fields = DEPARTURES.map(({ key, name, unit }): Field => ({ name, unit, values: found[key] }));
  const conventions = {
    ...result.conventions,
    series: `${seriesName(series)}; Δg is its attraction less the body's, without spin`,
    ...Object.fromEntries(DEPARTURES.map(({ name, description }) => [name, description])),
  };
  return { ...result, fields: [...result.fields, ...fields], conventions };
}

/** Only the faces that were computed, each with its number in the mesh. */
async function surfaceTable(sums: BodySums, { body, series }: Subject, task: Task): Promise<BodyTable> {
  const places = await surfacePlaces(sums, body, task);
  const { faces } = places.thinning;
  const whole = await surfaceResult(sums, body, places, task);
  const fields = whole.fields.map((field) => ({
    ...field,
    values: Float64Array.from(faces, (face) => field.values[face]),
  }));
  const rows = `${faces.length} of the mesh's ${places.skin.areas.length} faces, which are counted from 1`;
  const own = { ...whole, fields, conventions: { ...whole.conventions, rows } };
  return {
    stations: places.points,
    result: series ? withDepartures(own, series, await differences(sums, series, places, task)) : own,
    frame: "local",
    extra: [{ label: "face", cells: Array.from(faces, (face) => String(face + 1)) }],
  };
}

async function sphereTable(
  sums: BodySums,
  body: BodyRequest,
  series: SeriesRequest,
  radius: number,
  task: Task,
): Promise<BodyTable> {
  const places = spherePlaces(radius);
  const conventions = {
    ...describeBody(body, await massOf(sums, body, task)),
    sphere: `of radius ${radius} m about the origin, with no values inside the body`,
    "Brillouin radius": `${sums.brillouinRadius} m`,
  };
  const found = await differences(sums, series, places, task);
  const result = withDepartures({ fields: [], conventions, warnings: [] }, series, found);
  return { stations: { ...places.nodes, height: 0 }, result, frame: "geographic" };
}

/** Beside the body's field stands the series', which has no value at the origin. */
async function pointTable(
  sums: BodySums,
  { body, series }: Subject,
  stations: Stations,
  task: Task,
): Promise<BodyTable> {
  const points = asPoints(stations);
  const places = { kind: "points", key: points, points } as const;
  const own = await sums.field(places, subtask(task, 0, series ? 2 : 1));
  const conventions = {
    ...describeBody(body, await massOf(sums, body, task)),
    ...own.conventions,
    spin: "left out",
    ...(series && { series: seriesName(series) }),
  };
  const isOrigin = (i: number): boolean => points.x[i] === 0 && points.y[i] === 0 && points.z[i] === 0;
  const moved: Points = {
    ...points,
    x: Float64Array.from(points.x, (x, i) => (isOrigin(i) ? sums.brillouinRadius : x)),
  };
  const other = series && (await sums.series(series, { ...places, points: moved }, subtask(task, 1, 2)));
  const beside = (other?.fields ?? []).map(({ name, unit, values }) => ({
    name: `series_${name}`,
    unit,
    values: values.map((value, i) => (isOrigin(i) ? Number.NaN : value)),
  }));
  return {
    stations,
    result: { fields: [...own.fields, ...beside], conventions, warnings: own.warnings },
    frame: "local",
  };
}

export async function exportBody(
  session: Session,
  request: Subject & { radius?: number; choice: BodyExport; format: string },
  task: Task,
): Promise<Blob> {
  const { body, series, radius, choice } = request;
  const { stations, result, frame, extra } = await session.withEngine(async (engine): Promise<BodyTable> => {
    const sums = await BodySums.of(session, engine, body, task);
    if (choice.what === "points") {
      const { points, extra } = session.holdings.data(choice.stations, "points");
      return { ...(await pointTable(sums, request, points, task)), extra };
    }
    if (choice.what === "surface") return surfaceTable(sums, request, task);
    if (series && radius) return sphereTable(sums, body, series, radius, task);
    throw new InputError("Choose a series to compare the body with.");
  });
  const format = entryByName(RESULT_FORMATS, request.format, "format");
  const fields = format.holdsSeveral ? result.fields : result.fields.slice(0, 1);
  return toBlob(format.write(stations, { ...result, fields }, frame, extra), format.mediaType, task);
}

/** The page's numbers for a project's whole body: on its faces, or else at these stations in its axes. */
export function evaluateBody(
  session: Session,
  project: Project,
  stations?: Stations,
  task: Task = {},
): Promise<BodyTable> {
  return session.withEngine(async (engine) => {
    const [body, series] = [bodyRequest(project), seriesRequest(project)];
    if (!body)
      throw new InputError(
        project.body ? "A file of the project's body was removed." : "The project has no whole body.",
      );
    const sums = await BodySums.of(session, engine, body, task);
    return stations ? pointTable(sums, { body, series }, stations, task) : surfaceTable(sums, { body, series }, task);
  });
}
