// The CPU engine's kernels, in AssemblyScript. src/engine/cpu/worker/ lays out the memory and calls them.
export { multiplyColumns } from "./columns";
export {
  convolveColumns,
  correlateColumns,
  finishRows,
  finishTermRows,
  transformKernelColumns,
  transformRows,
} from "./convolution";
export { sumFaces, useFaces } from "./faces";
export { fft } from "./fft";
export { multiplySpectrum, spreadOrders, sumAtLongitudes, writeRows } from "./fourier";
export { sumOrder } from "./legendre";
export { sumAttractions, sumDipoles, sumPoints, usePoints } from "./point-masses";
export { sumPrisms, usePrisms } from "./prisms";
export { projectOrder } from "./projection";
export { finishReal, transformReal } from "./real-planes";
export { prepareRecurrence, prepareStreams, unmixStreams } from "./recurrence";
export { advanceSectorals } from "./ring-state";
export { sumSpectra, transformTerms } from "./row-convolution";
export { sumTesseroids, tabulateSheets, useSphere, useTesseroids } from "./tesseroids";

export function heapBase(): usize {
  return __heap_base;
}
