// Two-dimensional convolution of groups of four real terms. Sources a + ib meet the kernel Ka − iKb, so the real part of
// the result is a∗Ka + b∗Kb; two lanes make four terms. Transforming twice with one sign reverses the axes, which
// stands in for the inverse. Half-transformed arrays are stored [x][y], so that the column passes read them in order.
import { fft } from "./fft";
import { realColumn, realSpectrumBytes } from "./real-planes";
import { COMPLEX, productIm, productRe } from "./simd";

function copyComplex(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

/** Zero-pads `count` values to `length` and transforms them in `work`, which has room for two transforms. */
function transformPadded(values: usize, count: i32, length: i32, roots: usize, work: usize): usize {
  memory.copy(work, values, COMPLEX * count);
  memory.fill(work + COMPLEX * count, 0, COMPLEX * (length - count));
  return fft(work, work + COMPLEX * length, length, roots);
}

/** Transforms `rows` rows of `columns` values, writing them across `half`, whose columns hold `height` values. */
export function transformRows(
  values: usize,
  columns: i32,
  rows: i32,
  length: i32,
  roots: usize,
  work: usize,
  half: usize,
  height: i32,
): void {
  for (let row = 0; row < rows; row++) {
    const spectrum = transformPadded(values + COMPLEX * columns * row, columns, length, roots, work);
    for (let x = 0; x < length; x++) copyComplex(half + COMPLEX * (x * height + row), spectrum + COMPLEX * x);
  }
}

/**
 * Completes the spectrum of a kernel whose distinct rows are in `half`.
 *
 * @param lags - as in ConvolutionAxis, for y
 * @param gain - f32, indexed [y][x]; 0 for none
 */
export function transformKernelColumns(
  half: usize,
  height: i32,
  lags: usize,
  lengthX: i32,
  lengthY: i32,
  roots: usize,
  work: usize,
  gain: usize,
  spectrum: usize,
): void {
  const scale = 1 / (<f64>lengthX * <f64>lengthY);
  for (let x = 0; x < lengthX; x++) {
    for (let y = 0; y < lengthY; y++) {
      const lag = load<i32>(lags + 4 * y);
      const from = half + COMPLEX * (x * height + abs(lag) - 1);
      const factor = f64x2.splat(lag < 0 ? -scale : scale);
      v128.store(work + COMPLEX * y, f64x2.mul(v128.load(from), factor));
      v128.store(work + COMPLEX * y, f64x2.mul(v128.load(from, 16), factor), 16);
    }
    const column = fft(work, work + COMPLEX * lengthY, lengthY, roots);
    for (let y = 0; y < lengthY; y++, spectrum += COMPLEX) {
      const factor = f64x2.splat(gain ? <f64>load<f32>(gain + 4 * (y * lengthX + x)) : 1);
      v128.store(spectrum, f64x2.mul(v128.load(column + COMPLEX * y), factor));
      v128.store(spectrum, f64x2.mul(v128.load(column + COMPLEX * y, 16), factor), 16);
    }
  }
}

/** Adds half of both lanes to a column of a real plane's spectrum: as they are, or conjugated and at −y. */
function foldColumn(sum: usize, lengthY: i32, column: usize, isOpposite: bool): void {
  const imaginaryShare: f64 = isOpposite ? -0.5 : 0.5;
  for (let y = 0; y < lengthY; y++, sum += COMPLEX) {
    const at = column + COMPLEX * (isOpposite && y > 0 ? lengthY - y : y);
    store<f64>(at, load<f64>(at) + 0.5 * (load<f64>(sum) + load<f64>(sum, 8)));
    store<f64>(at, load<f64>(at, 16) + imaginaryShare * (load<f64>(sum, 16) + load<f64>(sum, 24)), 16);
  }
}

/**
 * For each x: transforms every group's column, and sums its products with the kernel spectra.
 *
 * @param work - room for three transforms
 * @param result - receives the spectrum of the real part, as in real-planes.ts
 */
export function convolveColumns(
  halves: usize,
  sourceRows: i32,
  spectra: usize,
  groups: i32,
  lengthX: i32,
  lengthY: i32,
  roots: usize,
  work: usize,
  result: usize,
): void {
  const bytes = COMPLEX * lengthY;
  const sum = work + 2 * bytes;
  memory.fill(result, 0, realSpectrumBytes(lengthX, lengthY));
  for (let x = 0; x < lengthX; x++) {
    memory.fill(sum, 0, bytes);
    for (let group = 0; group < groups; group++) {
      const index = <usize>(group * lengthX + x);
      const column = transformPadded(halves + COMPLEX * sourceRows * index, sourceRows, lengthY, roots, work);
      const kernel = spectra + bytes * index;
      for (let at: usize = 0; at < bytes; at += COMPLEX) {
        const re = v128.load(column + at);
        const im = v128.load(column + at, 16);
        const kernelRe = v128.load(kernel + at);
        const kernelIm = v128.load(kernel + at, 16);
        v128.store(sum + at, f64x2.add(v128.load(sum + at), productRe(re, im, kernelRe, kernelIm)));
        v128.store(sum + at, f64x2.add(v128.load(sum + at, 16), productIm(re, im, kernelRe, kernelIm)), 16);
      }
    }
    const opposite = x === 0 ? 0 : lengthX - x;
    if (x <= opposite) foldColumn(sum, lengthY, realColumn(result, x, lengthY), false);
    if (x >= opposite) foldColumn(sum, lengthY, realColumn(result, opposite, lengthY), true);
  }
}

/** Transforms rows of summed products back, and adds the real parts of both lanes. */
export function finishRows(
  rows: usize,
  count: i32,
  length: i32,
  roots: usize,
  work: usize,
  columns: i32,
  output: usize,
): void {
  for (let row = 0; row < count; row++) {
    const back = fft(rows + COMPLEX * length * row, work, length, roots);
    for (let column = 0; column < columns; column++, output += 8) {
      const at = back + COMPLEX * (column === 0 ? 0 : length - column);
      store<f64>(output, load<f64>(at) + load<f64>(at, 8));
    }
  }
}

/**
 * The transpose of `convolveColumns` for one group: the conjugate spectra carry both real terms back at once.
 *
 * @param outputs - their spectrum, as in real-planes.ts
 * @param result - receives [sourceRows][lengthX]
 */
export function correlateColumns(
  outputs: usize,
  spectra: usize,
  lengthX: i32,
  lengthY: i32,
  roots: usize,
  work: usize,
  sourceRows: i32,
  result: usize,
): void {
  const bytes = COMPLEX * lengthY;
  for (let x = 0; x < lengthX; x++, spectra += bytes) {
    const isOpposite = 2 * x > lengthX;
    const column = realColumn(outputs, isOpposite ? lengthX - x : x, lengthY);
    const imaginarySign = f64x2.splat(isOpposite ? -1 : 1);
    for (let at: usize = 0; at < bytes; at += COMPLEX) {
      const from = column + (isOpposite && at > 0 ? bytes - at : at);
      const re = v128.load64_splat(from);
      const im = f64x2.mul(imaginarySign, v128.load64_splat(from, 16));
      const kernelRe = v128.load(spectra + at);
      const kernelIm = f64x2.neg(v128.load(spectra + at, 16));
      v128.store(work + at, productRe(re, im, kernelRe, kernelIm));
      v128.store(work + at, productIm(re, im, kernelRe, kernelIm), 16);
    }
    const back = fft(work, work + bytes, lengthY, roots);
    for (let row = 0; row < sourceRows; row++) {
      copyComplex(result + COMPLEX * (row * lengthX + x), back + COMPLEX * (row === 0 ? 0 : lengthY - row));
    }
  }
}

/** Transforms the rows of `correlateColumns` back, to a group's terms. */
export function finishTermRows(
  rows: usize,
  count: i32,
  length: i32,
  roots: usize,
  work: usize,
  columns: i32,
  output: usize,
): void {
  for (let row = 0; row < count; row++) {
    const back = fft(rows + COMPLEX * length * row, work, length, roots);
    for (let column = 0; column < columns; column++, output += COMPLEX) {
      copyComplex(output, back + COMPLEX * (column === 0 ? 0 : length - column));
    }
  }
}
