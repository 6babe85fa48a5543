/**
 * Hogue's (2020) Algorithms 15 and 12, moved to the space of the data. With K = AAᵀ, both start from the orthonormal
 * basis Q of KΩ. If QᵀKQ = LLᵀ, then AᵀQL⁻ᵀ is the orthonormal basis of the model's space that he stores.
 */
import { PANEL_WIDTH } from "../../engine/algebra.ts";
import { type CholeskyFactor, factorCholesky, solveLower, solveUpper } from "../../numerics/cholesky.ts";
import { symmetricEigensystem } from "../../numerics/eigen.ts";
import type { Task } from "../../numerics/task.ts";
import { type Arrays, type FindSubspace, type SubspaceRequest, tikhonovIn } from "./subspace.ts";

/** A pivot below this many roundings of its diagonal entry is noise: A's range is exhausted. */
const LEAST_PIVOT = 64;

/** Stores a panel's products with all columns so far, as its rows of a lower triangle. */
function storeRows(triangle: Float64Array, size: number, first: number, dots: Float64Array): void {
  const end = Math.min(size, first + PANEL_WIDTH);
  for (let row = first; row < end; row++) {
    triangle.set(dots.subarray((row - first) * end, (row - first) * end + row + 1), row * size);
  }
}

/** L⁻¹CL⁻ᵀ for the factor's rank. C is given by its lower triangle, which is overwritten. */
function reduce(factor: CholeskyFactor, c: Float64Array): Float64Array {
  const { size, rank } = factor;
  for (const isSymmetric of [true, false]) {
    for (let row = 0; row < rank; row++) {
      for (let column = 0; column < row; column++) {
        const lower = c[row * size + column];
        if (!isSymmetric) c[row * size + column] = c[column * size + row];
        c[column * size + row] = lower;
      }
    }
    solveLower(factor, c.subarray(0, rank * size));
  }
  return c;
}

/** Packs the leading square of a matrix, in place. */
function leadingSquare(matrix: Float64Array, { size, rank }: CholeskyFactor): Float64Array {
  for (let row = 1; row < rank; row++) matrix.copyWithin(row * rank, row * size, row * size + rank);
  return matrix;
}

/** What a solver does with a panel of `vectors`, whose first column is given. */
interface PanelSteps {
  /** Appends the orthonormal basis of the panel of KΩ, and leaves it in `vectors`. */
  readonly append: (first: number) => Promise<void>;
  /** Sees the panel of KQ. */
  readonly onImages?: (first: number) => Promise<void>;
}

/** Fills the basis with Q, and returns L. */
async function findRange(
  { operator, basis, vectors, epsilon }: Arrays,
  { width, random }: SubspaceRequest,
  { append, onImages }: PanelSteps,
  task: Task,
): Promise<CholeskyFactor> {
  const projected = new Float64Array(width * width);
  for (let first = 0; first < width; first += PANEL_WIDTH) {
    task.signal?.throwIfAborted();
    vectors.write(new Float64Array(vectors.length * Math.min(PANEL_WIDTH, width - first)).map(random));
    await operator.applyNormal(vectors);
    await append(first);
    await operator.applyNormal(vectors);
    storeRows(projected, width, first, await basis.dots(vectors));
    await onImages?.(first);
    task.onProgress?.(first / width);
  }
  return factorCholesky(projected, width, LEAST_PIVOT * epsilon);
}

/** His B = A·(AᵀQL⁻ᵀ) is KQL⁻ᵀ. */
export const randomisedSvd: FindSubspace = async (arrays, request, task) => {
  const { basis, images, vectors } = arrays;
  const { residual, rank, width } = request;
  const gram = new Float64Array(width * width);
  const onImages = async (first: number): Promise<void> => {
    await images.append(vectors);
    storeRows(gram, width, first, await images.dots(vectors));
  };
  const factor = await findRange(arrays, request, { append: () => basis.appendOrthonormal(vectors), onImages }, task);
  const eigen = symmetricEigensystem(leadingSquare(reduce(factor, gram), factor), factor.rank);
  vectors.write(residual);
  const { values, products, solve } = tikhonovIn(eigen, solveLower(factor, await images.dots(vectors)), rank);
  return {
    spectrum: { values, shares: values.map((value, i) => products[i] / value) },
    solve: (alpha) => basis.combine(solveUpper(factor, solve(alpha))),
  };
};

/**
 * With his sketch S = KΩ = QR, the matrix that he truncates is FᵀF for F = LᵀR, whose eigenvalues go as σ⁶. Dropping the
 * largest of (FFᵀ)⁻¹ is the same step, and does not lose the small singular values to rounding.
 */
export const randomisedSketch: FindSubspace = async (arrays, request, task) => {
  const { basis, vectors } = arrays;
  const { residual, rank, width } = request;
  const transposedR = new Float64Array(width * width);
  const append = async (first: number): Promise<void> => {
    const sketch = await vectors.read();
    await basis.appendOrthonormal(vectors);
    const orthonormal = await vectors.read();
    vectors.write(sketch);
    storeRows(transposedR, width, first, await basis.dots(vectors));
    vectors.write(orthonormal);
  };
  const found = await findRange(arrays, request, { append }, task);
  let kept = 0;
  while (kept < found.rank && transposedR[kept * (width + 1)] > 0) kept++;
  const factor = { ...found, rank: kept };
  const identity = new Float64Array(width * width).map((_, i) => Number(i % (width + 1) === 0));
  const inverse = reduce(factor, reduce({ ...factor, values: transposedR }, identity));
  const eigen = symmetricEigensystem(leadingSquare(inverse, factor), kept);
  vectors.write(residual);
  const products = eigen.project(solveLower(factor, await basis.dots(vectors)));
  return {
    solve(divisor): Promise<Float64Array> {
      const dropped = Math.max(0, kept - Math.floor(rank / divisor));
      return basis.combine(solveUpper(factor, eigen.combine(products.slice().fill(0, 0, dropped))));
    },
  };
};
