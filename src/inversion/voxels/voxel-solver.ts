/** Focusing inversion of a survey for the densities or susceptibilities of a mesh's cells. */
import { meshShape, voxelCount } from "../../data/voxels.ts";
import type { Engine } from "../../engine/engine.ts";
import { checkSource } from "../../forward/check-sources.ts";
import { describeAmbient } from "../../forward/fields.ts";
import { usesTensor } from "../../forward/kernel.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { rangeOf } from "../../survey/figures.ts";
import { createFocusingSolver } from "../focusing/focusing-solver.ts";
import { planFocusing } from "../focusing/plan.ts";
import type { FocusingSize, FocusingState } from "../focusing/problem.ts";
import type { Plan, Solver } from "../solver.ts";
import { checkBounds, checkPrior, checkSizes } from "./check-model.ts";
import { checkPlacement } from "./check-placement.ts";
import { rockCells } from "./ground.ts";
import { type Observations, observationsOf } from "./observations.ts";
import { buildOperator } from "./operator/build-operator.ts";
import { chooseOperator, type OperatorLayout } from "./operator/choose-operator.ts";
import type { Geometry } from "./operator/geometry.ts";
import type { Remarks, VoxelProblem, VoxelSettings } from "./problem.ts";
import { type Property, propertyOf } from "./property.ts";

/** g/cm³ or SI: what a cell is taken to reach where a bound is infinite. */
const UNBOUNDED_VALUE = 1;

/** `computed` has NaN at the stations that have no value. `model` leaves out the air: see `VoxelSolver.modelOf`. */
export type VoxelState = FocusingState;

/** What it adds to a solver also works once it is disposed of. */
export interface VoxelSolver extends Solver<VoxelState> {
  /** Those by which the stations are weighted; NaN where there is no value. */
  readonly errors: Float64Array;
  /** A value for each cell of the mesh, in the unit of the bounds; NaN for air. */
  modelOf(state: VoxelState): Float64Array;
}

interface Prepared {
  readonly property: Property;
  readonly observations: Observations;
  readonly geometry: Geometry;
  readonly layout: OperatorLayout;
  readonly depths: Float64Array;
  readonly prior?: Float64Array;
  readonly size: FocusingSize;
  readonly plan: Plan;
}

function prepare(problem: VoxelProblem, settings: VoxelSettings): Prepared {
  const { mesh, ambient } = problem;
  const { bounds } = settings;
  const remarks: Remarks = { notes: {}, warnings: [] };
  const { notes } = remarks;
  const property = propertyOf(problem);
  const { field, kernel, unit } = property;
  checkBounds(bounds, property, remarks);
  checkSource({ kind: "voxels", mesh });
  checkSizes(problem);
  const observations = observationsOf(problem, settings, field, remarks);
  const { stations, errors } = observations;
  if (field.isMagnetic && ambient) notes["ambient field"] = describeAmbient(ambient);
  checkPlacement(stations, mesh, remarks);
  const { numbers, depths } = rockCells(problem, stations, usesTensor(kernel), remarks);
  const prior = problem.prior?.filter((_, cell) => numbers[cell] >= 0);
  if (prior) checkPrior(prior, bounds, property);
  const air = voxelCount(mesh) - depths.length;
  notes.mesh = `${meshShape(mesh).join(" × ")} cells${air > 0 ? `, of which ${air} are air` : ""}`;
  notes.model = `${property.name} contrast, from ${bounds[0]} to ${bounds[1]} ${unit.name}`;

  const geometry = { stations, mesh, numbers, kernel };
  const sizes = bounds.map((bound) => (Number.isFinite(bound) ? Math.abs(bound) : UNBOUNDED_VALUE * unit.scale));
  const accuracy = { smallestError: rangeOf(errors)[0], largestValue: Math.max(...sizes) };
  const layout = chooseOperator(geometry, settings.operator === "direct" ? undefined : accuracy);
  notes.operator = layout.description;
  const size = {
    dataCount: errors.length,
    cellCount: depths.length,
    operatorBytes: layout.bytes,
    isMagnetic: field.isMagnetic,
  };
  const focusing = planFocusing(size, settings);
  const plan = {
    bytes: focusing.bytes,
    notes: { ...notes, ...focusing.notes },
    warnings: [...remarks.warnings, ...focusing.warnings],
  };
  return { property, observations, geometry, layout, depths, prior, size, plan };
}

/** @throws InputError where the data, the mesh or the settings cannot be meant, or would need too much memory */
export function planVoxelInversion(problem: VoxelProblem, settings: VoxelSettings): Plan {
  return prepare(problem, settings).plan;
}

/** The plan, and the model before the first pass, as `VoxelSolver.modelOf` gives one. */
export function previewVoxelInversion(
  problem: VoxelProblem,
  settings: VoxelSettings,
): { plan: Plan; start: Float64Array } {
  const { plan, geometry, prior } = prepare(problem, settings);
  const start = Float64Array.from(geometry.numbers, (number) => (number < 0 ? Number.NaN : (prior?.[number] ?? 0)));
  return { plan, start };
}

export async function createVoxelSolver(
  engine: Engine,
  problem: VoxelProblem,
  settings: VoxelSettings,
  task: Task = {},
): Promise<VoxelSolver> {
  const { property, observations, geometry, layout, depths, prior, size } = prepare(problem, settings);
  const { values: observed, errors, places } = observations;
  const operator = await buildOperator(engine, geometry, layout, subtask(task, 0, 2));
  const focusing = { ...size, operator, observed, errors, depths, prior, unit: property.unit };
  const solver = await createFocusingSolver(engine, focusing, settings, subtask(task, 1, 2));

  const atAllStations = (values: Float64Array): Float64Array => {
    const all = new Float64Array(problem.values.length).fill(Number.NaN);
    for (const [datum, station] of places.entries()) all[station] = values[datum];
    return all;
  };
  const withGaps = (state: FocusingState): VoxelState => ({ ...state, computed: atAllStations(state.computed) });
  const modelOf = ({ model }: VoxelState): Float64Array =>
    Float64Array.from(geometry.numbers, (number) => (number < 0 ? Number.NaN : model[number]));
  return {
    measure: solver.measure,
    start: withGaps(solver.start),
    errors: atAllStations(errors),
    async step(state, own): Promise<VoxelState> {
      const computed = Float64Array.from(places, (station) => state.computed[station]);
      return withGaps(await solver.step({ ...state, computed }, own));
    },
    dispose: () => solver.dispose(),
    modelOf,
  };
}
