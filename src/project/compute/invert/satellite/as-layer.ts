import { toGeocentric } from "../../../../geodesy/ellipsoid.ts";
import { outerEdges } from "../../../../inversion/satellite/blocks.ts";
import type { Observations } from "../../../../inversion/satellite/normal-equations.ts";
import type { Setup } from "../../../../inversion/satellite/problem.ts";
import { surfaceDensity } from "../../../../inversion/satellite/results.ts";
import type { Task } from "../../../../numerics/task.ts";
import type { StationsEntry } from "../../../entry-types.ts";
import { regionCentre } from "../../../geography.ts";
import type { SatelliteResult } from "../../../invert/satellite/method.ts";
import { holdData } from "../../open-job.ts";
import type { Session } from "../../session.ts";

/** The layer that has the anomalies' field, and the reduced observations as a table to compare it with. */
export async function asLayer(
  session: Session,
  setup: Setup,
  { points, values, errors }: Observations,
  anomalies: Float64Array,
  task: Task,
): Promise<SatelliteResult> {
  const { blocks, ellipsoid, problem } = setup;
  const { unit, field = problem.quantity } = setup.observable;
  const density = await surfaceDensity(setup, anomalies, task);
  const extra = Object.entries({ observed: values, ...(errors && { error: errors }) }).map(([label, numbers]) => ({
    ...{ label, unit },
    cells: Array.from(numbers, String),
  }));
  const origin = { name: "Reduced satellite observations", format: "satellite recovery", warnings: [] };
  const table = { kind: "points", frame: "geographic", points, extra, heightLabel: "height" } as const;
  const { radius } = toGeocentric(ellipsoid, regionCentre(outerEdges(blocks)).lat, 0);
  const survey = holdData(session, { ...origin, ...table }) as StationsEntry;
  return { blocks, surfaceDensity: density, survey, field, radius: Math.round(radius) };
}
