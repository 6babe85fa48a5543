/** Changes to the project's whole body, as pure functions. Those that check their input throw an InputError. */
import { LENGTH_UNITS, type LengthUnit } from "../../data/closed-shapes.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Opened } from "../compute/open-job.ts";
import { selectModel } from "../edits.ts";
import type { ModelEntry, ShapeEntry } from "../entry-types.ts";
import type { Edit, Project } from "../project.ts";
import {
  type BodyForm,
  type BodyLayer,
  type Boundary,
  createBody,
  type FileBoundary,
  layeredForm,
  lobesForm,
  MOST_DENSITY_TERMS,
  suitsBody,
  surfaceDensity,
  USUAL_DENSITY,
  type WholeBody,
} from "./body.ts";
import type { RadiusEntry } from "./request.ts";
import type { RadiusValues } from "./results.ts";

const UNITS = Object.keys(LENGTH_UNITS) as LengthUnit[];
/** A new core's density over that of the layer around it. */
const CORE_CONTRAST = 1.5;

function demand(isMet: boolean, message: string): void {
  if (!isMet) throw new InputError(message);
}

function checkLayer({ name, top, density }: BodyLayer, index: number): void {
  demand(name.trim() !== "", "A layer needs a name.");
  demand(density.length <= MOST_DENSITY_TERMS, `The density has powers of r/R up to ${MOST_DENSITY_TERMS - 1}.`);
  if (top.kind === "sphere") demand(top.radius > 0, "A sphere's radius must be above 0.");
  if (top.kind === "file") demand(top.base >= 0, "The radius under the heights cannot be negative.");
  if (top.kind !== "share") return;
  demand(index > 0, "The outer surface cannot be a share of itself.");
  demand(top.share > 0 && top.share < 1, "A share of the radius lies between 0 and 100 %.");
}

export function checkBody({ form, period, series }: Pick<WholeBody, "form" | "period" | "series">): void {
  demand(period !== 0, "The period cannot be 0. Leave it empty for a body that does not spin.");
  demand((series?.radius ?? 1) > 0, "The sphere's radius must be above 0.");
  if (form.kind === "layered") {
    form.layers.forEach(checkLayer);
    const shares = form.layers.flatMap(({ top }) => (top.kind === "share" ? top.share : []));
    const isInOrder = shares.every((share, index) => index === 0 || share < shares[index - 1]);
    demand(isInOrder, "Each layer's share of the radius must be less than that of the layer around it.");
    return;
  }
  demand(form.density > 0, "The density must be above 0.");
  if (form.kind !== "lobes") return;
  const [small, large] = form.radii.toSorted((a, b) => a - b);
  demand(small > 0 && large <= 4 * small, "Each lobe's radius must be above 0, and at most 4 times the other's.");
  demand(form.overlap >= 0.05 && form.overlap <= 1, "The lobes overlap by 5 to 100 % of the smaller radius.");
}

/** The Model workspace shows the body or the study. Both stay in the project. */
export function showBody(isShown: boolean): Edit {
  return (project) => (!!project.showsBody === isShown ? project : { ...project, showsBody: isShown || undefined });
}

export function setBody(body: WholeBody | undefined): Edit {
  if (body) checkBody(body);
  return (project) => ({ ...project, body, showsBody: true });
}

export function changeBody(change: Partial<WholeBody>): Edit {
  return (project) => (project.body ? setBody({ ...project.body, ...change })(project) : project);
}

/** Another shape keeps the spin and the series. */
function changeShape(form: BodyForm): Edit {
  return (project) => {
    const fresh = createBody(form);
    const body = project.body ?? fresh;
    return setBody({ ...body, form, faces: (body.form.kind === form.kind ? body : fresh).faces })(project);
  };
}

export function editLayers(edit: (layers: readonly BodyLayer[]) => readonly BodyLayer[]): Edit {
  return (project) => {
    const form = project.body?.form;
    return form?.kind === "layered" ? changeBody({ form: { ...form, layers: edit(form.layers) } })(project) : project;
  };
}

export function changeLayer(index: number, change: Partial<BodyLayer>): Edit {
  return editLayers((layers) => layers.with(index, { ...layers[index], ...change }));
}

/** @param meanRadius - of the outer surface, m */
export function addCore(meanRadius: number): Edit {
  return editLayers((layers) => {
    const { top, density } = layers[layers.length - 1];
    const share = (top.kind === "share" ? top.share : top.kind === "sphere" ? top.radius / meanRadius : 1) / 2;
    const name = ["Core", "Inner core"][layers.length - 1] ?? `Layer ${layers.length + 1}`;
    const boundary: Boundary = { kind: "share", share: Number(share.toPrecision(2)) };
    return [...layers, { name, top: boundary, density: [CORE_CONTRAST * density[0]] }];
  });
}

