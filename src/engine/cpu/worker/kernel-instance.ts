/** The exports of kernels/index.ts. Every argument is a number: an address, a count or a value. */
type KernelName =
  | "advanceSectorals"
  | "convolveColumns"
  | "correlateColumns"
  | "fft"
  | "finishReal"
  | "finishRows"
  | "finishTermRows"
  | "heapBase"
  | "multiplyColumns"
  | "multiplySpectrum"
  | "prepareRecurrence"
  | "prepareStreams"
  | "projectOrder"
  | "unmixStreams"
  | "spreadOrders"
  | "sumAtLongitudes"
  | "sumAttractions"
  | "sumDipoles"
  | "sumFaces"
  | "sumOrder"
  | "sumPoints"
  | "sumPrisms"
  | "sumSpectra"
  | "sumTesseroids"
  | "tabulateSheets"
  | "transformKernelColumns"
  | "transformReal"
  | "transformRows"
  | "transformTerms"
  | "useFaces"
  | "usePoints"
  | "usePrisms"
  | "useSphere"
  | "useTesseroids"
  | "writeRows";

type Exports = Record<KernelName, (...values: number[]) => number> & { memory: WebAssembly.Memory };

const PAGE_BYTES = 65536;
const CACHE_LINE = 64;

const wholeLines = (bytes: number): number => Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;

/** Doubles in one complex number of both SIMD lanes. */
export const COMPLEX_DOUBLES = 4;

interface Block {
  readonly start: number;
  readonly end: number;
}

/** The kernels, and their memory. */
export class KernelInstance {
  readonly call: Exports;
  /** In use, by address. */
  #blocks: Block[] = [];
  /** Allocated since the innermost `keep` began. */
  #recent: Block[] = [];

  constructor(module: WebAssembly.Module) {
    this.call = new WebAssembly.Instance(module).exports as Exports;
  }

  /** The address of room for `doubles` values, with whatever was there. Views taken before may become invalid. */
  allocate(doubles: number): number {
    const bytes = wholeLines(8 * doubles + 1);
    let [start, index] = [wholeLines(this.call.heapBase()), 0];
    while (index < this.#blocks.length && this.#blocks[index].start < start + bytes) start = this.#blocks[index++].end;
    const block = { start, end: start + bytes };
    const missing = block.end - this.call.memory.buffer.byteLength;
    if (missing > 0) this.call.memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.#blocks.splice(index, 0, block);
    this.#recent.push(block);
    return start;
  }

  zeros(doubles: number): number {
    const address = this.allocate(doubles);
    this.view(address, doubles).fill(0);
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

  /** Runs `work`, and returns its result and the function that frees what it allocated. */
  keep<Result>(work: () => Result): [Result, free: () => void] {
    const [outer, own] = [this.#recent, [] as Block[]];
    const free = (): void => {
      for (const block of own) this.#blocks.splice(this.#blocks.lastIndexOf(block), 1);
      own.length = 0;
    };
    this.#recent = own;
    try {
      return [work(), free];
    } catch (error) {
      free();
      throw error;
    } finally {
      this.#recent = outer;
    }
  }

  /** Runs `work`, then frees what it allocated. */
  scoped<Result>(work: () => Result): Result {
    const [result, free] = this.keep(work);
    free();
    return result;
  }
}
