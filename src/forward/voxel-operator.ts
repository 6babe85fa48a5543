/** The block-Toeplitz matrix from voxels to a level grid of stations, as one FFT convolution a level (Hogue 2020). */
import type { GridNodes } from "../data/grid.ts";
import type { LevelGrid } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { type Convolution, TERMS_PER_GROUP } from "../engine/jobs.ts";
import { runPipelined } from "../engine/pipeline.ts";
import { COMPONENT_COUNT } from "../numerics/rectangle-field.ts";
import type { Task } from "../numerics/task.ts";
import { isVertical, type Kernel, weigh } from "./kernel.ts";
import { type LagTable, planLags, tableEntry } from "./lag-axis.ts";

/** Small results are freed soon. Large ones pile up before they are collected, and would set the peak of memory. */
const LAGS_AT_ONCE = 8192;

/** A mesh whose cells are all alike in plan. */
export interface EvenMesh {
  /** Their centres. */
  readonly cells: GridNodes;
  /** The heights of the levels' boundaries, ascending. */
  readonly z: Float64Array;
}

/** One cell's exact field at every lag and level, in f64 on either engine: f32 would spoil the products. */
async function tabulate(
  engine: Engine,
  { cells: { stepX, stepY }, z }: EvenMesh,
  lags: LagTable,
  height: number,
  terms: number,
  task: Task,
): Promise<Float64Array> {
  const { x, y, quadrantKernels } = lags;
  const [columns, rows, levels] = [x.distances.length, y.distances.length, z.length - 1];
  const cell = { densities: Float64Array.of(1), densityTerms: 1, verticalOnly: isVertical(quadrantKernels[0]) };
  const table = new Float64Array(x.tableLength * y.tableLength * terms);
  const bandRows = Math.ceil(LAGS_AT_ONCE / columns);
  const bands = Array.from({ length: Math.ceil(rows / bandRows) }, (_, band) => {
    const count = columns * Math.min(bandRows, rows - band * bandRows);
    return {
      x: new Float64Array(count).map((_, i) => stepX * x.distances[i % columns]),
      y: new Float64Array(count).map((_, i) => stepY * y.distances[band * bandRows + Math.floor(i / columns)]),
      z: new Float64Array(count).fill(height),
    };
  });
  await runPipelined(levels * bands.length, task, async (step) => {
    const [level, band] = [step % levels, Math.floor(step / levels)];
    const bounds = Float64Array.of(-stepX / 2, stepX / 2, -stepY / 2, stepY / 2, z[level], z[level + 1]);
    const components = await engine.exact.sumDirectly({ ...cell, bounds, stations: bands[band] }, {});
    for (let row = band * bandRows, at = 0; at < components.length; row++) {
      for (let column = 0; column < columns; column++, at += COMPONENT_COUNT) {
        for (let quadrant = 0; quadrant < 4; quadrant++) {
          const entry = tableEntry(lags, column, row, quadrant);
          if (entry >= 0) table[entry * terms + level] = weigh(quadrantKernels[quadrant], components, at);
        }
      }
    }
  });
  return table;
}

/** Models run west to east, then south to north, then upward. Cells beyond the stations, on any side, are padding. */
export class VoxelOperator {
  readonly #convolution: Convolution;
  readonly #cells: GridNodes;
  readonly #levels: number;
  readonly #terms: number;

  /** @param stations - with the cells' spacing */
  static async create(
    engine: Engine,
    mesh: EvenMesh,
    stations: LevelGrid,
    kernel: Kernel,
    task: Task = {},
  ): Promise<VoxelOperator> {
    const lags = planLags(mesh.cells, stations, kernel);
    const terms = TERMS_PER_GROUP * Math.ceil((mesh.z.length - 1) / TERMS_PER_GROUP);
    const kernels = await tabulate(engine, mesh, lags, stations.height, terms, task);
    return new VoxelOperator(engine.createConvolution({ x: lags.x, y: lags.y, terms, kernels }), mesh, terms);
  }

  private constructor(convolution: Convolution, { cells, z }: EvenMesh, terms: number) {
    this.#convolution = convolution;
    this.#cells = cells;
    this.#levels = z.length - 1;
    this.#terms = terms;
  }

  /** NaN in the model counts as 0. */
  forward(model: Float64Array, task: Task = {}): Promise<Float64Array> {
    const { columns, rows } = this.#cells;
    const sources = new Float64Array(columns * rows * this.#terms);
    for (let level = 0, from = 0; level < this.#levels; level++) {
      for (let to = level; to < sources.length; to += this.#terms) sources[to] = model[from++] || 0;
    }
    return this.#convolution.apply(sources, { first: 0, count: rows }, task);
  }

  async transpose(data: Float64Array, task: Task = {}): Promise<Float64Array> {
    const sources = await this.#convolution.transpose(data, task);
    const model = new Float64Array((sources.length / this.#terms) * this.#levels);
    for (let level = 0, to = 0; level < this.#levels; level++) {
      for (let from = level; from < sources.length; from += this.#terms) model[to++] = sources[from];
    }
    return model;
  }

  dispose(): void {
    this.#convolution.dispose();
  }
}
