/** UBC-GIF's tensor mesh: three counts, the top south-west corner, then the widths to the east, north and down. */
import type { VoxelMesh } from "../../data/voxels.ts";
import { InputError } from "../../numerics/errors.ts";
import type { FileContext, LineReader, Reading, TextFormat } from "../format.ts";
import { MAX_GRID_NODES } from "../grids/raster.ts";
import { parseCell } from "../text/cells.ts";
import { quote } from "../text/line-scanner.ts";
import { parseRun, type WordLine, wordLines } from "./ubc-lines.ts";

const DIRECTIONS = ["east", "north", "down"];
/** Enough to tell a mesh from a table. */
const SAMPLE_LINES = 2000;

const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);
const widthCount = ({ words }: WordLine): number => total(words.map((word) => parseRun(word).count));
const isCounts = (line?: WordLine): boolean =>
  line?.words.length === 3 && line.words.every((word) => /^[1-9]\d*([.,]0*)?$/.test(word));

/** Equal widths are multiplied, not summed, so that even cells stay even to rounding. */
function edgesFrom(start: number, widths: readonly number[], sign: number): Float64Array {
  const edges = new Float64Array(widths.length + 1).fill(start);
  let runStart = 0;
  for (const [index, width] of widths.entries()) {
    if (width !== widths[runStart]) runStart = index;
    edges[index + 1] = edges[runStart] + sign * (index + 1 - runStart) * width;
  }
  return edges;
}

/** @param name - of the file */
export function parseMesh(name: string, text: readonly string[]): VoxelMesh {
  const [header, corner, ...body] = wordLines(text);
  const fail = ({ lineNumber }: WordLine, cause: string): never => {
    throw new InputError(`${name}, line ${lineNumber}: ${cause}`);
  };
  const counts = header.words.map(parseCell);
  const size = counts.join(" × ");
  if (counts[0] * counts[1] * counts[2] > MAX_GRID_NODES) {
    fail(header, `${size} cells exceed the limit of ${MAX_GRID_NODES}. Cut or coarsen the mesh.`);
  }
  const origin = corner?.words.map(parseCell) ?? [];
  if (origin.length !== 3 || origin.some(Number.isNaN)) {
    fail(corner ?? header, "the counts must be followed by the top south-west corner: easting, northing and height.");
  }
  const runs = body.flatMap((line) =>
    line.words.map((word) => {
      const run = parseRun(word);
      return run.value > 0 ? run : fail(line, `${quote(word)} is no cell width. Give one above 0, as 250 or 20*250.`);
    }),
  );
  const onLines = body.map(widthCount);
  const found = total(onLines);
  // A total that is right can hide counts that are swapped, unless all widths are simply wrapped at one length.
  const isWrapped = found === total(counts) && onLines[0] === onLines[1] && !counts.includes(onLines[2]);
  const odd = body.length === 3 && !isWrapped ? onLines.findIndex((count, axis) => count !== counts[axis]) : -1;
  if (odd >= 0) {
    fail(
      body[odd],
      `there are ${onLines[odd]} widths ${DIRECTIONS[odd]}, but line ${header.lineNumber} announces ${size} cells. Correct one of them.`,
    );
  }
  if (found !== total(counts)) {
    fail(
      body.at(-1) ?? corner,
      `there are ${found} cell widths, but ${size} cells need ${total(counts)}. If the file is cut off, copy it again.`,
    );
  }
  const widths = runs.flatMap(({ count, value }) => new Array<number>(count).fill(value));
  const [x, y, z] = counts.map((count, axis) => edgesFrom(origin[axis], widths.splice(0, count), axis < 2 ? 1 : -1));
  return { x, y, z: z.reverse() };
}

export function isMesh(head: readonly string[], { expected }: Pick<FileContext, "expected"> = {}): boolean {
  const [header, corner, ...body] = wordLines(head.slice(0, SAMPLE_LINES));
  const isOctree =
    body.length > 2 && body[1].words.length === 1 && body.slice(2).every(({ words }) => words.length === 4);
  const counts = header?.words.map(parseCell) ?? [];
  const isComplete = total(body.map(widthCount)) === total(counts);
  if (!isCounts(header) || (isOctree && !(isComplete && body.length === 3))) return false;
  if (expected) return expected === "voxels" || (isComplete && body.some(({ words }) => words.length !== 3));
  if (corner?.words.length !== 3 || body.length === 0) return false;
  // Three numbers on every line may as well be points.
  const isTable = body.every(({ words }) => words.length === 3 && !words.join().includes("*"));
  if (isTable) return isComplete && counts.every((count) => count % 3 === 0);
  return isComplete || body.length === 3 || body.some(({ words }) => /^\d+\*/.test(words[0]));
}

function open({ name }: Reading): LineReader {
  const lines: string[] = [];
  return {
    readLine: (line) => void lines.push(line.peekText()),
    finish: () => ({ kind: "voxels", mesh: parseMesh(name, lines) }),
  };
}

export const ubcMesh: TextFormat = {
  name: "ubc-mesh",
  description: "UBC-GIF tensor mesh",
  recognises: (head, context) => (context.expected === "voxels" || !context.choices.columns) && isMesh(head, context),
  open,
};
