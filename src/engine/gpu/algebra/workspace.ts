import { USAGE } from "../buffer-pool.ts";
import { Commands } from "../commands.ts";
import type { GpuContext } from "../context.ts";

/** However small, no more submissions than this are left waiting, so that a cancellation is soon felt. */
const MOST_SUBMISSIONS = 64;

/** The buffers of one `Algebra`, and its slices of work. */
export class Workspace {
  readonly context: GpuContext;
  readonly #owned = new Set<GPUBuffer>();
  #waitingOperations = 0;

  constructor(context: GpuContext) {
    this.context = context;
  }

  /** Room for `count` values, with arbitrary contents. */
  allocate(count: number): GPUBuffer {
    return this.#own(this.context.guarded(() => this.context.pool.take(4 * count, USAGE.storage)));
  }

  upload(values: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>): GPUBuffer {
    return this.#own(this.context.upload(values));
  }

  write(buffer: GPUBuffer, values: Float64Array, first = 0): void {
    this.context.guarded(() => this.context.device.queue.writeBuffer(buffer, 4 * first, new Float32Array(values)));
  }

  free(buffer: GPUBuffer): void {
    if (this.#owned.delete(buffer)) this.context.pool.give(buffer);
  }

  /** Submits what `queue` queues. It waits for the device only once a slice of multiply-adds has built up. */
  submit(operations: number, queue: (commands: Commands) => void): Promise<void> {
    const { sliceOperations } = this.context.tuning;
    return Commands.run(this.context, async (commands) => {
      queue(commands);
      this.#waitingOperations += Math.max(operations, sliceOperations / MOST_SUBMISSIONS);
      if (this.#waitingOperations < sliceOperations) return commands.submit();
      this.#waitingOperations = 0;
      await commands.finishSlice();
    });
  }

  /** The first `count` values of the buffer that `queue` returns. */
  read(count: number, queue: (commands: Commands) => GPUBuffer): Promise<Float64Array> {
    this.#waitingOperations = 0;
    return Commands.run(this.context, (commands) =>
      commands.read(queue(commands), count, (values) => new Float64Array(values)),
    );
  }

  dispose(): void {
    for (const buffer of this.#owned) this.free(buffer);
  }

  #own(buffer: GPUBuffer): GPUBuffer {
    this.#owned.add(buffer);
    return buffer;
  }
}

/** Room for `count` zeros, until the commands end. */
export function zeros(commands: Commands, count: number): GPUBuffer {
  const buffer = commands.buffer(4 * count);
  commands.clear(buffer);
  return buffer;
}
