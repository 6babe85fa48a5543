// The FFT of one real plane, at a quarter of the cost of a group of four. Its spectrum is Hermitian, so only the columns
// up to lengthX / 2 are kept, two to a pair of lanes: it is indexed [x / 2][y], with x % 2 for the lane. Rows are
// transformed four at a time, as the real and imaginary parts of both lanes.
import { fft } from "./fft";
import { COMPLEX } from "./simd";

/** The real part of the spectrum at (x, 0). Its imaginary part is 16 bytes on. */
export function realColumn(spectrum: usize, x: i32, lengthY: i32): usize {
  return spectrum + COMPLEX * (x >> 1) * lengthY + 8 * (x & 1);
}

export function realSpectrumBytes(lengthX: i32, lengthY: i32): usize {
  return COMPLEX * (lengthX / 4 + 1) * lengthY;
}

function transformPairs(spectrum: usize, lengthX: i32, lengthY: i32, roots: usize, work: usize): void {
  const bytes = COMPLEX * lengthY;
  for (let pair = 0; pair <= lengthX / 4; pair++, spectrum += bytes) {
    if (fft(spectrum, work, lengthY, roots) === work) memory.copy(spectrum, work, bytes);
  }
}

/** Stores the two lanes as two rows of a column, of which `room` are left. */
function storeRows(at: usize, room: i32, re: v128, im: v128): void {
  for (let lane = 0; lane < min(2, room); lane++, at += COMPLEX) {
    store<f64>(at, 0.5 * (lane ? f64x2.extract_lane(re, 1) : f64x2.extract_lane(re, 0)));
    store<f64>(at, 0.5 * (lane ? f64x2.extract_lane(im, 1) : f64x2.extract_lane(im, 0)), 16);
  }
}

/** Zero-pads and transforms `values`, indexed [y][x]. */
export function transformReal(
  values: usize,
  columns: i32,
  rows: i32,
  lengthX: i32,
  lengthY: i32,
  rootsX: usize,
  rootsY: usize,
  work: usize,
  spectrum: usize,
): void {
  memory.fill(spectrum, 0, realSpectrumBytes(lengthX, lengthY));
  for (let first = 0; first < rows; first += 4) {
    memory.fill(work, 0, COMPLEX * lengthX);
    for (let part = 0; part < min(4, rows - first); part++) {
      for (let x = 0; x < columns; x++, values += 8) store<f64>(work + COMPLEX * x + 8 * part, load<f64>(values));
    }
    const mixed = fft(work, work + COMPLEX * lengthX, lengthX, rootsX);
    for (let x = 0; x <= lengthX / 2; x++) {
      const opposite = mixed + COMPLEX * (x === 0 ? 0 : lengthX - x);
      const re = v128.load(mixed + COMPLEX * x);
      const im = v128.load(mixed + COMPLEX * x, 16);
      const otherRe = v128.load(opposite);
      const otherIm = v128.load(opposite, 16);
      const at = realColumn(spectrum, x, lengthY) + COMPLEX * first;
      storeRows(at, rows - first, f64x2.add(re, otherRe), f64x2.sub(im, otherIm));
      storeRows(at + 2 * COMPLEX, rows - first - 2, f64x2.add(im, otherIm), f64x2.sub(otherRe, re));
    }
  }
  transformPairs(spectrum, lengthX, lengthY, rootsY, work);
}

function loadRows(column: usize, row: i32, lengthY: i32): v128 {
  const first = load<f64>(column + COMPLEX * (row > 0 ? max(0, lengthY - row) : 0));
  return f64x2(first, load<f64>(column + COMPLEX * max(0, lengthY - row - 1)));
}

/** Transforms a spectrum again, overwriting it, and writes the corner of the plane with both axes put right. */
export function finishReal(
  values: usize,
  columns: i32,
  rows: i32,
  lengthX: i32,
  lengthY: i32,
  rootsX: usize,
  rootsY: usize,
  work: usize,
  spectrum: usize,
): void {
  transformPairs(spectrum, lengthX, lengthY, rootsY, work);
  for (let first = 0; first < rows; first += 4) {
    for (let x = 0; x <= lengthX / 2; x++) {
      const column = realColumn(spectrum, x, lengthY);
      const aRe = loadRows(column, first, lengthY);
      const aIm = loadRows(column + 16, first, lengthY);
      const bRe = loadRows(column, first + 2, lengthY);
      const bIm = loadRows(column + 16, first + 2, lengthY);
      const opposite = work + COMPLEX * (x === 0 ? 0 : lengthX - x);
      v128.store(opposite, f64x2.add(aRe, bIm));
      v128.store(opposite, f64x2.sub(bRe, aIm), 16);
      v128.store(work + COMPLEX * x, f64x2.sub(aRe, bIm));
      v128.store(work + COMPLEX * x, f64x2.add(aIm, bRe), 16);
    }
    const back = fft(work, work + COMPLEX * lengthX, lengthX, rootsX);
    for (let part = 0; part < min(4, rows - first); part++) {
      for (let x = 0; x < columns; x++, values += 8) {
        store<f64>(values, load<f64>(back + COMPLEX * (x === 0 ? 0 : lengthX - x) + 8 * part));
      }
    }
  }
}
