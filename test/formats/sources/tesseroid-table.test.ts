import { expect, test } from "vitest";
import { readContent } from "../../support/read.ts";

const EXPECTED = { expected: "tesseroids" };
const listed = ({ tesseroids: { bounds, density, depthTerms = [] } }) =>
  [bounds, density, ...depthTerms].flatMap((values) => [...values]);

test.each([
  ["Tesseroids' own", "# A tesseroid model\n10 11 -5 -4 100 -2000 300\n"],
  ["without a comment", "10 11 -5 -4 100 -2000 300\n\n"],
  ["a header in a comment", "# W E S N top bottom density\n10\t11\t-5\t-4\t100\t-2000\t300\r\n"],
  ["longitudes and latitudes", "lon_min,lon_max,lat_min,lat_max,bottom,top,density\n10,11,-5,-4,-2000,100,300\n"],
  ["numbered ends", "lat1,lat2,lon1,lon2,top,bottom,rho\n-5,-4,10,11,100,-2000,300\n"],
  [
    "units",
    "west (deg);east (deg);south (deg);north (deg);top (km);depth_bottom (km);density (g/cm3)\n10;11;-5;-4;0,1;2;0,3\n",
  ],
])("a table is recognised: %s", async (_, text) => {
  for (const options of [{}, EXPECTED]) {
    const file = await readContent(text, options);
    expect([file.kind, file.warnings]).toEqual(["tesseroids", []]);
    expect(listed(file)).toEqual([10, 11, -5, -4, -2000, 100, 300]);
  }
});

test.each([
  ["one line", "-180 180 -90 90 0 -100000 1000\n", 1],
  ["one across Greenwich", "350 10 -10 10 0 -20000 500\n", 1],
  ["two of unlike sizes", "20.1 31.6 -10.07 7.3 0 -20000 500\n40.3 47.7 20.1 29 0 -20000 500\n", 2],
])("a model written by hand is recognised: %s", async (_, text, count) => {
  expect((await readContent(text)).tesseroids.density).toHaveLength(count);
});

test("a header gives terms in depth, and the order of top and bottom", async () => {
  const text = "west,east,south,north,bottom,top,density,density2\n170,-170,0,1,-9,0,2,3e-6\n";
  expect(listed(await readContent(text, EXPECTED))).toEqual([170, -170, 0, 1, -9, 0, 2, 0, 3e-6]);
});

test("the same names in metres stay prisms", async () => {
  const file = await readContent("west,east,south,north,top,bottom,density\n0,50,0,50,0,-80,300\n");
  expect(file.kind).toBe("prisms");
});

test.each([
  ["0 1 89.5 90.5 0 -1 300", /past a pole/],
  ["0 1 0 1 6371000 6341000 300", /look like radii/],
  ["0 1 0 1 0 -1 2.67", /densities are small/],
  ["0 1 0 1 0 -1 300 0.1", /read as density1/],
])("%s is read with a warning", async (row, warning) => {
  expect((await readContent(`${row}\n`, EXPECTED)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ["0 1 0 1 -5000 0 300", /line 2: bottom \(0\) lies above top \(-5000\)/],
  ["20 10 0 1 0 -1 300", /line 2: west \(20\) lies beyond east \(10\)/],
  ["0 1 5 4 0 -1 300", /line 2: south \(5\) lies beyond north \(4\)/],
  ["0 1000 0 1000 0 -1 300", /line 2: .* lie on no sphere/],
  ["-200 200 0 1 0 -1 300", /line 2: .* more than 360°/],
  ["0 1 0 1 0 -1", /line 2: the row has 6 cells/],
])("%s is refused", async (row, message) => {
  const good = "0 1 0 1 0 -1 300\n";
  await expect(readContent(`${good}${row}\n${good}${good}`, EXPECTED)).rejects.toThrow(message);
});
