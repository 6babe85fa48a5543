/** Gauss rules fitted to a body, as fine as the property and the distance of the stations demand. */

import type { Kernel } from "../../kernel.ts";
import type { Mass } from "../mass.ts";
import { type Orders, ordersOf } from "../point-field.ts";
import type { Piece } from "./piece.ts";
import type { SmoothPieces } from "./smooth-pieces.ts";

/** From where the body is seen, and what becomes of the rules. */
export interface Viewpoint {
  /** As a share of the peak. */
  readonly accuracy: number;
  /** Taken off the property, so that the pieces around a station in the mass hold next to nothing. */
  readonly level: number;
  /** From the piece's ball to the stations. */
  gap(piece: Piece): number;
  /** @param rule - `POINT_STRIDE` numbers a point */
  take(rule: Float64Array): void;
}

/** About 80 MB of rules and pieces are kept for later stations. */
const MAX_KEPT = 8e6;
const KEPT_A_PIECE = 100;
/** Pieces are not cut below this share of the body's size. */
const SMALLEST = 1e-9;

/** Bounds the terms of a series on either half of its interval. */
function halveTerms(terms: readonly number[]): number[] {
  const halved = terms.map(() => 0);
  for (let j = 1; j < terms.length; j++) {
    for (let k = 1, share = j / (1 << j); k <= j; share *= (j - k) / (k + 1), k++) halved[k] += share * terms[j];
  }
  return halved;
}

export class BodyQuadrature {
  readonly #counts = [0, 0, 0];
  /** The peak is taken to be the field of the whole mass from this distance. */
  readonly #distance: number;
  #kept = 0;

  /** @param clearance - of the nearest station */
  constructor(
    readonly mass: Mass,
    readonly smooth: SmoothPieces,
    readonly orders: Orders,
    clearance: number,
  ) {
    this.#distance = Math.max(0, clearance) + mass.radius;
  }

  /** Hands over rules that together cover the body. */
  cover(view: Viewpoint): void {
    const { pieces, total } = this.smooth;
    if (this.#kept > MAX_KEPT) {
      for (const piece of pieces) piece.halves = piece.rules = undefined;
      this.#kept = 0;
    }
    const allowed = (view.accuracy * total) / Math.sqrt(pieces.length);
    const mostNodes = Math.min(12, Math.max(5, Math.ceil(1 - Math.log10(view.accuracy))));
    for (const piece of pieces) this.#visit(piece, view, allowed, mostNodes);
  }

  /** The field at a clearance, as a share of the peak. */
  faintness(clearance: number): number {
    return this.#weight(clearance + this.mass.radius);
  }

  /** The order of size of a kernel's peak, unless it vanishes by symmetry. */
  likelySize(kernel: Kernel): number {
    const power = ordersOf([kernel])[1] + this.mass.dimensions - 2;
    return (Math.hypot(...kernel) * this.smooth.total) / this.#distance ** power;
  }

  /** The field of a unit mass at a distance, over its field at the distance that sets the peak. */
  #weight(distance: number): number {
    const ratio = this.#distance / distance;
    let weight = 1;
    for (let power = this.orders[ratio > 1 ? 1 : 0] + this.mass.dimensions - 2; power > 0; power--) weight *= ratio;
    return weight;
  }

  #visit(piece: Piece, view: Viewpoint, allowed: number, mostNodes: number): void {
    const { radius } = piece;
    const contrast = Math.abs(piece.value - view.level) + piece.variation;
    const gap = view.gap(piece);
    if (contrast === 0) return;
    if (gap < radius / 8) {
      // Around the station, pieces are cut until what they hold is too little to matter.
      const field = contrast * piece.volume * this.#weight(radius);
      if (field <= allowed || radius < SMALLEST * this.mass.radius) return;
    } else if (this.#chooseCounts(piece, gap, contrast, allowed / (piece.volume * this.#weight(gap)), mostNodes)) {
      view.take(this.#rule(piece));
      return;
    }
    piece.halves ??= this.#halve(piece);
    for (const half of piece.halves) this.#visit(half, view, allowed, mostNodes);
  }

  /**
   * Along an axis the kernel's Chebyshev terms fall by the ratio of its Bernstein ellipse, more slowly for a higher
   * derivative. A rule of n nodes misses term 2n of the product of kernel, property and Jacobian.
   */
  #chooseCounts(piece: Piece, gap: number, contrast: number, allowed: number, mostNodes: number): boolean {
    const { patch, spectrum, reach, widths } = piece;
    const growth = this.orders[1] / 2;
    for (let axis = 0; axis < 3; axis++) {
      const terms = spectrum[axis];
      const stretch = 1 + gap / reach[axis];
      const ratio = Math.max(1 / (stretch + Math.sqrt(stretch * stretch - 1)), (patch.bends[axis] * widths[axis]) / 6);
      const most = 2 * mostNodes - patch.degrees[axis];
      let degree = 0;
      let rest = 0;
      for (let k = 1; k < terms.length; k++) rest += terms[k];
      for (let term = contrast; term + rest > allowed; ) {
        if (++degree > most) return false;
        const own = degree < terms.length ? terms[degree] : 0;
        term = term * ratio * (1 + growth / degree) + own;
        rest = degree + 1 < terms.length ? rest - own : 0;
      }
      this.#counts[axis] = Math.max(1, Math.ceil((degree + patch.degrees[axis]) / 2));
    }
    return true;
  }

  #rule(piece: Piece): Float64Array {
    const counts = this.#counts;
    const key = counts[0] + 16 * counts[1] + 256 * counts[2];
    piece.rules ??= new Map();
    let rule = piece.rules.get(key);
    if (!rule) {
      rule = piece.rule(this.mass, counts);
      piece.rules.set(key, rule);
      this.#kept += rule.length;
    }
    return rule;
  }

  #halve(piece: Piece): Piece[] {
    const axis = piece.longestAxis;
    const halves = piece.split(axis);
    const [a, b] = halves;
    const values = this.mass.valuesAt({ x: [a.x, b.x], y: [a.y, b.y], z: [a.z, b.z] });
    const spectrum = piece.spectrum.with(axis, halveTerms(piece.spectrum[axis]));
    a.describe(values[0], spectrum);
    b.describe(values[1], spectrum);
    this.#kept += 2 * KEPT_A_PIECE;
    return halves;
  }
}
