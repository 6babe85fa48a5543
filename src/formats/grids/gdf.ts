/** ICGEM's grids: `keyword value` lines, then longitude, latitude, perhaps a height, and the value, a node a line. */
import type { Content, LineReader, Reading, TextFormat } from "../format.ts";
import { parseDecimal } from "../text/decimal.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { markGaps } from "./raster.ts";
import { layOutNodes, MAX_LISTED_NODES } from "./scattered-nodes.ts";

/** ICGEM's models have the same kind of header without these, so grids are recognised first. */
const GRID_KEYWORD = /^\s*(grid_format|gridstep|latitude_parallels|latlimit_north|number_of_gridpoints)\s/i;
const UNITS: Record<string, string> = { meter: "m", mgal: "mGal", "m**2/s**2": "m²/s²", eotvos: "E" };

const wordsOf = (line: string): string[] => line.trim().split(/\s+/);
const isRecord = (line: string): boolean => /^\s*([-+.\d][^\s]*\s+){2}[-+.\dN][-+.\s\deEdDNa]*$/.test(line);

function open({ head, scanner, choices, warnings }: Reading): LineReader {
  const closing = head.findIndex((line) => /^\s*end_of_head/i.test(line));
  const lineCount = head.findIndex((line, index) => index > closing && isRecord(line));
  if (lineCount < 0) scanner.fail("the header is followed by no nodes. Download the file again.", head.length);
  const header = head.slice(0, lineCount).map(wordsOf);
  const entry = (keyword: string): string | undefined => header.find(([word]) => word.toLowerCase() === keyword)?.[1];
  const number = (keyword: string): number => parseDecimal(entry(keyword) ?? "");
  const width = wordsOf(head[lineCount]).length;
  const labels = header.findLast((words) => words.length === width && /^(lon|lat)/i.test(words[0])) ?? [];
  const units = header.findLast((words) => words.length === width && words[0][0] === "[") ?? [];
  const isLatitudeFirst = /^lat/i.test(entry("grid_format") ?? labels[0] ?? "");
  const wanted = labels.findIndex((label, i) => i > 1 && label.toLowerCase() === choices.variable?.toLowerCase());
  const column = wanted < 0 ? width - 1 : wanted;
  if (width > 4 && wanted < 0) warnings.push(`Of the ${width} columns, the last is read (--variable names another).`);
  if (!/^deg/i.test(entry("long_lat_unit") ?? "degree")) scanner.fail("long_lat_unit must be degree.", lineCount);

  const heightColumn = labels.findIndex((label, i) => i > 1 && i !== column && /^h(eight)?(_|$)/i.test(label));

  const record = new Float64Array(width + 1);
  const [x, y, listed, heights]: number[][] = [[], [], [], []];
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= lineCount || line.isFinished()) return;
      let count = line.readNumbers(record, 0);
      if (count === width - 1 && line.skipWord("nan")) record[count++] = Number.NaN;
      if (count <= width && !line.isFinished()) line.fail(`${quote(line.peekWord())} is not a number. Correct it.`);
      if (count !== width) line.fail(`the row does not have ${width} numbers like the first. Correct it.`);
      if (line.endsInShortNumber()) line.fail("the last number seems cut off. If it is whole, add a line break.");

      if (x.length === MAX_LISTED_NODES) line.fail(`the limit is ${x.length} nodes. Cut or thin the grid.`);
      x.push(record[isLatitudeFirst ? 1 : 0]);
      y.push(record[isLatitudeFirst ? 0 : 1]);
      listed.push(record[column]);
      if (heightColumn > 0) heights.push(record[heightColumn]);
    },
    finish(): Content {
      const stated = number("number_of_gridpoints") || number("latitude_parallels") * number("longitude_parallels");
      if (stated > 0 && stated !== x.length) {
        scanner.fail(`the file has ${x.length} of the header's ${stated} nodes. If it is cut off, download it again.`);
      }
      const layout = layOutNodes(x, y, true);
      if (typeof layout === "string") return scanner.fail(`the nodes form no grid: ${layout}. Correct the file.`);
      if (layout.missing > 0) scanner.fail(`${layout.missing} nodes are missing. Download the file again.`);
      const grid = layout.gridOf(listed);
      markGaps(grid.values, number("gapvalue"));
      const unit = units[column]?.replace(/^\[|\]$/g, "") ?? entry("unit");
      return {
        kind: "grid",
        grid,
        frame: "geographic",
        quantity: labels[column] ?? entry("functional"),
        unit: unit && (Object.hasOwn(UNITS, unit.toLowerCase()) ? UNITS[unit.toLowerCase()] : unit),
        crs: entry("refsysname"),
        radius: number("radiusrefpot") || undefined,
        latitudes: layout.latitudes,
        ...(heightColumn > 0 && { heights: { label: labels[heightColumn], values: layout.gridOf(heights).values } }),
      };
    },
  };
}

export const gdf: TextFormat = {
  name: "gdf",
  description: "ICGEM grid",
  recognises: (head) => head.some((line) => GRID_KEYWORD.test(line)),
  open,
};
