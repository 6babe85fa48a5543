/** The mass of cells, as surface densities on a few sheets: those at the Chebyshev nodes of a depth basis. */
import type { GridNodes } from "../../data/grid.ts";
import type { Tesseroids } from "../../data/spherical-sources.ts";
import { addCellWeights, type DepthBasis } from "../depth-basis.ts";
import type { HeightRange } from "../layer-columns.ts";
import { eastOf } from "./tesseroid-stack.ts";

/** Share of a cell by which a tesseroid may miss the lattice: files round their bounds. */
const MISFIT = 1e-9;

/** The lattice whose cells all the tesseroids are, in any number of levels; undefined if there is none. */
export function exactCellsOf({ bounds }: Tesseroids): { cells: GridNodes; range: HeightRange } | undefined {
  const [stepX, stepY] = [eastOf(bounds, 0) - bounds[0], bounds[3] - bounds[2]];
  const [least, most] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (let at = 0; at < bounds.length; at += 6) {
    for (let axis = 0; axis < 3; axis++) {
      least[axis] = Math.min(least[axis], bounds[at + 2 * axis]);
      most[axis] = Math.max(most[axis], axis ? bounds[at + 2 * axis + 1] : eastOf(bounds, at));
    }
  }
  const [columns, rows] = [stepX, stepY].map((step, axis) => Math.round((most[axis] - least[axis]) / step));
  const steps = [(most[0] - least[0]) / columns, (most[1] - least[1]) / rows];
  for (let at = 0; at < bounds.length; at += 6) {
    for (let axis = 0; axis < 2; axis++) {
      const from = (bounds[at + 2 * axis] - least[axis]) / steps[axis];
      const to = ((axis ? bounds[at + 3] : eastOf(bounds, at)) - least[axis]) / steps[axis];
      if (!(Math.abs(from - Math.round(from)) < MISFIT && Math.abs(to - from - 1) < MISFIT)) return undefined;
    }
  }
  const [west, south] = [least[0] + steps[0] / 2, least[1] + steps[1] / 2];
  const cells = { west, south, stepX: steps[0], stepY: steps[1], columns, rows };
  return least[2] < most[2] ? { cells, range: { lowest: least[2], highest: most[2] } } : undefined;
}

/** As `LayerWeights` has them, for tesseroids on their lattice. */
export function tesseroidWeights(
  { bounds, density, depthTerms }: Tesseroids,
  cells: GridNodes,
  basis: DepthBasis,
): Float64Array {
  const weights = new Float64Array(cells.columns * cells.rows * basis.terms);
  for (let index = 0, at = 0; at < bounds.length; index++, at += 6) {
    const column = Math.ceil((bounds[at] - cells.west) / cells.stepX);
    const row = Math.ceil((bounds[at + 2] - cells.south) / cells.stepY);
    const terms = depthTerms?.map((values) => values[index]);
    const layer = { top: bounds[at + 5], bottom: bounds[at + 4], density: density[index], depthTerms: terms };
    addCellWeights(basis, layer, 0, weights, (row * cells.columns + column) * basis.terms);
  }
  return weights;
}

/**
 * @param weights - of the Chebyshev polynomials, [row][column][term]
 * @param sets - 2 adds the same with the rows in reverse
 * @returns indexed [set][column][row][sheet]
 */
export function sheetDensities(
  weights: Float64Array,
  { columns, rows }: GridNodes,
  basis: DepthBasis,
  sets: number,
): Float64Array {
  const densities = new Float64Array(sets * weights.length);
  for (const { firstTerm, terms } of basis.series) {
    const shares = new Float64Array(terms * terms).map((_, i) => {
      const [sheet, term] = [Math.floor(i / terms), i % terms];
      return ((term === 0 ? 1 : 2) * Math.cos((Math.PI * term * (sheet + 0.5)) / terms)) / terms;
    });
    for (let row = 0, from = firstTerm; row < rows; row++) {
      for (let column = 0; column < columns; column++, from += basis.terms) {
        const to = (column * rows + row) * basis.terms + firstTerm;
        const mirror = weights.length + (column * rows + rows - 1 - row) * basis.terms + firstTerm;
        for (let sheet = 0, i = 0; sheet < terms; sheet++) {
          let density = 0;
          for (let term = 0; term < terms; term++) density += shares[i++] * weights[from + term];
          densities[to + sheet] = density;
          if (sets > 1) densities[mirror + sheet] = density;
        }
      }
    }
  }
  return densities;
}
