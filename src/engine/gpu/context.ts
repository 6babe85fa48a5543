import { rootsOfUnity } from "../../numerics/fft-lengths.ts";
import type { FoundAdapter } from "./adapter.ts";
import { BufferPool, USAGE } from "./buffer-pool.ts";
import { ALGEBRA_SHADERS, SHADERS, type ShaderName } from "./shaders.ts";
import { HARDWARE_TUNING, SOFTWARE_TUNING, type Tuning } from "./tuning.ts";

/** WebGPU's default limit on a storage binding, which every adapter meets. */
const DEFAULT_BINDING_BYTES = 128 * 2 ** 20;

const MOST_ROOT_TABLES = 16;

export interface ContextOptions {
  /** Jobs are tiled so that no binding is larger. */
  readonly bindingBytes?: number;
  readonly shaders?: Readonly<Record<ShaderName, string>>;
}

/** A device, with what is kept between jobs. */
export class GpuContext {
  readonly device: GPUDevice;
  readonly found: FoundAdapter;
  readonly pool: BufferPool;
  readonly pipelines = {} as Record<ShaderName, GPUComputePipeline>;
  readonly bindingBytes: number;
  readonly tuning: Tuning;
  readonly #shaders: Readonly<Record<ShaderName, string>>;
  readonly #roots = new Map<number, GPUBuffer>();
  #reported: Promise<void> = Promise.resolve();
  #failure?: string;

  static async create(found: FoundAdapter, options: ContextOptions = {}): Promise<GpuContext> {
    const context = new GpuContext(found, await found.adapter.requestDevice(), options);
    try {
      await context.compile(Object.keys(SHADERS).filter((name) => !(name in ALGEBRA_SHADERS)));
      return context;
    } catch (error) {
      context.device.destroy();
      throw error;
    }
  }

  private constructor(
    found: FoundAdapter,
    device: GPUDevice,
    { bindingBytes = DEFAULT_BINDING_BYTES, shaders = SHADERS }: ContextOptions,
  ) {
    this.found = found;
    this.device = device;
    this.#shaders = shaders;
    this.pool = new BufferPool(device);
    this.bindingBytes = bindingBytes;
    this.tuning = found.isSoftware ? SOFTWARE_TUNING : HARDWARE_TUNING;
    void device.lost.then(({ message }) => {
      this.#failure ??= `the device was lost (${message.trim()})`;
    });
  }

  async compile(names: readonly string[]): Promise<void> {
    const { device, tuning } = this;
    const constants: Partial<Record<ShaderName, Record<string, number>>> = {
      fft: { GROUP: tuning.sharingGroup, TILE: tuning.fftTile },
      dotColumns: { GROUP: tuning.sharingGroup },
    };
    const compiling = (names as ShaderName[]).map(async (label) => {
      const compute = {
        module: device.createShaderModule({ label, code: this.#shaders[label] }),
        constants: constants[label],
      };
      this.pipelines[label] = await device.createComputePipelineAsync({ label, layout: "auto", compute });
    });
    await Promise.all(compiling);
  }

  /**
   * Makes calls on the device and notes their errors. WebGPU reports those late and carries on with garbage, so every
   * call goes through here, and `throwIfFailed` comes before any result is used.
   */
  guarded<Result>(calls: () => Result): Result {
    const { device } = this;
    device.pushErrorScope("validation");
    device.pushErrorScope("out-of-memory");
    try {
      return calls();
    } finally {
      const note = (error: GPUError | null): void => {
        if (error) this.#failure ??= error.message.split("\n")[0];
      };
      const reports = [device.popErrorScope().then(note), device.popErrorScope().then(note)];
      this.#reported = Promise.allSettled([this.#reported, ...reports]).then(() => {});
    }
  }

  async throwIfFailed(): Promise<void> {
    await this.#reported;
    if (this.#failure) throw new Error(this.#failure);
  }

  /** A storage buffer from the pool, holding `values`. */
  upload(values: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>): GPUBuffer {
    return this.guarded(() => {
      const buffer = this.pool.take(values.byteLength, USAGE.storage);
      this.device.queue.writeBuffer(buffer, 0, values);
      return buffer;
    });
  }

  /** exp(2πik/length). */
  roots(length: number): GPUBuffer {
    const table = this.#roots.get(length) ?? this.upload(new Float32Array(rootsOfUnity(length)));
    this.#roots.delete(length);
    this.#roots.set(length, table);
    // Dropped, not pooled: commands not yet submitted may still read it.
    if (this.#roots.size > MOST_ROOT_TABLES) this.#roots.delete([...this.#roots.keys()][0]);
    return table;
  }
}
