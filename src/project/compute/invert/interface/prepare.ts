import { cellValue } from "../../../../data/layer.ts";
import { planInterfaceInversion } from "../../../../inversion/interface/plan.ts";
import type { InterfaceState } from "../../../../inversion/interface/problem.ts";
import { createInterfaceSolver } from "../../../../inversion/interface/solver.ts";
import type { Task } from "../../../../numerics/task.ts";
import { mapNodes } from "../../../geography.ts";
import type { FittedSurface, InterfaceRequest, SurfacePicture } from "../../../invert/interface/method.ts";
import { describeOutcome } from "../../../invert/results.ts";
import { nearRegion } from "../../../study/cells.ts";
import type { Session } from "../../session.ts";
import { writeTable } from "../../study/export.ts";
import { type Table, table } from "../../study/tables.ts";
import type { MethodExport, Prepared } from "../prepared.ts";
import { studyData } from "../study-data.ts";
import { studySurface } from "./study-surface.ts";

export type PreparedInterface = Prepared<InterfaceState, SurfacePicture, SurfacePicture, FittedSurface> & {
  table(state: InterfaceState): Table;
};

export async function prepareInterface(
  session: Session,
  request: InterfaceRequest,
  task: Task,
): Promise<PreparedInterface> {
  const { fit, data: asked } = request;
  const { study } = asked;
  const layers = study.layers.map((spec) => (spec.id === fit.layer ? { ...spec, visible: false } : spec));
  const seen = await studyData(session, { ...asked, study: { ...study, layers } }, task);
  const { frame, observation } = seen.model;
  const { errors: _, ...conventions } = seen.data.conventions;
  const data = observation.errors || asked.assumedErrors ? seen.data : { ...seen.data, conventions, errors: undefined };
  const { layer, problem: unweighted, paintedFor } = studySurface(study, fit, seen);
  const problem = { ...unweighted, errors: data.errors };
  const controls = fit.controls?.map(({ height, ...place }) => {
    const [x, y] = frame.toMetres(nearRegion(frame.geometry, place));
    return { x, y, height };
  });
  const settings = { ...fit, controls };
  const plan = planInterfaceInversion(problem, settings);
  const offsetOf = ({ offset }: InterfaceState): number => study.offset ?? offset;

  const surfaceTable = (state: InterfaceState): Table =>
    table(
      data,
      { ...frame.nodes, height: 0 },
      {
        fields: [{ name: fit.side, unit: "m", values: state.surface }],
        conventions: {
          [fit.side]: `height of the ${fit.side} of ${layer.name}, in m, positive up, at the centres of flat cells`,
          observed: data.label,
          ...plan.notes,
          offset: `${offsetOf(state)} ${data.unit}`,
          verdict: describeOutcome(state.verdict),
        },
        warnings: [...data.warnings, ...plan.warnings],
      },
    );
  const exportAs = (format: string, name: string): MethodExport<InterfaceState> => ({
    label: `Surface, as ${name}`,
    note: "The surface's heights at the cells' centres, in metres, positive up.",
    write: async (state, own) => [await writeTable(surfaceTable(state), { format }, own)],
  });
  return {
    ...{ plan, data, table: surfaceTable },
    layout: { heights: mapNodes(frame.cells, () => 0).map((_, cell) => cellValue(problem.start, cell)) },
    createSolver: (engine, own) => createInterfaceSolver(engine, problem, settings, own),
    picture: (state) => ({ heights: state.surface, smoothing: state.smoothing, offset: offsetOf(state) }),
    result: async ({ surface }) => ({ layer: fit.layer, side: fit.side, painted: paintedFor(surface) }),
    exports: { surface: exportAs("netcdf", "netCDF"), "surface-table": exportAs("csv", "CSV") },
  };
}
