/**
 * Between a parallel of cells and one of stations, the field depends only on the difference in longitude, so the sum
 * is a convolution (Ouyang et al. 2022). A series in depth makes that hold also where tops and bottoms vary.
 */
import { type GridNodes, rowY } from "../../data/grid.ts";
import type { LevelGrid } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import type { RowConvolution } from "../../engine/sphere-jobs.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { fftRadices } from "../../numerics/fft-lengths.ts";
import type { Task } from "../../numerics/task.ts";
import { nodeHeights } from "../cell-field-table.ts";
import { type DepthBasis, NEAREST_EDGE, planDepthBasis } from "../depth-basis.ts";
import { type Kernel, parityAlong } from "../kernel.ts";
import { edgeDistance, type LagAxis, offsetInCells, planAxis } from "../lag-axis.ts";
import type { HeightRange } from "../layer-columns.ts";
import { sheetDensities } from "./sheet-weights.ts";

const MOST_KEPT_BYTES = 450e6;

export interface ParallelGeometry {
  /** Degrees. */
  readonly cells: GridNodes;
  /** With the cells' step in longitude, and any in latitude. */
  readonly stations: LevelGrid;
  readonly radius: number;
  readonly tolerance: number;
}

export function sphereBasis(
  { cells, stations, radius }: ParallelGeometry,
  range: HeightRange,
  tolerance: number,
): DepthBasis {
  const east = edgeDistance(cells.west, stations.west, cells.stepX);
  let degrees = Infinity;
  for (let row = 0; row < stations.rows; row++) {
    const lat = rowY(stations, row);
    degrees = Math.min(degrees, east * Math.cos(lat * RADIANS_PER_DEGREE), edgeDistance(cells.south, lat, cells.stepY));
  }
  const [toEdge, nearest] = [degrees, NEAREST_EDGE * cells.stepY].map((angle) => angle * RADIANS_PER_DEGREE * radius);
  return planDepthBasis(range, stations.height, toEdge, tolerance, toEdge < nearest ? nearest : 0);
}

function isMirrored({ south, stepY, rows }: GridNodes): boolean {
  return Math.abs(2 * south + (rows - 1) * stepY) < 1e-12 * stepY * rows;
}

/** How many sets of sources share each row's kernels: the south uses the north's where both grids allow. */
function setCount({ cells, stations }: ParallelGeometry): number {
  return isMirrored(cells) && isMirrored(stations) ? 2 : 1;
}

function longitudeAxis({ cells, stations }: ParallelGeometry, kernel: Kernel): LagAxis {
  const { columns, stepX } = cells;
  const offset = offsetInCells(cells.west, stations.west, stepX);
  const isRing = Math.abs(columns * stepX - 360) < 1e-9 && columns > 1 && fftRadices(columns) !== undefined;
  const outputs = isRing ? Math.min(columns, stations.columns) : stations.columns;
  return planAxis(columns, outputs, offset, parityAlong(kernel, "x"), isRing);
}

/** Values that the tables hold in all. */
export function tableSize(geometry: ParallelGeometry, kernel: Kernel, terms: number): number {
  const { cells, stations } = geometry;
  return (stations.rows / setCount(geometry)) * cells.rows * longitudeAxis(geometry, kernel).tableLength * terms;
}

/** One gravity field of cells on a sphere, at a level grid of stations. */
export class ParallelConvolution {
  readonly #geometry: ParallelGeometry;
  readonly #basis: DepthBasis;
  readonly #convolution: RowConvolution;
  readonly #outputs: number;
  readonly #mirrorSign: number;

  /** @param isRepeated - keeps the kernels' spectra, if they fit */
  constructor(engine: Engine, geometry: ParallelGeometry, basis: DepthBasis, kernel: Kernel, isRepeated = false) {
    const { cells, stations, radius, tolerance } = geometry;
    const arc = (degrees: number): number => degrees * RADIANS_PER_DEGREE * radius;
    const x = longitudeAxis(geometry, kernel);
    const sets = setCount(geometry);
    const [rows, terms] = [Math.ceil(stations.rows / sets), cells.rows * basis.terms];
    const isEven = x.lags.every((lag, slot) => lag === x.lags[(x.lags.length - slot) % x.lags.length]);
    const sheets = {
      sphereRadius: radius,
      tolerance,
      kernel,
      offsets: Float64Array.from(x.distances, (distance) => arc(-distance * cells.stepX)),
      width: arc(cells.stepX),
      edges: new Float64Array(cells.rows + 1).map((_, row) =>
        arc(Math.max(-90, Math.min(90, cells.south + (row - 0.5) * cells.stepY))),
      ),
      heights: Float64Array.from(basis.series.flatMap((series) => [...nodeHeights(series)])),
    };
    const bytes = rows * terms * x.lags.length * (isEven || engine.backend === "gpu" ? 4 : 8);
    this.#geometry = geometry;
    this.#basis = basis;
    this.#outputs = x.outputs;
    this.#mirrorSign = parityAlong(kernel, "y");
    this.#convolution = engine.createRowConvolution({
      ...{ x, terms, rows, sets, isEven },
      keepsKernels: isRepeated && bytes <= MOST_KEPT_BYTES,
      kernelsOf: (row) =>
        engine.tabulateSheets({ ...sheets, station: { y: arc(rowY(stations, row)), z: stations.height } }),
    });
  }

  /** @param weights - as `LayerWeights` has them */
  async apply(weights: Float64Array, task: Task): Promise<Float64Array> {
    const { cells, stations } = this.#geometry;
    const { columns, rows } = stations;
    const [sets, outputs] = [setCount(this.#geometry), this.#outputs];
    const sums = await this.#convolution.apply(sheetDensities(weights, cells, this.#basis, sets), task);
    const values = new Float64Array(columns * rows);
    for (let row = 0; row < rows; row++) {
      const isImage = sets > 1 && 2 * row >= rows + (rows % 2);
      const [from, sign] = isImage ? [2 * (rows - 1 - row) + 1, this.#mirrorSign] : [sets * row, 1];
      for (let i = 0; i < columns; i++) values[row * columns + i] = sign * sums[from * outputs + (i % outputs)];
    }
    return values;
  }

  dispose(): void {
    this.#convolution.dispose();
  }
}
