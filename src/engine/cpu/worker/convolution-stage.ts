import { rootsOfUnity } from "../../../numerics/fft-lengths.ts";
import { type ConvolutionPlan, type RowRange, TERMS_PER_GROUP } from "../../jobs.ts";
import { COMPLEX_DOUBLES, type KernelInstance } from "./kernel-instance.ts";

/** Rows passed to a kernel at a time: few enough to stay in cache. */
const ROW_RUN = 8;

/** One worker's groups of terms. Kernels and sources come as [group][y][x][TERMS_PER_GROUP]. */
export class ConvolutionStage {
  readonly #kernels: KernelInstance;
  readonly #axes: Pick<ConvolutionPlan, "x" | "y">;
  readonly #groups: number;
  readonly #rootsX: number;
  readonly #rootsY: number;
  readonly #work: number;
  readonly #rowRun: number;
  readonly #spectra: number;
  /** The sources, transformed along x only. An edit renews just its rows. */
  readonly #halves: number;

  constructor(kernels: KernelInstance, plan: ConvolutionPlan) {
    const { x, y } = plan;
    this.#kernels = kernels;
    this.#axes = { x, y };
    this.#groups = plan.terms / TERMS_PER_GROUP;
    this.#rootsX = kernels.store(rootsOfUnity(x.lags.length));
    this.#rootsY = kernels.store(rootsOfUnity(y.lags.length));
    this.#work = kernels.allocate(3 * COMPLEX_DOUBLES * Math.max(x.lags.length, y.lags.length));
    this.#rowRun = kernels.allocate(ROW_RUN * COMPLEX_DOUBLES * x.lags.length);
    this.#spectra = kernels.allocate(plan.terms * x.lags.length * y.lags.length);
    this.#halves = kernels.allocate(plan.terms * x.lags.length * y.sources);
    kernels.scoped(() => this.#transformKernels(plan));
  }

  #transformKernels({ x, y, kernels: table, gain }: ConvolutionPlan): void {
    const kernels = this.#kernels;
    const [lengthX, lengthY, height] = [x.lags.length, y.lags.length, y.tableLength];
    const half = kernels.allocate(COMPLEX_DOUBLES * lengthX * height);
    const lags = kernels.store(y.lags);
    const gains = gain ? kernels.store(gain) : 0;
    const row = kernels.view(this.#rowRun, COMPLEX_DOUBLES * lengthX);
    const { transformRows, transformKernelColumns } = kernels.call;
    for (let group = 0; group < this.#groups; group++) {
      for (let tableRow = 0; tableRow < height; tableRow++) {
        unfoldKernelRow(table, (group * height + tableRow) * x.tableLength, x.lags, row);
        const to = half + 8 * COMPLEX_DOUBLES * tableRow;
        transformRows(this.#rowRun, lengthX, 1, lengthX, this.#rootsX, this.#work, to, height);
      }
      const spectrum = this.#spectra + 8 * COMPLEX_DOUBLES * lengthX * lengthY * group;
      transformKernelColumns(half, height, lags, lengthX, lengthY, this.#rootsY, this.#work, gains, spectrum);
    }
  }

  /** @param sources - the changed rows only */
  apply(sources: Float64Array, changed: RowRange): Float64Array {
    const kernels = this.#kernels;
    const { x, y } = this.#axes;
    const [lengthX, lengthY, work] = [x.lags.length, y.lags.length, this.#work];
    const { transformRows, convolveColumns, finishReal } = kernels.call;
    const rowDoubles = COMPLEX_DOUBLES * x.sources;
    for (let group = 0; group < this.#groups; group++) {
      for (let row = 0; row < changed.count; row += ROW_RUN) {
        const count = Math.min(ROW_RUN, changed.count - row);
        const from = (group * changed.count + row) * rowDoubles;
        kernels.view(this.#rowRun, count * rowDoubles).set(sources.subarray(from, from + count * rowDoubles));
        const to = this.#halves + 8 * COMPLEX_DOUBLES * (group * lengthX * y.sources + changed.first + row);
        transformRows(this.#rowRun, x.sources, count, lengthX, this.#rootsX, work, to, y.sources);
      }
    }
    return kernels.scoped(() => {
      const [spectrum, output] = [this.#allocateRealSpectrum(), kernels.allocate(x.outputs * y.outputs)];
      convolveColumns(
        this.#halves,
        y.sources,
        this.#spectra,
        this.#groups,
        lengthX,
        lengthY,
        this.#rootsY,
        work,
        spectrum,
      );
      finishReal(output, x.outputs, y.outputs, lengthX, lengthY, this.#rootsX, this.#rootsY, work, spectrum);
      return kernels.view(output, x.outputs * y.outputs).slice();
    });
  }

  /** @returns indexed [group][y][x][TERMS_PER_GROUP], in `into` if that is given */
  transpose(outputs: Float64Array, into?: Float64Array): Float64Array {
    const kernels = this.#kernels;
    const { x, y } = this.#axes;
    const [lengthX, lengthY, work] = [x.lags.length, y.lags.length, this.#work];
    const { transformReal, correlateColumns, finishTermRows } = kernels.call;
    const groupDoubles = COMPLEX_DOUBLES * x.sources * y.sources;
    return kernels.scoped(() => {
      const half = kernels.allocate(COMPLEX_DOUBLES * lengthX * y.sources);
      const [plane, spectrum, terms] = [
        kernels.store(outputs),
        this.#allocateRealSpectrum(),
        kernels.allocate(groupDoubles),
      ];
      transformReal(plane, x.outputs, y.outputs, lengthX, lengthY, this.#rootsX, this.#rootsY, work, spectrum);
      const sources = into ?? new Float64Array(this.#groups * groupDoubles);
      for (let group = 0; group < this.#groups; group++) {
        const spectra = this.#spectra + 8 * COMPLEX_DOUBLES * lengthX * lengthY * group;
        correlateColumns(spectrum, spectra, lengthX, lengthY, this.#rootsY, work, y.sources, half);
        finishTermRows(half, y.sources, lengthX, this.#rootsX, work, x.sources, terms);
        sources.set(kernels.view(terms, groupDoubles), group * groupDoubles);
      }
      return sources;
    });
  }

  /** As kernels/real-planes.ts lays it out. */
  #allocateRealSpectrum(): number {
    const { x, y } = this.#axes;
    return this.#kernels.allocate(COMPLEX_DOUBLES * (Math.floor(x.lags.length / 4) + 1) * y.lags.length);
  }
}

/** Terms 2 and 3 of a group are the imaginary parts, and are negated. */
function unfoldKernelRow(table: Float64Array, firstEntry: number, lags: Int32Array, row: Float64Array): void {
  for (let i = 0; i < lags.length; i++) {
    const sign = Math.sign(lags[i]);
    const from = TERMS_PER_GROUP * (firstEntry + Math.abs(lags[i]) - 1);
    row[4 * i] = sign * table[from];
    row[4 * i + 1] = sign * table[from + 1];
    row[4 * i + 2] = -sign * table[from + 2];
    row[4 * i + 3] = -sign * table[from + 3];
  }
}
