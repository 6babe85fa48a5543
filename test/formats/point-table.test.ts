import { describe, expect, it } from "vitest";
import { csvChunks } from "../../src/formats/csv-writer.ts";
import { failureOf } from "../support/grids.ts";
import { readContent } from "../support/read.ts";

const csvText = (...given) => Buffer.concat([...csvChunks(...given)]).toString();
const POINTS = { x: Float64Array.of(10.5, -68.2), y: Float64Array.of(45.25, -21), z: Float64Array.of(1250, 0) };
const ROWS = "10.5,45.25,1250\n-68.2,-21,0\n";
const TEXT = `lon,lat,height\n${ROWS}`;

describe("point tables", () => {
  it.each([
    ["plain", TEXT],
    ["with synonyms and units", `Longitude (deg),LATITUDE [°],Elevation_m\n${ROWS}`],
    ["latitude first, with names", 'name,lat,h,lon\n"A, ""top""\nof hill",45.25,1250,10.5\nB 12",-21,0,-68.2\n'],
    ["with semicolons and decimal commas", `sep=;\n${TEXT.replaceAll(",", ";").replaceAll(".", ",")};;\n`],
    ["with tabs, in UTF-16", Buffer.from(`\ufeff${TEXT.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`, "utf16le")],
    ["aligned by blanks", "  lon (deg)  lat (deg)  h (m)  name\n 10.5  45.25 1250 Mont Blanc\n-68.2 -21       0 B"],
    ["with a header in a comment", "# Survey\n# Columns: lat lon height\n45.25\t10.5\t1250\n-21\t-68.2\t0\n"],
    ["under titles", `Longitude and latitude of the stations\nExported,2024,12\n\n${TEXT}`],
    ["in kilometres", "lon,lat,height_km\n10.5,45.25,1.25\n-68.2,-21,0\n"],
    ["with a row of units", "lon,lat,height\n-,-,[km]\n10.5,45.25,1.25\n-68.2,-21,0\n"],
    [
      "all quoted, in Latin-1",
      Buffer.from('"lon","lat","z","n°"\n"10.5","45.25","1250","7"\n"-68.2","-21","0",""\n', "latin1"),
    ],
    ["in degrees, minutes and seconds", `lon;lat;height\n10°30'E;45°15′00″ N;1250\nW 68 12;21S;0\n`],
    ["with thousands set off", 'lon,lat,height\n10.5,45.25,"1,250.0"\n-68.2,-21,0\n'],
    ["in Geosoft's lines", "/ lon lat height\n/==== === ======\nLine 10\n10.5 45.25 1250\nTie 20\n-68.2 -21 0\n"],
    ["with a typographic minus", TEXT.replaceAll("-", "−")],
  ])("are read %s", async (_, text) => {
    const expected = { kind: "points", format: "point-table", frame: "geographic", points: POINTS, warnings: [] };
    expect(await readContent(text)).toMatchObject(expected);
  });

  it.each([
    ROWS,
    ROWS.replaceAll(",", ", "),
    `# longitude and latitude\n${ROWS.replaceAll(",", " ").replaceAll(".", ",")}`,
  ])("are read in column order without a header, and say so (%#)", async (text) => {
    const { points, frame, warnings } = await readContent(text);
    expect([points, frame, warnings]).toEqual([POINTS, undefined, [expect.stringMatching(/^No header/)]]);
  });

  it("give the frame that the caller needs, where they hold both", async () => {
    const text = "easting,northing,lon,lat,height\n500,600,1,2,3\n";
    expect(await readContent(text)).toMatchObject({ frame: "geographic", points: { x: Float64Array.of(1) } });
    expect(await readContent(text, { frame: "local" })).toMatchObject({
      frame: "local",
      points: { x: Float64Array.of(500) },
    });
  });

  it.each([
    ["lon,lat,depth\n1,2,3\n", /all heights are 0. If "depth" is the height.*--columns/],
    ["lon,lat,height_anomaly_ell\n1,2,3\n", /all heights are 0/],
    ["lon,lat,height_sea_level_m\n1,2,3\n", /above sea level/],
    ["name,lon,lat,h\nA,1,2,3\nTotal,1,2,3\n", /Line 3, "Total", is skipped/],
    ["name,lon,lat,h\n#1,1,2,3\nB,1,2,3\n", /skipped: 1, from line 2/],
  ])("warn about %j", async (text, warning) => {
    expect((await readContent(text)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    [`${TEXT}1,,3\n`, /line 4: lat is empty/],
    [`${TEXT}#N/A,2,3\n`, /line 4: lon is "#N\/A"/],
    [`${TEXT}1,2\n`, /line 4: the row has 2 cells/],
    [`${TEXT}1,5,2,5,3\n`, /line 4: the row has 5 cells/],
    [`${TEXT}1,95,3\n`, /line 4: lat is 95, beyond ±90°/],
    [`${TEXT}1,2,"3\n1,2,3\n`, /line 4: a quote is never closed/],
    [`${TEXT}1,2,"1,250"\n`, /"10.5" on line 2 and "1,250" on line 4 disagree/],
    ["x\ty\n1,250\t3\n", /line 2: .*decimals or thousands/],
    ["lat lon\n1.5 2\n95 3\n", /line 3: lat is 95, beyond ±90°/],
    ["1.5 2 3\n4 5 6 7\n", /line 2: the row has 4 cells/],
    ["1.5 2 3\n4 5 6,5\n", /disagree on the decimal mark/],
    ["lon,lat,h,H\n1,2,3,4\n", /line 1: "h" and "H" name the same/],
    ["lon,lat,height (fathoms)\n1,2,3\n", /line 1: the unit of/],
    ["# lat lon\n1 2 3\n", /line 2: the row has 3 cells/],
    ["lon,lat,height\n", /no points/],
    ["a,b,c\n1,2,3\n", /line 1: the header's names "a, b, c" are not known/],
    ["A,1,2,3\n", /line 1: the rows have no header such as lon,lat,height/],
  ])("refuse %j", async (text, message) => {
    await expect(readContent(text)).rejects.toThrow(message);
  });
});

describe("an ambiguous table", () => {
  const NAMED = "A,10.5,45.25,1250\nB,-68.2,-21,0\n";

  it.each([
    ["without a header", "45.25 10.5 1250\n-21 -68.2 0\n", "columns", "lat,lon,height"],
    ["with names but no header", NAMED, "columns", "_,lon,lat,height"],
    ["with a header in an unknown language", `Piste,Pituus,Leveys,Korkeus\n${NAMED}`, "columns", "_,lon,lat,height"],
    ["with two heights", "lon,lat,H,h\n10.5,45.25,1,1250\n-68.2,-21,2,0\n", "columns", "lon,lat,_,h"],
    ["with points for thousands", "lon;lat;h\n10,5;45,25;1.250\n-68,2;-21;0\n", "decimal", "comma"],
    ["with commas for thousands", "lon\tlat\th\n10.5\t45.25\t1,250\n-68.2\t-21\t0\n", "decimal", "point"],
    ["with geocentric latitudes on a sphere", `lon,Latitude (geocentric),h\n${ROWS}`, "latitudes", "geodetic"],
  ])("%s is asked about, and read with the answer", async (_, text, option, value) => {
    const { questions, preview } = await failureOf(readContent(text, { frame: "geographic" }));
    expect(questions).toMatchObject([{ option, flag: `--${option}` }]);
    expect(questions[0].choices).toContainEqual({ value, label: expect.any(String) });
    expect(preview.at(-1).join(" ")).toMatch(/-68[.,]2/);
    expect(await readContent(text, { table: { [option]: value } })).toMatchObject({ points: POINTS, warnings: [] });
  });

  it.each([
    ["1 10 45 0\n2 11 46 0\n3 12 47 0\n", /may number the rows/],
    ["45 120 0\n", /reaches 120, which is no latitude/],
    ["longitude,lat_geocentric\n1,2\n", /geocentric/],
    ["# planetocentric_longitude planetocentric_latitude\n1 2\n", /geocentric/],
  ])("%j is asked about even where the order is assumed", async (text, message) => {
    await expect(readContent(text, { frame: "geographic", assumesOrder: true })).rejects.toThrow(message);
  });

  it("has geocentric latitudes converted", async () => {
    const text = "lon,geocentric_latitude,height\n0,45,0\n0,-90,0\n";
    const { points } = await readContent(text, { table: { latitudes: "geocentric" } });
    // On the ellipsoid, tan φ = tan ψ / (1 − e²).
    expect(points.y[0]).toBeCloseTo((Math.atan(1 / (1 - 0.00669437999014)) * 180) / Math.PI, 11);
    expect(points.y[1]).toBe(-90);
  });
});

describe("a table's other columns", () => {
  const extraOf = async (text, table) => {
    const { extra } = await readContent(text, { table });
    return Object.fromEntries(extra.map(({ label, cells }) => [label, cells]));
  };

  it("keep their text, and take decimal points", async () => {
    const text = "id;lon;lat;h;g;note\n007;1,5;2;3;979.656,10;a, b\n008;1;2;3;;\n";
    expect(await extraOf(text)).toEqual({ id: ["007", "008"], g: ["979656.10", ""], note: ["a, b", ""] });
    expect(await extraOf("lon lat h name g\n1 2 3 Mont Blanc 5\n")).toEqual({ name: ["Mont Blanc"], g: ["5"] });
  });

  it("are read in a legacy code page, which can be named", async () => {
    const bytes = Buffer.from("lon,lat,h,name\n1,2,3,\x8aibenik \x96 \xc8akovec\n", "latin1");
    expect(await extraOf(bytes)).toEqual({ name: ["Šibenik – Èakovec"] });
    expect((await readContent(bytes)).warnings).toEqual([expect.stringMatching(/--encoding/)]);
    expect(await extraOf(bytes, { encoding: "windows-1250" })).toEqual({ name: ["Šibenik – Čakovec"] });
    await expect(readContent(bytes, { table: { encoding: "runes" } })).rejects.toThrow(/"runes" is not known/);
  });
});

describe("CSV output", () => {
  const result = (values) => ({
    fields: [{ name: "g_z", unit: "mGal", values: Float64Array.from(values) }],
    conventions: { model: "two\nlines,=1+1" },
    warnings: [],
  });

  it("runs west to east and north to south, under its conventions", () => {
    const grid = { west: 0.2, south: 5, stepX: 0.1, stepY: 1, columns: 2, rows: 2, height: -7 };
    expect(csvText(grid, result([1 / 3, -0, 1e-300, Number.NaN]), "local").split("\n")).toEqual([
      "# model: two lines, =1+1",
      "# Units: easting [m] northing [m] upward [m] g_z [mGal]",
      "easting,northing,upward,g_z",
      "0.2,6,-7,1e-300",
      "0.3,6,-7,NaN",
      "0.2,5,-7,0.3333333333333333",
      "0.3,5,-7,-0",
      "",
    ]);
  });

  it("passes columns through, with nothing that a spreadsheet would run", () => {
    const cells = ["=1+1", "@SUM(A1)", "a;=2", 'say "x", y', "-3.5", "-"];
    const zeros = cells.map(() => 0);
    const extra = [{ label: "G_Z", cells }];
    const lines = csvText({ x: zeros, y: zeros, z: zeros }, result(zeros), "local", extra).split("\n");
    expect(lines[2]).toBe("easting,northing,upward,g_z,input_G_Z");
    const written = ["'=1+1", "'@SUM(A1)", `"a;'=2"`, '"say ""x"", y"', "-3.5", "-"];
    expect(lines.slice(3, -1)).toEqual(written.map((cell) => `0,0,0,0,${cell}`));
  });

  it("reads back as the same points", async () => {
    const axis = (scale) => Float64Array.from({ length: 4500 }, (_, i) => scale * Math.sin(i));
    const points = { x: axis(180), y: axis(90), z: axis(1e-9) };
    expect((await readContent(csvText(points, result(axis(1)), "geographic"))).points).toEqual(points);
  });
});
