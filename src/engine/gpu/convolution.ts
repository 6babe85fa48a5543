/**
 * Convolution by two-dimensional FFTs, two terms to a complex plane: sources a + ib meet the kernel Ka − iKb, and the
 * real part of the result is a∗Ka + b∗Kb.
 */
import type { Task } from "../../numerics/task.ts";
import type { Convolution, ConvolutionPlan, RowRange } from "../jobs.ts";
import { USAGE } from "./buffer-pool.ts";
import { Commands, groupsFor } from "./commands.ts";
import type { GpuContext } from "./context.ts";
import { queuePlaneFft } from "./fft.ts";

const TILE_BYTES = 32 * 2 ** 20;

/** Planes that are transformed together. */
export interface Tile {
  readonly firstPlane: number;
  readonly planes: number;
  /** Indexed [plane][y][x], complex. */
  readonly sources: GPUBuffer;
  readonly spectra: GPUBuffer;
}

function unfoldKernels(
  { x, y, terms, kernels }: ConvolutionPlan,
  { firstPlane, planes }: Tile,
): Float32Array<ArrayBuffer> {
  const size = x.lags.length * y.lags.length;
  const unfolded = new Float32Array(2 * size * planes);
  for (let plane = firstPlane, to = 0; plane < firstPlane + planes; plane++) {
    for (const north of y.lags) {
      const row = (Math.abs(north) - 1) * x.tableLength - 1;
      for (let i = 0; i < x.lags.length; i++) {
        const from = (row + Math.abs(x.lags[i])) * terms + 2 * plane;
        const factor = Math.sign(north * x.lags[i]) / size;
        unfolded[to++] = factor * kernels[from];
        unfolded[to++] = -factor * kernels[from + 1];
      }
    }
  }
  return unfolded;
}

function takePlane(values: Float64Array, terms: number, plane: number): Float32Array<ArrayBuffer> {
  const taken = new Float32Array((2 * values.length) / terms);
  for (let from = 2 * plane, to = 0; to < taken.length; from += terms) {
    taken[to++] = values[from];
    taken[to++] = values[from + 1];
  }
  return taken;
}

export class GpuConvolution implements Convolution {
  readonly #context: GpuContext;
  readonly #plan: ConvolutionPlan;
  readonly #tiles: Tile[] = [];
  #hasKernels = false;
  #hasSources = false;

  constructor(context: GpuContext, plan: ConvolutionPlan) {
    this.#context = context;
    this.#plan = plan;
  }

  async apply(sources: Float64Array, changed: RowRange, task: Task): Promise<Float64Array> {
    task.signal?.throwIfAborted();
    const { x, y } = this.#plan;
    await this.tiles();
    this.#writeSources(sources, this.#hasSources ? changed : { first: 0, count: y.sources });
    this.#hasSources = true;
    return Commands.run(this.#context, (commands) =>
      commands.read(this.queueApply(commands), x.outputs * y.outputs, (values) => new Float64Array(values)),
    );
  }

