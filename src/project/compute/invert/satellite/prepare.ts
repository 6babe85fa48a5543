import type { HarmonicModel } from "../../../../data/harmonic-model.ts";
import { blockCount } from "../../../../inversion/satellite/blocks.ts";
import { MEMORY_ADVICE, planSatelliteRecovery } from "../../../../inversion/satellite/plan.ts";
import { type Setup, setUpRecovery } from "../../../../inversion/satellite/problem.ts";
import { ANOMALY, type Reduced, reduceObservations } from "../../../../inversion/satellite/reduce.ts";
import { blockFields, blockMeans } from "../../../../inversion/satellite/results.ts";
import { Recovery, type SatelliteState } from "../../../../inversion/satellite/satellite-solver.ts";
import { checkMemory } from "../../../../numerics/memory-limit.ts";
import type { Task } from "../../../../numerics/task.ts";
import { describeOutcome } from "../../../invert/results.ts";
import type {
  SatelliteLayout,
  SatellitePicture,
  SatelliteRequest,
  SatelliteResult,
} from "../../../invert/satellite/method.ts";
import type { Session } from "../../session.ts";
import { writeTable } from "../../study/export.ts";
import { Memory } from "../../study/memory.ts";
import type { Table } from "../../study/tables.ts";
import type { FittedData, MethodExport, Prepared } from "../prepared.ts";
import { asLayer } from "./as-layer.ts";
import { fittedData } from "./fitted-data.ts";
import { readObservations } from "./read-observations.ts";

interface Kept {
  readonly setup: Setup;
  readonly reduced: Reduced;
  readonly data: FittedData;
  readonly recovery: Recovery;
}

/** The last problem, whose normal equations serve every setting. */
const problems = new Memory<Kept>(1);

async function setUp(session: Session, { problem, settings }: SatelliteRequest, task: Task): Promise<Kept> {
  const { holdings } = session;
  const { source, warnings } =
    typeof problem.source === "string"
      ? readObservations(holdings.data(problem.source, "points"), problem.quantity)
      : { source: problem.source, warnings: [] };
  const model = problem.model && ((await holdings.model(problem.model)) as HarmonicModel);
  const setup = setUpRecovery({ ...problem, source, model });
  checkMemory("The recovery", planSatelliteRecovery(setup, settings).bytes, MEMORY_ADVICE);
  const reduced = await session.withEngine((engine) => reduceObservations(engine, setup, task));
  const data = await fittedData(setup, reduced.observations, warnings);
  return { setup, reduced, data, recovery: new Recovery(setup, reduced.observations) };
}

export async function prepareSatellite(
  session: Session,
  request: SatelliteRequest,
  task: Task,
): Promise<Prepared<SatelliteState, SatelliteLayout, SatellitePicture, SatelliteResult>> {
  const { problem, settings } = request;
  const { setup, reduced, data, recovery } = await problems.recall(session, problem, () =>
    setUp(session, request, task),
  );
  const plan = planSatelliteRecovery(setup, settings);
  const { blocks, inner } = setup;
  const table = (state: SatelliteState): Table => ({
    stations: { ...inner, height: 0 },
    frame: "geographic",
    result: {
      ...blockFields(blockMeans(setup, reduced, settings, state.solution), {
        ...plan.notes,
        verdict: describeOutcome(state.verdict),
      }),
      warnings: [...data.warnings, ...plan.warnings],
    },
  });
  const writer = (format: string, fields?: string[]): MethodExport<SatelliteState>["write"] => {
    return async (state, own) => [await writeTable(table(state), { format, fields }, own)];
  };
  const { closedLoop } = blockMeans(setup, reduced, settings, new Float64Array(blockCount(blocks)));
  const gridNote = "The recovered means in mGal, on the centres of the region's blocks.";
  return {
    plan,
    data,
    layout: { blocks: inner, truth: closedLoop?.truth },
    createSolver: (engine, own) => recovery.createSolver(engine, settings, own),
    picture: ({ solution, alpha }) => ({ ...blockMeans(setup, reduced, settings, solution), alpha }),
    result: ({ solution }, own) => asLayer(session, setup, reduced.observations, solution, own),
    exports: {
      anomalies: { label: "Anomalies, netCDF", note: gridNote, write: writer("netcdf", [ANOMALY]) },
      "anomaly-image": { label: "Anomalies, GeoTIFF", note: gridNote, write: writer("geotiff", [ANOMALY]) },
      blocks: {
        label: "Blocks, CSV",
        note: "A row a block. A closed loop adds the true means and the difference.",
        write: writer("csv"),
      },
    },
    table,
  };
}
