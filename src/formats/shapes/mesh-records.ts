/** Gathers a file's vertices and faces, and makes a closed mesh in metres of them. */
import { scaleMesh } from "../../data/closed-shapes.ts";
import { boundingBox } from "../../data/mesh-faces.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Reading } from "../format.ts";
import type { ShapeContent } from "./content.ts";
import { closeMesh } from "./repair/close-mesh.ts";
import { perimeterOf, triangulate } from "./repair/polygon.ts";
import { chooseUnit } from "./stated-unit.ts";

const MOST_REMARKS = 2000;

export class MeshRecords {
  /** The number of the first vertex, where the file shows it. */
  firstIndex?: number;
  readonly #reading: Reading;
  readonly #coordinates: number[] = [];
  /** The vertices of all faces as the file numbers them, and where each face ends. */
  readonly #corners: number[] = [];
  readonly #ends: number[] = [];
  readonly #remarks: string[] = [];
  #lowest = { index: Infinity, line: 0 };
  #highest = { index: -Infinity, line: 0 };

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  get vertexCount(): number {
    return this.#coordinates.length / 3;
  }

  get faceCount(): number {
    return this.#ends.length;
  }

  addRemark(text: string): void {
    if (text && this.#remarks.length < MOST_REMARKS) this.#remarks.push(text);
  }

  addVertex(coordinates: readonly number[]): void {
    this.#coordinates.push(...coordinates);
  }

  /** A negative number counts back from the latest vertex. */
  addFace(numbers: readonly number[]): void {
    const { scanner } = this.#reading;
    for (const number of numbers) {
      if (-number > this.vertexCount)
        scanner.fail(`vertex ${number} is named after only ${this.vertexCount} vertices.`);
      if (number < 0) this.firstIndex ??= 1;
      const index = number < 0 ? this.vertexCount + 1 + number : number;
      if (index < this.#lowest.index) this.#lowest = { index, line: scanner.lineNumber };
      if (index > this.#highest.index) this.#highest = { index, line: scanner.lineNumber };
      this.#corners.push(index);
    }
    this.#ends.push(this.#corners.length);
  }

  async finish(): Promise<ShapeContent> {
    const { name, warnings } = this.#reading;
    if (this.faceCount === 0) {
      throw new InputError(
        `${name} has ${this.vertexCount} vertices but no faces. Is the file cut off, or a point cloud?`,
      );
    }
    const positions = Float64Array.from(this.#coordinates);
    const firstIndex = this.#findFirstIndex(positions);
    const indices: number[] = [];
    for (const face of this.#faces(firstIndex)) triangulate(positions, face, indices);
    const { mesh, notes } = closeMesh({ positions, indices: Uint32Array.from(indices) }, { name, firstIndex });
    warnings.push(...notes);
    const box = boundingBox(mesh.positions);
    const width = Math.max(box[1] - box[0], box[3] - box[2], box[5] - box[4]);
    const { metres, ...unit } = await chooseUnit(this.#reading, this.#remarks.join("\n"), width);
    return { kind: "shape", mesh: scaleMesh(mesh, metres), ...unit };
  }

  *#faces(firstIndex: number): Iterable<number[]> {
    for (const [face, end] of this.#ends.entries()) {
      yield this.#corners.slice(face ? this.#ends[face - 1] : 0, end).map((index) => index - firstIndex);
    }
  }

  /** Read from the wrong base a mesh is just as closed, but its faces join the wrong points. */
  #findFirstIndex(positions: Float64Array): number {
    const { scanner, warnings } = this.#reading;
    const [lowest, highest, count] = [this.#lowest, this.#highest, this.vertexCount];
    if (highest.index > count)
      scanner.fail(`a face names vertex ${highest.index}, but there are only ${count}.`, highest.line);
    if (lowest.index === 0 && highest.index === count) {
      scanner.fail(
        `a face names vertex 0, and one in line ${highest.line} vertex ${count}, so the ${count} vertices count neither from 0 nor from 1. Is one missing?`,
        lowest.line,
      );
    }
    if (lowest.index === 0) return 0;
    if (highest.index === count) return 1;
    if (this.firstIndex !== undefined) return this.firstIndex;
    const [fromZero, fromOne] = [0, 1].map((base) =>
      [...this.#faces(base)].reduce((sum, face) => sum + perimeterOf(positions, face), 0),
    );
    const base = fromZero < fromOne ? 0 : 1;
    warnings.push(
      `The faces do not show whether vertices count from 0 or 1. They are counted from ${base}, which gives the shorter edges.`,
    );
    return base;
  }
}
