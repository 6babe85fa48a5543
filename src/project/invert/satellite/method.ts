import type { GridNodes } from "../../../data/grid.ts";
import { eastOf, outerEdges } from "../../../inversion/satellite/blocks.ts";
import type { BlockMeans } from "../../../inversion/satellite/results.ts";
import type { SatelliteSettings } from "../../../inversion/satellite/settings.ts";
import type { Simulation } from "../../../inversion/satellite/tracks.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { StationsEntry } from "../../entry-types.ts";
import { mapNodes } from "../../geography.ts";
import { activeModel, type Edit, type ModelReference, modelReference, type Project } from "../../project.ts";
import { setStudy } from "../../study/edits.ts";
import { studyNodes } from "../../study/frame.ts";
import { surveyOf } from "../../study/guess-survey.ts";
import { createLayer, flat } from "../../study/layers.ts";
import { createSphericalStudy } from "../../study/study.ts";
import type { InversionMethod } from "../method.ts";
import { type SatelliteArea, satelliteOf } from "./settings.ts";

export interface SatelliteRequest {
  /** All that the normal equations depend on. */
  readonly problem: SatelliteArea & {
    readonly model?: ModelReference;
    /** Or the id of a table. */
    readonly source: Simulation | string;
  };
  readonly settings: SatelliteSettings;
}

export interface SatelliteLayout {
  /** The centres of the region's blocks. */
  readonly blocks: GridNodes;
  /** Of a simulation, mGal. */
  readonly truth?: Float64Array;
}

export interface SatellitePicture extends BlockMeans {
  readonly alpha: number;
}

/** The coating of all blocks, the margin's too. */
export interface SatelliteResult {
  readonly blocks: GridNodes;
  /** kg/m² */
  readonly surfaceDensity: Float64Array;
  /** The observations less the reference, with their errors. */
  readonly survey: StationsEntry;
  /** The forward field that they are. */
  readonly field: string;
  /** Of the ellipsoid in the middle of the blocks, m. */
  readonly radius: number;
}

/** m. Thin against any block, and thick enough for densities like those of rock. */
export const LAYER_THICKNESS = 1000;

function request(project: Project): SatelliteRequest {
  const { data, simulation, alpha, maxIterations, restoresReference, ...area } = satelliteOf(project);
  const active = activeModel(project);
  const model = active?.kind === "gravity" ? modelReference(active) : undefined;
  if (data && !project.data.some(({ id }) => id === data)) {
    throw new InputError("The file of observations is no longer open. Open it again, or choose another source.");
  }
  if (!data && !model) throw new InputError("A simulation needs a gravity model. Choose one in the list of models.");
  return {
    problem: { ...area, model, source: data ?? simulation, referenceDegree: model && area.referenceDegree },
    settings: { alpha, maxIterations, restoresReference: model && restoresReference },
  };
}

/** The study compares the layer with the observations that the run fitted. */
function add({ blocks, surfaceDensity, survey, field, radius }: SatelliteResult): Edit {
  const edges = outerEdges(blocks);
  const study = createSphericalStudy(edges, [], 60 * blocks.stepY);
  const blockAt = (lon: number, lat: number): number =>
    Math.floor((lat - edges.south) / blocks.stepY) * blocks.columns +
    Math.floor((eastOf(edges, lon) - edges.west) / blocks.stepX);
  const densities = mapNodes(studyNodes(study), (lon, lat) => surfaceDensity[blockAt(lon, lat)] / LAYER_THICKNESS);
  const layer = {
    ...{ ...createLayer("body", []), name: "Equivalent layer" },
    ...{ top: flat(LAYER_THICKNESS / 2), bottom: flat(-LAYER_THICKNESS / 2) },
    density: { ...flat(0), painted: Float32Array.from(densities) },
  };
  const observed = { ...surveyOf(survey), heightDatum: "ellipsoid" } as const;
  const start = setStudy({ ...study, layers: [layer], observed, field, radius, continueEdges: false, offset: 0 });
  return (project) => start({ ...project, data: [...project.data.filter(({ id }) => id !== survey.id), survey] });
}

export const SATELLITE_METHOD: InversionMethod<SatelliteRequest, SatelliteResult> = {
  label: "Satellite",
  description: "Recovers mean gravity anomalies over blocks from the potential or its gradients at altitude.",
  usesStudy: () => false,
  request,
  add,
};
