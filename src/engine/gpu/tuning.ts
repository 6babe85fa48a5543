/** How work is cut up for a kind of adapter. Results do not depend on it. */
export interface Tuning {
  /** Multiply-adds in one submission. */
  readonly sliceOperations: number;
  /** Invocations in a workgroup that shares memory; a power of two. */
  readonly sharingGroup: number;
  /** The complex values that a workgroup of shaders/fft.wgsl holds. */
  readonly fftTile: number;
}

/** A slice is some tens of milliseconds on a weak GPU, where drivers allow two seconds. Two tiles are 16 KiB. */
export const HARDWARE_TUNING: Tuning = { sliceOperations: 4e9, sharingGroup: 128, fftTile: 1024 };

/** SwiftShader clears all of a workgroup's memory once for every four invocations, which would outweigh the FFT. */
export const SOFTWARE_TUNING: Tuning = { sliceOperations: 4e8, sharingGroup: 4, fftTile: 256 };
