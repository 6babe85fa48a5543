/**
 * The bodies' surface as a closed mesh, by marching tetrahedra. Unlike cubes these have no ambiguous case, so every edge
 * has exactly two faces, as the field of a polyhedron requires.
 */
import type { TriangleMesh } from "../../data/closed-shapes.ts";
import { coneVolume, FACE_VALUES, packFaces } from "../../data/mesh-faces.ts";
import type { Lattice } from "./lattice.ts";
import { filling } from "./motion.ts";

/** Six round a cube's diagonal, all right-handed. A corner's bits are its steps along easting, northing and upward. */
const TETRAHEDRA = [
  [0, 1, 3, 7],
  [0, 3, 2, 7],
  [0, 2, 6, 7],
  [0, 6, 4, 7],
  [0, 4, 5, 7],
  [0, 5, 1, 7],
];
/** Even permutations, which keep the hand: each corner first, and then each pair first. */
const CORNER_FIRST = ["0123", "1032", "2301", "3210"].map((order) => [...order].map(Number));
const PAIR_FIRST = ["0123", "0231", "0312", "1203", "1320", "2301"].map((order) => [...order].map(Number));
/** A vertex keeps this share of its edge away from a node, so that no face is without area. */
const MARGIN = 0.01;

type Edge = readonly [from: number, to: number];

/** The edges on which the faces' vertices lie, three a face, anticlockwise from outside. */
function cutEdges(isInside: readonly boolean[]): Edge[] {
  const count = isInside.filter(Boolean).length;
  if (count === 2) {
    const [a, b, c, d] = PAIR_FIRST.find(([first, second]) => isInside[first] && isInside[second]) as number[];
    const quad: Edge[] = [
      [a, c],
      [a, d],
      [b, d],
      [b, c],
    ];
    return [0, 1, 2, 0, 2, 3].map((corner) => quad[corner]);
  }
  if (count % 4 === 0) return [];
  const [apex, ...others] = CORNER_FIRST[isInside.indexOf(count === 1)];
  return (count === 1 ? others : others.reverse()).map((other) => [apex, other]);
}

/** At the box's walls it follows the cells' outer faces. */
function contour({ shape, origin, spacing }: Lattice, levels: Float64Array, level: number): TriangleMesh {
  const [columns, rows, layers] = shape;
  const excess = ([i, j, k]: readonly number[]): number =>
    i < 0 || j < 0 || k < 0 || i >= columns || j >= rows || k >= layers
      ? Number.NaN
      : levels[i + columns * (j + rows * k)] - level;
  const [positions, indices]: number[][] = [[], []];
  const known = new Map<string, number>();
  const vertexBetween = (from: readonly number[], to: readonly number[]): number => {
    const key = [String(from), String(to)].sort().join(" ");
    if (!known.has(key)) {
      const exact = excess(from) / (excess(from) - excess(to));
      const share = Number.isNaN(exact) ? 0.5 : Math.min(1 - MARGIN, Math.max(MARGIN, exact));
      positions.push(...from.map((at, axis) => origin[axis] + spacing * (at + share * (to[axis] - at))));
      known.set(key, known.size);
    }
    return known.get(key) as number;
  };
  const cornerOf = ([i, j, k]: readonly number[], bits: number): number[] => [
    i + (bits & 1),
    j + ((bits >> 1) & 1),
    k + (bits >> 2),
  ];

  for (let k = -1; k < layers; k++) {
    for (let j = -1; j < rows; j++) {
      for (let i = -1; i < columns; i++) {
        let inside = 0;
        for (let bits = 0; bits < 8; bits++) if (excess(cornerOf([i, j, k], bits)) > 0) inside |= 1 << bits;
        if (inside === 0 || inside === 255) continue;
        for (const corners of TETRAHEDRA) {
          const places = corners.map((bits) => cornerOf([i, j, k], bits));
          for (const [from, to] of cutEdges(corners.map((bits) => ((inside >> bits) & 1) === 1))) {
            indices.push(vertexBetween(places[from], places[to]));
          }
        }
      }
    }
  }
  return { positions: new Float64Array(positions), indices: new Uint32Array(indices) };
}

function volumeOf(mesh: TriangleMesh): number {
  const faces = packFaces(mesh);
  let volume = 0;
  for (let at = 0; at < faces.length; at += FACE_VALUES) volume += coneVolume(faces, at, mesh.positions);
  return volume / 6;
}

/** It lies a little outside φ = 0, where it holds the mass of the partly filled cells too, and so has their field. */
export function closedSurface(lattice: Lattice, levels: Float64Array): TriangleMesh {
  const wanted = lattice.spacing ** 3 * levels.reduce((sum, level) => sum + filling(level), 0);
  let [level, earlier] = [0, -0.1];
  let [mesh, earlierVolume] = [contour(lattice, levels, level), volumeOf(contour(lattice, levels, earlier))];
  for (let secant = 0; secant < 2 && mesh.indices.length > 0; secant++) {
    const volume = volumeOf(mesh);
    if (volume === earlierVolume) break;
    const next = level + ((wanted - volume) * (level - earlier)) / (volume - earlierVolume);
    [earlier, earlierVolume, level] = [level, volume, Math.min(0, Math.max(-0.9, next))];
    mesh = contour(lattice, levels, level);
  }
  return mesh;
}