  async transpose(outputs: Float64Array, task: Task): Promise<Float64Array> {
    task.signal?.throwIfAborted();
    const { x, y, terms } = this.#plan;
    const cells = x.sources * y.sources;
    await this.tiles();
    return Commands.run(this.#context, async (commands) => {
      const plane = commands.upload(new Float32Array(2 * outputs.length).map((_, i) => (i % 2 ? 0 : outputs[i / 2])));
      const sources = new Float64Array(cells * terms);
      for (const [index, result] of this.queueTranspose(commands, plane)) {
        const { firstPlane, planes } = this.#tiles[index];
        await commands.read(result, 2 * planes * cells, (values) => {
          for (let term = 2 * firstPlane, from = 0; from < values.length; term++) {
            for (let to = term; to < sources.length; to += terms) sources[to] = values[from++];
          }
        });
      }
      return sources;
    });
  }

  /** It must have settled before anything is queued. */
  async tiles(): Promise<readonly Tile[]> {
    if (!this.#hasKernels) await this.#transformKernels();
    return this.#tiles;
  }

  /** Convolves the tiles' sources, and returns the buffer that will hold the outputs. */
  queueApply(commands: Commands): GPUBuffer {
    const { x, y } = this.#plan;
    const [lengthX, lengthY] = [x.lags.length, y.lags.length];
    const size = lengthX * lengthY;
    const bytes = 8 * size * this.#tiles[0].planes;
    const work = { data: commands.buffer(bytes), spare: commands.buffer(bytes) };
    const sums = commands.buffer(8 * size);
    for (const { firstPlane, planes, sources, spectra } of this.#tiles) {
      if (firstPlane > 0) commands.submit();
      const shape = { columns: x.sources, rows: y.sources, lengthX, lengthY, planes };
      commands.dispatch("padPlanes", shape, [sources, work.data], groupsFor(size * planes));
      queuePlaneFft(commands, work, lengthX, lengthY, planes);
      commands.dispatch("sumProducts", { size, planes, firstPlane }, [work.data, spectra, sums], groupsFor(size));
    }
    const result = { data: sums, spare: work.spare };
    queuePlaneFft(commands, result, lengthX, lengthY, 1);
    const shape = { columns: x.outputs, rows: y.outputs, lengthX, lengthY, parts: 1 };
    commands.dispatch("cropPlanes", shape, [result.data, result.spare], groupsFor(x.outputs * y.outputs));
    return result.spare;
  }

  /**
   * Yields each tile's index and the buffer that will hold its terms, indexed [term][y][x], until the next is queued.
   *
   * @param plane - the outputs, as complex numbers
   */
  *queueTranspose(commands: Commands, plane: GPUBuffer): Generator<[tile: number, terms: GPUBuffer]> {
    const { x, y } = this.#plan;
    const [lengthX, lengthY] = [x.lags.length, y.lags.length];
    const size = lengthX * lengthY;
    const spectrum = { data: commands.buffer(8 * size), spare: commands.buffer(8 * size) };
    const padded = { columns: x.outputs, rows: y.outputs, lengthX, lengthY, planes: 1 };
    commands.dispatch("padPlanes", padded, [plane, spectrum.data], groupsFor(size));
    queuePlaneFft(commands, spectrum, lengthX, lengthY, 1);
    const bytes = 8 * size * this.#tiles[0].planes;
    const work = { data: commands.buffer(bytes), spare: commands.buffer(bytes) };
    for (const [index, { planes, spectra }] of this.#tiles.entries()) {
      const buffers = [spectrum.data, spectra, work.data];
      commands.dispatch("spreadProducts", { size, planes }, buffers, groupsFor(size * planes));
      queuePlaneFft(commands, work, lengthX, lengthY, planes);
      const shape = { columns: x.sources, rows: y.sources, lengthX, lengthY, parts: 2 * planes };
      commands.dispatch("cropPlanes", shape, [work.data, work.spare], groupsFor(x.sources * y.sources * shape.parts));
      yield [index, work.spare];
    }
  }

  dispose(): void {
    for (const { sources, spectra } of this.#tiles.splice(0)) {
      this.#context.pool.give(sources);
      this.#context.pool.give(spectra);
    }
  }

  async #transformKernels(): Promise<void> {
    const context = this.#context;
    const { x, y, terms, gain } = this.#plan;
    const size = x.lags.length * y.lags.length;
    const perTile = Math.max(1, Math.floor(Math.min(TILE_BYTES, context.bindingBytes) / (8 * size)));
    const keep = (bytes: number): GPUBuffer => context.guarded(() => context.pool.take(bytes, USAGE.storage));
    const gains = gain && new Float32Array(2 * size).map((_, i) => (i % 2 ? 0 : gain[i / 2]));
    for (let firstPlane = 0; firstPlane < terms / 2; firstPlane += perTile) {
      const planes = Math.min(perTile, terms / 2 - firstPlane);
      const bytes = 8 * size * planes;
      const tile = { firstPlane, planes, sources: keep(8 * x.sources * y.sources * planes), spectra: keep(bytes) };
      this.#tiles.push(tile);
      await Commands.run(context, (commands) => {
        const work = { data: commands.upload(unfoldKernels(this.#plan, tile)), spare: commands.buffer(bytes) };
        queuePlaneFft(commands, work, x.lags.length, y.lags.length, planes);
        if (gains) {
          const buffers = [commands.upload(gains), work.data];
          commands.dispatch("multiplySpectra", { length: size, batch: planes }, buffers, groupsFor(size * planes));
        }
        commands.copy(work.data, tile.spectra, bytes);
        return commands.finishSlice();
      });
    }
    this.#hasKernels = true;
  }

  #writeSources(sources: Float64Array, rows: RowRange): void {
    const { x, y, terms } = this.#plan;
    const fresh = sources.subarray(rows.first * x.sources * terms, (rows.first + rows.count) * x.sources * terms);
    if (fresh.length === 0) return;
    this.#context.guarded(() => {
      for (const tile of this.#tiles) {
        for (let plane = 0; plane < tile.planes; plane++) {
          const offset = 8 * x.sources * (plane * y.sources + rows.first);
          this.#context.device.queue.writeBuffer(
            tile.sources,
            offset,
            takePlane(fresh, terms, tile.firstPlane + plane),
          );
        }
      }
    });
  }
}
