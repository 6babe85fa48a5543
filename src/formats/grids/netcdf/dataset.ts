/** What the classic and the HDF5 container have in common. */

/** Text, or the numbers of an attribute. */
export type Attributes = ReadonlyMap<string, string | ArrayLike<number>>;

/** Arrays of text are not listed. A scalar may be of any type, as it often only carries attributes. */
export interface Variable {
  readonly name: string;
  /** Names, the slowest first. */
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
  /** Of the stored numbers: "int16", "float32". */
  readonly type: string;
  /** The stored numbers at these indices of the first dimensions. */
  read(indices?: readonly number[]): Float64Array;
}

export interface Dataset {
  readonly variables: readonly Variable[];
  readonly attributes: Attributes;
}

export const product = (counts: readonly number[]): number => counts.reduce((total, count) => total * count, 1);

export function textOf({ attributes }: { attributes: Attributes }, name: string): string {
  const value = attributes.get(name);
  return typeof value === "string" ? value.trim() : "";
}

/** Some programs write numbers as text. */
export function numbersOf({ attributes }: { attributes: Attributes }, name: string): number[] {
  const value = attributes.get(name) ?? [];
  return typeof value === "string" ? [Number.parseFloat(value)].filter(Number.isFinite) : Array.from(value);
}
