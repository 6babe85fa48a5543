/** The classic netCDF container: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit counts too. Big-endian. */
import { NUMBER_TYPES, type NumberType, readNumbers } from "../../binary.ts";
import { decodeText } from "../../text/line-scanner.ts";
import { type Attributes, type Dataset, product, type Variable } from "./dataset.ts";

const CHARACTER = 2;
/** By the format's code, from 1. */
const TYPES: readonly NumberType[] = [
  ...(["int8", "uint8", "int16", "int32", "float32", "float64"] as const),
  ...(["uint8", "uint16", "uint32", "int64", "uint64"] as const),
];

const padded = (length: number): number => 4 * Math.ceil(length / 4);

class HeaderCursor {
  private readonly bytes: Uint8Array;
  private at = 4;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  numbers(count: number, type: NumberType): Float64Array {
    const numbers = readNumbers(this.bytes, this.at, count, type, "big");
    this.at += padded(count * NUMBER_TYPES[type][0]);
    return numbers;
  }

  word = (): number => this.numbers(1, "uint32")[0];
  count = (): number => this.numbers(1, this.bytes[3] === 5 ? "uint64" : "uint32")[0];
  offset = (): number => this.numbers(1, this.bytes[3] === 1 ? "uint32" : "uint64")[0];
  text = (): string => decodeText(Uint8Array.from(this.numbers(this.count(), "uint8"))).replace(/\0+$/, "");

  repeat<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.count(); left > 0; left--) items.push(item());
    return items;
  }

  /** A tag, a count and that many items. */
  list<Item>(item: () => Item): Item[] {
    this.word();
    return this.repeat(item);
  }

  attributes(): Attributes {
    return new Map(
      this.list((): [string, string | Float64Array] => {
        const [name, code] = [this.text(), this.word()];
        return [name, code === CHARACTER ? this.text() : this.numbers(this.count(), TYPES[code - 1])];
      }),
    );
  }
}

export function openClassic(bytes: Uint8Array): Dataset {
  const cursor = new HeaderCursor(bytes);
  const records = cursor.count();
  const dimensions = cursor.list(() => ({ name: cursor.text(), length: cursor.count() }));
  const attributes = cursor.attributes();
  const entries = cursor.list(() => {
    const [name, axes] = [cursor.text(), cursor.repeat(() => dimensions[cursor.count()])];
    const [attributes, code, , start] = [cursor.attributes(), cursor.word(), cursor.count(), cursor.offset()];
    const shape = axes.map(({ length }) => length || records);
    const type = TYPES[code - 1];
    // The dimension of length 0 grows: its variables are interleaved, a record of each at a time.
    const recordBytes = axes[0]?.length === 0 ? product(shape.slice(1)) * NUMBER_TYPES[type][0] : 0;
    return { name, dimensions: axes.map((axis) => axis.name), shape, attributes, code, type, start, recordBytes };
  });
  const sizes = entries.map(({ recordBytes }) => recordBytes).filter(Boolean);
  const recordStep = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, size) => sum + padded(size), 0);

  function withReader(entry: (typeof entries)[number]): Variable {
    const { shape, type, start, recordBytes } = entry;
    function read(indices: readonly number[] = []): Float64Array {
      const count = product(shape.slice(indices.length));
      if (recordBytes > 0 && indices.length === 0) {
        if (count > bytes.length) throw new RangeError("The records run past the end.");
        const all = new Float64Array(count);
        for (let record = 0; record < records; record++) all.set(read([record]), record * (count / records));
        return all;
      }
      const stride = (axis: number): number =>
        axis === 0 && recordBytes > 0 ? recordStep : product(shape.slice(axis + 1)) * NUMBER_TYPES[type][0];
      const offset = indices.reduce((sum, index, axis) => sum + index * stride(axis), start);
      return readNumbers(bytes, offset, count, type, "big");
    }
    return { ...entry, read };
  }
  return {
    attributes,
    variables: entries.filter(({ code, shape }) => code !== CHARACTER || shape.length === 0).map(withReader),
  };
}
