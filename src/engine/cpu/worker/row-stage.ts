import { rootsOfUnity } from "../../../numerics/fft-lengths.ts";
import { TERMS_PER_GROUP } from "../../jobs.ts";
import type { RowConvolutionPlan } from "../../sphere-jobs.ts";
import { COMPLEX_DOUBLES, type KernelInstance } from "./kernel-instance.ts";

export type RowLayout = Pick<RowConvolutionPlan, "x" | "terms" | "sets" | "isEven"> & { readonly slots: number };

/** The spectra of all sources, and of the kernels of some rows, each in a slot. */
export class RowStage {
  readonly #kernels: KernelInstance;
  readonly #layout: RowLayout;
  readonly #kept: number;
  readonly #roots: number;
  readonly #work: number;
  readonly #sources: number;
  readonly #spectra: number;

  constructor(kernels: KernelInstance, layout: RowLayout) {
    const { x, terms, sets, isEven, slots } = layout;
    const { length } = x.lags;
    this.#kernels = kernels;
    this.#layout = layout;
    this.#kept = isEven ? (length >> 1) + 1 : length;
    this.#roots = kernels.store(rootsOfUnity(length));
    this.#work = kernels.allocate(2 * COMPLEX_DOUBLES * length);
    this.#sources = kernels.allocate(sets * terms * length);
    this.#spectra = kernels.allocate(slots * terms * this.#kept);
  }

  setSources(sources: Float64Array): void {
    const { x, terms, sets } = this.#layout;
    const padded = x.lags.map((_, slot) => (slot < x.sources ? slot + 1 : 0));
    for (let set = 0, size = x.sources * terms; set < sets; set++) {
      const to = this.#sources + 8 * set * terms * padded.length;
      this.#transform(sources.subarray(set * size, (set + 1) * size), padded, [1, 1], padded.length, to);
    }
  }

  setKernels(slot: number, table: Float64Array): void {
    const { x, terms } = this.#layout;
    this.#transform(table, x.lags, [1 / x.lags.length, -1], this.#kept, this.#spectra + 8 * slot * terms * this.#kept);
  }

  /** @returns indexed [set][x] */
  multiply(slot: number): Float64Array {
    const kernels = this.#kernels;
    const { x, terms, sets } = this.#layout;
    const { length } = x.lags;
    const [sum, spectra] = [this.#work + 8 * COMPLEX_DOUBLES * length, this.#spectra + 8 * slot * terms * this.#kept];
    return kernels.scoped(() => {
      const output = kernels.allocate(sets * x.outputs);
      for (let set = 0; set < sets; set++) {
        const sources = this.#sources + 8 * set * terms * length;
        kernels.call.sumSpectra(sources, spectra, terms / TERMS_PER_GROUP, length, this.#kept, sum);
        kernels.call.finishRows(sum, 1, length, this.#roots, this.#work, x.outputs, output + 8 * set * x.outputs);
      }
      return kernels.view(output, sets * x.outputs).slice();
    });
  }

  #transform(table: Float64Array, lags: Int32Array, factors: number[], kept: number, to: number): void {
    const kernels = this.#kernels;
    kernels.scoped(() => {
      const shape = [kernels.store(table), this.#layout.terms, kernels.store(lags), lags.length];
      kernels.call.transformTerms(...shape, ...factors, this.#roots, this.#work, kept, to);
    });
  }
}
