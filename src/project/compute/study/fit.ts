/** The densities, susceptibilities or remanences of chosen sources that fit the observations best. */
import { type MagneticVector, toAngles, toComponents } from "../../../data/magnetism.ts";
import { InputError } from "../../../numerics/errors.ts";
import { subtask, type Task } from "../../../numerics/task.ts";
import { longitudeNear } from "../../geography.ts";
import { compareFields } from "../../study/misfit.ts";
import type { StudyRequest } from "../../study/request.ts";
import type { Fit, FitChoice, FittedValue } from "../../study/results.ts";
import type { Session } from "../session.ts";
import { type Estimate, leastSquares } from "./least-squares.ts";
import { addTo, asObserved, combine, prepareStudy, type StudyModel, sumParts } from "./model.ts";
import { fieldOf } from "./part-field.ts";
import { unknownsOf } from "./unknowns.ts";

type Components = readonly Float64Array[];

/** Gauss–Newton rounds for the exact total field, which is nearly linear. Every other field needs one. */
const ROUNDS = 6;
const CLOSE_CORRELATION = 0.99;

/** How the field changes with one unknown. The exact total field feels only the part along the present total vector. */
function slope(unit: Components, sum: Components, { ambient }: StudyModel): Float64Array {
  if (unit.length === 1 || !ambient) return unit[0];
  const main = toComponents(ambient);
  return unit[0].map((_, i) => {
    const [x, y, z] = [main[0] + sum[0][i], main[1] + sum[1][i], main[2] + sum[2][i]];
    return (x * unit[0][i] + y * unit[1][i] + z * unit[2][i]) / Math.sqrt(x * x + y * y + z * z);
  });
}

function doubts(values: readonly FittedValue[], { correlations }: Estimate): string[] {
  const pairs = values.flatMap((one, i) =>
    values.slice(0, i).flatMap((other, j) => {
      const correlation = correlations[i][j];
      if (Math.abs(correlation) < CLOSE_CORRELATION) return [];
      return `"${other.label}" and "${one.label}" are hard to tell apart: their errors correlate by ${correlation.toFixed(3)}.`;
    }),
  );
  const negative = values.filter(({ parameter, value }) => parameter === "susceptibility" && value < 0);
  return [
    ...pairs,
    ...negative.map(({ label }) => `"${label}" is negative: less magnetic than its host, or a sign of remanence.`),
  ];
}

function remanencesOf(values: readonly FittedValue[], { frame }: StudyModel): Record<number, MagneticVector> {
  const vectors = values.flatMap(({ id, parameter }, at) => {
    if (parameter !== "east") return [];
    const { intensity, inclination, declination } = toAngles([
      values[at].value,
      values[at + 1].value,
      values[at + 2].value,
    ]);
    const round = (value: number): number => Number(value.toPrecision(7));
    return [
      [
        id,
        {
          intensity: round(intensity),
          inclination: round(inclination),
          declination: round(longitudeNear(declination + frame.convergence)),
        },
      ],
    ];
  });
  return Object.fromEntries(vectors);
}

async function fitModel(model: StudyModel, choice: FitChoice, task: Task): Promise<Fit> {
  const { observation, request, processed, areas } = model;
  const { values: observed, errors, unit } = observation;
  const property = model.isMagnetic ? "susceptibility" : "density";
  const unknowns = unknownsOf(model, choice, property);
  if (!observation.hasValues) throw new InputError("There is nothing to fit: the study observes no values.");
  if (unknowns.length === 0) throw new InputError("Choose at least one ticked source to fit.");
  if (processed?.filter?.isLinear === false) {
    throw new InputError(
      "A gradient's size, an analytic signal or a tilt is not linear in the sources. Remove that step for the fit.",
    );
  }
  const steps = unknowns.length + 1;
  const { components: sum } = await sumParts(model.parts, model, subtask(task, 0, steps));
  const units: Components[] = [];
  for (const { part } of unknowns)
    units.push((await fieldOf(part, model, subtask(task, units.length + 1, steps))).components);

  const misfit = async (): Promise<ReturnType<typeof compareFields>> =>
    compareFields(observed, await asObserved(combine(sum, model), model, task), request.offset, errors, areas);
  const before = await misfit();
  const isOffsetFree = request.offset === undefined;
  const labels = [...unknowns.map(({ label }) => `"${label}"`), ...(isOffsetFree ? ["the offset"] : [])];
  const found = unknowns.map((unknown) => unknown.before);
  let [after, estimate, freedom] = [before, undefined as unknown as Estimate, 0];
  for (let round = 0; round < (sum.length > 1 ? ROUNDS : 1); round++) {
    const columns: Float64Array[] = [];
    for (const ofUnit of units) columns.push(await asObserved(slope(ofUnit, sum, model), model, task));
    if (isOffsetFree) columns.push(observed.map(() => 1));
    const weights = after.residual.map((residual, i) =>
      Number.isNaN(columns.reduce((total, column) => total + column[i], residual))
        ? 0
        : (areas?.[i] ?? 1) * (errors?.[i] ?? 1) ** -2,
    );
    freedom = weights.filter(Boolean).length - columns.length;
    if (freedom < 1) {
      throw new InputError(
        `${freedom + columns.length} stations are too few for ${columns.length} unknowns. Fit fewer sources.`,
      );
    }
    estimate = leastSquares(columns, after.residual, weights, labels);
    for (const [index, ofUnit] of units.entries()) {
      found[index] += estimate.values[index];
      for (const [axis, total] of sum.entries()) addTo(total, ofUnit[axis], estimate.values[index]);
    }
    after = await misfit();
  }

  const variance = ((after.chi ?? after.rms) ** 2 * after.count) / freedom;
  const errorOf = (index: number): number => Math.sqrt(variance * estimate.variances[index]);
  const values: FittedValue[] = unknowns.map(({ part: _, ...unknown }, index) => ({
    ...unknown,
    value: found[index],
    standardError: errorOf(index),
  }));
  if (isOffsetFree) {
    values.push({
      parameter: "offset",
      label: "Offset",
      unit,
      before: before.offset,
      value: after.offset,
      standardError: errorOf(unknowns.length),
    });
  }
  const [remanences, warnings] = [remanencesOf(values, model), doubts(values, estimate)];
  return { property, values, remanences, unit, rmsBefore: before.rms, rms: after.rms, chi: after.chi, warnings };
}

export function fitStudy(
  session: Session,
  { request, choice }: { request: StudyRequest; choice: FitChoice },
  task: Task,
): Promise<Fit> {
  return session.withEngine(async (engine) =>
    fitModel(await prepareStudy(session, engine, request, task), choice, task),
  );
}
