import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { G } from "../../src/geodesy/units.ts";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { errorOverPeak } from "../support/measures.ts";
import { boxMesh, gridOf, objText, reversed, TENSOR, VECTOR } from "../support/meshes.ts";

const folder = scratchFolder();
const run = commandIn(folder);
const box = boxMesh([-1, 1, -0.5, 1.5, -2, 0]);
const radii = [...gridOf(() => 2, 30).values].map((r, i) => `${30 * (i % 13)},${30 * Math.floor(i / 13) - 90},${r}\n`);
const files = {
  "box.obj": objText(box),
  "inverted.obj": objText(reversed(box), 0),
  "open.obj": objText({ ...box, indices: box.indices.slice(6) }),
  "box.csv": "west,east,south,north,bottom,top,density\n-1000,1000,-500,1500,-2000,0,2670\n",
  "points.csv": "x,y,z\n300,200,3000\n0,500,0\n100,0,-900\n90000,0,0\n",
  "degrees.csv": "lon,lat,height\n10,20,0\n",
  "radii.csv": `lon,lat,radius\n${radii.join("")}`,
  "core.sh": "0 0 1 0\n1 0 0 0\n1 1 0 0\n2 0 0 0\n2 1 0 0\n2 2 0 0\n3 0 0 0\n3 1 0 0\n3 2 0 0\n3 3 0 0\n".replace(
    "0 0 1 0",
    "0 0 0.5 0",
  ),
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);

describe("forward --shape", () => {
  it("gives a meshed box the prism's field, and says what it repaired", () => {
    const rest = `--field ${[...VECTOR, ...TENSOR]} --points points.csv --contacts`;
    const result = run(`forward --shape inverted.obj --density 2670 --unit km ${rest}`);
    const [rows, prism] = [csvRows(result), csvRows(run(`forward --prisms box.csv ${rest}`))];
    for (const name of [...VECTOR, ...TENSOR, "buried"]) {
      expect(errorOverPeak(...[rows, prism].map((own) => own.map((row) => row[name])))).toBeLessThan(1e-12);
    }
    expect(result.stdout).toMatch(/# Warning: inverted.obj: The mesh was inside out/);
  });

  it("takes metres without --unit, says so, and puts a grid over the body", () => {
    const result = run("forward --shape box.obj --density 2670 --field g_z --grid 1 --height 1");
    expect(result.stderr).toMatch(/no unit.*2 m across.*--unit km/);
    expect(csvRows(result)).toHaveLength(5 * 6);
  });

  it("stacks a grid of radii and a series, with a density that changes with radius", () => {
    const words =
      "forward --shape radii.csv --unit km --density 3000,-400 --inner core.sh,8000 --field potential --points points.csv";
    const mass =
      4 * Math.PI * ((3000 * (2000 ** 3 - 500 ** 3) + 8000 * 500 ** 3) / 3 - (400 * (2000 ** 4 - 500 ** 4)) / 8000);
    expect(csvRows(run(words))[3].potential / ((G * mass) / 90_000)).toBeCloseTo(1, 8);
  });

  it.each([
    ["--shape open.obj --density 2670", /open.obj: the mesh is open: it has 1 hole of 4 edges at vertex/],
    ["--shape box.obj", /needs --density/],
    ["--shape box.obj --density 2670,100", /is one number/],
    ["--shape box.obj --density 2670 --prisms box.csv", /--prisms does not go with --shape/],
    ["--prisms box.csv --unit km", /--unit goes with --shape/],
    ["--shape box.csv --density 2670", /holds a table of prisms, but a closed mesh is needed/],
    ["--shape 1000 --density 2670 --inner 2000,5000", /bottom of layer 1 lies above its top/],
  ])("refuses %s", (words, message) => {
    expectFailure(run(`forward --field g_z --points points.csv --quiet ${words}`), message);
  });

  it("refuses stations in degrees", () => {
    expectFailure(run("forward --shape 1000 --density 2670 --field g_z --points degrees.csv"), /gives lon,lat,height/);
  });
});

describe("surface", () => {
  it("takes the spin from a sphere's gravity", () => {
    const rows = csvRows(run("surface 1000 --density 2000 --period 4h --faces 20"));
    const [pull, spin] = [(4 / 3) * Math.PI * G * 2000, ((2 * Math.PI) / 14_400) ** 2];
    const expected = rows.map(
      ({ easting, northing, upward }) => 1e5 * Math.hypot((pull - spin) * Math.hypot(easting, northing), pull * upward),
    );
    expect(
      errorOverPeak(
        rows.map(({ gravity }) => gravity),
        expected,
      ),
    ).toBeLessThan(1e-6);
  });

  it("asks for the period's unit", () => {
    expectFailure(run("surface box.obj --density 2000 --period 5.27"), /with its unit: 5.27h/);
  });
});

it("info describes a mesh", () => {
  const facts = JSON.parse(run("info box.obj --unit km --json").stdout);
  expect(facts).toMatchObject({
    kind: "mesh",
    format: "obj",
    vertices: 8,
    faces: 12,
    fileUnit: "km",
    area: 24e6,
    warnings: [],
  });
  expect(errorOverPeak([facts.volume / 1e7, facts.centreY, facts.centreZ], [800, 500, -1000])).toBeLessThan(1e-14);
});
