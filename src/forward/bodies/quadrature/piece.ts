import { gaussLegendre } from "../../../numerics/gauss-legendre.ts";
import { chebyshevTerm, SAMPLE_COUNT, SAMPLE_PLACES } from "../chebyshev.ts";
import type { Mass } from "../mass.ts";
import { POINT_STRIDE } from "../point-field.ts";
import { type Patch, PlacedPoints } from "./patches.ts";

const AXES = [0, 1, 2];
const OUTLINE = [0, 0.5, 1];
/** Of the 27 points of `OUTLINE`. */
const MIDDLE = 13;

/** One list for each number of points. */
const placed: PlacedPoints[] = [];

function squaredDistance({ x, y, z }: PlacedPoints, i: number, j: number): number {
  return (x[i] - x[j]) * (x[i] - x[j]) + (y[i] - y[j]) * (y[i] - y[j]) + (z[i] - z[j]) * (z[i] - z[j]);
}

/** The size of the property's Chebyshev terms along each axis; the constant term is left at 0. */
export type Spectrum = readonly (readonly number[])[];

/** A box within a patch's cube. */
export class Piece {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** Of a ball about (x, y, z) that holds it. */
  readonly radius: number;
  /** Half its greatest length along each of the cube's axes. */
  readonly reach = [0, 0, 0];
  readonly volume: number;
  /** The property at (x, y, z), and the most by which it differs from that. */
  value = 0;
  variation = 0;
  spectrum: Spectrum = [];
  /** What `BodyQuadrature` keeps for the next station. */
  halves?: Piece[];
  rules?: Map<number, Float64Array>;

  constructor(
    readonly patch: Patch,
    readonly starts: readonly number[] = [0, 0, 0],
    readonly widths: readonly number[] = [1, 1, 1],
  ) {
    const points = this.#place(OUTLINE, OUTLINE, OUTLINE);
    const { x, y, z, jacobian } = points;
    let radius = 0;
    for (let i = 0; i < x.length; i++) radius = Math.max(radius, squaredDistance(points, i, MIDDLE));
    for (let axis = 0, stride = 1; axis < 3; axis++, stride *= 3) {
      let reach = 0;
      for (let line = 0; line < 9; line++) {
        const middle = stride + (line % stride) + 3 * (line - (line % stride));
        reach = Math.max(
          reach,
          squaredDistance(points, middle, middle - stride),
          squaredDistance(points, middle, middle + stride),
        );
      }
      this.reach[axis] = Math.sqrt(reach);
    }
    this.x = x[MIDDLE];
    this.y = y[MIDDLE];
    this.z = z[MIDDLE];
    this.radius = Math.sqrt(radius);
    this.volume = jacobian[MIDDLE] * widths[0] * widths[1] * widths[2];
  }

  get longestAxis(): number {
    return this.reach.indexOf(Math.max(...this.reach));
  }

  split(axis: number): Piece[] {
    const widths = this.widths.with(axis, this.widths[axis] / 2);
    const starts = this.starts.with(axis, this.starts[axis] + widths[axis]);
    return [new Piece(this.patch, this.starts, widths), new Piece(this.patch, starts, widths)];
  }

  describe(value: number, spectrum: Spectrum): void {
    this.value = value;
    this.spectrum = spectrum;
    this.variation = 0;
    for (const terms of spectrum) for (const term of terms) this.variation += term;
  }

  /** Samples the property, to describe it. */
  examine(mass: Mass): this {
    const samples = mass.valuesAt(this.#place(SAMPLE_PLACES, SAMPLE_PLACES, SAMPLE_PLACES));
    const spectrum = AXES.map((axis) => {
      const stride = SAMPLE_COUNT ** axis;
      const terms = SAMPLE_PLACES.map(() => 0);
      for (let line = 0; line < SAMPLE_COUNT ** 2; line++) {
        const first = (line % stride) + SAMPLE_COUNT * (line - (line % stride));
        let isLevel = true;
        for (let i = 1; i < SAMPLE_COUNT && isLevel; i++) isLevel = samples[first + i * stride] === samples[first];
        if (isLevel) continue;
        for (let k = 1; k < SAMPLE_COUNT; k++)
          terms[k] = Math.max(terms[k], Math.abs(chebyshevTerm(k, samples, first, stride)));
      }
      return terms;
    });
    this.describe(samples[samples.length >> 1], spectrum);
    return this;
  }

  /** A Gauss rule with so many nodes along each axis; `POINT_STRIDE` numbers a point. */
  rule(mass: Mass, counts: readonly number[]): Float64Array {
    const u = gaussLegendre(counts[0]);
    const v = gaussLegendre(counts[1]);
    const w = gaussLegendre(counts[2]);
    const points = this.#place(u.nodes, v.nodes, w.nodes);
    const values = mass.valuesAt(points);
    const share = this.widths[0] * this.widths[1] * this.widths[2];
    const rule = new Float64Array(POINT_STRIDE * values.length);
    for (let k = 0, point = 0, at = 0; k < counts[2]; k++) {
      for (let j = 0; j < counts[1]; j++) {
        for (let i = 0; i < counts[0]; i++, point++) {
          rule[at++] = points.x[point];
          rule[at++] = points.y[point];
          rule[at++] = points.z[point];
          rule[at++] = share * u.weights[i] * v.weights[j] * w.weights[k] * points.jacobian[point];
          rule[at++] = values[point];
        }
      }
    }
    return rule;
  }

  /** Valid until the next call. */
  #place(us: ArrayLike<number>, vs: ArrayLike<number>, ws: ArrayLike<number>): PlacedPoints {
    const count = us.length * vs.length * ws.length;
    placed[count] ??= new PlacedPoints(count);
    placed[count].count = 0;
    this.patch.place(this.#along(0, us), this.#along(1, vs), this.#along(2, ws), placed[count]);
    return placed[count];
  }

  #along(axis: number, shares: ArrayLike<number>): number[] {
    const places: number[] = [];
    for (let i = 0; i < shares.length; i++) places.push(this.starts[axis] + shares[i] * this.widths[axis]);
    return places;
  }
}
