/** What the compute worker is told of a body. */
import { HIGHEST_SHAPE_DEGREE } from "../../forward/shape/shape-harmonics.ts";
import type { GridEntry, ModelEntry } from "../entry-types.ts";
import { type ModelReference, modelReference, modelWithId, type Project } from "../project.ts";
import type { BodyForm, WholeBody } from "./body.ts";

/** Beyond this, a series has more detail than the places at which it is compared. */
const USUAL_HIGHEST_DEGREE = 120;
const USUAL_OWN_DEGREE = 12;

export type RadiusEntry = GridEntry | ModelEntry;

export interface BodyRequest extends Pick<WholeBody, "form" | "faces" | "period"> {
  readonly name: string;
  /** Those that the form names. */
  readonly files: readonly { readonly id: string; readonly name: string; readonly isModel: boolean }[];
}

export interface SeriesRequest {
  /** Absent: the body's own series. */
  readonly model?: ModelReference;
  readonly maxDegree: number;
}

export interface ComparisonRequest {
  readonly body: BodyRequest;
  readonly series: SeriesRequest;
}

/** The global grids and surface models, any of which can be a radius function. */
export function radiusEntries({ data, models }: Project): RadiusEntry[] {
  const grids = data.filter((entry) => entry.kind === "grid").filter(({ analysisDegree }) => analysisDegree);
  return [...grids, ...models.filter(({ kind }) => kind === "surface")];
}

export function fileIds(form: BodyForm): string[] {
  if (form.kind === "layered") return form.layers.flatMap(({ top }) => (top.kind === "file" ? top.id : []));
  return form.kind === "mesh" ? [form.data] : [];
}

function nameOf(form: BodyForm, files: BodyRequest["files"]): string {
  if (form.kind === "lobes") return "Two-lobed asteroid";
  return form.kind === "mesh" || form.layers[0].top.kind === "file" ? files[0].name : "Sphere";
}

/** Nothing where the project has no body, or no longer lists a file of it. */
export function bodyRequest({ body, data, models }: Project): BodyRequest | undefined {
  if (!body) return undefined;
  const { form, faces, period } = body;
  const entries = fileIds(form).map((wanted) => [...data, ...models].find(({ id }) => id === wanted));
  if (!entries.every((entry) => entry !== undefined)) return undefined;
  const files = entries.map(({ id, name, kind }) => ({ id, name, isModel: kind === "surface" }));
  return { name: nameOf(form, files), form, faces, period, files };
}

export function highestDegree(model?: { readonly maxDegree: number }): number {
  return model?.maxDegree ?? HIGHEST_SHAPE_DEGREE;
}

/** Nothing where no series is compared, or its model is no longer listed. */
export function seriesRequest(project: Project): SeriesRequest | undefined {
  const choice = project.body?.series;
  const model = modelWithId(project, choice?.model);
  if (!choice || (choice.model && model?.kind !== "gravity")) return undefined;
  const degree = choice.maxDegree ?? (model ? USUAL_HIGHEST_DEGREE : USUAL_OWN_DEGREE);
  return { model: model && modelReference(model), maxDegree: Math.min(degree, highestDegree(model)) };
}

export function seriesName({ model, maxDegree }: SeriesRequest): string {
  return `${model?.name ?? "The body's own series"} to degree ${maxDegree}`;
}

/** Why a model cannot be the body's, if its size says so. */
export function otherBody({ name, radius }: ModelReference, brillouinRadius: number): string {
  const [own, reach] = [radius, brillouinRadius].map((metres) => `${Number((metres / 1000).toPrecision(3))} km`);
  return `${name} is of a body of radius ${own}, and this one reaches ${reach}. Check the unit, or choose another series.`;
}