/** Multiplies every density, so that the contrasts keep their proportions. */
export function scaleDensities(factor: number): Edit {
  const scaled = (density: number): number => Number((factor * density).toPrecision(9));
  return (project) => {
    const form = project.body?.form;
    if (form && form.kind !== "layered")
      return changeBody({ form: { ...form, density: scaled(form.density) } })(project);
    return editLayers((layers) => layers.map((layer) => ({ ...layer, density: layer.density.map(scaled) })))(project);
  };
}

function gravityModels({ models }: Project): ModelEntry[] {
  return models.filter(({ kind }) => kind === "gravity");
}

/** The unit in which a length is that of one of these models' body. */
function unitBySize(length: number, models: readonly ModelEntry[]): LengthUnit | undefined {
  return UNITS.find((unit) => models.some((model) => suitsBody(model, length * LENGTH_UNITS[unit])));
}

/** Heights stand on the radius of the active body. A unit that the file does not state follows from that body's size. */
export function fileBoundary(project: Project, entry: RadiusEntry, { mean, areHeights }: RadiusValues): FileBoundary {
  const models = gravityModels(project);
  const model = models.find(({ id }) => id === (project.body?.series?.model ?? project.activeModel));
  const stated = UNITS.find((unit) => unit === entry.unit);
  if (!areHeights) return { kind: "file", id: entry.id, unit: stated ?? unitBySize(mean, models) ?? "m", base: 0 };
  const base = entry.kind === "grid" && entry.statesRadius ? entry.radius : (model ?? entry).radius;
  return { kind: "file", id: entry.id, unit: stated ?? "m", base };
}

/** Where the mesh's file states no unit, a gravity model of the body tells it. */
function withUnitOf(model: ModelEntry, { data }: Project, form: BodyForm): BodyForm {
  const entry = form.kind === "mesh" && !form.unit ? data.find(({ id }) => id === form.data) : undefined;
  if (form.kind !== "mesh" || entry?.kind !== "shape" || !entry.isUnitAssumed) return form;
  return { ...form, unit: unitBySize(entry.reach / LENGTH_UNITS[entry.unit], [model]) };
}

/** Compares the body with a gravity model. */
export function compareWith(model: ModelEntry): Edit {
  return (project) =>
    project.body
      ? changeBody({ series: { model: model.id }, form: withUnitOf(model, project, project.body.form) })(project)
      : project;
}

/** A new body. It is compared with the active model, if that is of its size. */
export function bodyOfShape({ id, reach, unit, isUnitAssumed }: ShapeEntry): Edit {
  return (project) => {
    const started = setBody(createBody({ kind: "mesh", data: id, density: USUAL_DENSITY }))(project);
    const model = gravityModels(project).find((listed) => listed.id === project.activeModel);
    const isOfBody =
      model && (isUnitAssumed ? unitBySize(reach / LENGTH_UNITS[unit], [model]) : suitsBody(model, reach));
    return isOfBody ? compareWith(model)(started) : started;
  };
}

function densityOf({ body }: Project): number {
  return (body && Math.max(surfaceDensity(body.form), 0)) || USUAL_DENSITY;
}

/** These three put another shape in the place of the present one, at the same density. */
export function useMesh({ id }: ShapeEntry): Edit {
  return (project) => changeShape({ kind: "mesh", data: id, density: densityOf(project) })(project);
}

export const useLobes: Edit = (project) => changeShape(lobesForm(densityOf(project)))(project);

export function useSurface(top: Boundary): Edit {
  return (project) =>
    project.body?.form.kind === "layered"
      ? changeLayer(0, { top })(project)
      : changeShape(layeredForm(top, densityOf(project)))(project);
}

/**
 * A shape that was opened becomes the body, and a gravity model that comes with it, or while the body shows, is compared
 * with it. A study of the model that was active keeps that model.
 *
 * @param before - the project before it listed these files
 */
export function takeIntoBody(
  { data, models }: Pick<Opened, "data" | "models">,
  before: Project,
  isShown: boolean,
): Edit {
  return (project) => {
    const shape = data.findLast((entry) => entry.kind === "shape");
    if (!shape && !isShown) return project;
    const form = project.body?.form;
    const isNew = shape && !(form?.kind === "mesh" && form.data === shape.id);
    const shown = (isNew ? bodyOfShape(shape) : showBody(true))(project);
    const model = models.findLast(({ kind }) => kind === "gravity");
    const compared = model ? compareWith(model)(shown) : shown;
    const studied = models.length > 0 && before.study?.observed.kind === "model" && before.activeModel;
    return studied ? selectModel(studied)(compared) : compared;
  };
}
