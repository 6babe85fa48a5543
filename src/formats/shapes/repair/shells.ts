/** Finds the closed surfaces of a mesh, and winds each away from the mass: outward, or into a cavity. */
import { boundingBox, coneVolume, edgeLength, FACE_VALUES, packFaces } from "../../../data/mesh-faces.ts";
import { type Edges, faceOf, findPatches, flipFaces, keepFaces } from "./edges.ts";
import { counted, type Mending } from "./mending.ts";

interface Shell {
  /** Where each of its faces starts among the packed ones. */
  readonly starts: number[];
  readonly box: Float64Array;
  /** Negative if it is wound inward. */
  readonly volume: number;
  readonly area: number;
}

/** Of area to the power 3/2: below this a surface is flat. */
const LEAST_VOLUME = 1e-12;
const MOST_PROBES = 64;
/** Solid angles that all probes together may cost. */
const PROBE_BUDGET = 2e7;

/** Patches that do not close by themselves at an edge of many faces belong together. */
function shellLabels(edges: Edges): Int32Array {
  const { labels, count } = findPatches(edges);
  const parents = new Int32Array(count).map((_, patch) => patch);
  const root = (patch: number): number => {
    let at = patch;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  };
  for (const side of edges.irregular()) {
    const sides = edges.sharing(side);
    const open = sides
      .map((own) => labels[faceOf(own)])
      .filter((patch) => edges.balance(sides.filter((own) => labels[faceOf(own)] === patch)) !== 0);
    for (const patch of open) parents[root(patch)] = root(open[0]);
  }
  return labels.map(root);
}

function findShells(faces: Float64Array, labels: Int32Array): Shell[] {
  const groups = new Map<number, number[]>();
  for (const [face, label] of labels.entries()) {
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label)?.push(FACE_VALUES * face);
  }
  return [...groups.values()].map((starts) => {
    const apex = faces.subarray(starts[0], starts[0] + 3);
    const corners = new Float64Array(9 * starts.length).map((_, i) => faces[starts[Math.floor(i / 9)] + (i % 9)]);
    const volume = starts.reduce((sum, at) => sum + coneVolume(faces, at, apex) / 6, 0);
    return { starts, box: boundingBox(corners), volume, area: starts.reduce((sum, at) => sum + faces[at + 12] / 2, 0) };
  });
}

/** By the sum of the faces' solid angles. */
function encloses(faces: Float64Array, { starts, box }: Shell, point: readonly number[]): boolean {
  if (point.some((value, axis) => value < box[2 * axis] || value > box[2 * axis + 1])) return false;
  const r = new Float64Array(9);
  const dot = (a: number, b: number): number => r[a] * r[b] + r[a + 1] * r[b + 1] + r[a + 2] * r[b + 2];
  let angle = 0;
  for (const at of starts) {
    for (let i = 0; i < 9; i++) r[i] = faces[at + i] - point[i % 3];
    const [a, b, c] = [Math.sqrt(dot(0, 0)), Math.sqrt(dot(3, 3)), Math.sqrt(dot(6, 6))];
    angle += Math.atan2(coneVolume(faces, at, point), a * b * c + a * dot(3, 6) + b * dot(6, 0) + c * dot(0, 3));
  }
  return Math.abs(angle) > Math.PI;
}

/** Points just within a shell, spread over its faces. */
function probesOf(faces: Float64Array, { starts, volume }: Shell, most: number): number[][] {
  const count = Math.min(most, starts.length);
  return Array.from({ length: count }, (_, i) => starts[Math.floor((i * starts.length) / count)]).map((at) => {
    const depth = 1e-6 * Math.sign(volume) * edgeLength(faces, at, 1);
    return [at, at + 1, at + 2].map((i) => (faces[i] + faces[i + 3] + faces[i + 6]) / 3 - depth * faces[i + 9]);
  });
}

/** The mesh must be closed, and the faces of each patch wound alike. */
export function windShells(mesh: Mending): void {
  const { positions, indices } = mesh;
  const faces = packFaces({ positions, indices });
  const all = findShells(faces, shellLabels(mesh.edges)).sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume));
  const shells = all.filter(({ volume, area }) => Math.abs(volume) > LEAST_VOLUME * area ** 1.5);
  const placeOf = ({ starts }: Shell): string => mesh.place(indices[(3 * starts[0]) / FACE_VALUES]);
  const probeCount = Math.max(
    3,
    Math.min(MOST_PROBES, Math.floor(PROBE_BUDGET / ((shells.length * indices.length) / 3))),
  );
  const [cavities, overlapping, inverted]: Shell[][] = [[], [], []];
  let volume = 0;
  for (const [rank, shell] of shells.entries()) {
    const { box } = shell;
    const meets = (other: Shell): boolean =>
      [0, 2, 4].every((i) => box[i] < other.box[i + 1] && other.box[i] < box[i + 1]);
    const probes = probesOf(faces, shell, probeCount);
    const shares = shells
      .slice(0, rank)
      .filter(meets)
      .map((larger) => probes.filter((point) => encloses(faces, larger, point)).length / probes.length);
    const sign = shares.filter((share) => share === 1).length % 2 ? -1 : 1;
    if (sign < 0) cavities.push(shell);
    if (shares.some((share) => share > 0 && share < 1)) overlapping.push(shell);
    if (sign * shell.volume < 0) inverted.push(shell);
    volume += sign * Math.abs(shell.volume);
  }
  if (!(volume > 1e-9 * Math.abs(all[0].volume)))
    mesh.refuse("the mesh encloses no volume. It is flat, or its parts coincide.");

  const marks = (chosen: readonly Shell[]): Uint8Array => {
    const isChosen = new Uint8Array(indices.length / 3);
    for (const { starts } of chosen) for (const at of starts) isChosen[at / FACE_VALUES] = 1;
    return isChosen;
  };
  const some = (chosen: Shell[], one: string, many?: string): string =>
    `${counted(chosen.length, one, many)}${chosen.length > 1 ? ", the first" : ""} at ${placeOf(chosen[0])}`;
  const notes = [
    inverted.length === shells.length
      ? "The mesh was inside out, and is turned over."
      : inverted.length > 0 && `Turned over ${some(inverted, "surface")}, which faced the mass.`,
    cavities.length > 0 && `Kept ${some(cavities, "inner surface as a cavity", "inner surfaces as cavities")}.`,
    overlapping.length > 0 &&
      `Parts overlap, and their shared volume counts twice: ${some(overlapping, "part")}. Unite them in a mesh editor.`,
  ];
  mesh.notes.push(...notes.filter((note) => typeof note === "string"));
  const [isInverted, isKept] = [marks(inverted), marks(shells)];
  flipFaces(indices, (face) => isInverted[face] === 1);
  if (shells.length === all.length) return;
  mesh.change(
    keepFaces(indices, (face) => isKept[face] === 1),
    `Dropped ${counted(all.length - shells.length, "part")} without volume.`,
  );
}
