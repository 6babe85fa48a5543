import { withMargin } from "../../forward/edge-continuation.ts";
import { convolutionBytes } from "../../forward/lag-axis.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Plan } from "../solver.ts";
import { cellAt, limitsOf } from "./limits.ts";
import { describeLength, type InterfaceProblem, type InterfaceSettings } from "./problem.ts";
import { dataFixLevel } from "./setup.ts";

const FEWEST_STATIONS = 4;
const FEWEST_CELLS = 3;
/** Of the series in depth, for a layer that reaches from the stations to many cells' depth. */
const USUAL_TERMS = 16;
/** The step's own convolution, that of the forward model, and the arrays that pass to and from them. */
const CONVOLUTIONS = 4;
const BYTES_PER_STATION = 200;

function checkData({ cells, stations, observed, errors, field }: InterfaceProblem): void {
  if (field === "potential") {
    throw new InputError("The potential depends too much on mass beyond the region. Fit a surface to g_z instead.");
  }
  if (Math.min(cells.columns, cells.rows) < FEWEST_CELLS) {
    throw new InputError(
      `A surface needs at least ${FEWEST_CELLS} cells each way, not ${cells.columns} × ${cells.rows}.`,
    );
  }
  const present = [...observed.keys()].filter((station) => !Number.isNaN(observed[station]));
  if (present.length < FEWEST_STATIONS) {
    throw new InputError(
      `A surface needs at least ${FEWEST_STATIONS} stations with a value, and there are ${present.length}.`,
    );
  }
  const outside = present.find((station) => cellAt(cells, stations.x[station], stations.y[station]) < 0);
  if (outside !== undefined) throw new InputError(`Station ${outside + 1} lies outside the layer's cells.`);
  const faulty = errors && present.find((station) => !(errors[station] > 0));
  if (errors && faulty !== undefined) {
    throw new InputError(`Station ${faulty + 1} has an error of ${errors[faulty]}. Errors must be above 0.`);
  }
}

function checkSettings({ smoothing, controls = [] }: InterfaceSettings): void {
  if (smoothing !== undefined && !(smoothing > 0 && smoothing < Infinity)) {
    throw new InputError("The smoothing must be a length above 0. Leave it out to have it chosen from the data.");
  }
  const faulty = controls.findIndex(({ x, y, height }) => !Number.isFinite(x + y + height));
  if (faulty >= 0) throw new InputError(`Control point ${faulty + 1} lacks a coordinate or its height.`);
}

function describeSmoothing({ errors }: InterfaceProblem, { smoothing }: InterfaceSettings): string {
  if (smoothing !== undefined) return `relief of wavelength ${describeLength(smoothing)} is halved`;
  return errors
    ? "the most that fits the data to their errors"
    : "by marginal likelihood, and over at least π times the surface's depth";
}

function describeLevel(problem: InterfaceProblem, controlled: number): string {
  if (dataFixLevel(problem)) return "from the data, as the offset is given";
  return controlled > 0
    ? "from the control points"
    : "as at the start, unless the layer would need a negative thickness; the data do not fix it";
}

export function planInterfaceInversion(problem: InterfaceProblem, settings: InterfaceSettings): Plan {
  checkSettings(settings);
  checkData(problem);
  const { cells, observed, start } = problem;
  const { controlled, warnings } = limitsOf(problem, settings);
  const gaps = typeof start === "number" ? 0 : start.filter(Number.isNaN).length;
  const inGaps = gaps > 0 ? [`The surface has no value in ${gaps} cells, which hold no mass and stay empty.`] : [];
  return {
    bytes: CONVOLUTIONS * convolutionBytes(withMargin(cells), cells, USUAL_TERMS) + BYTES_PER_STATION * observed.length,
    notes: {
      inversion: `Gauss–Newton for the heights of ${cells.columns} × ${cells.rows} cells, ${controlled.length} of them fixed`,
      smoothing: describeSmoothing(problem, settings),
      "mean level": describeLevel(problem, controlled.length),
    },
    warnings: [...warnings, ...inGaps],
  };
}
