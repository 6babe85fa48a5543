/** Cuts a body into pieces on each of which its property is smooth. */
import type { Mass } from "../mass.ts";
import type { Pace } from "../pace.ts";
import { POINT_STRIDE } from "../point-field.ts";
import { patchesOf } from "./patches.ts";
import { Piece } from "./piece.ts";

/** A formula is first sampled on about this many pieces, so that a small inclusion is not missed. */
const SCOUTED = { smooth: 24, jumping: 400 };
/** Reached only by a jump or a kink that runs askew to the body's axes. */
const MAX_CUTS = 3000;
/** Of a piece in its cube; rounding allows no less. */
const NARROWEST = 2 ** -44;
/** A property that reaches this many times its mean size has a pole, which so many cuts suffice to close in on. */
const POLE_HEIGHT = 1e7;
const POLE_CUTS = 200;

export interface SmoothPieces {
  readonly pieces: Piece[];
  /** ∫|property| over the body. */
  readonly total: number;
  /** False if the cuts ran out. */
  readonly isResolved: boolean;
}

const sumOf = <Item>(items: readonly Item[], of: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + of(item), 0);

/** What polynomials leave of the property along each axis, beyond rounding. */
function tails({ spectrum, value, variation, widths }: Piece): number[] {
  const rounding = 1e-13 * (Math.abs(value) + variation);
  return spectrum.map((terms, axis) =>
    widths[axis] < NARROWEST ? 0 : Math.max(0, terms[terms.length - 1] + terms[terms.length - 2] - rounding),
  );
}

const roughness = (piece: Piece): number => Math.max(...tails(piece));

/** Among the axes that are about as rough as the roughest, the longest is cut. */
function cut(piece: Piece, mass: Mass): Piece[] {
  const scores = tails(piece).map((tail, axis) => (tail > roughness(piece) / 4 ? piece.reach[axis] : -1));
  return piece.split(scores.indexOf(Math.max(...scores))).map((half) => half.examine(mass));
}

function absoluteMass(piece: Piece, mass: Mass): number {
  const rule = piece.rule(mass, [4, 4, 4]);
  let sum = 0;
  for (let at = 0; at < rule.length; at += POINT_STRIDE) sum += rule[at + 3] * Math.abs(rule[at + 4]);
  return sum;
}

/** Samples down to pieces of some volume, and keeps small ones only where they show more than the large. */
async function scout(piece: Piece, mass: Mass, volume: number, pace: Pace): Promise<Piece[]> {
  piece.examine(mass);
  await pace.breathe();
  if (piece.volume <= volume) return [piece];
  const [first, second] = piece.split(piece.longestAxis);
  const parts = [...(await scout(first, mass, volume, pace)), ...(await scout(second, mass, volume, pace))];
  const seen = tails(piece);
  const showsMore = (part: Piece): boolean => tails(part).some((tail, axis) => tail > 4 * seen[axis]);
  return parts.length > 2 || parts.some(showsMore) ? parts : [piece];
}

/** Samples seldom fall on a pole, so this closes in on the roughest place and sees whether the values run away. */
function refusePoles(pieces: readonly Piece[], mass: Mass, meanSize: number): void {
  const size = (piece: Piece): number => Math.abs(piece.value) + piece.variation;
  let suspects = pieces.toSorted((a, b) => size(b) - size(a)).slice(0, 8);
  for (let cuts = 0; cuts < POLE_CUTS; cuts++) {
    const { x, y, z } = suspects[0];
    if (size(suspects[0]) > POLE_HEIGHT * meanSize) {
      mass.property.refuse("grows without bound", mass.toMap({ x: [x], y: [y], z: [z] }), 0);
    }
    const [roughest, ...others] = suspects.sort((a, b) => roughness(b) - roughness(a));
    if (roughness(roughest) === 0) return;
    suspects = [...cut(roughest, mass), ...others.slice(0, 8)];
  }
}

/** @param accuracy - the share of the body's mass by which one piece may be wrong */
export async function findSmoothPieces(mass: Mass, accuracy: number, pace: Pace): Promise<SmoothPieces> {
  const roots = patchesOf(mass.solid).map((patch) => new Piece(patch));
  const volume = sumOf(roots, (root) => root.volume);
  const { formula } = mass.property;
  const scouted = formula ? volume / SCOUTED[formula.jumps ? "jumping" : "smooth"] : Infinity;
  const weighed = (piece: Piece): { piece: Piece; weight: number; error: number } => ({
    piece,
    weight: absoluteMass(piece, mass),
    error: roughness(piece) * piece.volume,
  });
  let entries: ReturnType<typeof weighed>[] = [];
  for (const root of roots) entries.push(...(await scout(root, mass, scouted, pace)).map(weighed));

  for (let cuts = 0; ; ) {
    const total = sumOf(entries, ({ weight }) => weight);
    const worst = entries.reduce((most, { error }) => Math.max(most, error), 0);
    const isResolved = worst <= accuracy * total;
    if (isResolved || cuts >= MAX_CUTS) {
      const pieces = entries.map(({ piece }) => piece);
      const isSuspect = !isResolved || pieces.some(({ widths }) => Math.min(...widths) < NARROWEST);
      if (isSuspect && total > 0) refusePoles(pieces, mass, total / volume);
      return { pieces, total, isResolved };
    }
    const finer: typeof entries = [];
    for (const entry of entries) {
      const isCut = entry.error > Math.max(accuracy * total, worst / 4) && cuts++ < MAX_CUTS;
      finer.push(...(isCut ? cut(entry.piece, mass).map(weighed) : [entry]));
      if (isCut) await pace.breathe();
    }
    entries = finer;
  }
}
