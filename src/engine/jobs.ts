/** The inputs of the engines' primitives. Methods prepare them in f64. */
import type { Coefficients } from "../data/harmonic-model.ts";
import { FACE_VALUES } from "../data/mesh-faces.ts";
import type { Points } from "../data/stations.ts";
import type { Tabulated } from "../numerics/sphere-table.ts";
import type { Task } from "../numerics/task.ts";

export type Series = Coefficients;

/**
 * Engines leave out the zonal terms up to this degree. Those hold the normal field and the tide, which need f64 and
 * change with the settings; the caller adds them, and so one upload serves every setting.
 */
export const HOST_ZONAL_DEGREE = 20;

/** Pairs of parallels mirrored in the equator, sorted from the equator to the poles. */
export interface Rings {
  /** Geocentric, not negative. */
  readonly sinLatitude: Float64Array;
  readonly cosLatitude: Float64Array;
  /** q, the series' reference radius over the ring's. */
  readonly radiusRatio: Float64Array;
  /** The output rows of ring i: northern at 2i, southern at 2i + 1; −1 where it is not wanted. */
  readonly rows: Int32Array;
}

/** Degrees. */
export interface RegularLongitudes {
  readonly first: number;
  readonly step: number;
  readonly count: number;
  /** Gives the mean over this width about each longitude. */
  readonly meanOver?: number;
}

/** Σn weight[n] qⁿ Σm (C̄nm cos mλ + S̄nm sin mλ) P̄nm, for several sets of weights. */
export interface HarmonicJob {
  readonly series: Series;
  readonly maxDegree: number;
  readonly degreeWeights: readonly Float64Array[];
  readonly rings: Rings;
  /** The same on every ring, or one longitude a ring. */
  readonly longitudes: RegularLongitudes | Float64Array;
  /** Receives each row of each sum, at `values[offset + column]`. It may be called again for the same row. */
  readonly onRow: (sum: number, row: number, values: Float32Array | Float64Array, offset: number) => void;
}

/** The transpose of the sum over degree, at q = 1: Σ over rings and hemispheres of (A, B)·P̄nm. No zonal is left out. */
export interface ProjectionJob {
  readonly maxDegree: number;
  readonly rings: Pick<Rings, "sinLatitude" | "cosLatitude">;
  /** Indexed [order][ring]: A and B in the north, then in the south. */
  readonly lumped: Float64Array;
  /** Receives an order's (C, S) pairs, from its lowest degree, at `values[offset]`. */
  readonly onOrder: (order: number, values: Float32Array | Float64Array, offset: number) => void;
}

/** Where a Fourier job writes one series: A of term k at `first + k·termStride`, and B `sineOffset` further on. */
export interface TermSlots {
  /** Zeros, to begin with. */
  readonly values: Float32Array | Float64Array;
  readonly first: number;
  readonly termStride: number;
  readonly sineOffset: number;
}

/** Σk (A cos kλ + B sin kλ) at regular angles, for many series: the second half of a harmonic sum, on its own. */
export interface FourierJob {
  readonly seriesCount: number;
  readonly maxTerm: number;
  readonly angles: RegularLongitudes;
  readonly fill: (series: number, slots: TermSlots) => void;
  /** Receives each series' values, at `values[offset + angle]`. It may be called again for the same series. */
  readonly onSeries: (series: number, values: Float32Array | Float64Array, offset: number) => void;
}

/** Terms come in fours: two SIMD lanes of complex numbers. */
export const TERMS_PER_GROUP = 4;

/** One axis of a convolution. */
export interface ConvolutionAxis {
  readonly sources: number;
  readonly outputs: number;
  /**
   * Its length is the FFT's. For the lag output − source, wrapped: 1 + its place along the kernel table, negated where
   * the kernel changes sign. An even or odd kernel thus needs half a table.
   */
  readonly lags: Int32Array;
  readonly tableLength: number;
}

