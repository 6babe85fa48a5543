/**
 * PDS plate models: the count of vertices, their rows, the count of plates, and their rows. Both counts may come first,
 * and the rows may be numbered.
 */
import type { FileContext, LineReader, TextFormat } from "../format.ts";
import { parseDecimal } from "../text/decimal.ts";
import { quote } from "../text/line-scanner.ts";
import type { ShapeContent } from "./content.ts";
import { MeshRecords } from "./mesh-records.ts";
import { areNumbers, coordinate, wholeNumber, wordsOf } from "./words.ts";

/** Lines of text that may come before the counts. */
const MOST_TITLES = 400;
const LEAST_VERTICES = 4;

const isCounts = (words: readonly string[]): boolean =>
  words.length >= 1 && words.length <= 2 && words.every((word) => /^\d+$/.test(word));

/** UBC's observations also start with a count, but end with their rows. */
function recognises(head: readonly string[], { expected }: FileContext): boolean {
  const start = head
    .slice(0, MOST_TITLES)
    .findIndex((line) => /^[\s"]*[-+.]?\d/.test(line) && areNumbers(wordsOf(line)));
  if (start < 0 || !isCounts(wordsOf(head[start]))) return false;
  const [vertices, plates] = wordsOf(head[start]).map(Number);
  const rows = head
    .slice(start + 1)
    .map(wordsOf)
    .filter(({ length }) => length > 0);
  const first = rows.slice(0, Math.min(vertices, 10));
  const width = first[0]?.length;
  if (first.length < LEAST_VERTICES || width < 3 || width > 4) return false;
  if (!first.every((row) => row.length === width && areNumbers(row))) return false;
  const base = parseDecimal(first[0][0]);
  const isNumbered = width === 4 && (base === 0 || base === 1) && first.every(([id], i) => id === `${base + i}`);
  if (width === 4 && !isNumbered) return false;
  if (expected === "shape") return true;
  // A closed mesh has about two plates to a vertex.
  if (plates !== undefined) return plates >= vertices && plates <= 2.5 * vertices;
  return rows.length > vertices ? isCounts(rows[vertices]) : isNumbered && rows.length < vertices;
}

export const plateTable: TextFormat = {
  name: "pds-plates",
  description: "closed mesh: a PDS plate table, with counts of vertices and plates",
  recognises,
  open(reading): LineReader {
    const records = new MeshRecords(reading);
    let [vertices, plates]: (number | undefined)[] = [];
    let [vertexWidth, plateWidth] = [0, 0];
    return {
      readLine(line): void {
        const text = line.peekText();
        const words = wordsOf(text);
        if (words.length === 0 || (vertices === undefined && !isCounts(words))) {
          records.addRemark(text);
        } else if (vertices === undefined) {
          [vertices, plates] = words.map(Number);
        } else if (records.vertexCount < vertices) {
          vertexWidth ||= words.length;
          if (words.length !== vertexWidth) {
            line.fail(
              `vertex ${records.vertexCount + 1} of ${vertices} has ${words.length} numbers, not ${vertexWidth}.`,
            );
          }
          if (vertexWidth === 4) {
            records.firstIndex ??= wholeNumber(line, words[0]);
            const expected = records.firstIndex + records.vertexCount;
            if (wholeNumber(line, words[0]) !== expected)
              line.fail(`vertex ${expected} is due, not ${quote(words[0])}.`);
          }
          records.addVertex(words.slice(-3).map((word) => coordinate(line, word)));
        } else if (records.faceCount === 0 && words.length === 1) {
          plates = wholeNumber(line, words[0]);
        } else {
          plateWidth ||= words.length;
          if (words.length !== plateWidth || plateWidth < 3 || plateWidth > 4) {
            line.fail(
              `a plate is three vertices, after its own number or not, but this row has ${words.length} words.`,
            );
          }
          records.addFace(words.slice(-3).map((word) => wholeNumber(line, word)));
        }
      },
      finish(): Promise<ShapeContent> {
        if (records.vertexCount !== vertices || records.faceCount !== (plates ?? records.faceCount)) {
          const stated = `${vertices} vertices${plates === undefined ? "" : ` and ${plates} plates`}`;
          reading.scanner.fail(
            `the table states ${stated}, but ends after ${records.vertexCount} and ${records.faceCount}. Is the file cut off?`,
          );
        }
        return records.finish();
      },
    };
  },
};
