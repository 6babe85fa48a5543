/**
 * A box stands in for its prisms only from further away than its height, so tall columns would all be near.
 * Stations lie about their tops: pieces that thicken downward are therefore soon far.
 */
import { type PrismStack, sourceCount } from "../../engine/jobs.ts";

/** In widths. */
const TOP_PIECE = 3;
const GROWTH = 1.8;
/** Some 500 MB. */
const MOST_PIECES = 3e6;

/** The relative depth of the first cut; 1 for none. */
function firstCut({ bounds, shifts }: PrismStack, prism: number): number {
  const at = 6 * prism;
  const slant = shifts ? Math.max(Math.abs(shifts[2 * prism]), Math.abs(shifts[2 * prism + 1])) : 0;
  const width = Math.max(bounds[at + 1] - bounds[at] + slant, bounds[at + 3] - bounds[at + 2]);
  const share = (TOP_PIECE * width) / (bounds[at + 5] - bounds[at + 4]);
  return share < 0.5 ? share : 1;
}

/** The last piece takes what would be too thin for one of its own. */
const nextCut = (cut: number): number => (cut * GROWTH < 0.8 ? cut * GROWTH : 1);

/** Rewrites p(t), in place, as p(from + length·t). */
function narrow(polynomial: Float64Array, at: number, terms: number, from: number, length: number): void {
  for (let pass = 0; pass < terms; pass++) {
    for (let k = terms - 2; k >= pass; k--) polynomial[at + k] += from * polynomial[at + k + 1];
  }
  for (let k = 1; k < terms; k++) polynomial[at + k] *= length ** k;
}

export function cutTallPrisms(stack: PrismStack): PrismStack {
  const { bounds, densities, densityTerms: terms, shifts } = stack;
  let count = sourceCount(stack);
  for (let prism = 0; 6 * prism < bounds.length; prism++) {
    for (let cut = firstCut(stack, prism); cut < 1; cut = nextCut(cut)) count++;
  }
  if (count === sourceCount(stack) || count > MOST_PIECES) return stack;
  const pieces = {
    bounds: new Float64Array(6 * count),
    densities: new Float64Array(terms * count),
    densityTerms: terms,
    shifts: shifts && new Float64Array(2 * count),
  };
  for (let prism = 0, piece = 0; 6 * prism < bounds.length; prism++) {
    const [bottom, top] = [bounds[6 * prism + 4], bounds[6 * prism + 5]];
    for (let from = 0, to = firstCut(stack, prism); from < 1; from = to, to = nextCut(to), piece++) {
      for (let side = 0; side < 4; side++) pieces.bounds[6 * piece + side] = bounds[6 * prism + side];
      pieces.bounds[6 * piece + 4] = to < 1 ? top - to * (top - bottom) : bottom;
      pieces.bounds[6 * piece + 5] = top - from * (top - bottom);
      for (let k = 0; k < terms; k++) pieces.densities[terms * piece + k] = densities[terms * prism + k];
      narrow(pieces.densities, terms * piece, terms, from, to - from);
      for (let side = 0; shifts && pieces.shifts && side < 2; side++) {
        pieces.bounds[6 * piece + side] += from * shifts[2 * prism + side];
        pieces.shifts[2 * piece + side] = (to - from) * shifts[2 * prism + side];
      }
    }
  }
  return pieces;
}
