/** Grids as CF netCDF, in the classic container with 64-bit offsets, which every reader opens. */
import type { FieldResult } from "../../data/field.ts";
import { columnX, rowY } from "../../data/grid.ts";
import type { LevelGrid } from "../../data/stations.ts";
import type { Frame } from "../format.ts";
import { joinBytes } from "../text/byte-chunks.ts";
import { type Bytes, encodeNumbers, padded } from "./encode.ts";
import { ellipsoidOf, provenance, rangeOf } from "./provenance.ts";

type Attributes = Record<string, string | number | number[] | undefined>;

interface Variable {
  readonly name: string;
  readonly dimensions: readonly number[];
  readonly attributes: Attributes;
  readonly values: Float64Array;
}

const TAGS = { dimensions: 10, variables: 11, attributes: 12 };
const [CHARACTER, DOUBLE] = [2, 6];
const VALUES_PER_CHUNK = 1 << 17;

/** Name, standard name and unit of x and y. */
const AXES: Record<Frame, string[][]> = {
  geographic: [
    ["lon", "longitude", "degrees_east"],
    ["lat", "latitude", "degrees_north"],
  ],
  local: [
    ["x", "projection_x_coordinate", "m"],
    ["y", "projection_y_coordinate", "m"],
  ],
};
/** Where CF, which follows UDUNITS, spells a unit otherwise. */
const CF_UNITS: Record<string, string> = {
  "m²/s²": "m2 s-2",
  E: "1e-9 s-2",
  "E²": "1e-18 s-4",
  "E³": "1e-27 s-6",
  "E/km": "1e-12 m-1 s-2",
  deg: "degree",
};

const words = (...numbers: number[]): Bytes => encodeNumbers(numbers, "uint32", "big");

function text(value: string): Bytes[] {
  const bytes = new TextEncoder().encode(value);
  return [words(bytes.length), padded(bytes)];
}

function list(tag: number, items: Bytes[][]): Bytes[] {
  return [words(items.length > 0 ? tag : 0, items.length), ...items.flat()];
}

function attributeList(attributes: Attributes): Bytes[] {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === "string") return [[...text(name), words(CHARACTER), ...text(value)]];
    const numbers = [value].flat();
    return [[...text(name), words(DOUBLE, numbers.length), encodeNumbers(numbers, "float64", "big")]];
  });
  return list(TAGS.attributes, items);
}

/** @param variables - first the coordinates of the two dimensions */
function header(variables: readonly Variable[], attributes: Attributes, dataStart: number): Bytes {
  let start = dataStart;
  const entries = variables.map(({ name, dimensions, attributes, values }) => {
    const place = words(DOUBLE, values.byteLength, Math.floor(start / 2 ** 32), start % 2 ** 32);
    start += values.byteLength;
    return [...text(name), words(dimensions.length, ...dimensions), ...attributeList(attributes), place];
  });
  const dimensions = variables.slice(0, 2).map(({ name, values }) => [...text(name), words(values.length)]);
  return joinBytes([
    new TextEncoder().encode("CDF\x02"),
    words(0),
    ...list(TAGS.dimensions, dimensions),
    ...attributeList(attributes),
    ...list(TAGS.variables, entries),
  ]);
}

function gridMapping(result: FieldResult): Variable {
  const { axis, inverseFlattening } = ellipsoidOf(result) ?? {};
  const shape = inverseFlattening
    ? { semi_major_axis: axis, inverse_flattening: inverseFlattening }
    : { earth_radius: axis };
  const attributes = { grid_mapping_name: "latitude_longitude", longitude_of_prime_meridian: 0, ...shape };
  return { name: "crs", dimensions: [], attributes, values: Float64Array.of(0) };
}

export function* netcdfChunks(grid: LevelGrid, result: FieldResult, frame: Frame): Iterable<Bytes> {
  const coordinates = AXES[frame].map(([name, standard_name, units], axis): Variable => {
    const length = [grid.columns, grid.rows][axis];
    const values = Float64Array.from({ length }, (_, index) => [columnX, rowY][axis](grid, index));
    // A range that ends on the nodes tells GMT that they are no cell centres.
    const attributes = { standard_name, long_name: name, units, axis: "XY"[axis], actual_range: rangeOf(values) };
    return { name, dimensions: [axis], attributes, values };
  });
  const mappings = frame === "geographic" ? [gridMapping(result)] : [];
  const quantities = result.fields.map(({ name, unit, values }): Variable => {
    const described = {
      long_name: name,
      units: CF_UNITS[unit] ?? (unit || undefined),
      grid_mapping: mappings[0]?.name,
    };
    const attributes = { ...described, _FillValue: Number.NaN, actual_range: rangeOf(values) };
    return { name, dimensions: [1, 0], attributes, values };
  });
  const variables = [...coordinates, ...mappings, ...quantities];
  const title = result.fields.map(({ name }) => name).join(", ");
  const attributes = { Conventions: "CF-1.8", title, ...Object.fromEntries(provenance(grid, result)) };
  yield header(variables, attributes, header(variables, attributes, 0).length);
  for (const { values } of variables) {
    for (let start = 0; start < values.length; start += VALUES_PER_CHUNK) {
      yield encodeNumbers(values.subarray(start, start + VALUES_PER_CHUNK), "float64", "big");
    }
  }
}
