import type { GridNodes } from "../data/grid.ts";
import { COMPONENT, COMPONENT_COUNT, type Rectangle, rectangleField, solidAngle } from "../numerics/rectangle-field.ts";
import type { DepthBasis, DepthSeries } from "./depth-basis.ts";
import type { ForwardField } from "./fields.ts";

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

const components = new Float64Array(COMPONENT_COUNT);

function sampleInDepth(rectangle: Rectangle, heights: Float64Array, component: number, values: Float64Array): void {
  const reach = FAR_AWAY * Math.max(rectangle.sideX, rectangle.sideY);
  if (component !== COMPONENT.gz) {
    for (let node = 0; node < heights.length; node++) {
      rectangleField(rectangle, heights[node], components);
      values[node] = components[component];
    }
  } else if (rectangle.x2 ** 2 + rectangle.y2 ** 2 > reach * reach) {
    farSolidAngles(rectangle, heights, values);
  } else {
    for (let node = 0; node < heights.length; node++) values[node] = solidAngle(rectangle, heights[node]);
  }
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
function nodeHeights({ side, scale, middle, halfWidth, terms }: DepthSeries): Float64Array {
  return Float64Array.from({ length: terms }, (_, node) => {
    return -side * scale * Math.sinh(middle + halfWidth * Math.cos((Math.PI * (node + 0.5)) / terms));
  });
}

/**
 * The depth series of one cell's field, for stations at the given distances east and north of it, in cells.
 *
 * @returns indexed [north][east][term]
 */
export function tabulateCellField(
  { stepX, stepY }: GridNodes,
  eastward: readonly number[],
  northward: readonly number[],
  basis: DepthBasis,
  field: ForwardField,
): Float64Array {
  const table = new Float64Array(eastward.length * northward.length * basis.terms);
  const rectangle = { x1: 0, x2: 0, y1: 0, y2: 0, sideX: stepX, sideY: stepY };
  for (const series of basis.series) {
    const heights = nodeHeights(series);
    const matrix = cosineMatrix(series.terms, field.factor);
    const values = new Float64Array(series.terms);
    for (const [row, north] of northward.entries()) {
      rectangle.y1 = (-north - 0.5) * stepY;
      rectangle.y2 = (-north + 0.5) * stepY;
      for (let column = 0; column < eastward.length; column++) {
        rectangle.x1 = (-eastward[column] - 0.5) * stepX;
        rectangle.x2 = (-eastward[column] + 0.5) * stepX;
        sampleInDepth(rectangle, heights, field.component, values);
        writeCoefficients(values, matrix, table, (row * eastward.length + column) * basis.terms + series.firstTerm);
      }
    }
  }
  return table;
}
