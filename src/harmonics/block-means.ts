/**
 * Means over a grid's cells, exact to rounding. Along a parallel each order is integrated in closed form; across, by a
 * Gauss rule long enough for the degree. On a sphere this equals the recurrences of Tscherning and Poder (1982), and
 * unlike them it also holds where the radius changes within a cell.
 */
import type { LevelGrid } from "../data/stations.ts";
import { type Ellipsoid, eccentricitySquared } from "../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../geodesy/units.ts";
import { gaussLegendre } from "../numerics/gauss-legendre.ts";
import { subtask } from "../numerics/task.ts";
import { type RadialSum, type Summation, sumRadially } from "./radial-sums.ts";
import { arrangeRows, gridLongitudes, placeAt, rowLatitudes } from "./station-rings.ts";

const RELATIVE_ERROR = 1e-13;
/** Enough to pay for a pass's recurrence tables. */
const ROWS_PER_PASS = 512;

/** The Gauss rule's error on a wave of `phase` radians over half the interval is below (e·phase/4n)^(2n). */
function nodesFor(phase: number): number {
  let count = 2;
  while (((Math.E * phase) / (4 * count)) ** (2 * count) > RELATIVE_ERROR) count++;
  return count;
}

/** The area of the ellipsoid for each radian of latitude, up to a constant. */
function areaDensity(ellipsoid: Ellipsoid, latitude: number): number {
  const angle = latitude * RADIANS_PER_DEGREE;
  return Math.cos(angle) / (1 - eccentricitySquared(ellipsoid) * Math.sin(angle) ** 2) ** 2;
}

/** Cells are centred on the nodes, and end at the poles. */
export async function sumOverBlocks(
  summation: Summation,
  grid: LevelGrid,
  ellipsoid: Ellipsoid,
  sums: readonly RadialSum[],
): Promise<Float64Array[]> {
  const { columns, stepX, stepY, height } = grid;
  // The margin covers the area's weight and the ellipsoid's change of radius.
  const waves = 1.02 * summation.potential.weights.length + 8;
  const rule = gaussLegendre(nodesFor((waves * stepY * RADIANS_PER_DEGREE) / 2));
  const cells = Array.from(rowLatitudes(grid), (centre) => {
    const [south, north] = [Math.max(-90, centre - stepY / 2), Math.min(90, centre + stepY / 2)];
    // Counted from the equatorward side, so that mirrored cells share their rings.
    const latitudes = rule.nodes.map((node) =>
      centre < 0 ? north - (north - south) * node : south + (north - south) * node,
    );
    const areas = latitudes.map((latitude, node) => rule.weights[node] * areaDensity(ellipsoid, latitude));
    const total = areas.reduce((sum, area) => sum + area);
    return { latitudes, shares: areas.map((area) => area / total) };
  });

  const means = sums.map(() => new Float64Array(columns * grid.rows));
  const nodesPerPass = Math.ceil(ROWS_PER_PASS / grid.rows);
  const passes = Math.ceil(rule.nodes.length / nodesPerPass);
  for (let pass = 0; pass < passes; pass++) {
    const nodes = [...rule.nodes.keys()].slice(pass * nodesPerPass, (pass + 1) * nodesPerPass);
    const parallels = nodes.flatMap((node) =>
      cells.map(({ latitudes, shares }, row) => ({ row, latitude: latitudes[node], share: shares[node] })),
    );
    const places = parallels.map(({ latitude }) => placeAt(ellipsoid, latitude, height));
    const layout = arrangeRows(places, { ...gridLongitudes(grid), meanOver: stepX });
    const values = await sumRadially({ ...summation, task: subtask(summation.task, pass, passes) }, layout, sums);
    for (const [index, mean] of means.entries()) {
      for (const [parallel, { row, share }] of parallels.entries()) {
        for (let i = 0; i < columns; i++) mean[row * columns + i] += share * values[index][parallel * columns + i];
      }
    }
  }
  return means;
}