/** Σ over terms of a two-dimensional kernel convolved with that term's sources. */
export interface ConvolutionPlan {
  readonly x: ConvolutionAxis;
  readonly y: ConvolutionAxis;
  /** A multiple of `TERMS_PER_GROUP`. */
  readonly terms: number;
  /** Indexed [y][x][term]. */
  readonly kernels: Float64Array;
  /** A filter on the result, indexed [y][x] by wrapped wavenumber. It must be even. */
  readonly gain?: Float32Array;
}

export interface RowRange {
  readonly first: number;
  readonly count: number;
}

/** Keeps its kernel spectra and its sources between calls, which must not overlap. */
export interface Convolution {
  /**
   * @param sources - indexed [y][x][term]
   * @param changed - the rows that differ from the last call's
   * @returns indexed [y][x]
   */
  apply(sources: Float64Array, changed: RowRange, task: Task): Promise<Float64Array>;
  /**
   * The transpose of `apply`.
   *
   * @param outputs - indexed [y][x]
   * @returns indexed [y][x][term]
   */
  transpose(outputs: Float64Array, task: Task): Promise<Float64Array>;
  dispose(): void;
}

/** Prisms with level tops and bottoms. On a horizontal face the tensor is its limit from above. */
export interface PrismStack {
  /** West, east, south, north, bottom, top of each prism, m. */
  readonly bounds: Float64Array;
  /** For each prism, `densityTerms` coefficients of a polynomial in depth below its top over its thickness. */
  readonly densities: Float64Array;
  readonly densityTerms: number;
  /** For sloping sides: how far each prism's west and east edges have moved east by its bottom, m. */
  readonly shifts?: Float64Array;
}

export interface PointMasses {
  /** Easting, northing, upward (m) and mass (kg) of each. None may lie on a station that meets it. */
  readonly masses: Float64Array;
  /** Only the three components of the attraction are wanted. */
  readonly attractionOnly?: boolean;
}

/** They give only the potential, p·r/r³: the transpose of the attraction of point masses. */
export interface Dipoles {
  /** Easting, northing and upward (m) of each, then its moment along those axes. */
  readonly dipoles: Float64Array;
}

/** The faces of a polyhedron of unit density. They take no zones, and always give every component. */
export interface Faces {
  /** As `packFaces` lays them out; each has an area. */
  readonly faces: Float64Array;
  /** In f64, a station within this distance is on a face, and gets the mean of the tensors on its two sides. */
  readonly contact: number;
}

/** Lengths, those of its stations too, are in units of the radius whose powers the density's terms multiply. */
export interface TabulatedLayer {
  readonly top: Tabulated;
  readonly bottom: Tabulated;
  readonly density: readonly Tabulated[];
}

/** A layer between radius functions. Either engine sums it in f64, and gives no tensor. */
export interface RadialMass {
  readonly radial: TabulatedLayer;
}

export type DirectSource = PrismStack | PointMasses | Dipoles | Faces | RadialMass;

/** The most stations in a group: one workgroup of the GPU. */
export const ZONE_STATIONS = 64;

/** Groups of successive stations, and the sources that each meets. Both lists of starts end with the total. */
export interface Zones {
  readonly stationStarts: Int32Array;
  readonly runStarts: Int32Array;
  /** The first source and the end of each run. */
  readonly runs: Int32Array;
}

export interface SumSettings {
  /** Only the vertical attraction is wanted, which is several times cheaper. */
  readonly verticalOnly: boolean;
  /** A relative error that may be left for the sake of speed. */
  readonly tolerance?: number;
  /**
   * Makes the prisms tesseroids, in the coordinates of sphere-jobs.ts, and gives components in each station's own frame.
   * They need a tolerance, and are summed in f64 by either engine.
   */
  readonly sphereRadius?: number;
}

/** A sum over pairs of a source and a station: over all, or over those that `zones` lists. */
export type DirectJob = DirectSource & SumSettings & { readonly stations: Points; readonly zones?: Zones };

export function sourceCount(sources: DirectSource): number {
  if ("radial" in sources) return 1;
  if ("faces" in sources) return sources.faces.length / FACE_VALUES;
  if ("dipoles" in sources) return sources.dipoles.length / 6;
  return "masses" in sources ? sources.masses.length / 4 : sources.bounds.length / 6;
}
