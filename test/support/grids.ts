import { expect } from "vitest";
import { expectKind } from "../../src/formats/expect-kind.ts";
import { readContent } from "./read.ts";

/** Changes under every flip, closes at ±180°, and is exact in single precision on whole and half coordinates. */
const plane = (x, y) => (x === 180 ? -180 : x) + 100 * y;

export const nodesOf = ({ west, south, stepX, stepY, columns, rows }) =>
  Array.from({ length: columns * rows }, (_, i) => [
    west + (i % columns) * stepX,
    south + Math.floor(i / columns) * stepY,
  ]);

/** The plane on these nodes, with a gap at the second. */
export const sampleGrid = (nodes) => ({
  ...nodes,
  values: Float64Array.from(nodesOf(nodes), ([x, y], i) => (i === 1 ? Number.NaN : plane(x, y))),
});

export async function readGrid(content, table = {}) {
  return expectKind(await readContent(content, { table }), "grid", "sample", table);
}

/** The error that a reading ends in. */
export const failureOf = (reading) =>
  reading.then(
    () => expect.unreachable("it was read"),
    (error) => error,
  );
