import { highestSignificantOrder, versine } from "../../numerics/legendre.ts";
import type { HarmonicJob, Rings } from "../jobs.ts";

/** 32-bit words in a RingQuad of shaders/lib/rings.wgsl. */
const QUAD_WORDS = 36;

/** Stands in for cos φ = 0 at the poles, and keeps the order times its logarithm within 32 bits. */
const SMALLEST_COSINE = 2 ** -60;

export interface RingQuads {
  readonly words: Float32Array<ArrayBuffer>;
  /** For each quad. They never rise. */
  readonly maxOrders: readonly number[];
}

const neighbours = new Float32Array(2);
const neighbourBits = new Uint32Array(neighbours.buffer);

/** The bits of the f32 at or below a value that is not negative, and the value's share of the way to the next. */
function betweenFloats(value: number): [bits: number, share: number] {
  neighbours[0] = value;
  if (neighbours[0] > value) neighbourBits[0]--;
  neighbourBits[1] = neighbourBits[0] + 1;
  return [neighbourBits[0], (value - neighbours[0]) / (neighbours[1] - neighbours[0])];
}

/** For a kernel that reads only the highest order of `count` rings. */
export function packMaxOrder(count: number, maxOrder: number): Float32Array<ArrayBuffer> {
  const words = new Uint32Array(QUAD_WORDS * Math.ceil(count / 4)).fill(maxOrder);
  return new Float32Array(words.buffer);
}

interface RingSource extends Pick<HarmonicJob, "maxDegree"> {
  readonly rings: Pick<Rings, "sinLatitude" | "cosLatitude"> & Partial<Rings>;
  readonly longitudes?: HarmonicJob["longitudes"];
}

/** Packs rings `first` up to `end`. The last ring fills up the last quad. */
export function packRings({ rings, longitudes, maxDegree }: RingSource, first: number, end: number): RingQuads {
  const quads = Math.ceil((end - first) / 4);
  const words = new Float32Array(QUAD_WORDS * quads);
  const integers = new Uint32Array(words.buffer);
  const maxOrders: number[] = [];
  for (let quad = 0, limit = maxDegree; quad < quads; quad++) {
    for (let lane = 0; lane < 4; lane++) {
      const ring = Math.min(end - 1, first + 4 * quad + lane);
      const at = QUAD_WORDS * quad + lane;
      const cosLog = Math.max(0, -Math.log2(Math.max(SMALLEST_COSINE, rings.cosLatitude[ring])));
      const ratio = rings.radiusRatio?.[ring] ?? 1;
      const degrees = longitudes instanceof Float64Array ? longitudes[ring] : 0;
      const angle = ((degrees % 360) / 360) * 2 ** 32;
      [integers[at], words[at + 4]] = betweenFloats(versine(rings.sinLatitude[ring], rings.cosLatitude[ring]));
      words[at + 8] = ratio - 1;
      words[at + 12] = Math.log2(ratio);
      integers[at + 16] = Math.floor(2048 * cosLog);
      words[at + 20] = cosLog - integers[at + 16] / 2048;
      integers[at + 24] = Math.floor(angle);
      words[at + 28] = angle - Math.floor(angle);
    }
    limit = Math.min(limit, highestSignificantOrder(maxDegree, rings.cosLatitude[first + 4 * quad]));
    integers[QUAD_WORDS * quad + 32] = limit;
    maxOrders.push(limit);
  }
  return { words, maxOrders };
}
