import { deflateSync } from "node:zlib";
import { File, ready } from "h5wasm";
import { describe, expect, it } from "vitest";
import { failureOf, nodesOf, readGrid, sampleGrid } from "../support/grids.ts";
import { readContent } from "../support/read.ts";

/** Rows 1 2 3 in the south and 4 5 6 in the north. */
const SMALL = {
  west: 10,
  south: 20,
  stepX: 2,
  stepY: 5,
  columns: 3,
  rows: 2,
  values: Float64Array.of(1, 2, 3, 4, 5, 6),
};
/** The roots of P₄, from Abramowitz and Stegun's table 25.4. */
const GAUSS = [-0.861136311594053, -0.339981043584856, 0.339981043584856, 0.861136311594053].map(
  (sine) => (Math.asin(sine) * 180) / Math.PI,
);

describe("an XYZ table", () => {
  const rows = (grid, format = (x, y, value) => `${x} ${y} ${value}`) =>
    nodesOf(grid).map(([x, y], i) => `${format(x, y, grid.values[i])}\n`);

  it("is a grid in any order, and still points", async () => {
    const text = rows(SMALL).sort().reverse().join("");
    expect((await readGrid(text)).grid).toEqual(SMALL);
    expect((await readContent(text)).points.z).toEqual(Float64Array.of(6, 3, 5, 2, 4, 1));
  });

  it("recovers a step of 1′ from four decimals, across the date line", async () => {
    const grid = sampleGrid({ west: 179.5, south: -1 / 3, stepX: 1 / 60, stepY: 1 / 60, columns: 70, rows: 9 });
    const lines = rows(grid, (x, y, value) => `${y.toFixed(4)},${(x > 180 ? x - 360 : x).toFixed(4)},${value}`);
    expect(await readGrid(`lat,lon,anomaly\n${lines.join("")}`)).toMatchObject({
      grid,
      quantity: "anomaly",
      warnings: [],
    });
  });

  it("may lie at Gauss latitudes", async () => {
    const lines = GAUSS.toReversed().flatMap((y, row) => [0, 120, 240].map((x) => `${x} ${y.toFixed(4)} ${row}\n`));
    const { latitudes, grid } = await readGrid(lines.join(""));
    expect([...latitudes]).toEqual(GAUSS.map((latitude) => expect.closeTo(latitude, 11)));
    expect([...grid.values]).toEqual([3, 3, 3, 2, 2, 2, 1, 1, 1, 0, 0, 0]);
  });

  it("asks which column holds the values", async () => {
    const text = `x,y,height,a,b\n${rows(SMALL, (x, y, value) => `${x},${y},0,0,${value}`).join("")}`;
    expect((await failureOf(readGrid(text))).advice).toBe("Give --variable a or b.");
    expect((await readGrid(text, { variable: "B" })).grid).toEqual(SMALL);
  });

  it.each([
    ["0 0 1\n1 0 1\n3 0 1\n0 1 1\n1 1 1\n3 1 1\n", /x coordinates are not evenly spaced/],
    ["0 0 1\n1 0 1\n0 1 1\n1 1 1\n1 1 2\n", /\(1, 1\) is listed twice/],
    ["0 0 1\n1 1 1\n2 2 1\n", /fill only 3 of 3 × 3/],
    ["0 0 1\n1 0 1\n", /one line/],
    ["0 0 1\n1 5 NaN\n7 6 1\n", /line 2: column 3 is "NaN"/],
  ])("%j is no grid", async (text, message) => {
    await expect(readGrid(text)).rejects.toThrow(message);
  });
});

