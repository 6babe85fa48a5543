/**
 * The problem as it would be for a level surface under evenly spread stations, where each wave is on its own (Parker
 * 1973). That turns the weight of roughness, α, into a wavelength, and preconditions the true problem.
 */
import { mean, range } from "d3";
import type { Engine } from "../../engine/engine.ts";
import { type ConvolutionAxis, TERMS_PER_GROUP } from "../../engine/jobs.ts";
import { bandGain } from "../../forward/band-filter.ts";
import { nextFftLength } from "../../numerics/fft-lengths.ts";
import type { Task } from "../../numerics/task.ts";
import type { MovingMass } from "./moving-mass.ts";
import { longerSide } from "./problem.ts";
import { bendingOfWave } from "./roughness.ts";
import type { Setup } from "./setup.ts";

export interface Preconditioner {
  apply(forces: Float64Array, task: Task): Promise<Float64Array>;
  dispose(): void;
}

const DIRECTIONS = range(8).map((index) => (Math.PI * index) / 8);
/** The transform's length over the region's, which keeps opposite edges apart. */
const PADDING = 1.4;

/** Its kernel is 1 at lag 0 and 0 elsewhere, so the convolution only filters. */
function filteringAxis(count: number): ConvolutionAxis {
  const lags = new Int32Array(nextFftLength(Math.ceil(PADDING * count))).fill(2);
  lags[0] = 1;
  return { sources: count, outputs: count, lags, tableLength: 2 };
}

export class Spectrum {
  readonly #setup: Setup;
  readonly #mass: MovingMass;

  constructor(setup: Setup, mass: MovingMass) {
    this.#setup = setup;
    this.#mass = mass;
  }

  /** The weighted squares that a wave of 1 m adds to the misfit, for each cell. Wavenumbers are rad/m. */
  #stiffness(east: number, north: number): number {
    const { kernel, contrast, depth } = this.#mass;
    const { totalWeight, start } = this.#setup;
    const [v, gx, gy, gz, txx, tyy, tzz, txy, txz, tyz] = kernel;
    const k = Math.hypot(east, north);
    const real = v - gz * k - txx * east * east - tyy * north * north + tzz * k * k - txy * east * north;
    const imaginary = gx * east + gy * north - k * (txz * east + tyz * north);
    const sheet = (2 * Math.PI * contrast * Math.exp(-k * depth)) / k;
    return (totalWeight / start.length) * sheet ** 2 * (real ** 2 + imaginary ** 2);
  }

  #meanStiffness(wavelength: number): number {
    const k = (2 * Math.PI) / wavelength;
    return mean(DIRECTIONS, (angle) => this.#stiffness(k * Math.cos(angle), k * Math.sin(angle))) as number;
  }

  /** Holds the level as firmly as the data hold the wave that they see best. */
  get levelStiffness(): number {
    const { problem, start } = this.#setup;
    const longest = 4 * longerSide(problem.cells);
    return start.length * Math.max(...range(12).map((octave) => this.#meanStiffness(longest / 2 ** octave)));
  }

  /** The α that halves relief of this wavelength, m. */
  alphaOf(wavelength: number): number {
    return (
      this.#meanStiffness(wavelength) / bendingOfWave(this.#setup.problem.cells, ((2 * Math.PI) / wavelength) ** 2)
    );
  }

  wavelengthOf(alpha: number): number {
    const { cells } = this.#setup.problem;
    let [short, long] = [cells.stepX / 100, 100 * longerSide(cells)];
    while (long > 1.0001 * short) {
      const middle = Math.sqrt(short * long);
      if (this.alphaOf(middle) < alpha) short = middle;
      else long = middle;
    }
    return short;
  }

  /** In f64 on either engine, as its gains span many decades. */
  preconditioner({ exact }: Engine, alpha: number): Preconditioner {
    const { cells, wavelengths = {} } = this.#setup.problem;
    const { columns, rows, stepX, stepY } = cells;
    const [x, y] = [filteringAxis(columns), filteringAxis(rows)];
    const plan = { x, y, terms: TERMS_PER_GROUP, kernels: new Float64Array(4 * TERMS_PER_GROUP).fill(1, 0, 1) };
    const band = bandGain(plan, stepX, stepY, wavelengths);
    const [width, height] = [x.lags.length, y.lags.length];
    const ofLevel = this.levelStiffness / (columns * rows);
    const gain = new Float32Array(width * height).map((_, wave) => {
      if (wave === 0) return 1;
      const [column, row] = [wave % width, Math.floor(wave / width)];
      const east = (2 * Math.PI * Math.min(column, width - column)) / (width * stepX);
      const north = (2 * Math.PI * Math.min(row, height - row)) / (height * stepY);
      const onCells =
        ((2 * Math.sin((east * stepX) / 2)) / stepX) ** 2 + ((2 * Math.sin((north * stepY) / 2)) / stepY) ** 2;
      const ofData = ((band?.[wave] ?? 1) * (this.#stiffness(east, north) + this.#stiffness(-east, north))) / 2;
      return ofLevel / (ofData + alpha * bendingOfWave(cells, onCells));
    });
    const convolution = exact.createConvolution({ ...plan, gain });
    return {
      apply(forces, task): Promise<Float64Array> {
        const sources = new Float64Array(forces.length * TERMS_PER_GROUP);
        for (let cell = 0; cell < forces.length; cell++) sources[cell * TERMS_PER_GROUP] = forces[cell] / ofLevel;
        return convolution.apply(sources, { first: 0, count: rows }, task);
      },
      dispose: () => convolution.dispose(),
    };
  }
}
