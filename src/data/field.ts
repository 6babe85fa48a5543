/** One computed quantity. */
export interface Field {
  readonly name: string;
  readonly unit: string;
  /** One value a station: points in input order; grids west to east, rows from south to north. */
  readonly values: Float64Array;
  /** For single-precision results: the largest difference from f64 at a few stations, in `unit`. */
  readonly errorEstimate?: number;
}

/** What a method returns. */
export interface FieldResult {
  /** In the order requested. */
  readonly fields: readonly Field[];
  /** Everything needed to interpret the values, as label and text for people to read. */
  readonly conventions: Readonly<Record<string, string>>;
  /** @internal The same for file headers, under the keywords of ICGEM's grids. */
  readonly facts?: Readonly<Record<string, string | number>>;
  readonly warnings: readonly string[];
}
