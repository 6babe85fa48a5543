/**
 * A cell's field, as a function of its depth d below the stations, is a short Chebyshev series in u = asinh(d/scale).
 * That variable keeps the kernel's singularities π/2 from the real axis, however thick the layer.
 */
import { cellValue, type Layer } from "../data/layer.ts";
import { TERMS_PER_GROUP } from "../engine/jobs.ts";
import { gaussLegendre } from "../numerics/gauss-legendre.ts";
import { type HeightRange, holdsMass } from "./layer-columns.ts";

/** The tensor's kernels have stronger singularities, and their sums cancel more. */
export const TENSOR_MARGIN = 1e-2;
/** In cells. Over an edge the kernel is singular at depth 0, and a slice this thin is left out. */
export const NEAREST_EDGE = 1e-8;

/** The series for the mass on one side of the stations; the kernel jumps between the two. */
export interface DepthSeries {
  /** 1 below the stations, −1 above. */
  readonly side: number;
  /** m */
  readonly scale: number;
  /** The least depth that the series covers, m. */
  readonly nearest: number;
  readonly middle: number;
  readonly halfWidth: number;
  readonly firstTerm: number;
  readonly terms: number;
}

export interface DepthBasis {
  /** Of the stations, m. */
  readonly height: number;
  readonly series: readonly DepthSeries[];
  readonly terms: number;
  /** −ln of the relative error aimed at. */
  readonly accuracy: number;
}

/** The degree of a polynomial that follows the kernel over an interval of u, from the size of Bernstein's ellipse. */
function degreeNeeded(accuracy: number, halfWidth: number): number {
  const rate = Math.asinh(Math.PI / 2 / halfWidth);
  // Where the terms fall slowly, many of those left out add up.
  return (accuracy + 2 * Math.log1p(1 / rate)) / rate;
}

/**
 * @param edgeDistance - the least horizontal distance from a station to a cell's edge, m
 * @param gap - mass within this height of the stations is left out, m. It must be positive if `edgeDistance` is 0.
 */
export function planDepthBasis(
  range: HeightRange,
  height: number,
  edgeDistance: number,
  tolerance: number,
  gap = 0,
): DepthBasis {
  const accuracy = -Math.log(tolerance);
  const series: DepthSeries[] = [];
  let firstTerm = 0;
  for (const side of [1, -1]) {
    const depths = [side * (height - range.lowest), side * (height - range.highest)];
    const [nearest, farthest] = [Math.max(gap, Math.min(...depths)), Math.max(...depths)];
    if (farthest <= gap) continue;
    const scale = Math.max(edgeDistance, nearest / 8);
    const [first, last] = [Math.asinh(nearest / scale), Math.asinh(farthest / scale)];
    const halfWidth = Math.max((last - first) / 2, 1e-6);
    const terms = TERMS_PER_GROUP * Math.ceil((1 + degreeNeeded(accuracy, halfWidth)) / TERMS_PER_GROUP);
    series.push({ side, scale, nearest, middle: first + halfWidth, halfWidth, firstTerm, terms });
    firstTerm += terms;
  }
  return { height, series, terms: firstTerm, accuracy };
}

/** Adds ∫ ρ Tm dd over one cell of a layer to `weights[at + m]`, for every term m. */
export function addCellWeights(basis: DepthBasis, layer: Layer, cell: number, weights: Float64Array, at: number): void {
  if (!holdsMass(layer, cell)) return;
  const topDepth = basis.height - cellValue(layer.top, cell);
  const bottomDepth = basis.height - cellValue(layer.bottom, cell);
  const density = cellValue(layer.density, cell);
  const depthTerms = layer.depthTerms ?? NO_TERMS;
  const decay = 1 / (layer.compactionDepth ?? Infinity);
  const decayNodes = Math.ceil(3 * Math.sqrt(Math.min(1000, decay * Math.abs(bottomDepth - topDepth))));

  for (const { side, scale, nearest, middle, halfWidth, firstTerm, terms } of basis.series) {
    const start = Math.asinh(Math.max(nearest, side * topDepth) / scale);
    const span = Math.asinh(Math.max(nearest, side * bottomDepth) / scale) - start;
    if (span === 0) continue;
    // What must be integrated well is the kernel that the terms add up to, so a thin column needs few nodes.
    const count = Math.ceil(degreeNeeded(basis.accuracy, Math.abs(span) / 2) / 2) + 1 + depthTerms.length + decayNodes;
    const rule = gaussLegendre(count);
    for (let node = 0; node < count; node++) {
      const u = start + span * rule.nodes[node];
      const growth = Math.exp(u);
      const belowTop = (side * scale * (growth - 1 / growth)) / 2 - topDepth;
      let extra = 0;
      for (let k = depthTerms.length - 1; k >= 0; k--) extra = (extra + depthTerms[k]) * belowTop;
      const local = decay ? (density + extra) * Math.exp(-decay * belowTop) : density + extra;
      const mass = (local * side * span * rule.weights[node] * scale * (growth + 1 / growth)) / 2;
      addChebyshev(mass, (u - middle) / halfWidth, weights, at + firstTerm, terms);
    }
  }
}

const NO_TERMS: readonly number[] = [];

/** Adds size·Tm(x) to `sums[at + m]`. Even and odd m recur apart, in T2(x), so that neither waits for the other. */
function addChebyshev(size: number, x: number, sums: Float64Array, at: number, terms: number): void {
  const twiceT2 = 4 * x * x - 2;
  let even = size;
  let odd = size * x;
  let evenBefore = (size * twiceT2) / 2;
  let oddBefore = odd;
  for (let m = at; m < at + terms; m += 4) {
    sums[m] += even;
    sums[m + 1] += odd;
    evenBefore = twiceT2 * even - evenBefore;
    oddBefore = twiceT2 * odd - oddBefore;
    sums[m + 2] += evenBefore;
    sums[m + 3] += oddBefore;
    even = twiceT2 * evenBefore - even;
    odd = twiceT2 * oddBefore - odd;
  }
}
