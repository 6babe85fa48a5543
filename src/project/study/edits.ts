/** Changes to the study, as pure functions of the project. */

import type { Region } from "../../data/grid.ts";
import { parseFormula } from "../../forward/bodies/formula.ts";
import { checkShape } from "../../forward/bodies/shapes.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Step } from "../../survey/steps.ts";
import type { Edit } from "../project.ts";
import { keepingWork } from "../work.ts";
import type { BodySpec } from "./bodies.ts";
import { finestCellSize, fitsFlatFrame } from "./cells.ts";
import type { ImportSpec } from "./imports.ts";
import { insertLayer, type LayerProperty, type LayerSpec, type PropertyName } from "./layers.ts";
import type { ObservedSurvey } from "./observed.ts";
import { regrid } from "./regrid.ts";
import { studySetting } from "./request.ts";
import type { Fit, FittedValue } from "./results.ts";
import { type DepthLaw, identify, type SourceBase } from "./source.ts";
import { flatIfMagnetic, switchObstacle } from "./sphere.ts";
import { isBody, isLayer, type SourceSpec, type Study, studySources } from "./study.ts";

export function editStudy(edit: (study: Study) => Study): Edit {
  return (project) => {
    if (!project.study) return project;
    const next = { ...project, study: edit(project.study) };
    const { inversion } = project;
    // Assumed errors are in the unit of the field.
    if (!inversion?.assumedErrors || next.study.field === project.study.field) return next;
    return { ...next, inversion: { ...inversion, assumedErrors: undefined } };
  };
}

/** Starts a study in place of the present one, or without one ends it. That one stays among the earlier work. */
export function setStudy(study: Study | undefined): Edit {
  return keepingWork((project) => ({ ...project, study }));
}

export function changeStudy(change: Partial<Omit<Study, "frame" | "region" | "cellSize" | "spherical">>): Edit {
  if (change.radius !== undefined && !(change.radius > 0 && change.radius < Infinity)) {
    throw new InputError("The body's radius must be greater than 0.");
  }
  return editStudy((study) => flatIfMagnetic({ ...study, ...change }));
}

/** The switch between the flat frame and the sphere. It refuses with the words of `switchObstacle`. */
export function setSpherical(isOn: boolean): Edit {
  return editStudy((study) => {
    if (isOn === !!study.spherical) return study;
    const obstacle = switchObstacle(study);
    if (obstacle) throw new InputError(obstacle);
    const switched = { ...study, spherical: isOn || undefined };
    return finestCellSize(switched) > study.cellSize ? regrid(switched, study.region, study.cellSize) : switched;
  });
}

/**
 * Moves the study onto other cells. Without a size, they get the usual one for the region.
 * A region that no flat frame holds puts the study on the sphere, unless it is magnetic.
 */
export function changeRegion(region: Region, cellSize?: number): Edit {
  const unwrapped = { ...region, east: region.east < region.west ? region.east + 360 : region.east };
  return (project) =>
    editStudy((study) => {
      const turned = fitsFlatFrame({ ...study, region: unwrapped }) ? study : setSpherical(true)(project).study;
      return regrid(turned as Study, region, cellSize, studySetting(project, study).radius);
    })(project);
}

function editSurvey(edit: (survey: ObservedSurvey) => ObservedSurvey): Edit {
  return editStudy((study) =>
    study.observed.kind === "survey" ? { ...study, observed: edit(study.observed) } : study,
  );
}

export function changeSurvey(change: Partial<Omit<ObservedSurvey, "kind" | "data">>): Edit {
  return editSurvey((survey) => ({ ...survey, ...change }));
}

export function editSteps(edit: (steps: readonly Step[]) => readonly Step[]): Edit {
  return editSurvey((survey) => ({ ...survey, steps: edit(survey.steps) }));
}

function checked<Source extends SourceSpec>(source: Source): Source {
  const { compactionDepth } = source as Partial<DepthLaw>;
  if (compactionDepth !== undefined && !(compactionDepth > 0)) {
    throw new InputError(`${source.name}: the compaction depth must be greater than 0.`);
  }
  if (isBody(source)) {
    checkShape(source.shape);
    for (const value of [source.density, source.susceptibility]) if (typeof value === "string") parseFormula(value);
  }
  if (isLayer(source) && [source.top, source.bottom].some(({ airy }) => airy && !(airy.mantle > airy.crust))) {
    throw new InputError(`${source.name}: a crust floats only on a mantle that is denser.`);
  }
  return source;
}

