/** Harmonic coefficients need tesseroids that end on the lines of an even grid. Others are spread onto a fine one. */
import type { Tesseroids } from "../../../../data/spherical-sources.ts";
import { RADIANS_PER_DEGREE } from "../../../../geodesy/units.ts";
import { latticeOf } from "../../../../harmonics/masses/tesseroid-lattice.ts";
import { InputError } from "../../../../numerics/errors.ts";

/** Cells to the shortest wavelength. Spreading mass over one then changes that wave by under 0.2%. */
const CELLS_A_WAVE = 48;
const MOST_CELLS_A_SIDE = 1024;
/** Of a grid that the tesseroids lie on already. */
const MOST_CELLS = 3e6;

export function liesOnLattice({ bounds, density }: Tesseroids): boolean {
  const each = Array.from(density, (_, index) => bounds.subarray(6 * index, 6 * index + 6));
  const solid = each.filter(([west, east, south, north]) => west < east && south < north);
  try {
    const { columns, rows } = solid.length > 0 ? latticeOf(solid).cells : { columns: 0, rows: 0 };
    return columns * rows <= MOST_CELLS;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * An interval as up to three of whole cells, each with the share of it that is filled.
 *
 * @param measure - grows with the coordinate as area does
 */
function cover(low: number, high: number, step: number, measure: (at: number) => number): number[][] {
  const [first, end] = [Math.floor(low / step), Math.ceil(high / step)];
  const lines = [...new Set([first, Math.min(first + 1, end), Math.max(end - 1, first), end])].sort((a, b) => a - b);
  return lines.slice(1).map((line, index) => {
    const [from, to] = [lines[index] * step, line * step];
    return [from, to, (measure(Math.min(high, to)) - measure(Math.max(low, from))) / (measure(to) - measure(from))];
  });
}

/** The masses and the heights stay as they are. */
export function spreadOnLattice({ bounds, density, depthTerms = [] }: Tesseroids, maxDegree: number): Tesseroids {
  const [stepX, stepY] = [0, 2].map((axis) => {
    let [least, most] = [Infinity, -Infinity];
    for (let at = axis; at < bounds.length; at += 6)
      [least, most] = [Math.min(least, bounds[at]), Math.max(most, bounds[at + 1])];
    const wanted = Math.max(360 / (maxDegree + 1) / CELLS_A_WAVE, Math.min(360, most - least) / MOST_CELLS_A_SIDE);
    return 90 / Math.ceil(90 / wanted);
  });
  const [pieces, owners, shares]: number[][] = [[], [], []];
  for (let index = 0, at = 0; at < bounds.length; index++, at += 6) {
    const rows = cover(bounds[at + 2], bounds[at + 3], stepY, (lat) => Math.sin(lat * RADIANS_PER_DEGREE));
    for (const [west, east, ofWidth] of cover(bounds[at], bounds[at + 1], stepX, Number)) {
      for (const [south, north, ofLength] of rows) {
        if (!(ofWidth * ofLength > 1e-12)) continue;
        pieces.push(west, east, Math.max(-90, south), Math.min(90, north), bounds[at + 4], bounds[at + 5]);
        owners.push(index);
        shares.push(ofWidth * ofLength);
      }
    }
  }
  const shared = (values: Float64Array): Float64Array =>
    Float64Array.from(owners, (owner, i) => shares[i] * values[owner]);
  return {
    kind: "tesseroids",
    bounds: Float64Array.from(pieces),
    density: shared(density),
    depthTerms: depthTerms.map(shared),
  };
}
