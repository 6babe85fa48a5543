/** Which cells are rock, and how deep they lie. No station is left inside one. */
import { bisectLeft, bisectRight, median } from "d3";
import type { Points } from "../../data/stations.ts";
import { meshShape, type VoxelMesh, voxelCount } from "../../data/voxels.ts";
import { InputError } from "../../numerics/errors.ts";
import { describeRange, rangeOf, rounded } from "../../survey/figures.ts";
import type { Remarks, VoxelProblem } from "./problem.ts";
import { cellCentres, surfaceThrough, withoutGaps } from "./surface.ts";

/** Shares of the mesh's thickness: how far below its top the highest station may be, and most below a given ground. */
const DEEPEST = { underTop: 0.25, underGround: 0.1 };
/** Likewise, how far above the ground stations may be without a warning. */
const HIGHEST = 0.4;
/** m. A station this near the side of a cell is on it. */
const TOUCHING = 1e-6;
const CONVENTION = "Heights are in metres and positive up: check their sign, unit and datum.";

export interface RockCells {
  /** For each cell of the mesh, its number among those that are solved for; −1 for air. */
  readonly numbers: Int32Array;
  /** Of each of those: its centre's depth below the ground, plus the stations' usual clearance; m. */
  readonly depths: Float64Array;
}

/** A station over the mesh, with the columns that it touches: more than one on a side. */
interface Footing {
  readonly height: number;
  readonly columns: readonly number[];
  readonly isOnSide: boolean;
}

function footingsOf({ x, y, z }: Points, mesh: VoxelMesh): Footing[] {
  const touched = (edges: Float64Array, place: number): number[] => {
    const [first, last] = [bisectLeft(edges, place - TOUCHING) - 1, bisectRight(edges, place + TOUCHING) - 1];
    return first === last ? [first] : [first, last];
  };
  const [columns, rows] = meshShape(mesh);
  return Array.from(z, (height, i) => {
    const [across, along] = [touched(mesh.x, x[i]), touched(mesh.y, y[i])];
    const inRow = across.filter((column) => column >= 0 && column < columns);
    const under = along.flatMap((row) => (row >= 0 && row < rows ? inRow.map((column) => row * columns + column) : []));
    return { height, columns: under, isOnSide: across.length + along.length > 2 };
  }).filter((footing) => footing.columns.length > 0);
}

/** The top of each column's highest rock; NaN where it has none. */
function topsOf(isRock: Uint8Array, { z }: VoxelMesh): Float64Array {
  const tops = new Float64Array(isRock.length / (z.length - 1)).fill(Number.NaN);
  for (let cell = 0; cell < isRock.length; cell++) {
    if (isRock[cell]) tops[cell % tops.length] = z[Math.floor(cell / tops.length) + 1];
  }
  return tops;
}

function clearAbove(ground: Float64Array, isRock: Uint8Array, { z }: VoxelMesh): void {
  const centres = cellCentres(z);
  for (let cell = 0; cell < isRock.length; cell++) {
    if (!(centres[Math.floor(cell / ground.length)] < ground[cell % ground.length])) isRock[cell] = 0;
  }
}

/** @returns how many stations stood on an edge of the rock, where gradients and magnetic fields are infinite */
function clearStations(footings: readonly Footing[], isRock: Uint8Array, { z }: VoxelMesh, isTensor: boolean): number {
  const perLevel = isRock.length / (z.length - 1);
  const isOnEdge = ({ height, columns, isOnSide }: Footing): boolean =>
    isTensor && isOnSide && columns.some((column) => isRock[(z.indexOf(height) - 1) * perLevel + column]);
  const onEdges = new Set(footings.filter(isOnEdge));
  for (const footing of footings) {
    const lowest = Math.max(0, bisectRight(z, footing.height) - (onEdges.has(footing) ? 2 : 1));
    for (const column of footing.columns) {
      for (let cell = lowest * perLevel + column; cell < isRock.length; cell += perLevel) isRock[cell] = 0;
    }
  }
  return onEdges.size;
}

