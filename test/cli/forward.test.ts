import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";

const G = 6.6743e-11;
const folder = scratchFolder();
const plumbline = commandIn(folder);
const save = (name, text) => writeFileSync(join(folder, name), text);
const esri = (rows, cellSize = 100) =>
  `ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize ${cellSize}\nNODATA_value -9999\n${rows}\n`;

// One cube of 100 m, in the north-western cell.
save("density.asc", esri("-500 0 0\n0 0 -9999"));
save("top.asc", esri("-1950 0 0\n0 0 0"));
save("coarse.asc", esri("1 1 1\n1 1 1", 200));
save("degrees.asc", esri("1 1 1\n1 1 1", 0.25));
save("stations.csv", "easting,northing,upward\n1050,-850,500\n");
save("geographic.csv", "lon,lat,height\n1,2,3\n");
const CUBE = "forward --top top.asc --bottom -2050 --density density.asc --field g_z,g_e,g_n";

/** A cube has no quadrupole, so from 20 times its size it is a point mass to 1e-6. */
function expectPointMass({ easting, northing, upward, g_z, g_e, g_n }) {
  const toMass = [upward + 2000, 50 - easting, 150 - northing];
  const distance = Math.hypot(...toMass);
  const attraction = (1e5 * G * -500 * 100 ** 3) / distance ** 2;
  for (const [axis, value] of [g_z, g_e, g_n].entries()) {
    expect(Math.abs(value / attraction - toMass[axis] / distance)).toBeLessThan(1e-5);
  }
}

describe("plumbline forward", () => {
  it.each(["cpu", "gpu"])("puts a grid above the layer's cells by default, on the %s", (backend) => {
    const result = plumbline(`${CUBE} --grid 100 --height 10 --backend ${backend}`);
    const rows = csvRows(result);
    expect(rows.map(({ easting, northing }) => `${easting} ${northing}`).join()).toBe(
      "50 150,150 150,250 150,50 50,150 50,250 50",
    );
    rows.forEach(expectPointMass);
    expect(result.stderr).toMatch(/density.asc: cells without data hold no mass \(1 of 6\)/);
  });

  it("computes at points", () => expectPointMass(csvRows(plumbline(`${CUBE} --points stations.csv`))[0]));

  it("makes a wide layer of three numbers a Bouguer slab, with its density a polynomial in depth", () => {
    const slab = "--top -100 --bottom -200 --density 300 --depth-terms -2,0.03";
    const rows = csvRows(plumbline(`forward ${slab} --field g_z --grid 1000km --region -1e6/1e6/-1e6/1e6`));
    const massPerArea = 300 * 100 - (2 * 100 ** 2) / 2 + (0.03 * 100 ** 3) / 3;
    // The slab's finite width costs about depth over half-width, 1e-4.
    expect(rows[4].g_z / (1e5 * 2 * Math.PI * G * massPerArea)).toBeCloseTo(1, 3);
  });

  it("reverses the sign of an upturned layer only on request", () => {
    const where = "--density 300 --field g_z --grid 100 --region 0/0/0/0";
    expectFailure(plumbline(`forward --top -200 --bottom -100 ${where}`), /top/);
    const [upturned] = csvRows(plumbline(`forward --top -200 --bottom -100 --signed ${where}`));
    expect(upturned.g_z).toBeCloseTo(-csvRows(plumbline(`forward --top -100 --bottom -200 ${where}`))[0].g_z, 8);
  });

  it("warns of a grid that seems to be in degrees", () => {
    expect(plumbline("forward --top -1 --bottom -2 --density degrees.asc --field g_z --grid 1").stderr).toMatch(
      /look like degrees/,
    );
  });

  it.each([
    ["--top top.asc --bottom -3000 --density coarse.asc --grid 100", /coarse.asc has 3 × 2 cells of 200/],
    ["--top 0 --bottom -1 --density 1 --points stations.csv", /no extent/],
    ["--top top.asc --bottom -3000 --density 1 --points geographic.csv", /needs easting,northing,upward/],
    ["--top stations.csv --bottom -1 --density 1 --grid 1", /a grid is needed/],
    ["--top 0 --bottom -1 --grid 1", /--density/],
  ])("refuses %s", (words, message) => expectFailure(plumbline(`forward --field g_z ${words}`), message));
});

describe("plumbline forward, with input that is easily misread", () => {
  const at = (words) => csvRows(plumbline(`forward ${words} --field g_z --points stations.csv`))[0].g_z;
  const column = (name, value) =>
    `x,y,${name}\n${[0, 100].flatMap((y) => [0, 100].map((x) => `${x},${y},${value}`)).join("\n")}\n`;
  save("depths.xyz", column("depth", 300));
  save("heights.xyz", column("elevation", -300));
  save("marked.asc", esri("-10 -20 -99999\n-10 -20 -30").replace(/NODATA.*\n/, ""));

  it("adds a second layer to the first, on its cells", () => {
    const upper = "--top 0 --bottom heights.xyz --density 400";
    const whole =
      at("--top 0 --bottom heights.xyz --density 100") + at("--top heights.xyz --bottom -900 --density -250");
    expect(at(`${upper} --top 0 --bottom -300 --density -300 --top -300 --bottom -900 --density -250`)).toBeCloseTo(
      whole,
      12,
    );
    expectFailure(plumbline(`forward ${upper} --top 5 --field g_z --grid 100`), /Layer 2 needs --top, --bottom/);
    expectFailure(plumbline("forward --values a.den --values b.den --field g_z --grid 9"), /--values is given twice/);
  });

  it("takes a column of depths as depths", () => {
    expect(at("--top 0 --bottom depths.xyz --density 400")).toBe(at("--top 0 --bottom heights.xyz --density 400"));
  });

  it("warns of an undeclared mark for gaps, and of a map that is far from true to scale", () => {
    const marked = plumbline("forward --top 0 --bottom marked.asc --density 1 --field g_z --grid 100");
    expect(marked.stderr).toMatch(/-99999 is read as a value/);
    const layer = "forward --top 0 --bottom -1 --density 1 --field g_z --grid 100 --region 5e5/5e5/8399738/8399738";
    expect(plumbline(`${layer} --crs EPSG:3857`).stderr).toMatch(/2.00 times those on the ground.*EPSG:32631/);
    expect(plumbline(`${layer} --crs EPSG:32631`).stderr).not.toMatch(/on the ground/);
  });
});
