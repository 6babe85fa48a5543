/** ESRI ASCII grids: a few `keyword value` lines, then the rows from north to south. */
import type { Grid, GridNodes } from "../../data/grid.ts";
import type { Content, LineReader, Reading, TextFormat } from "../format.ts";
import { parseDecimal } from "../text/decimal.ts";
import { decodeText, type LineScanner, quote } from "../text/line-scanner.ts";
import { RAW_GRID_KEYWORD } from "../unread-formats.ts";
import { checkGridSize, markGaps } from "./raster.ts";
import { ValueRows } from "./value-rows.ts";
import { crsFrame, crsName, metresPerUnit } from "./wkt.ts";

const KEYWORD = /^\s*(ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|dx|dy|nodata(?:_value)?)(?:\s+(.*))?$/i;

const isSkipped = (line: string): boolean => /^\s*(#|$)/.test(line);

interface Header {
  readonly nodes: GridNodes;
  readonly noData?: number;
  readonly lineCount: number;
}

function parseHeader({ head, scanner }: Reading): Header {
  const entries = new Map<string, number>();
  let lineCount = 0;
  for (const line of head) {
    const [, word, text = ""] = KEYWORD.exec(line.trimEnd()) ?? [];
    if (!word && !isSkipped(line)) break;
    lineCount++;
    if (!word) continue;
    const keyword = word.toLowerCase().replace("centre", "center").replace("_value", "");
    const value = parseDecimal(text.replace(",", "."));
    if (entries.has(keyword)) scanner.fail(`${word} is given twice. Remove one of the lines.`, lineCount);
    if (Number.isNaN(value) && !(keyword === "nodata" && /^-?nan$/i.test(text))) {
      scanner.fail(`${word} is ${quote(text)}, but must be a number.`, lineCount);
    }
    if (/^n(cols|rows)/.test(keyword) && !(Number.isInteger(value) && value > 0)) {
      scanner.fail(`${word} is ${text}, but must be a whole number above 0.`, lineCount);
    }
    if (/^(cellsize|dx|dy)/.test(keyword) && value <= 0)
      scanner.fail(`${word} is ${text}, but must be above 0.`, lineCount);
    entries.set(keyword, value);
  }
  const required = (keyword: string): number =>
    entries.get(keyword) ?? scanner.fail(`the header ends without ${keyword}. Add that line.`, lineCount);
  const [columns, rows] = [required("ncols"), required("nrows")];
  checkGridSize(scanner.place(lineCount), columns, rows);
  const stepX = entries.get("dx") ?? required("cellsize");
  const stepY = entries.get("dy") ?? required("cellsize");
  const west = entries.get("xllcenter") ?? required("xllcorner") + stepX / 2;
  const south = entries.get("yllcenter") ?? required("yllcorner") + stepY / 2;
  return { nodes: { west, south, stepX, stepY, columns, rows }, noData: entries.get("nodata"), lineCount };
}

function flipRows(values: Float64Array, { columns, rows }: GridNodes): void {
  const spare = new Float64Array(columns);
  for (let top = 0, bottom = (rows - 1) * columns; top < bottom; top += columns, bottom -= columns) {
    spare.set(values.subarray(top, top + columns));
    values.copyWithin(top, bottom, bottom + columns);
    values.set(spare, bottom);
  }
}

/** Adds what the .prj file beside the grid says, if there is one. */
async function withProjection({ name, readSibling, warnings }: Reading, grid: Grid): Promise<Content> {
  const bytes = await readSibling(`${name.replace(/(\.\w+)?(\.gz)?$/i, "")}.prj`);
  if (!bytes) return { kind: "grid", grid };
  const wkt = decodeText(bytes);
  const metres = metresPerUnit(wkt);
  if (metres === 1) return { kind: "grid", grid, frame: crsFrame(wkt), crs: crsName(wkt) };
  warnings.push(`The coordinates are converted to metres, by a factor of ${metres}.`);
  const [west, south, stepX, stepY] = [grid.west, grid.south, grid.stepX, grid.stepY].map((length) => length * metres);
  return { kind: "grid", grid: { ...grid, west, south, stepX, stepY }, frame: "local" };
}

function open(reading: Reading): LineReader {
  const { head } = reading;
  const { nodes, noData, lineCount } = parseHeader(reading);
  const body = new ValueRows(reading, nodes.columns, nodes.rows, head.slice(lineCount));
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber > lineCount) body.read(line);
    },
    async finish(): Promise<Content> {
      const values = body.finish();
      if (noData !== undefined) markGaps(values, noData);
      flipRows(values, nodes);
      return withProjection(reading, { ...nodes, values });
    },
  };
}

export const esriAscii: TextFormat = {
  name: "esri-ascii",
  description: "ESRI ASCII grid",
  recognises: (head) =>
    KEYWORD.test(head.find((line) => !isSkipped(line))?.trimEnd() ?? "") &&
    !head.slice(0, 20).some((line) => RAW_GRID_KEYWORD.test(line)),
  open,
};
