/** Upward continuation and derivatives of a potential field on a level grid. */
import type { Grid, GridNodes } from "../../data/grid.ts";
import { EOTVOS, MGAL, RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Task } from "../../numerics/task.ts";
import { describeRange, rangeOf } from "../figures.ts";
import type { StepContext, StepResult } from "../step-context.ts";
import { DERIVATIVE_LABELS } from "../step-parameters.ts";
import type { DerivativeStep, UpwardStep } from "../steps.ts";
import type { Survey } from "../survey.ts";
import { type Filter, filterGrid } from "./spectral-filter.ts";

/** The filtered values, and what every filter has to say. */
export async function filterSurvey(
  { nodes, values, stations }: Survey,
  filters: readonly Filter[],
  { engine }: StepContext,
  task: Task,
): Promise<Pick<StepResult, "conventions" | "warnings"> & { grids: Float64Array[] }> {
  const grid: Grid = { ...(nodes as GridNodes), values };
  const heights = values.map((value, node) => (Number.isNaN(value) ? value : stations.z[node]));
  const [lowest, highest] = rangeOf(heights);
  const isDraped = highest - lowest > 2 * Math.min(grid.stepX, grid.stepY);
  return {
    grids: await filterGrid(engine, grid, filters, task),
    conventions: { "gaps and edges": "filled and padded to twice the size for the filter, then masked again" },
    warnings: isDraped
      ? [`The filter takes the grid as level, but its heights run from ${describeRange(heights, "m")}.`]
      : [],
  };
}

export async function continueUpward(
  survey: Survey,
  { distance }: UpwardStep,
  context: StepContext,
  task: Task,
): Promise<StepResult> {
  const upward: Filter = {
    response(east, north, factor): void {
      factor[0] = Math.exp(-distance * Math.sqrt(east * east + north * north));
    },
    ofPlane: (value) => value,
  };
  const { grids, conventions, warnings } = await filterSurvey(survey, [upward], context, task);
  const z = Float64Array.from(survey.stations.z, (height) => height + distance);
  return {
    survey: { ...survey, stations: { ...survey.stations, z }, values: grids[0], errors: undefined },
    conventions: { filter: `continued upward by ${distance} m`, ...conventions },
    warnings,
  };
}

const EAST: Filter = {
  response(east, _north, factor): void {
    factor[1] = east;
  },
  ofPlane: (_value, eastSlope) => eastSlope,
};
const NORTH: Filter = {
  response(_east, north, factor): void {
    factor[1] = north;
  },
  ofPlane: (_value, _eastSlope, northSlope) => northSlope,
};
const DOWN: Filter = {
  response(east, north, factor): void {
    factor[0] = Math.sqrt(east * east + north * north);
  },
  ofPlane: () => 0,
};

interface Derivative {
  readonly filters: readonly Filter[];
  /** From those filters' values at a node. */
  readonly combine: (first: number, second: number, third: number) => number;
  readonly isAngle?: boolean;
}

const DERIVATIVES: Record<DerivativeStep["derivative"], Derivative> = {
  east: { filters: [EAST], combine: (east) => east },
  north: { filters: [NORTH], combine: (north) => north },
  down: { filters: [DOWN], combine: (down) => down },
  horizontal_gradient: { filters: [EAST, NORTH], combine: (east, north) => Math.hypot(east, north) },
  analytic_signal: { filters: [EAST, NORTH, DOWN], combine: Math.hypot },
  tilt: {
    filters: [EAST, NORTH, DOWN],
    combine: (east, north, down) => Math.atan2(down, Math.hypot(east, north)) / RADIANS_PER_DEGREE,
    isAngle: true,
  },
};

export async function differentiate(
  survey: Survey,
  { derivative }: DerivativeStep,
  context: StepContext,
  task: Task,
): Promise<StepResult> {
  const { filters, combine, isAngle } = DERIVATIVES[derivative];
  const { grids, conventions, warnings } = await filterSurvey(survey, filters, context, task);
  const perMetre: [string, number] = /^mgal$/i.test(survey.unit)
    ? ["E", MGAL / EOTVOS]
    : [`${survey.unit || "1"}/m`, 1];
  const [unit, factor] = isAngle ? ["deg", 1] : perMetre;
  const [first, second = first, third = first] = grids;
  const values = first.map((value, node) => factor * combine(value, second[node], third[node]));
  const label = DERIVATIVE_LABELS[derivative];
  return {
    survey: { ...survey, values, unit, errors: undefined },
    label,
    conventions: { filter: `${label.toLowerCase()}, in ${unit}`, ...conventions },
    warnings,
  };
}
