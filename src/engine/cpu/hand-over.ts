import { transfer } from "comlink";

/** Marks an array to be moved to the other thread, not copied. */
export function handOver(array: Float64Array): Float64Array {
  return transfer(array, [array.buffer]);
}
