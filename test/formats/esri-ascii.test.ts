import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { esriAsciiChunks } from "../../src/formats/esri-ascii-writer.ts";
import { readContent } from "../support/read.ts";

const HEADER = "ncols 3\nnrows 2\nxllcorner 1000.5\nyllcorner -2000\ncellsize 100\nNODATA_value -9999\n";
const TEXT = `${HEADER}1.5 -2 3\n4 -9999 6e1\n`;
const GRID = {
  west: 1050.5,
  south: -1950,
  stepX: 100,
  stepY: 100,
  columns: 3,
  rows: 2,
  values: Float64Array.of(4, Number.NaN, 60, 1.5, -2, 3),
};

describe("ESRI ASCII grids", () => {
  it.each([
    ["as specified", TEXT],
    ["in capitals", TEXT.toUpperCase()],
    [
      "placed by their centres",
      TEXT.replace("xllcorner 1000.5", "xllcenter 1050.5").replace("yllcorner -2000", "yllcenter -1950"),
    ],
    ["with dx and dy", TEXT.replace("cellsize 100", "dx 100\ndy 100")],
    ["with wrapped rows", `${HEADER}1.5 -2\n3 4\n-9999 60\n`],
    ["on one line", `${HEADER}1.5 -2 3 4 -9999 60\n`],
    ["with decimal commas", TEXT.replaceAll(".", ",")],
    ["with NaN for gaps", TEXT.replaceAll("-9999", "nan")],
    [
      "with a single-precision marker",
      TEXT.replace("-9999", "-3.4028234663852886e+38").replace("-9999", "-3.402823e+38"),
    ],
  ])("give nodes at the cells' centres, south first: %s", async (_, text) => {
    expect(await readContent(text)).toEqual({ kind: "grid", format: "esri-ascii", grid: GRID, warnings: [] });
  });

  it.each([
    [`${HEADER}1 2 3\n4 5\n`, /line 8: the file ends after 5 of the header's 3 × 2 values \(line 8 has 2\)/],
    [`${TEXT}7\n`, /line 9: there are more than/],
    [`${HEADER}1 2\n3 4 5 6\n`, /line 7 has 2/],
    [TEXT.replace("-2 ", "x "), /line 7: "x" is not a number/],
    [TEXT.replace("cellsize 100\n", ""), /without cellsize/],
    [TEXT.replace("cellsize 100", "cellsize 0"), /line 5: .*above 0/],
    [TEXT.replace("ncols 3", "ncols 3.5"), /line 1: .*whole number/],
    [TEXT.replace("ncols 3", "ncols 2000000000"), /limit of 250000000/],
  ])("refuse fault %#", async (text, message) => {
    await expect(readContent(text)).rejects.toThrow(message);
  });

  it("warn of a last value that may be cut, and of an undeclared −9999", async () => {
    const { warnings } = await readContent(TEXT.replace(/NODATA.*\n/, "").slice(0, -3));
    expect(warnings).toEqual([
      expect.stringMatching(/last value, 6,/),
      expect.stringMatching(/-9999 is read as a value/),
    ]);
  });

  it("survive writing and reading exactly", async () => {
    const value = fc.oneof(fc.double({ noDefaultInfinity: true }), fc.constantFrom(Number.NaN, -99999, -9999, -0));
    const property = fc.asyncProperty(
      fc.array(value, { minLength: 6, maxLength: 6 }),
      fc.boolean(),
      async (values, isSquare) => {
        const grid = { ...GRID, stepX: 1 / 12, stepY: isSquare ? 1 / 12 : 0.1, values: Float64Array.from(values) };
        expect((await readContent([...esriAsciiChunks(grid)].join(""))).grid).toEqual(grid);
      },
    );
    await fc.assert(property, { seed: 1 });
  });
});
