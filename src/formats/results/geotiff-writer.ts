/** Grids as GeoTIFF: doubles, a band a quantity, a strip a row, with GDAL's tags for gaps and metadata. */
import type { FieldResult } from "../../data/field.ts";
import { rowY } from "../../data/grid.ts";
import type { LevelGrid } from "../../data/stations.ts";
import type { Frame } from "../format.ts";
import { joinBytes } from "../text/byte-chunks.ts";
import { type Bytes, encodeNumbers, padded } from "./encode.ts";
import { ellipsoidOf, provenance } from "./provenance.ts";

interface Entry {
  readonly tag: number;
  readonly type: number;
  readonly count: number;
  readonly bytes: Bytes;
}

const TYPE_CODES = { text: 2, uint16: 3, uint32: 4, float64: 12 };
const TAGS = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  extraSamples: 338,
  sampleFormat: 339,
  pixelScale: 33550,
  tiePoint: 33922,
  geoKeys: 34735,
  geoDoubles: 34736,
  gdalMetadata: 42112,
  gdalNoData: 42113,
};
const KEYS = {
  modelType: 1024,
  rasterType: 1025,
  geographicType: 2048,
  datum: 2050,
  angularUnit: 2054,
  ellipsoid: 2056,
  semiMajorAxis: 2057,
  inverseFlattening: 2059,
  projectedType: 3072,
  linearUnit: 3076,
};
const [PROJECTED, GEOGRAPHIC, PIXEL_IS_POINT, USER_DEFINED] = [1, 2, 2, 32767];
const EPSG = { wgs84: 4326, metre: 9001, degree: 9102 };
const [BAND_BY_BAND, FLOATING_POINT] = [2, 3];

function numbers(tag: number, type: "uint16" | "uint32" | "float64", values: readonly number[]): Entry {
  return { tag, type: TYPE_CODES[type], count: values.length, bytes: encodeNumbers(values, type, "little") };
}

function text(tag: number, value: string): Entry {
  const bytes = new TextEncoder().encode(`${value}\0`);
  return { tag, type: TYPE_CODES.text, count: bytes.length, bytes };
}

/** By key: a code, or in an array a number that needs a double. */
function coordinateSystem(result: FieldResult, frame: Frame): Record<number, number | [number]> {
  if (frame === "local") {
    const code = Number(/^EPSG:(\d+)$/.exec(result.conventions.crs ?? "")?.[1]);
    return code < USER_DEFINED
      ? { [KEYS.modelType]: PROJECTED, [KEYS.projectedType]: code }
      : { [KEYS.modelType]: USER_DEFINED, [KEYS.linearUnit]: EPSG.metre };
  }
  const ellipsoid = ellipsoidOf(result);
  if (!ellipsoid || ellipsoid.isWgs84) return { [KEYS.modelType]: GEOGRAPHIC, [KEYS.geographicType]: EPSG.wgs84 };
  return {
    [KEYS.modelType]: GEOGRAPHIC,
    [KEYS.geographicType]: USER_DEFINED,
    [KEYS.datum]: USER_DEFINED,
    [KEYS.angularUnit]: EPSG.degree,
    [KEYS.ellipsoid]: USER_DEFINED,
    [KEYS.semiMajorAxis]: [ellipsoid.axis],
    [KEYS.inverseFlattening]: [ellipsoid.inverseFlattening],
  };
}

function geoKeyEntries(result: FieldResult, frame: Frame): Entry[] {
  const doubles: number[] = [];
  // Integer keys are listed in rising order, as the format demands.
  const keys = Object.entries({ ...coordinateSystem(result, frame), [KEYS.rasterType]: PIXEL_IS_POINT });
  const rows = (keys as [string, number | [number]][]).flatMap(([key, value]) =>
    Array.isArray(value) ? [Number(key), TAGS.geoDoubles, 1, doubles.push(value[0]) - 1] : [Number(key), 0, 1, value],
  );
  return [
    numbers(TAGS.geoKeys, "uint16", [1, 1, 0, keys.length, ...rows]),
    numbers(TAGS.geoDoubles, "float64", doubles),
  ];
}

