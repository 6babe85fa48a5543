/** Cuts a body into pieces on each of which its property is smooth. */
import type { Mass } from "../mass.ts";
import type { Pace } from "../pace.ts";
import { POINT_STRIDE } from "../point-field.ts";
import { patchesOf } from "./patches.ts";
import { Piece } from "./piece.ts";

/** Reached only by a jump or a kink that runs askew to the body's axes. */
const MAX_CUTS = 3000;
/** A piece this narrow in its cube, and still too rough, holds a pole. */
const NARROWEST = 2 ** -44;

export interface SmoothPieces {
  readonly pieces: Piece[];
  /** ∫|property| over the body. */
  readonly total: number;
}

/** What polynomials leave of the property along each axis, beyond rounding. */
function tails({ spectrum, value, variation }: Piece): number[] {
  const rounding = 1e-13 * (Math.abs(value) + variation);
  return spectrum.map((terms) => Math.max(0, terms[terms.length - 1] + terms[terms.length - 2] - rounding));
}

const roughness = (piece: Piece): number => Math.max(...tails(piece)) * piece.volume;

function absoluteMass(piece: Piece, mass: Mass): number {
  const rule = piece.rule(mass, [4, 4, 4]);
  let sum = 0;
  for (let at = 0; at < rule.length; at += POINT_STRIDE) sum += rule[at + 3] * Math.abs(rule[at + 4]);
  return sum;
}

/** Looks closely, so that a small inclusion is not missed, and keeps small pieces only where they show more. */
async function scout(piece: Piece, mass: Mass, finest: number, pace: Pace): Promise<Piece[]> {
  piece.examine(mass);
  const axis = piece.widths.findIndex((width, i) => width > finest && piece.reach[i] > (finest * mass.radius) / 8);
  if (axis < 0) return [piece];
  await pace.breathe();
  const [first, second] = piece.split(axis);
  const parts = [...(await scout(first, mass, finest, pace)), ...(await scout(second, mass, finest, pace))];
  const unseen = (part: Piece): boolean => Math.max(...tails(part)) > Math.max(...tails(piece));
  return parts.length > 2 || parts.some(unseen) ? parts : [piece];
}

/** @param accuracy - the share of the body's mass by which one piece may be wrong */
export async function findSmoothPieces(mass: Mass, accuracy: number, pace: Pace): Promise<SmoothPieces> {
  const patches = patchesOf(mass.solid);
  const finest = Math.cbrt(patches.length) / (mass.property.formula?.jumps ? 8 : mass.property.formula ? 3 : 1);
  let pieces: Piece[] = [];
  for (const patch of patches) pieces.push(...(await scout(new Piece(patch), mass, finest, pace)));
  const totalOf = (): number => pieces.reduce((sum, piece) => sum + absoluteMass(piece, mass), 0);
  const allowed = accuracy * totalOf();

  for (let cuts = 0; cuts < MAX_CUTS; ) {
    const errors = pieces.map(roughness);
    const worst = errors.reduce((most, error) => Math.max(most, error));
    if (worst <= allowed) break;
    const finer: Piece[] = [];
    for (const [i, piece] of pieces.entries()) {
      if (errors[i] <= Math.max(allowed, worst / 4) || cuts++ >= MAX_CUTS) {
        finer.push(piece);
        continue;
      }
      const along = tails(piece);
      // Among axes that are about as rough, the longest is cut.
      const scores = along.map((tail, axis) => (tail > Math.max(...along) / 4 ? piece.reach[axis] : -1));
      const axis = scores.indexOf(Math.max(...scores));
      if (piece.widths[axis] < NARROWEST) {
        mass.property.refuse("grows without bound", mass.toMap({ x: [piece.x], y: [piece.y], z: [piece.z] }), 0);
      }
      finer.push(...piece.split(axis).map((half) => half.examine(mass)));
      await pace.breathe();
    }
    pieces = finer;
  }
  return { pieces, total: totalOf() };
}
