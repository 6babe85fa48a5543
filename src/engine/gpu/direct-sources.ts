/** Prisms, faces and point masses, laid out as their shaders read them. */
import { FACE_VALUES } from "../../data/mesh-faces.ts";
import { gaussLegendre } from "../../numerics/gauss-legendre.ts";
import { shortestSide } from "../direct-sum.ts";
import type { Dipoles, Faces, PointMasses, PrismStack } from "../jobs.ts";
import type { ShaderName } from "./shaders.ts";

// As in shaders/lib/positions.wgsl and shaders/prisms.wgsl.
const POSITION_WORDS = 8;
const [FIRST_SPARE, SECOND_SPARE] = [3, 7];
const MOST_NODES = 8;

type Words = Float32Array<ArrayBuffer>;

export interface DeviceSources {
  readonly shader: ShaderName;
  readonly origin: readonly number[];
  readonly operationsPerPair: number;
  readonly bytesEach: number;
  /** Those of the shader's own. */
  readonly params: Record<string, number>;
  /** The shader's own buffers, for the sources from `first` up to `end`. */
  pack(first: number, end: number): Words[];
}

/** Heads, then tails, of `count` positions relative to an origin. */
export function packPositions(
  count: number,
  origin: readonly number[],
  coordinate: (index: number, axis: number) => number,
): Words {
  const words = new Float32Array(POSITION_WORDS * count);
  for (let index = 0; index < count; index++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = coordinate(index, axis) - origin[axis];
      words[POSITION_WORDS * index + axis] = value;
      words[POSITION_WORDS * index + 4 + axis] = value - Math.fround(value);
    }
  }
  return words;
}

function packRules(mostNodes: number): Words {
  const rules = Array.from({ length: mostNodes }, (_, index) => gaussLegendre(index + 1));
  return new Float32Array(rules.flatMap(({ nodes, weights }) => [...nodes].flatMap((node, i) => [node, weights[i]])));
}

export function devicePrisms(stack: PrismStack): DeviceSources {
  const { bounds, densities, densityTerms, shifts } = stack;
  const origin = [bounds[0], bounds[2], bounds[4]];
  return {
    shader: "prisms",
    origin,
    operationsPerPair: 1500,
    bytesEach: 8 * POSITION_WORDS + 4 * densityTerms,
    params: { densityTerms, nearestExponent: Math.floor(Math.log2(shortestSide(stack))) - 24 },
    pack(first, end): Words[] {
      const corner = (index: number, axis: number): number =>
        bounds[6 * (first + (index >> 1)) + 2 * axis + (index & 1)];
      const corners = packPositions(2 * (end - first), origin, corner);
      for (let prism = first, at = 0; shifts && prism < end; prism++, at += 2 * POSITION_WORDS) {
        corners[at + FIRST_SPARE] = shifts[2 * prism];
        corners[at + SECOND_SPARE] = shifts[2 * prism + 1];
      }
      const terms = new Float32Array(densities.subarray(first * densityTerms, end * densityTerms));
      return [corners, terms, packRules(MOST_NODES + (densityTerms >> 1))];
    },
  };
}

export function deviceFaces({ faces }: Faces): DeviceSources {
  const origin = [...faces.subarray(0, 3)];
  let size = 0;
  for (let at = 0; at < faces.length; at += FACE_VALUES) {
    for (let i = 0; i < 9; i++) size = Math.max(size, Math.abs(faces[at + i] - origin[i % 3]));
  }
  return {
    shader: "faces",
    origin,
    operationsPerPair: 400,
    bytesEach: 12 * POSITION_WORDS,
    params: { sizeExponent: Math.floor(Math.log2(size)) },
    pack(first, end): Words[] {
      const faceOf = (corner: number): number => FACE_VALUES * (first + Math.floor(corner / 3));
      const words = packPositions(
        3 * (end - first),
        origin,
        (corner, axis) => faces[faceOf(corner) + 3 * (corner % 3) + axis],
      );
      for (let corner = 0; corner < 3 * (end - first); corner++) {
        words[POSITION_WORDS * corner + FIRST_SPARE] = faces[faceOf(corner) + 9 + (corner % 3)];
        words[POSITION_WORDS * corner + SECOND_SPARE] = faces[faceOf(corner) + 12];
      }
      return [words];
    },
  };
}

export function devicePoints(points: PointMasses | Dipoles): DeviceSources {
  const [rows, each, entries] = "dipoles" in points ? [points.dipoles, 6, 2] : [points.masses, 4, 1];
  const origin = [...rows.subarray(0, 3)];
  return {
    shader: "pointMasses",
    origin,
    operationsPerPair: 40,
    bytesEach: 4 * entries * POSITION_WORDS,
    params: { areDipoles: entries - 1 },
    pack(first, end): Words[] {
      const rowOf = (entry: number): number => each * (first + Math.floor(entry / entries));
      const words = packPositions(entries * (end - first), origin, (entry, axis) => rows[rowOf(entry) + axis]);
      for (let entry = 0; entry < entries * (end - first); entry++) {
        const at = rowOf(entry) + 3;
        if (entries === 1) words[POSITION_WORDS * entry + FIRST_SPARE] = rows[at];
        else if (entry % 2) words.set(rows.subarray(at, at + 3), POSITION_WORDS * entry);
      }
      return [words];
    },
  };
}
