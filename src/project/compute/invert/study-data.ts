/** The study's observations, as the methods of inversion fit them. */
import { extent, format } from "d3";
import { pickStations, type Stations } from "../../../data/stations.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Task } from "../../../numerics/task.ts";
import { stepEntry } from "../../../survey/steps.ts";
import { type StudyDataRequest, USUAL_ERRORS } from "../../invert/data-request.ts";
import type { AssumedErrors } from "../../invert/inversion.ts";
import type { Observation, StationPoints } from "../../study/results.ts";
import type { Session } from "../session.ts";
import { prepareStudy, type StudyModel } from "../study/model.ts";
import { solveWhole } from "../study/solve.ts";
import type { FittedData } from "./prepared.ts";

/** The floor that is assumed unless one is typed, as a share of the observations' range. */
export const USUAL_FLOOR_SHARE = 0.02;

export interface StudyData {
  /**
   * Has the field, the ambient field on the grid's axes, the ground and the layers. Where `terms.harmonic` is set, the
   * study filters its sources' field to that band, and where `terms.geometry.spherical` is, it computes on the sphere.
   */
  readonly model: StudyModel;
  /** Observed, less the ticked sources and any typed offset. An offset that is fitted is not taken off. */
  readonly data: FittedData & { readonly errors: Float64Array };
  /** Those of `data`: a level grid where they fill one. */
  readonly stations: Stations;
  /** Their indices among the observation's, which may have gaps. */
  readonly kept: Int32Array;
}

function checkInvertible({ session, observation, terms: { observed, entries, field } }: StudyModel): void {
  if (!observation.hasValues) {
    throw new InputError("The survey has no values to fit. Choose their column under Observations.");
  }
  const table = observed.kind === "survey" && entries.find(({ id, kind }) => id === observed.data && kind === "points");
  if (table && field.startsWith("total_field") && session.holdings.data(table.id, "points").isOffAmbient) {
    throw new InputError(
      `${table.name} holds no total-field anomaly. Choose its component as the field; b_u is positive up.`,
    );
  }
  const filter = observed.kind === "survey" && observed.steps.map(stepEntry).find((step) => step.filtersComputed);
  if (filter) {
    throw new InputError(
      `An inversion fits the field itself, which the step "${filter.label}" turns into another. Remove that step.`,
    );
  }
}

function assumeErrors(
  { values, unit }: Observation,
  { percent, floor: typed }: AssumedErrors,
): { errors: Float64Array; origin: string } {
  const [low = 0, high = 0] = extent(values);
  const floor = typed ?? Number((USUAL_FLOOR_SHARE * (high - low || Math.abs(high))).toPrecision(2));
  const errors = values.map((value) => (percent / 100) * Math.abs(value) + floor);
  if (!(percent >= 0 && floor >= 0) || errors.some((error) => error === 0 || error === Infinity)) {
    throw new InputError(
      `The assumed errors, ${percent} % plus ${floor} ${unit}, must be greater than 0 at every station. Raise them under Observations.`,
    );
  }
  return { errors, origin: `assumed: ${percent ? `${percent} % of each value plus ` : ""}${floor} ${unit}` };
}

export async function studyData(session: Session, request: StudyDataRequest, task: Task): Promise<StudyData> {
  const { offset = 0 } = request.study;
  const { model, solution } = await session.withEngine(async (engine) => {
    const model = await prepareStudy(session, engine, { ...request.study, offset }, task);
    checkInvertible(model);
    return { model, solution: await solveWhole(model, task) };
  });
  const { observation, mapper, parts } = model;
  const { residual } = solution;
  const { errors, origin } = observation.errors
    ? { errors: observation.errors, origin: `the column "${observation.conventions.errors}"` }
    : assumeErrors(observation, request.assumedErrors ?? USUAL_ERRORS);
  const kept = Int32Array.from(residual.keys()).filter((station) => !Number.isNaN(residual[station]));
  const pick = (all: Float64Array): Float64Array => Float64Array.from(kept, (station) => all[station]);
  const toMap = (values: Float64Array): Float64Array => {
    const all = new Float64Array(residual.length).fill(Number.NaN);
    for (let index = 0; index < kept.length; index++) all[kept[index]] = values[index];
    return mapper.toMap(all);
  };
  const stations = pickStations(observation.stations, kept) as StationPoints;
  const { label, unit, isGrid } = observation;
  const takenOff = [
    ...parts.map(({ name }) => name),
    ...(offset ? [`an offset of ${format("~g")(offset)} ${unit}`] : []),
  ];
  const data = {
    ...{ frame: model.frame, stations, isGrid, label, unit, values: pick(residual), errors: pick(errors) },
    mapper: { nodes: mapper.nodes, toMap },
    conventions: {
      ...observation.conventions,
      errors: origin,
      ...(takenOff.length > 0 && { "taken off": takenOff.join(", ") }),
    },
    warnings: [...observation.warnings, ...solution.warnings],
  };
  return { model, data, kept, stations: kept.length === residual.length ? model.stations : stations };
}
