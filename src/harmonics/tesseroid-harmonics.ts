/** The exterior potential of a list of tesseroids, as spherical harmonics. */
import type { Coefficients, HarmonicModel } from "../data/harmonic-model.ts";
import type { Tesseroids } from "../data/spherical-sources.ts";
import type { Engine } from "../engine/engine.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { emptySpectra, integrateCells, integrateRows } from "./masses/cell-integrals.ts";
import { checkCells } from "./masses/layer-span.ts";
import { checkMassModel, type MassModelSettings, massModel, radialSeriesFor } from "./masses/mass-model.ts";
import { latticeOf } from "./masses/tesseroid-lattice.ts";

/** The tesseroids must end on the lines of some even grid. They may overlap, and differ in size. */
export async function tesseroidHarmonics(
  engine: Engine,
  { bounds, density, depthTerms = [] }: Tesseroids,
  options: MassModelSettings & Task,
): Promise<HarmonicModel> {
  const boundsOf = (index: number): Float64Array => bounds.subarray(6 * index, 6 * index + 6);
  const solid = [...density.keys()].filter((index) => {
    const [west, east, south, north, bottom, top] = boundsOf(index);
    return west !== east && south < north && bottom < top;
  });
  if (solid.length === 0) return await massModel(undefined, options, options);
  const { cells, ranges } = latticeOf(solid.map(boundsOf));
  checkCells(cells);
  checkMassModel(options, cells);
  const lowest = solid.reduce((least, index) => Math.min(least, bounds[6 * index + 4]), Infinity);
  const highest = solid.reduce((most, index) => Math.max(most, bounds[6 * index + 5]), -Infinity);
  if (lowest < -options.radius) {
    throw new InputError(
      `A tesseroid reaches down to ${lowest} m, below the centre of a sphere of ${options.radius} m.`,
    );
  }
  const series = radialSeriesFor(engine, { lowest, highest }, options);

  function weigh(first: number, end: number): Float64Array[] {
    const weights = Array.from({ length: end - first }, () => new Float64Array(cells.columns * cells.rows));
    const column = new Float64Array(end);
    for (const [place, index] of solid.entries()) {
      const law = { depthTerms: depthTerms.map((terms) => terms[index]) };
      series.addColumn(column.fill(0), bounds[6 * index + 5], bounds[6 * index + 4], density[index], law);
      for (let row = ranges[4 * place + 2]; row < ranges[4 * place + 3]; row++) {
        for (let x = ranges[4 * place]; x < ranges[4 * place + 1]; x++) {
          const cell = row * cells.columns + (x % cells.columns);
          for (let k = first; k < end; k++) weights[k - first][cell] += column[k];
        }
      }
    }
    return weights;
  }

  async function expand(weights: Float64Array, _term: number, task: Task): Promise<Coefficients> {
    const spectra = emptySpectra(cells, options.maxDegree);
    await integrateRows(engine, cells, weights, 0, spectra, task);
    return integrateCells(engine, cells, spectra, task);
  }

  return await massModel({ nodes: cells, series, weigh, expand }, options, options);
}
