/** The study: sources under a region, and the observations that their field is compared with. Plain data. */
import type { Region } from "../../data/grid.ts";
import type { MagneticVector } from "../../data/magnetism.ts";
import type { Band } from "../project.ts";
import type { BodySpec } from "./bodies.ts";
import { fitCells, fitsFlatFrame, middleSection } from "./cells.ts";
import type { Position, StudyGeometry } from "./frame.ts";
import type { ImportSpec } from "./imports.ts";
import { type GridUse, type LayerSpec, PROPERTY_NAMES } from "./layers.ts";
import type { Observed } from "./observed.ts";
import type { ReferenceShell } from "./reference.ts";

/** Straight on the map, or the shorter great circle where the frame has those. */
export interface SectionLine {
  readonly start: Position;
  readonly end: Position;
}

/** A picture behind the section. */
export interface Backdrop {
  /** The id of an image. */
  readonly image: string;
  /** Of its edges, in metres from the section's start. */
  readonly left: number;
  readonly right: number;
  /** m, positive up. */
  readonly top: number;
  readonly bottom: number;
  /** From 0 to 1. */
  readonly opacity: number;
}

/** The field that induces magnetisation. Throughout a study, declinations count from true north where that is known. */
export type Ambient =
  | ({ readonly kind: "typed" } & MagneticVector)
  | {
      readonly kind: "model";
      /** The id of a magnetic model, which is evaluated at the region's centre. */
      readonly model: string;
      /** Decimal year. Absent: the model's default. */
      readonly epoch?: number;
    };

/** The band is that of the harmonic model, where that is what is observed. */
export interface Study extends StudyGeometry, Band {
  readonly observed: Observed;
  /** The forward field that is compared: a survey's before its steps. The harmonic model is always compared in g_z. */
  readonly field: string;
  /** Of the stations, which are the cells' centres unless a survey is observed; m. */
  readonly height: number;
  readonly ambient: Ambient;
  /** The regional offset added to the sources' field, in its unit. Absent: the mean that fits best. */
  readonly offset?: number;
  /** The grid or surface model that surfaces and steps take as topography. Absent: the built-in on the Earth, else 0. */
  readonly terrain?: GridUse;
  /** Of the body, m, where no model or grid is observed that gives it. Absent: the Earth's. */
  readonly radius?: number;
  /** Whether layers carry on past the region. */
  readonly continueEdges: boolean;
  /** Whether the sources' field is also computed in the other geometry, for the difference spherical minus flat. */
  readonly showsCurvature?: boolean;
  /** Taken off the layers throughout the region, so that their densities are absolute and not contrasts. */
  readonly reference?: readonly ReferenceShell[];
  /** From the top down. */
  readonly layers: readonly LayerSpec[];
  readonly bodies: readonly BodySpec[];
  readonly imports: readonly ImportSpec[];
  readonly section: SectionLine;
  readonly backdrop?: Backdrop;
}

/** Ids are unique over the three lists. */
export type SourceSpec = LayerSpec | BodySpec | ImportSpec;
export type StudySources = Pick<Study, "layers" | "bodies" | "imports">;

export function studySources({ layers, bodies, imports }: StudySources): SourceSpec[] {
  return [...layers, ...bodies, ...imports];
}

export function isLayer(source: SourceSpec): source is LayerSpec {
  return "top" in source;
}

export function isBody(source: SourceSpec): source is BodySpec {
  return "shape" in source;
}

export function isImport(source: SourceSpec): source is ImportSpec {
  return "data" in source;
}

/** A field of middle northern latitudes, until the user gives the survey's. */
export const USUAL_AMBIENT = { kind: "typed", intensity: 50_000, inclination: 60, declination: 0 } as const;

function emptyStudy(geometry: StudyGeometry): Omit<Study, "observed" | "height"> {
  const sources = { layers: [], bodies: [], imports: [] };
  const section = middleSection(geometry);
  return { ...geometry, ...sources, field: "g_z", minDegree: 0, ambient: USUAL_AMBIENT, continueEdges: true, section };
}

/**
 * Where a study of a wide region starts. Degree 0 is the total mass, which contrasts do not fix. Degree 1 is absent from
 * a model about the centre of mass. Degree 2 is mostly the flattening by spin, which layers on a sphere do not have.
 */
export const FIRST_CRUSTAL_DEGREE = 3;

function studyOfModel(geometry: StudyGeometry, layers: readonly LayerSpec[]): Study {
  // 10 km clears the Earth's highest peak.
  return { ...emptyStudy(geometry), observed: { kind: "model" }, height: 10_000, layers };
}

/** A flat study of the harmonic model, in a region of degrees. */
export function createStudy(region: Region, layers: readonly LayerSpec[]): Study {
  return studyOfModel(fitCells({ frame: "geographic" }, region), layers);
}

/** A study of the harmonic model on the sphere, in any region up to the whole globe. */
export function createSphericalStudy(region: Region, layers: readonly LayerSpec[], cellSize?: number): Study {
  const study = studyOfModel(fitCells({ frame: "geographic", spherical: true }, region, cellSize), layers);
  return fitsFlatFrame(study) ? study : { ...study, minDegree: FIRST_CRUSTAL_DEGREE };
}

/** A study without observations or sources, in a region of metres. */
export function createLocalStudy(region: Region, crs?: string): Study {
  return { ...emptyStudy(fitCells({ frame: "local", crs }, region)), observed: { kind: "none" }, height: 0 };
}

export function isPainted(study: Study): boolean {
  return study.layers.some((layer) => PROPERTY_NAMES.some((name) => layer[name].painted));
}
