/** GeoTIFF, with GDAL's tags for gaps, scale and names. Loaded on demand, with its library. */
import { fromArrayBuffer, type GeoTIFFImage } from "geotiff";
import { InputError } from "../../numerics/errors.ts";
import { damaged } from "../binary.ts";
import { chooseVariable } from "../choices.ts";
import type { BinaryReading, Frame, GridContent } from "../format.ts";
import { type Axis, checkGridSize, markGaps, orientGrid, refuseRotation, unpackValues } from "./raster.ts";

const PIXEL_IS_POINT = 2;
const USER_DEFINED = 32767;
const FRAMES: Record<number, Frame> = { 1: "local", 2: "geographic" };
/** By EPSG code: the foot, the US survey foot and the kilometre. */
const METRES: Record<number, number> = { 9002: 0.3048, 9003: 1200 / 3937, 9036: 1000 };
/** None, LZW, deflate under two codes, PackBits and Zstandard. */
const COMPRESSIONS = [1, 5, 8, 32946, 32773, 50000];
/** RGB, palette and YCbCr. */
const PICTURES = [2, 3, 6];

type Tag = Parameters<GeoTIFFImage["fileDirectory"]["loadValue"]>[0];

async function numbers({ fileDirectory }: GeoTIFFImage, tag: Tag): Promise<number[]> {
  const value = fileDirectory.hasTag(tag) ? await fileDirectory.loadValue(tag) : [];
  return typeof value === "number" ? [value] : Array.from(value as ArrayLike<number>, Number);
}

/** x = a·column + b·row + c and y = d·column + e·row + f, as [a, b, c, d, e, f]. */
async function placement(name: string, image: GeoTIFFImage): Promise<number[]> {
  const matrix = await numbers(image, "ModelTransformation");
  if (matrix.length > 0) return [0, 1, 3, 4, 5, 7].map((index) => matrix[index]);
  const [column, row, , x, y] = await numbers(image, "ModelTiepoint");
  const [width, height] = await numbers(image, "ModelPixelScale");
  if (x === undefined || width === undefined) {
    throw new InputError(`${name}: this TIFF has no origin and pixel size. Add them, as gdal_translate -a_ullr does.`);
  }
  return [width, 0, x - column * width, 0, -height, y + row * height];
}

async function checkReadable({ name, bytes }: BinaryReading, image: GeoTIFFImage): Promise<void> {
  if (PICTURES.includes((await numbers(image, "PhotometricInterpretation"))[0])) {
    throw new InputError(`${name}: this TIFF is a picture: it holds colours, not values. Export the data instead.`);
  }
  const [[compression = 1], [predictor = 1]] = [await numbers(image, "Compression"), await numbers(image, "Predictor")];
  // The library undoes a predictor in the wrong byte order there, and drops the gaps of LERC.
  if (!COMPRESSIONS.includes(compression) || (predictor > 1 && !image.littleEndian)) {
    throw new InputError(
      `${name}: this TIFF's kind of compression is not read. Convert it: gdal_translate -co COMPRESS=DEFLATE.`,
    );
  }
  const offsets = await numbers(image, image.isTiled ? "TileOffsets" : "StripOffsets");
  const lengths = await numbers(image, image.isTiled ? "TileByteCounts" : "StripByteCounts");
  if (offsets.some((offset, block) => offset + lengths[block] > bytes.length)) throw damaged(name, "GeoTIFF");
}

export async function readGeoTiff(reading: BinaryReading): Promise<GridContent> {
  const { name, bytes, choices, signal } = reading;
  const image = await (await fromArrayBuffer(bytes.buffer)).getImage();
  checkGridSize(name, image.getWidth(), image.getHeight());
  await checkReadable(reading, image);
  const [stepX, shearX, left, shearY, stepY, top] = await placement(name, image);
  refuseRotation(name, (Math.atan(shearY / stepX || -shearX / stepY) * 180) / Math.PI);

  const bands = [];
  for (let sample = 0; sample < image.getSamplesPerPixel(); sample++) {
    const items = ((await image.getGDALMetadata(sample)) ?? {}) as Record<string, string | undefined>;
    const value = items.DESCRIPTION || `${sample + 1}`;
    bands.push({ value, label: `Band ${sample + 1}${items.DESCRIPTION ? `: ${value}` : ""}`, sample, items });
  }
  const { sample, items } = bands[Number(choices.variable) - 1] ?? chooseVariable(name, bands, choices.variable);
  const [stored] = await image.readRasters({ samples: [sample], signal });
  const values = new Float64Array(stored as ArrayLike<number>);
  const noData = image.getGDALNoData() ?? Number.NaN;
  markGaps(values, stored instanceof Float32Array ? Math.fround(noData) : noData);
  unpackValues(values, Number(items.SCALE ?? 1), Number(items.OFFSET ?? 0));

  const keys = image.getGeoKeys() ?? {};
  const frame = FRAMES[keys.GTModelTypeGeoKey] ?? (keys.ProjLinearUnitsGeoKey ? "local" : undefined);
  const metres = (frame === "local" && METRES[keys.ProjLinearUnitsGeoKey]) || 1;
  const centre = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const axis = (edge: number, step: number, count: number): Axis => ({
    first: metres * (edge + centre * step),
    step: metres * step,
    count,
  });
  const code = frame === "local" ? keys.ProjectedCSTypeGeoKey : keys.GeographicTypeGeoKey;
  if (metres !== 1) reading.warnings.push(`The coordinates are converted to metres, by a factor of ${metres}.`);
  return {
    kind: "grid",
    grid: orientGrid(name, { x: axis(left, stepX, image.getWidth()), y: axis(top, stepY, image.getHeight()), values }),
    frame,
    quantity: items.DESCRIPTION,
    unit: items.UNITTYPE,
    crs: code && code !== USER_DEFINED && metres === 1 ? `EPSG:${code}` : undefined,
    radius: keys.GeogSemiMajorAxisGeoKey * (METRES[keys.GeogLinearUnitsGeoKey] ?? 1) || undefined,
  };
}