/** Adds what `createLayer`, `createBody` or `createImport` made. */
export function addSource(source: SourceSpec): Edit {
  return editStudy((study) => {
    if (isLayer(source)) return { ...study, layers: insertLayer(study.layers, source) };
    if (isBody(source)) return { ...study, bodies: [...study.bodies, checked(source)] };
    return { ...study, imports: [...study.imports, source] };
  });
}

function editLists(
  edit: <Source extends SourceSpec>(list: readonly Source[], study: Study) => readonly Source[],
): Edit {
  return editStudy((study) => ({
    ...study,
    layers: edit(study.layers, study),
    bodies: edit(study.bodies, study),
    imports: edit(study.imports, study),
  }));
}

/** Replaces the source with this id by any number of others. Lists without it stay the same objects. */
function replaceSource(id: number, replace: (source: SourceSpec, study: Study) => SourceSpec[]): Edit {
  return editLists((list, study) =>
    list.some((source) => source.id === id)
      ? (list.flatMap((source) => (source.id === id ? replace(source, study) : [source])) as unknown as typeof list)
      : list,
  );
}

/** A layer's control points and limits go with it, as a new source may get its id. */
export function removeSource(id: number): Edit {
  return (project) => {
    const next = replaceSource(id, () => [])(project);
    const { inversion } = next;
    if (!inversion?.interface) return next;
    const { chosen, surfaces } = inversion.interface;
    const left = {
      chosen: chosen?.layer === id ? undefined : chosen,
      surfaces: surfaces.filter(({ layer }) => layer !== id),
    };
    return { ...next, inversion: { ...inversion, interface: left } };
  };
}

/** The copy follows the original in its list, and has the highest id. A layer's copy lies outside the stack. */
export function duplicateSource(id: number): Edit {
  return replaceSource(id, (source, study) => [
    source,
    { ...source, ...identify(source.name, studySources(study)), ...(isLayer(source) && { stacked: false }) },
  ]);
}

/** Moves a source up (−1) or down (1) its list. */
export function moveSource(id: number, places: number): Edit {
  return editLists((list) => {
    const from = list.findIndex((source) => source.id === id);
    if (from < 0 || !list[from + places]) return list;
    const others = list.filter((source) => source.id !== id);
    return [...others.slice(0, from + places), list[from], ...others.slice(from + places)];
  });
}

type Change<Source extends SourceBase> = Partial<Omit<Source, "id">>;

/** Refuses a shape that is none, and a formula that cannot be read. */
export function changeSource(id: number, change: Change<LayerSpec> | Change<BodySpec> | Change<ImportSpec>): Edit {
  return replaceSource(id, (source) => [checked({ ...source, ...change } as SourceSpec)]);
}

export function changeProperty(id: number, name: PropertyName, change: Partial<LayerProperty>): Edit {
  return replaceSource(id, (source) => [
    isLayer(source) ? checked({ ...source, [name]: { ...source[name], ...change } }) : source,
  ]);
}

/** A formula times a number, which takes up the number that an earlier fit put before it. */
function scaleFormula(formula: string, factor: number): string {
  const [, earlier = "1", inner = formula] = /^(-?[\d.]+(?:e[-+]\d+)?) \* \((.*)\)$/s.exec(formula) ?? [];
  let depth = 0;
  const isOneGroup = [...inner].every((sign) => {
    depth += Number(sign === "(") - Number(sign === ")");
    return depth >= 0;
  });
  const [product, body] = isOneGroup ? [Number(earlier) * factor, inner] : [factor, formula];
  return `${Number(product.toPrecision(7))} * (${body})`;
}

function withFitted(source: SourceSpec, { parameter, value }: FittedValue, fit: Fit): SourceSpec {
  const rounded = Number(value.toPrecision(7));
  if (parameter === "density" || parameter === "susceptibility") {
    return { ...source, [parameter]: isLayer(source) ? { ...source[parameter], level: rounded } : rounded };
  }
  if (parameter !== "factor") return { ...source, remanence: fit.remanences[source.id] };
  if (isBody(source)) return { ...source, [fit.property]: scaleFormula(String(source[fit.property]), value) };
  return isLayer(source) ? source : { ...source, scale: Number((source.scale * value).toPrecision(7)) };
}

/** Gives the sources the values that fit best. */
export function applyFit(fit: Fit): Edit {
  return (project) =>
    fit.values.reduce(
      (edited, fitted) =>
        fitted.id === undefined
          ? edited
          : replaceSource(fitted.id, (source) => [withFitted(source, fitted, fit)])(edited),
      project,
    );
}
