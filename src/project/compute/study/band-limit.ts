/** Gives bodies and imports the band of the harmonic model, by the filter that layers pass through. */
import type { LevelGrid } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { type ConvolutionAxis, TERMS_PER_GROUP } from "../../../engine/jobs.ts";
import { bandGain, type Wavelengths } from "../../../forward/band-filter.ts";
import { withMargin } from "../../../forward/edge-continuation.ts";
import { nextFftLength } from "../../../numerics/fft-lengths.ts";
import type { Task } from "../../../numerics/task.ts";
import type { StudyTerms } from "../../study/request.ts";

export function wavelengthsOf({ harmonic }: StudyTerms): Wavelengths | undefined {
  if (!harmonic) return undefined;
  const { model, band } = harmonic;
  const wavelength = (degree: number): number => (2 * Math.PI * model.radius) / (degree + 0.5);
  // Degrees up to 2 are constant over any region, and so part of the regional offset.
  return { shortest: wavelength(band.maxDegree), longest: band.minDegree > 2 ? wavelength(band.minDegree) : undefined };
}

interface BandLimit {
  /** The cells with a margin, where the field is needed. */
  readonly stations: LevelGrid;
  /** From the values there to the filtered ones on the cells. */
  apply(engine: Engine, values: Float64Array, task: Task): Promise<Float64Array>;
  /** From indices of `stations` to those of the cells among them. */
  onCells(indices: readonly number[]): number[];
}

/** Its kernel is 1 at the lag of the margin and 0 elsewhere, so the convolution only filters and crops. */
function croppingAxis(outputs: number, layerCells: number): ConvolutionAxis & { margin: number } {
  // The length of the layers' transform, so that the same wavenumbers pass.
  const sources = nextFftLength(layerCells + outputs - 1);
  const margin = Math.floor((sources - outputs) / 2);
  const lags = new Int32Array(sources).fill(2);
  lags[sources - margin] = 1;
  return { sources, outputs, lags, tableLength: 2, margin };
}

/** Undefined where the band holds all that the cells resolve. */
export function planBandLimit(
  cells: LevelGrid,
  wavelengths: Wavelengths,
  continueEdges: boolean,
): BandLimit | undefined {
  const sources = continueEdges ? withMargin(cells) : cells;
  const [x, y] = [croppingAxis(cells.columns, sources.columns), croppingAxis(cells.rows, sources.rows)];
  const kernels = new Float64Array(4 * TERMS_PER_GROUP);
  kernels[0] = 1;
  const unfiltered = { x, y, terms: TERMS_PER_GROUP, kernels };
  const gain = bandGain(unfiltered, cells.stepX, cells.stepY, wavelengths);
  if (!gain) return undefined;
  const [west, south] = [cells.west - x.margin * cells.stepX, cells.south - y.margin * cells.stepY];
  return {
    stations: { ...cells, west, south, columns: x.sources, rows: y.sources },
    async apply({ exact }, values, task): Promise<Float64Array> {
      const terms = new Float64Array(values.length * TERMS_PER_GROUP);
      for (let node = 0; node < values.length; node++) terms[node * TERMS_PER_GROUP] = values[node];
      const convolution = exact.createConvolution({ ...unfiltered, gain });
      return convolution.apply(terms, { first: 0, count: y.sources }, task).finally(() => convolution.dispose());
    },
    onCells: (indices) =>
      indices.flatMap((index) => {
        const [column, row] = [(index % x.sources) - x.margin, Math.floor(index / x.sources) - y.margin];
        return column >= 0 && column < x.outputs && row >= 0 && row < y.outputs ? [row * x.outputs + column] : [];
      }),
  };
}
