import type { GridNodes } from "../data/grid.ts";
import { COMPONENT, COMPONENT_COUNT, type Rectangle, rectangleField, solidAngle } from "../numerics/rectangle-field.ts";
import type { DepthBasis, DepthSeries } from "./depth-basis.ts";
import { isVertical, weigh } from "./kernel.ts";
import { type LagTable, tableEntry } from "./lag-axis.ts";

/** In longer sides. From here on the expansion below is within 1e-7 of the solid angle, at a fifth of its cost. */
const FAR_AWAY = 32;

/** A point mass and its quadrupole correction. */
function farSolidAngles(
  { x1, x2, y1, y2, sideX, sideY }: Rectangle,
  heights: Float64Array,
  values: Float64Array,
): void {
  const [xx, yy] = [((x1 + x2) / 2) ** 2, ((y1 + y2) / 2) ** 2];
  const moment = (5 * (sideX * sideX * xx + sideY * sideY * yy)) / 8;
  const spread = (sideX * sideX + sideY * sideY) / 8;
  for (let node = 0; node < heights.length; node++) {
    const inverse = 1 / (xx + yy + heights[node] * heights[node]);
    const correction = (moment * inverse - spread) * inverse;
    values[node] = sideX * sideY * heights[node] * inverse * Math.sqrt(inverse) * (1 + correction);
  }
}

function sampleSolidAngles(rectangle: Rectangle, heights: Float64Array, values: Float64Array): void {
  const reach = FAR_AWAY * Math.max(rectangle.sideX, rectangle.sideY);
  if (rectangle.x2 ** 2 + rectangle.y2 ** 2 > reach * reach) farSolidAngles(rectangle, heights, values);
  else for (let node = 0; node < heights.length; node++) values[node] = solidAngle(rectangle, heights[node]);
}

/** Takes values at the Chebyshev nodes to coefficients, as [term][node] for the first half of the nodes. */
function cosineMatrix(terms: number, factor: number): Float64Array {
  const half = terms / 2;
  return Float64Array.from({ length: terms * half }, (_, i) => {
    const [term, node] = [Math.floor(i / half), i % half];
    return ((term === 0 ? 1 : 2) * factor * Math.cos((Math.PI * term * (node + 0.5)) / terms)) / terms;
  });
}

/** The nodes come in mirrored pairs, whose sums give the even terms and whose differences the odd. */
function writeCoefficients(values: Float64Array, matrix: Float64Array, table: Float64Array, at: number): void {
  const half = values.length >> 1;
  const last = values.length - 1;
  for (let term = 0; term <= last; term += 4) {
    let [even, odd, nextEven, nextOdd] = [0, 0, 0, 0];
    for (let node = 0, i = term * half; node < half; node++, i++) {
      const sum = values[node] + values[last - node];
      const difference = values[node] - values[last - node];
      even += sum * matrix[i];
      odd += difference * matrix[i + half];
      nextEven += sum * matrix[i + 2 * half];
      nextOdd += difference * matrix[i + 3 * half];
    }
    table[at + term] = even;
    table[at + term + 1] = odd;
    table[at + term + 2] = nextEven;
    table[at + term + 3] = nextOdd;
  }
}

/** The heights of a series' Chebyshev nodes above the stations, m. */
export function nodeHeights({ side, scale, middle, halfWidth, terms }: DepthSeries): Float64Array {
  return Float64Array.from({ length: terms }, (_, node) => {
    return -side * scale * Math.sinh(middle + halfWidth * Math.cos((Math.PI * (node + 0.5)) / terms));
  });
}

/** The depth series of one cell's field at every lag, indexed [north][east][term]. */
export function tabulateCellField({ stepX, stepY }: GridNodes, lags: LagTable, basis: DepthBasis): Float64Array {
  const { x, y, quadrantKernels } = lags;
  const table = new Float64Array(x.tableLength * y.tableLength * basis.terms);
  const rectangle = { x1: 0, x2: 0, y1: 0, y2: 0, sideX: stepX, sideY: stepY };
  const isSolidAngle = isVertical(quadrantKernels[0]);
  for (const series of basis.series) {
    const heights = nodeHeights(series);
    const matrix = cosineMatrix(series.terms, isSolidAngle ? quadrantKernels[0][COMPONENT.gz] : 1);
    const values = new Float64Array(series.terms);
    const components = Array.from(heights, () => new Float64Array(COMPONENT_COUNT));
    for (const [row, north] of y.distances.entries()) {
      rectangle.y1 = (-north - 0.5) * stepY;
      rectangle.y2 = (-north + 0.5) * stepY;
      for (let column = 0; column < x.distances.length; column++) {
        rectangle.x1 = (-x.distances[column] - 0.5) * stepX;
        rectangle.x2 = (-x.distances[column] + 0.5) * stepX;
        if (isSolidAngle) sampleSolidAngles(rectangle, heights, values);
        else
          for (let node = 0; node < heights.length; node++) rectangleField(rectangle, heights[node], components[node]);
        for (let quadrant = 0; quadrant < 4; quadrant++) {
          const entry = tableEntry(lags, column, row, quadrant);
          if (entry < 0) continue;
          for (let node = 0; node < values.length && !isSolidAngle; node++) {
            values[node] = weigh(quadrantKernels[quadrant], components[node]);
          }
          writeCoefficients(values, matrix, table, entry * basis.terms + series.firstTerm);
        }
      }
    }
  }
  return table;
}
