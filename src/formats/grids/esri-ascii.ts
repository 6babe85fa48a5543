/** ESRI ASCII grids: a few `keyword value` lines, then the rows from north to south. */
import type { GridNodes } from "../../data/grid.ts";
import type { Content, LineReader, Reading, TextFormat } from "../format.ts";
import { parseDecimal } from "../text/decimal.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";

const KEYWORD = /^\s*(ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|dx|dy|nodata(?:_value)?)(?:\s+(.*))?$/i;
const MAX_GRID_NODES = 250_000_000;
const USUAL_NO_DATA = -9999;
const COMMA = 44;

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
  if (columns * rows > MAX_GRID_NODES) {
    scanner.fail(`${columns} × ${rows} nodes exceed the limit of ${MAX_GRID_NODES}. Cut or thin the grid.`, lineCount);
  }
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

function markGaps(values: Float64Array, noData: number): void {
  // Markers such as −3.4e38 and −9999.9 pass through single precision, and differ between the header and the rows.
  const tolerance = Number.isSafeInteger(noData) ? 0 : 1e-6 * Math.abs(noData);
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i] - noData) <= tolerance) values[i] = Number.NaN;
}

function open(reading: Reading): LineReader {
  const { head, scanner, warnings } = reading;
  const { nodes, noData, lineCount } = parseHeader(reading);
  const shape = `${nodes.columns} × ${nodes.rows}`;
  const values = new Float64Array(nodes.columns * nodes.rows);
  let count = 0;
  let dataLines = 0;
  /** Names the first line that is not one whole row. Rows may wrap, so that alone is no fault. */
  let oddLine = "";

  function readValues(line: LineScanner): void {
    for (count = line.readNumbers(values, count); !line.isFinished(); count = line.readNumbers(values, count)) {
      if (count === values.length)
        line.fail(`there are more than the header's ${shape} values${oddLine}. Correct the file.`);
      if (line.skipWord("nan") || line.skipWord("-nan")) values[count++] = Number.NaN;
      else line.fail(`${quote(line.peekWord())} is not a number. Correct it; a gap takes the NODATA_value.`);
    }
  }

  // ArcGIS writes the decimal mark of the computer's locale.
  const sample = head.filter((line) => !isSkipped(line));
  if (sample.some((line) => line.includes(",")) && !sample.slice(6).some((line) => line.includes("."))) {
    scanner.decimalMark = COMMA;
  }
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= lineCount || line.isFinished()) return;
      const before = count;
      readValues(line);
      dataLines++;
      if (count - before !== nodes.columns) oddLine ||= ` (line ${line.lineNumber} has ${count - before})`;
    },
    finish(): Content {
      if (count < values.length) {
        scanner.fail(
          `the file ends after ${count} of the header's ${shape} values${oddLine}. If it is cut off, copy it again.`,
        );
      }
      if (oddLine && dataLines === nodes.rows) {
        scanner.fail(`the rows do not all have ncols = ${nodes.columns} values${oddLine}. Correct the file.`);
      }
      if (scanner.isUnterminated) {
        warnings.push(
          `Line ${scanner.lineNumber} has no line break: check that its last value, ${values[count - 1]}, is whole.`,
        );
      }
      if (noData !== undefined) markGaps(values, noData);
      else if (values.includes(USUAL_NO_DATA)) {
        warnings.push(`The header has no NODATA_value, so ${USUAL_NO_DATA} is read as a value and not as a gap.`);
      }
      flipRows(values, nodes);
      return { kind: "grid", grid: { ...nodes, values } };
    },
  };
}

export const esriAscii: TextFormat = {
  name: "esri-ascii",
  description: "ESRI ASCII grid",
  recognises: (head) => KEYWORD.test(head.find((line) => !isSkipped(line))?.trimEnd() ?? ""),
  open,
};
