/** The exports of kernels/index.ts. Every argument is a number: an address, a count or a value. */
type KernelName =
  | "advanceSectorals"
  | "convolveColumns"
  | "fft"
  | "finishRows"
  | "heapBase"
  | "multiplySpectrum"
  | "prepareRecurrence"
  | "prepareStreams"
  | "projectOrder"
  | "unmixStreams"
  | "spreadOrders"
  | "sumAtLongitudes"
  | "sumOrder"
  | "transformKernelColumns"
  | "transformRows"
  | "writeRows";

type Exports = Record<KernelName, (...values: number[]) => number> & { memory: WebAssembly.Memory };

const PAGE_BYTES = 65536;
const CACHE_LINE = 64;

/** Doubles in one complex number of both SIMD lanes. */
export const COMPLEX_DOUBLES = 4;

/**
 * The kernels with a memory of their own, handed out as a stack.
 * WebAssembly memory cannot shrink, so whatever is to be freed later gets its own instance.
 */
export class KernelInstance {
  readonly call: Exports;
  #top: number;

  constructor(module: WebAssembly.Module) {
    this.call = new WebAssembly.Instance(module).exports as Exports;
    this.#top = this.call.heapBase();
  }

  /** The address of room for `doubles` values, with whatever was there. Views taken before may become invalid. */
  allocate(doubles: number): number {
    const address = Math.ceil(this.#top / CACHE_LINE) * CACHE_LINE;
    const end = address + 8 * doubles;
    const missing = end - this.call.memory.buffer.byteLength;
    if (missing > 0) this.call.memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.#top = end;
    return address;
  }

  store(values: Float64Array | Float32Array | Int32Array): number {
    const address = this.allocate(Math.ceil(values.byteLength / 8));
    new Uint8Array(this.call.memory.buffer).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      address,
    );
    return address;
  }

  view(address: number, doubles: number): Float64Array {
    return new Float64Array(this.call.memory.buffer, address >>> 0, doubles);
  }

  /** Runs `work`, then frees what it allocated. */
  scoped<Result>(work: () => Result): Result {
    const top = this.#top;
    try {
      return work();
    } finally {
      this.#top = top;
    }
  }
}
