/** Files that have no reader, named so that they are refused for what they are and never taken for something else. */
import { hasCoefficientRun, numericRows } from "./coefficient-run.ts";

export interface UnreadFormat {
  readonly description: string;
  readonly advice: string;
  recognises(head: readonly string[]): boolean;
}

/** The .hdr file of ESRI's .flt and .bil grids otherwise looks like the start of an ASCII one. */
export const RAW_GRID_KEYWORD = /^\s*byteorder\s/i;

const ONLY_LAYERS = "Describe the masses as a layer between two grids.";
const VERTEX = /^v(\s+[-+.\deE]+){3}\s*$/;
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
  { description: "a UBC mesh", advice: ONLY_LAYERS, recognises: isUbcMesh },
  {
    description: "a list of values without positions, such as a UBC model",
    advice: "Give each value its coordinates, in a table or a grid file.",
    recognises: (head) => sampleOf(head, 8, (row) => row.length === 1) && !hasLine(/^\s*[^-+.\d\sn#]|,/i)(head),
  },
  { description: "a list of tesseroids or prisms", advice: ONLY_LAYERS, recognises: isBlockList },
  {
    description: "a shape model",
    advice: ONLY_LAYERS,
    recognises: (head) => /^(ply|OFF|solid\b.*)$/.test(head[0]) || head.filter((line) => VERTEX.test(line)).length > 3,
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

/** Whether there are that many rows, and all of the first fit. */
function sampleOf(head: readonly string[], least: number, fits: (row: number[]) => boolean): boolean {
  const rows = numericRows(head);
  return rows.length >= least && rows.every(fits);
}

/** West, east, south, north, top, bottom and density; or a prism's six limits, each pair rising, and its density. */
function isBlockList(head: readonly string[]): boolean {
  const isBlock = (row: number[]): boolean => row.length === 7 && row[0] < row[1] && row[2] < row[3];
  // Unlike the first two columns of a table of points, these differ by only a few sizes.
  const sizes = new Set(numericRows(head).map(([west, east]) => (east - west).toPrecision(4)));
  const isRegular = sizes.size <= Math.max(numericRows(head).length / 4, 1);
  return sampleOf(head, 1, isBlock) && (hasLine(/^#.*(tesseroid|prism)/i)(head) || (isRegular && head.length > 1));
}

/** Three counts, a corner, then as many widths as the counts add up to, perhaps written as 20*250. */
function isUbcMesh(head: readonly string[]): boolean {
  const lines = head.map((line) => line.replace(/!.*/, "").trim()).filter(Boolean);
  if (!/^\d+\s+\d+\s+\d+$/.test(lines[0] ?? "") || lines[1]?.split(/\s+/).length !== 3) return false;
  const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);
  const widths = lines.slice(2).flatMap((line) => line.split(/\s+/));
  const cells = sum(widths.map((word) => (word.includes("*") ? Number.parseInt(word, 10) : 1)));
  const isTable = lines.every((line) => line.split(/\s+/).length === 3 && !line.includes("*"));
  return !isTable && cells === sum(lines[0].split(/\s+/).map(Number));
}
