/** The roughness of a surface: the bending of a thin plate with free edges, under a little tension. */
import type { GridNodes } from "../../data/grid.ts";
import { type InterfaceProblem, longerSide } from "./problem.ts";

/** A finite difference: its weight, and for each of its cells the steps east and north and the factor. */
type Difference = readonly [weight: number, taps: readonly (readonly [number, number, number])[]];

/** 1/m². Waves longer than half the region cost slope, not curvature, so the surface levels off away from the stations. */
function tension(cells: GridNodes): number {
  return ((4 * Math.PI) / longerSide(cells)) ** 2;
}

function differences(cells: GridNodes): Difference[] {
  const [x, y] = [cells.stepX ** -2, cells.stepY ** -2];
  // biome-ignore format: one difference a line
  return [
    [x * x, [[0, 0, 1], [1, 0, -2], [2, 0, 1]]],
    [y * y, [[0, 0, 1], [0, 1, -2], [0, 2, 1]]],
    [2 * x * y, [[0, 0, 1], [1, 0, -1], [0, 1, -1], [1, 1, 1]]],
    [tension(cells) * x, [[0, 0, 1], [1, 0, -1]]],
    [tension(cells) * y, [[0, 0, 1], [0, 1, -1]]],
  ];
}

/** R·relief, where the roughness is relief·R·relief. */
export function bend({ cells, edges }: InterfaceProblem, relief: Float64Array): Float64Array {
  const { columns, rows } = cells;
  const forces = new Float64Array(relief.length);
  for (const [weight, taps] of differences(cells)) {
    const [width, height] = taps[taps.length - 1];
    const factors = Float64Array.from(taps, (tap) => tap[2]);
    const offsetsAt = (column: number): Int32Array =>
      Int32Array.from(taps, ([east, north]) => north * columns + ((column + east) % columns) - column);
    const usual = offsetsAt(0);
    for (let column = 0; column < (edges === "wrap" ? columns : columns - width); column++) {
      const offsets = column + width < columns ? usual : offsetsAt(column);
      for (let cell = column; cell < (rows - height) * columns; cell += columns) {
        let difference = 0;
        for (let tap = 0; tap < offsets.length; tap++) difference += factors[tap] * relief[cell + offsets[tap]];
        for (let tap = 0; tap < offsets.length; tap++)
          forces[cell + offsets[tap]] += weight * factors[tap] * difference;
      }
    }
  }
  return forces;
}

/** What R multiplies a wave by, from the square of its wavenumber. */
export function bendingOfWave(cells: GridNodes, wavenumberSquared: number): number {
  return wavenumberSquared * (wavenumberSquared + tension(cells));
}
