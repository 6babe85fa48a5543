/** The primitives' inputs for sources on a sphere. Longitudes and latitudes are lengths of arc on its equator, m. */
import type { Task } from "../numerics/task.ts";
import type { ConvolutionAxis } from "./jobs.ts";

/** One kernel of rows of thin cells at several heights, of unit surface density, for one station on the meridian 0. */
export interface SheetJob {
  readonly sphereRadius: number;
  readonly tolerance: number;
  readonly station: { readonly y: number; readonly z: number };
  /** Of the cells' centres, east of the station. */
  readonly offsets: Float64Array;
  readonly width: number;
  /** Between the rows, from south to north. */
  readonly edges: Float64Array;
  /** Above the station; an even number, and none 0. */
  readonly heights: Float64Array;
  /** A weight for each entry of `COMPONENT`. */
  readonly kernel: Float64Array;
}

/** For each row of outputs: Σ over terms of that row's own kernel, convolved along x with the term's sources. */
export interface RowConvolutionPlan {
  /** It may wrap round: there may be as many sources and outputs as lags. */
  readonly x: ConvolutionAxis;
  /** A multiple of `TERMS_PER_GROUP`. */
  readonly terms: number;
  readonly rows: number;
  /** How many sets of sources meet the same kernels. */
  readonly sets: number;
  /** Whether lags l and −l have the same value, which halves the spectra. */
  readonly isEven: boolean;
  /** Otherwise kernels are asked for at every call, and memory holds only a few rows. */
  readonly keepsKernels: boolean;
  /** Indexed [x][term]. The engine may take the array away. */
  kernelsOf(row: number): Promise<Float64Array>;
}

export interface RowConvolution {
  /**
   * Calls must not overlap.
   *
   * @param sources - indexed [set][x][term]
   * @returns indexed [row][set][x]
   */
  apply(sources: Float64Array, task: Task): Promise<Float64Array>;
  dispose(): void;
}
