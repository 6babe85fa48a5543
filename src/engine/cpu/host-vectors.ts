import { addInto } from "../../numerics/vectors.ts";
import type { Vectors } from "../algebra.ts";

/** The workers share no memory, so the few vectors that all of them need are kept by the host. */
export class HostVectors implements Vectors {
  readonly length: number;
  values: Float64Array;

  constructor(length: number) {
    this.length = length;
    this.values = new Float64Array(length);
  }

  get count(): number {
    return this.values.length / this.length;
  }

  write(values: Float64Array): void {
    this.values = values.slice();
  }

  async read(): Promise<Float64Array> {
    return this.values.slice();
  }
}

/** The workers' results, added into the first. */
export function sumOf([total, ...others]: readonly Float64Array[]): Float64Array {
  for (const part of others) addInto(part, total);
  return total;
}
