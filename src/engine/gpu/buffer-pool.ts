// GPUBufferUsage, which Node does not define.
const MAP_READ = 0x1;
const COPY_SRC = 0x4;
const COPY_DST = 0x8;
const UNIFORM = 0x40;
const STORAGE = 0x80;

export const USAGE = {
  storage: STORAGE | COPY_SRC | COPY_DST,
  uniform: UNIFORM | COPY_DST,
  readBack: MAP_READ | COPY_DST,
};

const MOST_IDLE_BYTES = 384 * 2 ** 20;
const SMALLEST_BYTES = 256;

/** Rounded up to an eighth of a power of two, so that similar jobs share buffers and waste little. */
function sizeClass(bytes: number): number {
  const unit = Math.max(SMALLEST_BYTES, 2 ** (Math.ceil(Math.log2(bytes)) - 3));
  return Math.max(1, Math.ceil(bytes / unit)) * unit;
}

/** Keeps buffers between jobs, and destroys the longest unused ones past a budget. */
export class BufferPool {
  readonly #device: GPUDevice;
  readonly #idle: GPUBuffer[] = [];
  #idleBytes = 0;

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  /** A buffer with arbitrary contents. */
  take(bytes: number, usage: number): GPUBuffer {
    const size = sizeClass(bytes);
    const index = this.#idle.findLastIndex((buffer) => buffer.size === size && buffer.usage === usage);
    if (index < 0) return this.#device.createBuffer({ size, usage });
    this.#idleBytes -= size;
    return this.#idle.splice(index, 1)[0];
  }

  /** Every command that uses the buffer must have been submitted. */
  give(buffer: GPUBuffer): void {
    this.#idle.push(buffer);
    this.#idleBytes += buffer.size;
    while (this.#idleBytes > MOST_IDLE_BYTES) {
      const [oldest] = this.#idle.splice(0, 1);
      this.#idleBytes -= oldest.size;
      oldest.destroy();
    }
  }
}