function metadata(grid: LevelGrid, result: FieldResult): string {
  // GDAL unescapes an item's text twice.
  const escaped = (value: string | number): string =>
    `${value}`.replaceAll("&", "&amp;amp;").replaceAll("<", "&amp;lt;").replaceAll(">", "&amp;gt;");
  const item = (attributes: string, value: string | number): string =>
    `  <Item ${attributes}>${escaped(value)}</Item>\n`;
  const general = [...provenance(grid, result)].map(([key, value]) => item(`name="${key}"`, value));
  const bands = result.fields.flatMap(({ name, unit }, band) => [
    item(`name="DESCRIPTION" sample="${band}" role="description"`, name),
    item(`name="UNITTYPE" sample="${band}" role="unittype"`, unit),
  ]);
  return `<GDALMetadata>\n${[...general, ...bands].join("")}</GDALMetadata>`;
}

/** The file's mark, its one directory, and the values that do not fit into that. */
function header(all: readonly Entry[]): Bytes {
  const entries = all.filter(({ count }) => count > 0);
  const shorts = (...values: number[]): Bytes => encodeNumbers(values, "uint16", "little");
  const long = (value: number): Bytes => encodeNumbers([value], "uint32", "little");
  const outside: Bytes[] = [];
  let offset = 16 + 12 * entries.length;
  const directory = entries.flatMap(({ tag, type, count, bytes }) => {
    const value = padded(bytes);
    if (value.length === 4) return [shorts(tag, type), long(count), value];
    outside.push(value);
    offset += value.length;
    return [shorts(tag, type), long(count), long(offset - value.length)];
  });
  return joinBytes([shorts(0x4949, 42), long(8), shorts(entries.length), ...directory, long(0), shorts(0), ...outside]);
}

export function* geoTiffChunks(grid: LevelGrid, result: FieldResult, frame: Frame): Iterable<Bytes> {
  const { columns, rows } = grid;
  const { fields } = result;
  const strips = Array.from({ length: fields.length * rows }, () => 8 * columns);
  const perBand = (value: number): number[] => fields.map(() => value);
  const entries = (dataStart: number): Entry[] => [
    numbers(TAGS.width, "uint32", [columns]),
    numbers(TAGS.height, "uint32", [rows]),
    numbers(TAGS.bitsPerSample, "uint16", perBand(64)),
    numbers(TAGS.compression, "uint16", [1]),
    numbers(TAGS.photometric, "uint16", [1]),
    numbers(
      TAGS.stripOffsets,
      "uint32",
      strips.map((length, strip) => dataStart + strip * length),
    ),
    numbers(TAGS.samplesPerPixel, "uint16", [fields.length]),
    numbers(TAGS.rowsPerStrip, "uint32", [1]),
    numbers(TAGS.stripByteCounts, "uint32", strips),
    numbers(TAGS.planarConfiguration, "uint16", [fields.length > 1 ? BAND_BY_BAND : 1]),
    numbers(TAGS.extraSamples, "uint16", perBand(0).slice(1)),
    numbers(TAGS.sampleFormat, "uint16", perBand(FLOATING_POINT)),
    numbers(TAGS.pixelScale, "float64", [grid.stepX, grid.stepY, 0]),
    numbers(TAGS.tiePoint, "float64", [0, 0, 0, grid.west, rowY(grid, rows - 1), 0]),
    ...geoKeyEntries(result, frame),
    text(TAGS.gdalMetadata, metadata(grid, result)),
    text(TAGS.gdalNoData, "nan"),
  ];
  yield header(entries(header(entries(0)).length));
  for (const { values } of fields) {
    for (let row = rows - 1; row >= 0; row--) {
      yield encodeNumbers(values.subarray(row * columns, (row + 1) * columns), "float64", "little");
    }
  }
}
