/** Geosoft's binary grids, version 2: a header of 512 bytes, then vectors of values, plain or in zlib blocks. */
import { InputError } from "../../numerics/errors.ts";
import { damaged, NUMBER_TYPES, type NumberType, parsing, readNumbers } from "../binary.ts";
import type { BinaryFormat, BinaryReading, Content } from "../format.ts";
import { checkGridSize, markGaps, orientGrid, refuseRotation, unpackValues } from "./raster.ts";

const HEADER_BYTES = 512;
/** Added to the size of an element. */
const COMPRESSED = 1024;
const BLOCK_HEADER_BYTES = 16;
const COLOUR = 3;

/** By sign flag and size in bytes: the type, and its value for a gap. */
const ELEMENTS: Record<string, [NumberType, number]> = {
  "0 1": ["uint8", 255],
  "1 1": ["int8", -127],
  "0 2": ["uint16", 65535],
  "1 2": ["int16", -32767],
  "0 4": ["uint32", 4294967295],
  "1 4": ["int32", -2147483647],
  "2 4": ["float32", -1e32],
  "2 8": ["float64", -1e32],
};

/** The format has no mark, but few files start with five such integers. */
function recognisesBytes(head: Uint8Array): boolean {
  if (head.length < HEADER_BYTES) return false;
  const [size, sign, length, vectors, sense] = readNumbers(head, 0, 5, "int32");
  const isElement = size < 2 * COMPRESSED && (`${sign} ${size % COMPRESSED}` in ELEMENTS || sign === COLOUR);
  return isElement && length > 0 && vectors > 0 && Math.abs(sense) === 1;
}

async function inflateBlocks({ name, bytes, signal }: BinaryReading, size: number): Promise<Uint8Array> {
  const [blocks] = readNumbers(bytes, HEADER_BYTES + 8, 1, "int32");
  const offsets = readNumbers(bytes, HEADER_BYTES + 16, blocks, "int64");
  const lengths = readNumbers(bytes, HEADER_BYTES + 16 + 8 * blocks, blocks, "int32");
  const plain = new Uint8Array(size);
  let filled = 0;
  for (const [block, offset] of offsets.entries()) {
    signal?.throwIfAborted();
    const packed = bytes.subarray(offset + BLOCK_HEADER_BYTES, offset + lengths[block]);
    if (packed.length > 0 && (packed[0] & 15) !== 8) {
      throw new InputError(`${name}: the grid is compressed for speed (LZRW1). Save it uncompressed, or for size.`);
    }
    const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      plain.set(next.value, filled);
      filled += next.value.length;
    }
  }
  if (filled < size) throw damaged(name, "Geosoft grid");
  return plain;
}

async function read(reading: BinaryReading): Promise<Content> {
  const { name, bytes } = reading;
  const [size, sign, length, vectors, sense] = readNumbers(bytes, 0, 5, "int32");
  const [elementStep, vectorStep, west, south, rotation, base, multiplier] = readNumbers(bytes, 20, 7, "float64");
  if (sign === COLOUR) throw new InputError(`${name}: this Geosoft grid holds colours, not values. Use the data grid.`);
  checkGridSize(name, length, vectors);
  refuseRotation(name, rotation);
  const [type, dummy] = ELEMENTS[`${sign} ${size % COMPRESSED}`];
  const count = length * vectors;
  const body =
    size > COMPRESSED ? await inflateBlocks(reading, count * NUMBER_TYPES[type][0]) : bytes.subarray(HEADER_BYTES);
  const values = readNumbers(body, 0, count, type);
  markGaps(values, dummy);
  unpackValues(values, 1 / (multiplier || 1), base);
  const isByColumn = sense === -1;
  const along = { step: elementStep, count: length };
  const across = { step: vectorStep, count: vectors };
  const x = { first: west, ...(isByColumn ? across : along) };
  const y = { first: south, ...(isByColumn ? along : across) };
  return { kind: "grid", grid: orientGrid(name, { x, y, values, isByColumn }) };
}

export const geosoft: BinaryFormat = {
  name: "geosoft",
  description: "Geosoft binary grid",
  recognisesBytes,
  read: (reading) => parsing(reading, "Geosoft grid", () => read(reading)),
};
