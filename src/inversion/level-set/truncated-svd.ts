/**
 * Least squares by truncated SVD, in f64 and without squaring the matrix. A pivoted QR drops what lies far below any
 * useful cut, and Jacobi rotations then make the rows of R orthogonal (Drmač and Veselić 2008).
 */

import { subtask, type Task } from "../../numerics/task.ts";
import { dot } from "../../numerics/vectors.ts";
import { pacer } from "../../survey/pace.ts";

export interface SingularTerm {
  readonly value: number;
  /** The data's component along the left singular vector. */
  readonly projection: number;
  /** The right singular vector, times `value`. */
  readonly row: Float64Array;
}

/** A row of R, and the data's component along its column of Q. */
interface Row {
  readonly row: Float64Array;
  projection: number;
  squared: number;
}

const ORTHOGONAL = 1e-9;
const MOST_SWEEPS = 30;

/** Takes a unit vector's share out of `from`. */
function removeShare(from: Float64Array, unit: Float64Array): [share: number, squaredRest: number] {
  const share = dot(from, unit);
  let squared = 0;
  for (let i = 0; i < from.length; i++) {
    const rest = from[i] - share * unit[i];
    from[i] = rest;
    squared += rest * rest;
  }
  return [share, squared];
}

/** Modified Gram–Schmidt, which is backward stable when the data are carried along as a last column. */
async function factorise(columns: Float64Array[], data: Float64Array, floor: number, task: Task): Promise<Row[]> {
  const pace = pacer(task);
  const squares = columns.map((column) => dot(column, column));
  const least = floor ** 2 * Math.max(...squares);
  const rows: Row[] = [];
  while (rows.length < data.length && Math.max(...squares) > least) {
    const pivot = squares.indexOf(Math.max(...squares));
    const row = new Float64Array(columns.length);
    row[pivot] = Math.sqrt(squares[pivot]);
    squares[pivot] = 0;
    const unit = columns[pivot].map((value) => value / row[pivot]);
    for (const [index, column] of columns.entries()) {
      if (squares[index] > 0) [row[index], squares[index]] = removeShare(column, unit);
    }
    rows.push({ row, projection: removeShare(data, unit)[0], squared: dot(row, row) });
    await pace(rows.length / columns.length);
  }
  return rows;
}

/** @returns whether the two had to be turned */
function makeOrthogonal(first: Row, second: Row): boolean {
  const [a, b] = [first.row, second.row];
  const overlap = dot(a, b);
  if (Math.abs(overlap) <= ORTHOGONAL * Math.sqrt(first.squared * second.squared)) return false;
  const zeta = (second.squared - first.squared) / (2 * overlap);
  const tan = (zeta < 0 ? -1 : 1) / (Math.abs(zeta) + Math.hypot(1, zeta));
  const cos = 1 / Math.hypot(1, tan);
  const sin = cos * tan;
  for (let i = 0; i < a.length; i++) {
    const old = a[i];
    a[i] = cos * old - sin * b[i];
    b[i] = sin * old + cos * b[i];
  }
  const { projection } = first;
  first.projection = cos * projection - sin * second.projection;
  second.projection = sin * projection + cos * second.projection;
  first.squared -= tan * overlap;
  second.squared += tan * overlap;
  return true;
}

/**
 * @param columns - of the matrix; they are overwritten
 * @param floor - singular values below about this share of the largest are left out
 * @returns the largest first
 */
export async function singularTerms(
  columns: Float64Array[],
  data: Float64Array,
  floor: number,
  task: Task,
): Promise<SingularTerm[]> {
  const rows = await factorise(columns, data.slice(), floor, subtask(task, 0, 2));
  const pace = pacer(subtask(task, 1, 2));
  for (let sweep = 0, hasTurned = true; hasTurned && sweep < MOST_SWEEPS; sweep++) {
    hasTurned = false;
    for (let i = 0; i < rows.length; i++) {
      for (let j = i + 1; j < rows.length; j++) if (makeOrthogonal(rows[i], rows[j])) hasTurned = true;
      await pace(1 - 0.7 ** (sweep + i / rows.length));
    }
    for (const entry of rows) entry.squared = dot(entry.row, entry.row);
    rows.sort((a, b) => b.squared - a.squared);
  }
  return rows.map(({ row, projection, squared }) => ({ row, projection, value: Math.sqrt(squared) }));
}

export function solutionOf(terms: readonly SingularTerm[], unknowns: number): Float64Array {
  const solution = new Float64Array(unknowns);
  for (const { row, projection, value } of terms) {
    for (let i = 0; i < unknowns; i++) solution[i] += (projection * row[i]) / value ** 2;
  }
  return solution;
}
