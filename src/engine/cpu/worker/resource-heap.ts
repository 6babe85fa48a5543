import { KernelInstance } from "./kernel-instance.ts";

/** A smaller memory is not worth giving back. */
const LARGE_BYTES = 64 * 2 ** 20;

/**
 * Resources that share one kernel instance: a browser allows only about a hundred WebAssembly memories in all its
 * workers together. Such a memory cannot shrink, so a large one is replaced once it is empty.
 */
export class ResourceHeap<Resource> {
  readonly #module: WebAssembly.Module;
  readonly #resources = new Map<number, [Resource, ...frees: (() => void)[]]>();
  #kernels?: KernelInstance;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  get kernels(): KernelInstance {
    this.#kernels ??= new KernelInstance(this.#module);
    return this.#kernels;
  }

  add(id: number, create: (kernels: KernelInstance) => Resource): void {
    this.#resources.set(
      id,
      this.kernels.keep(() => create(this.kernels)),
    );
  }

  /** Lets a resource, which is created if it is new, allocate more. */
  extend(id: number, create: (kernels: KernelInstance) => Resource, grow: (resource: Resource) => void): void {
    if (!this.#resources.has(id)) this.add(id, create);
    const [, free] = this.kernels.keep(() => grow(this.get(id)));
    this.#resources.get(id)?.push(free);
  }

  get(id: number): Resource {
    const entry = this.#resources.get(id);
    if (!entry) throw new Error("A compute worker was asked for data that it no longer holds.");
    return entry[0];
  }

  release(id: number): void {
    const entry = this.#resources.get(id);
    if (!entry) return;
    const [, ...frees] = entry;
    for (const free of frees.reverse()) free();
    this.#resources.delete(id);
    if (this.#resources.size === 0 && this.kernels.call.memory.buffer.byteLength > LARGE_BYTES)
      this.#kernels = undefined;
  }
}
