/** From scattered stations to a grid, by a spline in tension through block means. */
import type { GridNodes } from "../data/grid.ts";
import { asPoints, pickStations } from "../data/stations.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { gatherBlocks, nearestBlocks } from "./blocks.ts";
import { rangeOf, rounded } from "./figures.ts";
import { planGridding, suggestGrid } from "./gridding.ts";
import { tensionSpline } from "./spline/tension-spline.ts";
import type { StepResult } from "./step-context.ts";
import type { GridStep } from "./steps.ts";
import type { Survey } from "./survey.ts";

/** The solver takes about 250 bytes a node. */
const MAX_NODES = 4e6;

/** @param chosen - nodes in place of those that the step's spacing gives */
export async function gridSurvey(survey: Survey, step: GridStep, task: Task, chosen?: GridNodes): Promise<StepResult> {
  const present = new Int32Array(survey.values.length).map((_, i) => i).filter((i) => !Number.isNaN(survey.values[i]));
  const stations = present.length < survey.values.length ? pickStations(survey.stations, present) : survey.stations;
  const suggested = suggestGrid(stations, chosen ? Math.max(chosen.stepX, chosen.stepY) : step.spacing);
  const nodes = chosen ?? suggested.nodes;
  const { columns, rows } = nodes;
  const { tension, maxDistance = suggested.maxDistance } = step;
  if (columns * rows > MAX_NODES) {
    throw new InputError(
      `A spacing of ${rounded(nodes.stepY)} m gives ${columns} × ${rows} nodes, and the limit is ${MAX_NODES / 1e6} million. ` +
        `Use a larger one, such as ${suggestGrid(stations).nodes.stepY} m.`,
    );
  }
  const blocks = gatherBlocks(survey.stations, nodes, survey.values);
  if (blocks.x.length < 3) {
    throw new InputError(
      `The stations fall in ${blocks.x.length} of the grid's cells, and a surface needs 3. Check the spacing and the region.`,
    );
  }
  const surface = await tensionSpline(blocks, blocks.means(survey.values), nodes, tension, task);
  const { distances } = nearestBlocks(blocks, nodes);
  const values = surface.map((value, node) => (distances[node] > maxDistance ? Number.NaN : value));
  if (values.every(Number.isNaN)) {
    throw new InputError(`No node lies within ${maxDistance} m of a station. Allow a longer reach.`);
  }

  const [lowest, highest] = rangeOf(stations.z);
  const level = asPoints({ ...nodes, height: lowest });
  const z = lowest === highest ? level.z : planGridding(stations, nodes, Infinity)(stations.z);
  const { unit, quantity, heightDatum } = survey;
  return {
    survey: { stations: { ...level, z }, values, unit, quantity, heightDatum, nodes },
    conventions: {
      gridding:
        `a spline in tension ${tension} through the means of ${present.length} values in ${blocks.x.length} cells, ` +
        `on ${columns} × ${rows} nodes ${rounded(nodes.stepY, 6)} m apart; gaps beyond ${maxDistance} m from the stations`,
    },
    warnings: [],
  };
}
