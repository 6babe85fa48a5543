/** Files that have no reader, named so that they are refused for what they are and never taken for something else. */
import { hasCoefficientRun, numericRows } from "./coefficient-run.ts";
import { isBlockList } from "./sources/prism-layout.ts";

export interface UnreadFormat {
  readonly description: string;
  readonly advice: string;
  recognises(head: readonly string[]): boolean;
}

/** The .hdr file of ESRI's .flt and .bil grids otherwise looks like the start of an ASCII one. */
export const RAW_GRID_KEYWORD = /^\s*byteorder\s/i;

const TO_ICGEM = "If it is a gravity model, use its ICGEM .gfc version.";

const startsWith = (pattern: RegExp) => (head: readonly string[]) => pattern.test(head[0]);
const hasLine = (pattern: RegExp) => (head: readonly string[]) => head.some((line) => pattern.test(line));

export const UNREAD_FORMATS: readonly UnreadFormat[] = [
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
  {
    description: "the header of a raw binary grid",
    advice: "Convert the grid to GeoTIFF, as gdal_translate does.",
    recognises: hasLine(RAW_GRID_KEYWORD),
  },
  { description: "a PDF document", advice: "Copy the table into a CSV file.", recognises: startsWith(/^%PDF-/) },
  { description: "a UBC octree mesh", advice: "Resample the model onto a tensor mesh.", recognises: isOctreeMesh },
  {
    description: "a list of blocks in an order that is not known",
    advice:
      "Add a header, such as west,east,south,north,top,bottom,density; for degrees, lon_min,lon_max,lat_min,lat_max.",
    recognises: isBlockList,
  },
  {
    description: "a shape model in PLY, OFF or STL",
    advice: "Export it as OBJ.",
    recognises: startsWith(/^(ply|OFF|solid\b.*)$/),
  },
  {
    description: "a table of spherical harmonics in a layout that is not known",
    advice: TO_ICGEM,
    recognises: (head) =>
      hasCoefficientRun(numericRows(head)) || hasLine(/^(GRCOF2|RECOEF|POTFIELD|stk\.v|FIELD - )/)(head),
  },
  {
    description: "a magnetic field model in a layout that is not known",
    advice: "Save it as .shc, or as a WMM .COF file.",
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

/** Counts of cells, a corner, the smallest cell's size and a count, then four whole numbers for each cell. */
function isOctreeMesh(head: readonly string[]): boolean {
  const rows = numericRows(head.map((line) => line.replace(/!.*/, "")));
  return rows.length > 4 && rows.every((row, index) => row.length === ([3, 3, 3, 1][index] ?? 4));
}
