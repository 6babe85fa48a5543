/** What forms, `--help` and the checks know of each step. It holds no method, so the page's main thread may load it. */
import { InputError } from "../numerics/errors.ts";
import { STEP_PARAMETERS } from "./step-parameters.ts";
import type { Parameter, Step, StepEntry, StepKind, StepOf, SurveyState } from "./step-types.ts";
import type { Quantity } from "./survey.ts";

export type * from "./step-types.ts";

type Obstacle = StepEntry["obstacle"];

const needsPlace: Obstacle = ({ isLocated }) =>
  isLocated ? undefined : "It needs longitudes and latitudes: name the survey's coordinate system.";
const needsGrid: Obstacle = ({ isGrid }) => (isGrid ? undefined : "It needs a grid: grid the stations first.");
const needsDisturbance: Obstacle = ({ quantity }) =>
  quantity === "absolute_gravity"
    ? "It needs an anomaly: reduce the absolute gravity to a disturbance first."
    : undefined;

function needs(quantities: readonly Quantity[], what: string, { quantity }: SurveyState): string | undefined {
  return quantities.includes(quantity) ? undefined : `It needs ${what}.`;
}

const same = (state: SurveyState): SurveyState => state;
const gives = (quantity: Quantity) => (state: SurveyState) => ({ ...state, quantity });

export const STEPS: { readonly [Kind in StepKind]: StepEntry<StepOf<Kind>> } = {
  disturbance: {
    label: "Gravity disturbance",
    description: "Subtracts normal gravity, in closed form at the station's height above the ellipsoid.",
    defaults: { kind: "disturbance", heights: "auto", ellipsoid: "wgs84" },
    parameters: STEP_PARAMETERS.disturbance,
    obstacle: (state) =>
      needs(["absolute_gravity"], "absolute gravity, about 980,000 mGal", state) ?? needsPlace(state),
    after: gives("gravity_disturbance"),
    filtersComputed: false,
  },
  bouguer: {
    label: "Bouguer correction",
    description: "Removes the rock above sea level and fills the sea with rock: as a slab, or from a terrain grid.",
    defaults: {
      ...{ kind: "bouguer", method: "terrain", density: 2670, waterDensity: 1030, placement: "auto" },
      // The outer edge of Hayford's zone O.
      ...{ radius: 166_735, tolerance: 0.05, curvature: true, heights: "auto" },
    },
    parameters: STEP_PARAMETERS.bouguer,
    obstacle: (state) =>
      needsDisturbance(state) ?? needs(["gravity_disturbance"], "a gravity disturbance or free-air anomaly", state),
    after: gives("bouguer_disturbance"),
    filtersComputed: false,
  },
  polynomial_regional: {
    label: "Polynomial regional",
    description: "Subtracts the polynomial in easting and northing that fits the values best.",
    defaults: { kind: "polynomial_regional", degree: 1 },
    parameters: STEP_PARAMETERS.polynomial_regional,
    obstacle: needsDisturbance,
    after: (state) => (state.quantity === "total_intensity" ? { ...state, quantity: "total_field" } : state),
    filtersComputed: false,
  },
  model_regional: {
    label: "Regional from a model",
    description: "Subtracts a harmonic model's gravity disturbance, magnetic intensity or crustal magnetic anomaly.",
    defaults: { kind: "model_regional" },
    parameters: STEP_PARAMETERS.model_regional,
    obstacle: (state) =>
      needsDisturbance(state) ??
      (state.quantity === "other" ? "It needs gravity or total-field values." : needsPlace(state)),
    after: (state) => (state.quantity === "total_intensity" ? { ...state, quantity: "total_field" } : state),
    filtersComputed: false,
  },
  grid: {
    label: "Grid",
    description: "Fits a spline in tension to block means, and leaves gaps far from the stations.",
    defaults: { kind: "grid", tension: 0.25 },
    parameters: STEP_PARAMETERS.grid,
    obstacle: () => undefined,
    after: (state) => ({ ...state, isGrid: true }),
    filtersComputed: false,
  },
  upward: {
    label: "Upward continuation",
    description: "Gives the field as it would be measured higher up.",
    defaults: { kind: "upward", distance: 500 },
    parameters: STEP_PARAMETERS.upward,
    obstacle: (state) => needsDisturbance(state) ?? needsGrid(state),
    after: same,
    filtersComputed: false,
  },
  derivative: {
    label: "Derivative",
    description: "Sharpens shallow sources and their edges.",
    defaults: { kind: "derivative", derivative: "down" },
    parameters: STEP_PARAMETERS.derivative,
    obstacle: (state) => needsDisturbance(state) ?? needsGrid(state),
    after: gives("other"),
    filtersComputed: true,
  },
  pole: {
    label: "Reduction to the pole",
    description: "Gives the anomaly for a vertical field and magnetisation, which centres it on its source.",
    defaults: { kind: "pole", maxGain: 4 },
    parameters: STEP_PARAMETERS.pole,
    obstacle: (state) =>
      needs(["total_field", "other"], "a total-field anomaly, without the main field", state) ?? needsGrid(state),
    after: gives("other"),
    filtersComputed: true,
  },
};

export function stepEntry({ kind }: Pick<Step, "kind">): StepEntry {
  if (Object.hasOwn(STEPS, kind)) return STEPS[kind];
  throw new InputError(`Unknown step "${kind}". Choose from: ${Object.keys(STEPS).join(", ")}.`);
}

export function stateAfter(state: SurveyState, steps: readonly Step[]): SurveyState {
  return steps.reduce((current, step) => stepEntry(step).after(current), state);
}

/** Whether the step's output for a sum of fields is the sum of its outputs, as a least-squares fit needs. */
export function isLinearStep(step: Step): boolean {
  return step.kind !== "derivative" || ["east", "north", "down"].includes(step.derivative);
}

/** What a parameter's value must be, if it is not. */
export function unmetDemand(parameter: Parameter, value: unknown): string | undefined {
  if (value === undefined && parameter.absent) return undefined;
  if (parameter.type === "number") {
    const { min, max, unit, isWhole } = parameter;
    const fits = typeof value === "number" && value >= min && value <= max && (!isWhole || Number.isInteger(value));
    return fits ? undefined : `a ${isWhole ? "whole " : ""}number from ${min} to ${max} ${unit}`.trim();
  }
  if (parameter.type === "choice") {
    const choices = Object.keys(parameter.choices);
    return choices.includes(value as string) ? undefined : `one of ${choices.join(", ")}`;
  }
  if (parameter.type === "switch") return typeof value === "boolean" ? undefined : "true or false";
  return typeof value === "string" ? undefined : "an id";
}

/** @throws InputError where a value is missing or out of range */
export function checkStep(step: Step): void {
  const { label, parameters } = stepEntry(step);
  for (const parameter of parameters) {
    const value: unknown = Reflect.get(step, parameter.key);
    const demand = unmetDemand(parameter, value);
    if (demand) throw new InputError(`${label}: "${parameter.label}" is ${value}, but must be ${demand}.`);
  }
}
