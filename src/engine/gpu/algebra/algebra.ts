import type { Task } from "../../../numerics/task.ts";
import type { Algebra, Operator, TallMatrix, Vectors } from "../../algebra.ts";
import { type LinearOperator, loadDenseParts, type OperatorPart } from "../../operator.ts";
import type { GpuContext } from "../context.ts";
import { GpuConvolution } from "../convolution.ts";
import { GpuOperator } from "./operator.ts";
import { convolutionProduct, denseProduct, type Product, sparseProduct } from "./products.ts";
import { GpuTallMatrix } from "./tall-matrix.ts";
import { DeviceVectors } from "./vectors.ts";
import { Workspace } from "./workspace.ts";

export class GpuAlgebra implements Algebra {
  readonly epsilon = 2 ** -23;
  readonly #space: Workspace;
  readonly #convolutions: GpuConvolution[] = [];

  constructor(context: GpuContext) {
    this.#space = new Workspace(context);
  }

  vectors(length: number): Vectors {
    return new DeviceVectors(this.#space, length);
  }

  matrix(length: number): TallMatrix {
    return new GpuTallMatrix(this.#space, length);
  }

  async operator(definition: LinearOperator, task: Task): Promise<Operator> {
    const space = this.#space;
    const products: Product[] = [];
    const matrices = new Map<OperatorPart, GpuTallMatrix>();
    for (const part of definition.parts) {
      if (part.kind === "sparse") {
        products.push(sparseProduct(space, definition, part));
      } else if (part.kind === "dense") {
        const matrix = new GpuTallMatrix(space, definition.dataCount);
        matrices.set(part, matrix);
        products.push(denseProduct(space, definition, part, matrix));
      } else {
        const convolution = new GpuConvolution(space.context, part.plan);
        this.#convolutions.push(convolution);
        products.push(await convolutionProduct(space, definition, part, convolution));
      }
    }
    await loadDenseParts(definition, task, (part, _cells, columns) =>
      // An upload counts as a whole slice, so that copies do not pile up on their way to the device.
      space.submit(Infinity, () => matrices.get(part)?.load(columns)),
    );
    return new GpuOperator(space, definition, products);
  }

  dispose(): void {
    for (const convolution of this.#convolutions) convolution.dispose();
    this.#space.dispose();
  }
}
