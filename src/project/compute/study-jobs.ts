import type { FieldResult } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import type { Engine } from "../../engine/engine.ts";
import { LayerSolver } from "../../forward/layer-solver.ts";
import type { Task } from "../../numerics/task.ts";
import { sameInput } from "../evaluation/same-input.ts";
import { mapNodes, sampleRaster } from "../geography.ts";
import type { Band, ModelReference } from "../project.ts";
import { followsTopography, type LayerSpec, resolveLayer } from "../study/layers.ts";
import { FlatFrame, OBSERVED_FUNCTIONAL, type StudyGeometry, studyNodes } from "../study/study.ts";
import { evaluate } from "./field-jobs.ts";
import type { Session, Timing } from "./session.ts";
import { builtInTopography } from "./terrain.ts";

/** What the observed and the computed field must share to be comparable. */
export interface StudyTerms {
  readonly geometry: StudyGeometry;
  readonly model: ModelReference;
  /** m */
  readonly height: number;
  readonly band: Required<Band>;
}

export function observe(
  session: Session,
  { geometry, model, height, band }: StudyTerms,
  task: Task,
): Promise<FieldResult> {
  const settings = { functional: OBSERVED_FUNCTIONAL, height, zeroDegree: true, ...band };
  return evaluate(session, { model, settings, exact: true }, { ...studyNodes(geometry), height }, task);
}

let onCells: { nodes: GridNodes; values: Float64Array } | undefined;

/** The Earth's topography on a study's cells, m. */
export async function topography(session: Session, geometry: StudyGeometry): Promise<Float64Array> {
  const worldTopography = await builtInTopography(session);
  const nodes = studyNodes(geometry);
  if (!onCells || !sameInput(onCells.nodes, nodes)) {
    const world = { nodes: worldTopography, values: worldTopography.values };
    onCells = { nodes, values: mapNodes(nodes, (lon, lat) => sampleRaster(world, lon, lat)) };
  }
  return onCells.values;
}

export interface LayerRequest extends StudyTerms {
  readonly continueEdges: boolean;
  readonly layers: readonly LayerSpec[];
  /** Computes in f64 even where the GPU is in use. */
  readonly exact?: boolean;
}

type SolverOptions = ConstructorParameters<typeof LayerSolver>[1];

function solverOptions({ geometry, model, height, band, continueEdges }: LayerRequest): SolverOptions {
  const wavelength = (degree: number): number => (2 * Math.PI * model.radius) / (degree + 0.5);
  // Degrees up to 2 are constant over any region, and so part of the regional offset.
  const longest = band.minDegree > 2 ? wavelength(band.minDegree) : undefined;
  const wavelengths = { shortest: wavelength(band.maxDegree), longest };
  return { cells: new FlatFrame(geometry, model.radius).cells, height, continueEdges, wavelengths };
}

let cached: { engine: Engine; options: SolverOptions; solver: LayerSolver } | undefined;
let lastSolve: Promise<unknown> = Promise.resolve();

/** The solver keeps kernel spectra and the last layers, which is what makes a stroke cheap. */
function solverFor(engine: Engine, options: SolverOptions): LayerSolver {
  if (cached?.engine !== engine || !sameInput(cached.options, options)) {
    cached?.solver.dispose();
    cached = undefined;
    cached = { engine, options, solver: new LayerSolver(engine, options) };
  }
  return cached.solver;
}

/** g_z of the layers on the cells' centres. Calls queue, as a solver takes one at a time. */
export function solveLayers(
  session: Session,
  request: LayerRequest,
  task: Task,
): Promise<FieldResult & { timing: Timing }> {
  const solve = async (): Promise<FieldResult & { timing: Timing }> => {
    const { columns, rows } = studyNodes(request.geometry);
    const needsGround = request.layers.some(followsTopography);
    const ground = needsGround ? await topography(session, request.geometry) : new Float64Array(columns * rows);
    const layers = request.layers.map((layer) => resolveLayer(layer, ground));
    return session.withEngine((engine) =>
      solverFor(request.exact ? engine.exact : engine, solverOptions(request)).solve(layers, task),
    );
  };
  const solving = lastSolve.then(solve, solve);
  lastSolve = solving;
  return solving;
}
