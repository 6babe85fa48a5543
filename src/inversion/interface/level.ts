/**
 * The mean level of a surface trades off against the regional offset. Roughness must not decide it: a shallower surface
 * explains the same data with less relief, so it would always rise.
 */
import { quantile, sum } from "d3";
import { cellValue } from "../../data/layer.ts";
import { dot } from "../../numerics/vectors.ts";
import { within } from "./limits.ts";
import type { LinearProblem, Trial } from "./linear-problem.ts";
import { plus } from "./setup.ts";

/** The share of the cells under the stations that noise alone may take across a neighbouring surface. */
const CROSSING = 0.02;
/** The response to the level is needed only roughly. */
const ROUGH_GAIN = 0.02;

/** The shift nearest to `wanted` at which the relief keeps between the neighbouring surfaces. */
function shiftWithRoom({ setup }: LinearProblem, relief: Float64Array, response: Float64Array, wanted: number): number {
  const { problem, reference, coverage } = setup;
  const covered = [...coverage.keys()].filter((cell) => coverage[cell] > 0 && response[cell] > 0);
  const reaching = (side: "floor" | "ceiling", share: number): number | undefined =>
    quantile(covered, share, (cell) => {
      const shift = (cellValue(problem[side], cell) - reference[cell] - relief[cell]) / response[cell];
      return within(shift, -1e12, 1e12);
    });
  const [least = -Infinity, most = Infinity] = [reaching("floor", 1 - CROSSING), reaching("ceiling", CROSSING)];
  return least <= most ? within(wanted, least, most) : (least + most) / 2;
}

/**
 * With control points, the level at which a surface fitted without them passes through them on average (Uieda and
 * Barbosa 2017). Without any, the level of the start, unless the layer would then need a negative thickness.
 *
 * @returns the level, and the best fit at it without limits or control points
 */
export async function chooseLevel(
  linear: LinearProblem,
  present: Trial,
  alpha: number,
): Promise<{ level: number; unlimited: Trial }> {
  const { coverage, startLevel, controlled, lower } = linear.setup;
  const level = dot(coverage, present.relief);
  const fitted = await linear.minimise(present, { alpha, level });
  if (startLevel === undefined) return { level, unlimited: fitted };
  const flat = { relief: coverage.map(() => 0), residual: present.residual.map(() => 0) };
  const raised = await linear.moved(
    flat,
    coverage.map(() => 1),
  );
  const response = await linear.minimise(raised, { alpha, level: 1 }, undefined, ROUGH_GAIN);
  const shift =
    controlled.length > 0
      ? sum(controlled, (cell) => lower[cell] - fitted.relief[cell]) /
        sum(controlled, (cell) => Math.max(0.2, response.relief[cell]))
      : shiftWithRoom(linear, fitted.relief, response.relief, startLevel - level);
  return {
    level: level + shift,
    unlimited: {
      relief: plus(fitted.relief, shift, response.relief),
      residual: plus(fitted.residual, shift, response.residual),
    },
  };
}
