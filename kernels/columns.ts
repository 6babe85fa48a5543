// Products of a matrix with a few vectors. The matrix is a table of its columns' addresses. Columns and vectors hold
// an even number of values, `length`. Four columns meet two vectors at a time, which fills the registers; past the
// last column the table's last entry stands in, and counts for nothing.
import { madd } from "./simd";

/** So much of four columns stays in the first cache while every vector passes. */
const RUN_BYTES: usize = 4096;

function columnAt(table: usize, column: i32, columns: i32): usize {
  return load<usize>(table + 4 * min(column, columns - 1));
}

function addLanes(row: usize, column: i32, columns: i32, sum: v128): void {
  if (column >= columns) return;
  const at = row + 8 * column;
  store<f64>(at, load<f64>(at) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
}

function coefficientAt(row: usize, column: i32, columns: i32): v128 {
  return f64x2.splat(column < columns ? load<f64>(row + 8 * column) : 0);
}

function dotFour(
  table: usize,
  column: i32,
  columns: i32,
  from: usize,
  to: usize,
  x: usize,
  y: usize,
  dotsX: usize,
  dotsY: usize,
): void {
  const a = columnAt(table, column, columns);
  const b = columnAt(table, column + 1, columns);
  const c = columnAt(table, column + 2, columns);
  const d = columnAt(table, column + 3, columns);
  let ax = f64x2.splat(0);
  let bx = ax;
  let cx = ax;
  let dx = ax;
  let ay = ax;
  let by = ax;
  let cy = ax;
  let dy = ax;
  for (let at = from; at < to; at += 16) {
    const ownA = v128.load(a + at);
    const ownB = v128.load(b + at);
    const ownC = v128.load(c + at);
    const ownD = v128.load(d + at);
    const ownX = v128.load(x + at);
    ax = madd(ownA, ownX, ax);
    bx = madd(ownB, ownX, bx);
    cx = madd(ownC, ownX, cx);
    dx = madd(ownD, ownX, dx);
    if (!y) continue;
    const ownY = v128.load(y + at);
    ay = madd(ownA, ownY, ay);
    by = madd(ownB, ownY, by);
    cy = madd(ownC, ownY, cy);
    dy = madd(ownD, ownY, dy);
  }
  addLanes(dotsX, column, columns, ax);
  addLanes(dotsX, column + 1, columns, bx);
  addLanes(dotsX, column + 2, columns, cx);
  addLanes(dotsX, column + 3, columns, dx);
  if (!y) return;
  addLanes(dotsY, column, columns, ay);
  addLanes(dotsY, column + 1, columns, by);
  addLanes(dotsY, column + 2, columns, cy);
  addLanes(dotsY, column + 3, columns, dy);
}

function addFour(
  table: usize,
  column: i32,
  columns: i32,
  from: usize,
  to: usize,
  x: usize,
  y: usize,
  sharesX: usize,
  sharesY: usize,
): void {
  const a = columnAt(table, column, columns);
  const b = columnAt(table, column + 1, columns);
  const c = columnAt(table, column + 2, columns);
  const d = columnAt(table, column + 3, columns);
  const ax = coefficientAt(sharesX, column, columns);
  const bx = coefficientAt(sharesX, column + 1, columns);
  const cx = coefficientAt(sharesX, column + 2, columns);
  const dx = coefficientAt(sharesX, column + 3, columns);
  const ay = coefficientAt(sharesY, column, columns);
  const by = coefficientAt(sharesY, column + 1, columns);
  const cy = coefficientAt(sharesY, column + 2, columns);
  const dy = coefficientAt(sharesY, column + 3, columns);
  for (let at = from; at < to; at += 16) {
    const ownA = v128.load(a + at);
    const ownB = v128.load(b + at);
    const ownC = v128.load(c + at);
    const ownD = v128.load(d + at);
    v128.store(x + at, madd(ownA, ax, madd(ownB, bx, madd(ownC, cx, madd(ownD, dx, v128.load(x + at))))));
    if (y) v128.store(y + at, madd(ownA, ay, madd(ownB, by, madd(ownC, cy, madd(ownD, dy, v128.load(y + at))))));
  }
}

/**
 * With `isTransposed`, adds Mᵀ·vectors to the coefficients; otherwise adds M·coefficients to the vectors.
 *
 * @param coefficients - indexed [vector][column], with `stride` values from one vector's to the next's
 */
export function multiplyColumns(
  table: usize,
  columns: i32,
  length: i32,
  vectors: usize,
  count: i32,
  coefficients: usize,
  stride: i32,
  isTransposed: bool,
): void {
  const bytes = <usize>(8 * length);
  const run = count > 2 ? RUN_BYTES : bytes;
  for (let from: usize = 0; from < bytes; from += run) {
    const to = min(bytes, from + run);
    for (let column = 0; column < columns; column += 4) {
      for (let vector = 0; vector < count; vector += 2) {
        const x = vectors + bytes * vector;
        const y = vector + 1 < count ? x + bytes : 0;
        const ofX = coefficients + 8 * stride * vector;
        const ofY = y ? ofX + 8 * stride : ofX;
        if (isTransposed) dotFour(table, column, columns, from, to, x, y, ofX, ofY);
        else addFour(table, column, columns, from, to, x, y, ofX, ofY);
      }
    }
  }
}
