import { fftRadices } from "../../numerics/fft-lengths.ts";
import { type Commands, flatGroups } from "./commands.ts";

/** Where a sub-transform is strided in memory, a workgroup takes this many adjacent ones or more, to coalesce access. */
const FEWEST_ADJACENT = 8;

/** Complex values in `data`, with a spare buffer of the same size. A transform may exchange the two. */
export interface PingPong {
  data: GPUBuffer;
  spare: GPUBuffer;
}

/** As few passes as fit, of similar radix. */
function passRadices(length: number, interleave: number, tile: number): number[] {
  if (interleave === 1 && length <= tile) return [length];
  const factors = (fftRadices(length) as number[]).sort((a, b) => b - a);
  for (let count = 1; ; count++) {
    const passes = new Array<number>(count).fill(1);
    for (const factor of factors) passes[passes.indexOf(Math.min(...passes))] *= factor;
    if (Math.max(...passes) <= tile / FEWEST_ADJACENT) return passes;
  }
}

/** Queues `batch` runs of `interleave` interleaved transforms. */
export function queueFft(commands: Commands, buffers: PingPong, length: number, batch: number, interleave = 1): void {
  const roots = commands.context.roots(length);
  const { fftTile } = commands.context.tuning;
  let stride = interleave;
  for (const radix of passRadices(length, interleave, fftTile)) {
    const total = (batch * interleave * length) / radix;
    const width = Math.floor(fftTile / radix);
    const params = { length, interleave, radix, stride, total, width };
    commands.dispatch("fft", params, [roots, buffers.data, buffers.spare], flatGroups(Math.ceil(total / width)));
    [buffers.data, buffers.spare] = [buffers.spare, buffers.data];
    stride *= radix;
  }
}

export function queuePlaneFft(
  commands: Commands,
  buffers: PingPong,
  lengthX: number,
  lengthY: number,
  planes: number,
): void {
  queueFft(commands, buffers, lengthX, lengthY * planes);
  queueFft(commands, buffers, lengthY, planes, lengthX);
}
