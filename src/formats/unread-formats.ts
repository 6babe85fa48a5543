/** Files that have no reader, named so that they are refused for what they are and never taken for something else. */
import { hasCoefficientRun, numericRows } from "./coefficient-run.ts";

export interface UnreadFormat {
  readonly description: string;
  readonly advice: string;
  recognises(head: readonly string[]): boolean;
}

/** ICGEM's grids have the same kind of header as its models. */
export const GDF_KEYWORD = /^\s*(grid_format|gridstep)\s/;

const TO_ESRI = "Convert it to an ESRI ASCII grid, for example with gdal_translate -of AAIGrid.";
const TO_ICGEM = "If it is a gravity model, use its ICGEM .gfc version.";

const startsWith = (pattern: RegExp) => (head: readonly string[]) => pattern.test(head[0]);
const hasLine = (pattern: RegExp) => (head: readonly string[]) => head.some((line) => pattern.test(line));

export const UNREAD_FORMATS: readonly UnreadFormat[] = [
  { description: "a netCDF or HDF5 file", advice: TO_ESRI, recognises: startsWith(/^(CDF\p{Cc}|.HDF$)/u) },
  { description: "a TIFF image", advice: TO_ESRI, recognises: startsWith(/^(II[*+]\0|MM\0[*+])/) },
  { description: "a Surfer grid", advice: TO_ESRI, recognises: startsWith(/^DS(AA|BB|RB)/) },
  {
    description: "an archive packed with xz, bzip2, zstd, 7-Zip, RAR or compress",
    advice: "Unpack it first; gzip, zip and tar are read.",
    recognises: startsWith(/^(ý7zXZ|BZh\d1AY&SY|\(µ\/ý|7z¼¯|Rar!\p{Cc}|\p{Cc}\x9d)/u),
  },
  {
    description: "a workbook",
    advice: "Save the sheet as CSV.",
    recognises: startsWith(/^ÐÏ\p{Cc}à/u),
  },
  {
    description: "a web page",
    advice: "The download probably failed: check the address.",
    recognises: startsWith(/^\s*<(!doctype|html|\?xml)/i),
  },
  { description: "an ICGEM .gdf grid", advice: TO_ESRI, recognises: hasLine(GDF_KEYWORD) },
  {
    description: "a table of spherical harmonics in another format or of another quantity",
    advice: TO_ICGEM,
    recognises: (head) =>
      hasCoefficientRun(numericRows(head)) || hasLine(/^(GRCOF2|RECOEF|POTFIELD|stk\.v|FIELD - )/)(head),
  },
  {
    description: "a magnetic field model",
    advice: "Only gravity models are read.",
    recognises: (head) => hasLine(/^g\/h\s+n\s+m\s/)(head) || degreesAndOrders(head) === "1 0|1 1|1 -1|2 0",
  },
];

/** The first two columns of the four rows that follow a .shc file's two header lines. */
function degreesAndOrders(head: readonly string[]): string {
  return numericRows(head)
    .slice(2, 6)
    .map(([degree, order]) => `${degree} ${order}`)
    .join("|");
}