describe("a gdf grid", () => {
  const HEADER = "gridstep 5\nnumber_of_gridpoints 6\ngapvalue 999.0000\nunit mgal\n";
  const NODES = "10 25 4\n12 25 5\n14 25 6\n10 20 1\n12 20 2\n14 20 3\n";

  it.each([`${HEADER}end_of_head ====\n${NODES}`, HEADER + NODES])(
    "is read with or without its end mark",
    async (text) => {
      expect(await readGrid(text)).toMatchObject({ format: "gdf", grid: SMALL, unit: "mGal", frame: "geographic" });
    },
  );

  it("has gaps, and is refused when cut", async () => {
    expect((await readGrid(HEADER + NODES.replace("20 1", "20 999.0"))).grid.values[0]).toBeNaN();
    await expect(readGrid(HEADER + NODES.slice(0, 24))).rejects.toThrow(/3 of the header's 6 nodes/);
    await expect(readGrid(HEADER + NODES.replace("20 1", "20 ***"))).rejects.toThrow(
      /line 8: "\*\*\*" is not a number/,
    );
  });
});

describe("a GXF grid", () => {
  const gxf = (more, values, isByColumn = false) => {
    const [along, across] = isByColumn
      ? [
          [2, 5],
          [3, 2],
        ]
      : [
          [3, 2],
          [2, 5],
        ];
    const sizes = `#POINTS\n${along[0]}\n#PTSEPARATION\n${along[1]}\n#ROWS\n${across[0]}\n#RWSEPARATION\n${across[1]}`;
    return `A comment\n${sizes}\n#XORIGIN\n10\n#YORIGIN\n20\n${more}\n#GRID\n${values}\n`;
  };

  it.each([
    [1, "1 2 3 4 5 6", false],
    [-1, "1 4 2 5 3 6", true],
    [2, "4 1 5 2 6 3", true],
    [-2, "4 5 6 1 2 3", false],
    [3, "6 5 4 3 2 1", false],
    [-3, "6 3 5 2 4 1", true],
    [4, "3 6 2 5 1 4", true],
    [-4, "3 2 1 6 5 4", false],
  ])("is read in sense %i", async (sense, values, isByColumn) => {
    expect((await readGrid(gxf(`#SENSE\n${sense}`, values, isByColumn))).grid).toEqual(SMALL);
  });

  it("is scaled to its units", async () => {
    const file = await readGrid(gxf('#TRANSFORM\n0.5,-1,"nT"\n#UNIT_LENGTH\nkm,1000', "4 6 8 10 12 14"));
    expect(file).toMatchObject({
      unit: "nT",
      frame: "local",
      grid: { west: 10_000, stepY: 5000, values: SMALL.values },
    });
  });

  it("is refused when rotated or cut", async () => {
    await expect(readGrid(gxf("#ROTATION\n30", "1 2 3 4 5 6"))).rejects.toThrow(/rotated by 30°/);
    await expect(readGrid(gxf("#GTYPE\n1", "&'("))).rejects.toThrow(/ends after 3 of 6/);
  });
});

describe("a Geosoft grid", () => {
  const bytesOf = (...arrays) =>
    Buffer.concat(arrays.map((array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength)));
  /** Shorts by column, as 10·(value − 100). */
  const header = (size, rotation = 0) =>
    bytesOf(Int32Array.of(size, 1, 2, 3, -1), Float64Array.of(5, 2, 10, 20, rotation, 100, 10), new Uint8Array(436));
  const STORED = Int16Array.from([1, 4, 2, 5, 3, 6], (value) => 10 * (value - 100));

  it("is read by column, scaled, and from several blocks", async () => {
    expect((await readGrid(bytesOf(header(2), STORED))).grid).toEqual(SMALL);
    const blocks = [STORED.subarray(0, 4), STORED.subarray(4)].map((part) =>
      bytesOf(new Uint8Array(16), deflateSync(part)),
    );
    const offsets = BigInt64Array.of(552n, BigInt(552 + blocks[0].length));
    const index = [Int32Array.of(0, 2, 2, 2), offsets, Int32Array.from(blocks, ({ length }) => length)];
    expect((await readGrid(bytesOf(header(1026), ...index, ...blocks))).grid).toEqual(SMALL);
  });

  it("is refused when rotated or cut", async () => {
    await expect(readGrid(bytesOf(header(2, -30), STORED))).rejects.toThrow(/rotated by -30°/);
    await expect(readGrid(bytesOf(header(2), STORED.subarray(1)))).rejects.toThrow(/cut off/);
  });
});

describe("a netCDF-4 variable", () => {
  async function netcdf(axes, data, attributes = {}) {
    const { FS } = await ready;
    const file = new File("/made.nc", "w");
    const shape = Object.values(axes).map(({ length }) => length);
    const variable = file.create_dataset({ name: "v", data, shape });
    for (const [name, value] of Object.entries(attributes)) variable.create_attribute(name, value);
    for (const [axis, [name, values]] of Object.entries(axes).entries()) {
      file.create_dataset({ name, data: Float32Array.from(values) }).make_scale(name);
      variable.attach_scale(axis, `/${name}`);
    }
    file.close();
    return FS.readFile("/made.nc");
  }

  it("may run by longitude first, from the north, with a missing value", async () => {
    const bytes = await netcdf({ lon: [10, 12, 14], lat: [25, 20] }, Int16Array.of(4, 1, 5, 2, 7, 3), {
      missing_value: 7,
    });
    expect((await readGrid(bytes)).grid).toEqual({ ...SMALL, values: SMALL.values.with(5, Number.NaN) });
  });

  it("may have a grid for each time", async () => {
    const data = Float64Array.of(0, 0, 0, 0, 0, 0, ...SMALL.values);
    const bytes = await netcdf({ time: [0, 1], y: [20, 25], x: [10, 12, 14] }, data);
    expect((await failureOf(readGrid(bytes))).advice).toBe('Give --variable "v[0]" or "v[1]".');
    expect((await readGrid(bytes, { variable: "v[1]" })).grid).toEqual(SMALL);
  });

  it("may lie at Gauss latitudes, but not at uneven ones", async () => {
    const { latitudes } = await readGrid(await netcdf({ lat: GAUSS, lon: [0, 180] }, new Float64Array(8)));
    expect(latitudes[3]).toBeCloseTo(GAUSS[3], 11);
    const uneven = await netcdf({ lat: [0, 1, 3, 4], lon: [0, 180] }, new Float64Array(8));
    await expect(readGrid(uneven)).rejects.toThrow(/lat are not evenly spaced/);
  });
});
