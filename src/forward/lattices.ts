/** A level grid whose step is in a simple ratio to the cells is a few interleaved lattices with the cells' spacing. */
import { columnX, type GridNodes, rowY } from "../data/grid.ts";

const MOST_PHASES = 32;
/** Bytes of `convolutionBytes` that take as long as one pair of the direct sum. */
export const BYTES_PER_PAIR = 15;

/** `stations` steps of the grid span `cells` cells. */
interface Ratio {
  readonly stations: number;
  readonly cells: number;
}

export interface Lattice {
  /** They include some of the grid's stations. */
  readonly outputs: GridNodes;
  /** Adds the values at those to the grid's. */
  addTo(gridValues: Float64Array, values: Float64Array): void;
}

function findRatio(stationStep: number, cellStep: number, count: number): Ratio | undefined {
  for (let stations = 1; stations <= MOST_PHASES; stations++) {
    const cells = (stations * stationStep) / cellStep;
    if (stations >= count) return { stations, cells: 1 };
    if (Math.abs(cells - Math.round(cells)) < 1e-12 * cells) return { stations, cells: Math.round(cells) };
  }
  return undefined;
}

/** Undefined if the steps are in no simple ratio. */
export function latticesOf(cells: GridNodes, grid: GridNodes): Lattice[] | undefined {
  const alongX = findRatio(grid.stepX, cells.stepX, grid.columns);
  const alongY = findRatio(grid.stepY, cells.stepY, grid.rows);
  if (!alongX || !alongY) return undefined;
  const span = (count: number, first: number, ratio: Ratio): number =>
    Math.floor((count - 1 - first) / ratio.stations) * ratio.cells + 1;
  return Array.from({ length: alongX.stations * alongY.stations }, (_, index) => {
    const [firstColumn, firstRow] = [index % alongX.stations, Math.floor(index / alongX.stations)];
    const [columns, rows] = [span(grid.columns, firstColumn, alongX), span(grid.rows, firstRow, alongY)];
    return {
      outputs: { ...cells, west: columnX(grid, firstColumn), south: rowY(grid, firstRow), columns, rows },
      addTo(gridValues, values): void {
        for (let row = firstRow, y = 0; row < grid.rows; row += alongY.stations, y += alongY.cells) {
          for (let column = firstColumn, x = 0; column < grid.columns; column += alongX.stations, x += alongX.cells) {
            gridValues[row * grid.columns + column] += values[y * columns + x];
          }
        }
      },
    };
  });
}
