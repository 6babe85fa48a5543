// The CPU engine's kernels, in AssemblyScript. src/engine/cpu/worker/ lays out the memory and calls them.
export { convolveColumns, finishRows, transformKernelColumns, transformRows } from "./convolution";
export { fft } from "./fft";
export { multiplySpectrum, spreadOrders, sumAtLongitudes, writeRows } from "./fourier";
export { advanceSectorals, sumOrder } from "./legendre";
export { prepareRecurrence, prepareStreams } from "./recurrence";

export function heapBase(): usize {
  return __heap_base;
}
