import { multipleOfAngle } from "../../../numerics/angles.ts";
import { rootsOfUnity } from "../../../numerics/fft-lengths.ts";
import { ordersUpTo } from "../../order-shares.ts";
import type { RowPlan } from "../../row-plan.ts";
import { BLOCK_RINGS, LUMPED_DOUBLES } from "../ring-blocks.ts";
import { COMPLEX_DOUBLES, type KernelInstance } from "./kernel-instance.ts";
import { keepSpare, takeArray } from "./spare-buffers.ts";

export interface FourierBatch {
  /** From each worker's Legendre stage. */
  readonly lumped: readonly Float64Array[];
  readonly maxOrders: Int32Array;
  readonly sums: number;
  readonly rings: number;
  /** Regular longitudes, or one a ring in degrees. */
  readonly longitudes: RowPlan | Float64Array;
}

/** One worker's orders of one block, in kernel memory. */
interface Share {
  readonly address: number;
  count: number;
}

/** Writes the four rows of a pair of rings, whose values stand `offset` bytes into each order. */
type PairSum = (shares: readonly Share[], offset: number, ring: number, rows: number) => void;

function regularSum(kernels: KernelInstance, { length, columns, chirp, ...plan }: RowPlan): PairSum {
  const { fft, multiplySpectrum, spreadOrders, writeRows } = kernels.call;
  const roots = kernels.store(rootsOfUnity(length));
  const phases = kernels.store(plan.phases);
  const [data, spare] = [length, length].map((size) => kernels.allocate(COMPLEX_DOUBLES * size));
  const columnFactors = chirp ? kernels.store(chirp.columnFactors) : 0;
  let filter = 0;
  if (chirp) {
    const inBothLanes = Float64Array.from({ length: COMPLEX_DOUBLES * length }, (_, i) => chirp.filter[i >> 1]);
    filter = fft(kernels.store(inBothLanes), kernels.allocate(inBothLanes.length), length, roots);
  }
  return (shares, offset, _ring, rows) => {
    kernels.view(data, COMPLEX_DOUBLES * length).fill(0);
    for (const [first, { address, count }] of shares.entries()) {
      spreadOrders(address + offset, first, shares.length, count, phases, data, length);
    }
    let result = fft(data, spare, length, roots);
    if (chirp) {
      multiplySpectrum(result, filter, length);
      result = fft(result, result === data ? spare : data, length, roots);
    }
    writeRows(result, length, columnFactors, columns, rows);
  };
}

function scatteredSum(kernels: KernelInstance, longitudes: Float64Array): PairSum {
  const angles = kernels.allocate(2 * COMPLEX_DOUBLES);
  return (shares, offset, ring, rows) => {
    const table = kernels.view(angles, 2 * COMPLEX_DOUBLES);
    const setAngles = (at: number, multiple: number): void => {
      for (let lane = 0; lane < 2; lane++) {
        const angle = multipleOfAngle(multiple, longitudes[ring + lane] ?? 0);
        table[at + lane] = Math.cos(angle);
        table[at + 2 + lane] = Math.sin(angle);
      }
    };
    setAngles(COMPLEX_DOUBLES, shares.length);
    kernels.view(rows, 4).fill(0);
    for (const [first, { address, count }] of shares.entries()) {
      setAngles(0, first);
      kernels.call.sumAtLongitudes(address + offset, count, angles, rows);
    }
  };
}

/** @returns [sum][ring][north, south][column] */
export function sumOverOrders(kernels: KernelInstance, batch: FourierBatch): Float64Array {
  const { lumped, maxOrders, sums, rings, longitudes } = batch;
  return kernels.scoped(() => {
    const isScattered = longitudes instanceof Float64Array;
    const columns = isScattered ? 1 : longitudes.columns;
    const sumPair = isScattered ? scatteredSum(kernels, longitudes) : regularSum(kernels, longitudes);
    const countOf = (first: number, block: number): number =>
      ordersUpTo({ first, step: lumped.length }, maxOrders[block]);
    const shares = lumped.map((_, first) => ({
      address: kernels.allocate(LUMPED_DOUBLES * countOf(first, 0)),
      count: 0,
      read: 0,
    }));
    const rows = kernels.allocate(4 * columns);
    const result = takeArray(sums * rings * 2 * columns);

    for (let block = 0; block < maxOrders.length; block++) {
      for (let sum = 0; sum < sums; sum++) {
        for (const [first, share] of shares.entries()) {
          share.count = countOf(first, block);
          const length = LUMPED_DOUBLES * share.count;
          kernels.view(share.address, length).set(lumped[first].subarray(share.read, share.read + length));
          share.read += length;
        }
        for (let lane = 0, ring = block * BLOCK_RINGS; lane < BLOCK_RINGS && ring < rings; lane += 2, ring += 2) {
          sumPair(shares, (8 * lane * LUMPED_DOUBLES) / BLOCK_RINGS, ring, rows);
          result.set(kernels.view(rows, 2 * columns * Math.min(2, rings - ring)), (sum * rings + ring) * 2 * columns);
        }
      }
    }
    lumped.forEach(keepSpare);
    return result;
  });
}
