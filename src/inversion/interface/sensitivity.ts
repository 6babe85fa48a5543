/**
 * The derivative of the field by the surface's heights, and its transpose, as the layer solver's convolution. It takes
 * the Earth as flat and the stations as level near each cell, and interpolates between the cells' centres.
 */
import type { Engine } from "../../engine/engine.ts";
import type { Convolution } from "../../engine/jobs.ts";
import { bandGain } from "../../forward/band-filter.ts";
import { withMargin } from "../../forward/edge-continuation.ts";
import { planLayerConvolution } from "../../forward/layer-kernels.ts";
import type { Task } from "../../numerics/task.ts";
import { within } from "./limits.ts";
import type { MovingMass } from "./moving-mass.ts";
import { type Setup, takenByOffset } from "./setup.ts";

export class Sensitivity {
  readonly #setup: Setup;
  readonly #mass: MovingMass;
  readonly #convolution: Convolution;
  /** For each cell of the region and its margin, the region's cell that it repeats. */
  readonly #repeats: Int32Array;
  readonly #rows: number;

  constructor(engine: Engine, setup: Setup, mass: MovingMass) {
    const { cells, edges, wavelengths = {} } = setup.problem;
    const { columns, rows } = cells;
    const padded = edges === "end" ? cells : withMargin(cells);
    const plan = planLayerConvolution(padded, cells, mass.basis, mass.kernel);
    this.#setup = setup;
    this.#mass = mass;
    this.#rows = padded.rows;
    this.#repeats = new Int32Array(padded.columns * padded.rows).map((_, place) => {
      const column = (place % padded.columns) - (padded.columns - columns) / 2;
      const row = within(Math.floor(place / padded.columns) - (padded.rows - rows) / 2, 0, rows - 1);
      return row * columns + (edges === "wrap" ? (column + columns) % columns : within(column, 0, columns - 1));
    });
    this.#convolution = engine.createConvolution({
      ...plan,
      gain: bandGain(plan, cells.stepX, cells.stepY, wavelengths),
    });
  }

  /** The change at the stations, less what a free offset takes up. */
  async apply(rise: Float64Array, task: Task): Promise<Float64Array> {
    const [repeats, { rates, basis }] = [this.#repeats, this.#mass];
    const { terms } = basis;
    const sources = new Float64Array(repeats.length * terms);
    for (let place = 0, to = 0; place < repeats.length; place++) {
      const cell = repeats[place];
      for (let term = 0; term < terms; term++) sources[to++] = rise[cell] * rates[cell * terms + term];
    }
    const onCells = await this.#convolution.apply(sources, { first: 0, count: this.#rows }, task);
    const change = this.#setup.sampling.atStations(onCells);
    const taken = takenByOffset(this.#setup, change);
    return change.map((value) => value - taken);
  }

  /** The transpose of `apply`, on the values times the stations' weights. */
  async backProject(values: Float64Array, task: Task): Promise<Float64Array> {
    const [repeats, { rates, basis }, { sampling, weights }] = [this.#repeats, this.#mass, this.#setup];
    const { terms } = basis;
    const taken = takenByOffset(this.#setup, values);
    const weighted = values.map((value, station) => weights[station] * (value - taken));
    const sources = await this.#convolution.transpose(sampling.ontoCells(weighted), task);
    const forces = new Float64Array(rates.length / terms);
    for (let place = 0, from = 0; place < repeats.length; place++) {
      const cell = repeats[place];
      let force = 0;
      for (let term = 0; term < terms; term++) force += sources[from++] * rates[cell * terms + term];
      forces[cell] += force;
    }
    return forces;
  }

  dispose(): void {
    this.#convolution.dispose();
  }
}
