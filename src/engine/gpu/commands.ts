import { USAGE } from "./buffer-pool.ts";
import type { GpuContext } from "./context.ts";
import type { ShaderName } from "./shaders.ts";

/** As in shaders/lib/dispatch.wgsl. */
const ELEMENT_GROUP = 128;
const MOST_GROUPS = 65535;
const MAP_MODE_READ = 1;

export type Groups = readonly [x: number, y: number];

export function flatGroups(count: number): Groups {
  const rows = Math.ceil(count / MOST_GROUPS);
  return [Math.ceil(count / rows), rows];
}

/** For kernels with one invocation an element. */
export function groupsFor(elements: number): Groups {
  return flatGroups(Math.ceil(elements / ELEMENT_GROUP));
}

/** One piece of work: its commands, and the buffers that it borrows until it ends. */
export class Commands {
  readonly context: GpuContext;
  readonly #borrowed: GPUBuffer[] = [];
  readonly #queued: ((encoder: GPUCommandEncoder) => void)[] = [];

  static async run<Result>(context: GpuContext, work: (commands: Commands) => Promise<Result>): Promise<Result> {
    const commands = new Commands(context);
    try {
      return await work(commands);
    } finally {
      for (const buffer of commands.#borrowed) context.pool.give(buffer);
    }
  }

  private constructor(context: GpuContext) {
    this.context = context;
  }

  buffer(bytes: number, usage = USAGE.storage): GPUBuffer {
    return this.#borrow(this.context.guarded(() => this.context.pool.take(bytes, usage)));
  }

  upload(values: Float32Array<ArrayBuffer>): GPUBuffer {
    return this.#borrow(this.context.upload(values));
  }

  /** @param params - the fields of the shader's `Params`, in their order there */
  dispatch(shader: ShaderName, params: Record<string, number>, buffers: readonly GPUBuffer[], [x, y]: Groups): void {
    const { device, pipelines, pool } = this.context;
    this.#queued.push((encoder) => {
      const values = Uint32Array.from(Object.values(params));
      const uniform = this.#borrow(pool.take(values.byteLength, USAGE.uniform));
      device.queue.writeBuffer(uniform, 0, values);
      const entries = [uniform, ...buffers].map((buffer, binding) => ({ binding, resource: { buffer } }));
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipelines[shader]);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipelines[shader].getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(x, y);
      pass.end();
    });
  }

  copy(from: GPUBuffer, to: GPUBuffer, bytes: number, offset = 0, fromOffset = 0): void {
    this.#queued.push((encoder) => encoder.copyBufferToBuffer(from, fromOffset, to, offset, bytes));
  }

  clear(buffer: GPUBuffer): void {
    this.#queued.push((encoder) => encoder.clearBuffer(buffer));
  }

  /** Sends what is queued as one slice, without waiting. */
  submit(): void {
    const { device } = this.context;
    this.context.guarded(() => {
      const encoder = device.createCommandEncoder();
      for (const encode of this.#queued.splice(0)) encode(encoder);
      device.queue.submit([encoder.finish()]);
    });
  }

  /** Sends a slice and waits for it, which lets the display and other jobs in, and a cancellation through. */
  async finishSlice(signal?: AbortSignal): Promise<void> {
    this.submit();
    await this.context.device.queue.onSubmittedWorkDone();
    await this.context.throwIfFailed();
    signal?.throwIfAborted();
  }

  /** Sends what is queued, and lends `use` the first `count` values of a buffer. */
  async read<Result>(buffer: GPUBuffer, count: number, use: (values: Float32Array) => Result): Promise<Result> {
    const bytes = 4 * count;
    const staging = this.buffer(bytes, USAGE.readBack);
    this.copy(buffer, staging, bytes);
    this.submit();
    const [mapping] = await Promise.allSettled([this.context.guarded(() => staging.mapAsync(MAP_MODE_READ, 0, bytes))]);
    try {
      await this.context.throwIfFailed();
      if (mapping.status === "rejected") throw new Error(`the result could not be read (${mapping.reason?.message})`);
      return use(new Float32Array(staging.getMappedRange(0, bytes)));
    } finally {
      if (mapping.status === "fulfilled") staging.unmap();
    }
  }

  #borrow(buffer: GPUBuffer): GPUBuffer {
    this.#borrowed.push(buffer);
    return buffer;
  }
}
