import { type Grid, NODE_TOLERANCE } from "../data/grid.ts";

/** A cell-centred grid reaches half a step past its outer nodes. */
const REACH = 0.5 + NODE_TOLERANCE;

/** Bilinear, in any range of longitudes and across the seam of a global grid. NaN in gaps and outside. */
export function interpolateTerrain(grid: Grid, longitude: number, latitude: number): number {
  const { west, south, stepX, stepY, columns, rows, values } = grid;
  const perTurn = 360 / stepX;
  const wraps = Math.abs(perTurn - columns) < NODE_TOLERANCE * columns;
  const turned = ((((longitude - west) / stepX) % perTurn) + perTurn) % perTurn;
  const across = turned > columns - 1 + REACH && !wraps ? turned - perTurn : turned;
  const up = (latitude - south) / stepY;
  if (across < -REACH || up < -REACH || up > rows - 1 + REACH) return NaN;

  const x = wraps ? across : Math.max(0, Math.min(columns - 1, across));
  const y = Math.max(0, Math.min(rows - 1, up));
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const blend = (a: number, b: number, share: number): number => (share > 0 ? a + share * (b - a) : a);
  const alongRow = (first: number): number =>
    blend(values[first + (column % columns)], values[first + ((column + 1) % columns)], x - column);
  return blend(alongRow(row * columns), alongRow((row + 1) * columns), y - row);
}