/** Without a ground, stations inside the mesh are taken to stand on it, unless they are too deep for that. */
function groundFromStations(
  stations: Points,
  footings: readonly Footing[],
  mesh: VoxelMesh,
  { notes, warnings }: Remarks,
): Float64Array | undefined {
  const [bottom, top] = rangeOf(mesh.z);
  const heights = footings.map(({ height }) => height);
  const [lowest, highest] = rangeOf(heights);
  notes.ground = `the mesh's top, at ${top} m`;
  if (lowest >= top) return undefined;
  const fitsIfNegated = highest < 0 && top > 0 && Math.abs(top + lowest) < (top - highest) / 4;
  if (lowest <= bottom || fitsIfNegated || top - highest > DEEPEST.underTop * (top - bottom)) {
    throw new InputError(
      `Stations lie ${lowest <= bottom ? "below" : "deep inside"} the mesh: their heights are ${describeRange(heights, "m")}, and it reaches from ` +
        `${top} down to ${rounded(bottom, 6)} m. ${CONVENTION} If they are right, give the topography.`,
    );
  }
  const inside = heights.filter((height) => height < top).length;
  notes.ground = "taken from the stations' heights";
  warnings.push(
    `${inside} of ${stations.x.length} stations lie inside the mesh, up to ${rounded(top - lowest)} m below its top. The ground is taken ` +
      "from the stations' heights, and the cells above it are left out as air. If the stations are not on the ground, give the topography.",
  );
  return surfaceThrough(stations, mesh);
}

function checkBurial(footings: readonly Footing[], ground: Float64Array, { z }: VoxelMesh, remarks: Remarks): void {
  const [thinnest] = rangeOf(z.subarray(1).map((top, level) => top - z[level]));
  const burials = footings.map(({ height, columns }) => ground[columns[0]] - height);
  const usual = median(burials) ?? 0;
  if (usual > Math.max(DEEPEST.underGround * (z[z.length - 1] - z[0]), 2 * thinnest)) {
    throw new InputError(`The stations lie inside the mesh, about ${rounded(usual)} m below the ground. ${CONVENTION}`);
  }
  const buried = burials.filter((depth) => depth > thinnest / 2);
  if (buried.length === 0) return;
  remarks.warnings.push(
    `${buried.length} stations lie inside the mesh, up to ${rounded(rangeOf(buried)[1])} m below the ground. ` +
      "The cells around and above them are left out as air.",
  );
}

function findRock(problem: VoxelProblem, stations: Points, footings: readonly Footing[], remarks: Remarks): Uint8Array {
  const { mesh, active, prior } = problem;
  const isRock = new Uint8Array(voxelCount(mesh)).map((_, cell) =>
    Number(active?.[cell] !== 0 && !Number.isNaN(prior?.[cell])),
  );
  if (problem.ground?.every(Number.isNaN)) throw new InputError("The topography does not cover the mesh.");
  const given = problem.ground && withoutGaps(problem.ground, mesh);
  if (given || isRock.includes(0)) {
    remarks.notes.ground = given ? `as given, ${describeRange(given, "m")}` : "the top of the cells that are not air";
    checkBurial(footings, given ?? topsOf(isRock, mesh), mesh, remarks);
    if (given) clearAbove(given, isRock, mesh);
  } else {
    const ground = groundFromStations(stations, footings, mesh, remarks);
    if (ground) clearAbove(ground, isRock, mesh);
  }
  return isRock;
}

/** @param isTensor - the field is a gradient or magnetic */
export function rockCells(problem: VoxelProblem, stations: Points, isTensor: boolean, remarks: Remarks): RockCells {
  const { mesh } = problem;
  const footings = footingsOf(stations, mesh);
  const isRock = findRock(problem, stations, footings, remarks);
  const onEdges = clearStations(footings, isRock, mesh, isTensor);
  if (onEdges > 0) {
    remarks.warnings.push(
      `${onEdges} stations stand on the edges of cells, where ${problem.field} is infinite. Those cells are left out as air. ` +
        "To keep them, give the sensor's height above the ground.",
    );
  }
  const [bottom, top] = rangeOf(mesh.z);
  if (!isRock.includes(1)) {
    throw new InputError(`Every cell is air: the mesh reaches from ${top} down to ${bottom} m. ${CONVENTION}`);
  }
  const tops = topsOf(isRock, mesh);
  const clearance = Math.max(0, median(footings, ({ height, columns }) => height - tops[columns[0]]) ?? 0);
  if (clearance > HIGHEST * (top - bottom)) {
    remarks.warnings.push(`The stations are about ${rounded(clearance)} m above the mesh's cells. ${CONVENTION}`);
  }
  let count = 0;
  const numbers = Int32Array.from(isRock, (isSolved) => (isSolved ? count++ : -1));
  const [depths, centres] = [new Float64Array(count), cellCentres(mesh.z)];
  numbers.forEach((number, cell) => {
    if (number >= 0) depths[number] = clearance + tops[cell % tops.length] - centres[Math.floor(cell / tops.length)];
  });
  return { numbers, depths };
}
