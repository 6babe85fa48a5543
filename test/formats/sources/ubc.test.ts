import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { ubcMeshChunks, ubcModelChunks } from "../../../src/formats/sources/ubc-writer.ts";
import { chunked, readContent } from "../../support/read.ts";

const MESH = "3 2 2\n100 200 50\n10 10 20\n5 5\n1 2\n";
const mesh = {
  x: Float64Array.of(100, 110, 120, 140),
  y: Float64Array.of(200, 205, 210),
  z: Float64Array.of(47, 49, 50),
};
const COUNTING = Array.from({ length: 12 }, (_, index) => index + 1);
const readModel = (values, options = {}) =>
  readContent(`${values.join("\n")}\n`, { meshes: [{ name: "open.msh", mesh }], ...options });
const filled = (...first) => [...first, ...new Array(12 - first.length).fill(0.5)];
const beside = (files) => ({
  siblingNames: () => Object.keys(files),
  sibling: async (name) => files[name] && { name, stream: chunked(files[name]) },
});

describe("a UBC mesh", () => {
  it.each([
    ["plain", MESH],
    ["with repeats", "3 2 2\n100 200 50\n2*10 20\n2 * 5\n1 2"],
    ["with comments", "! A mesh\n3 2 2 ! cells\n\n100 200 50 !! corner\n# widths\n10 10 20\n5 5\n1 2\n"],
    ["wrapped", "3 2 2\n100 200 50\n10 10\n20\n5 5\n1\n2\n"],
    ["wrapped at one length", "3 2 2\n100 200 50\n10 10 20\n5 5 1\n2\n"],
    ["on one line", "3 2 2\n100 200 50\n10 10 20 5 5 1 2\n"],
    ["with commas", "3, 2, 2\r\n1.0D2, 200., 50\r\n10,10,20\r\n5,5\r\n1,2\r\n"],
    ["with decimal commas", "3\t2\t2\n100,0\t200,0\t50,0\n10,0\t10,0\t20,0\n5,0\t5,0\n1,0\t2,0\n"],
  ])("hangs from its top south-west corner, %s", async (_, text) => {
    expect(await readContent(text)).toEqual({ kind: "voxels", format: "ubc-mesh", mesh, warnings: [] });
  });

  it.each([
    ["2 3 2\n100 200 50\n10 10 20\n5 5\n1 2\n", /line 3: there are 3 widths east, but line 1 announces 2 × 3 × 2/],
    ["3 2 2\n100 200 50\n3*10\n2*5\n", /line 4: there are 5 cell widths, but 3 × 2 × 2 cells need 7/],
    ["3 2 2\n100 200 50\n3*10\n5 -5\n1 2\n", /line 4: "-5" is no cell width/],
    ["9000 9000 9000\n0 0 0\n9000*1\n9000*1\n9000*1\n", /exceed the limit/],
    ["4 4 4\n0 0 0\n10 10 10\n2\n1 1 1 2\n3 1 1 2\n", /octree/],
  ])("is refused as %j", (text, message) => expect(readContent(text)).rejects.toThrow(message));

  it("is told from three columns of points and from a magnetic survey", async () => {
    expect((await readContent("1 1 1\n2 1 5\n3 1 7\n")).kind).toBe("points");
    expect((await readContent("3 3 3\n0 0 0\n5 5 5\n5 5 5\n5 5 5\n")).kind).toBe("voxels");
    expect((await readContent("1 3 3\n0 0 9\n100\n5 5 5\n5 5 5\n")).kind).toBe("voxels");
  });

  it("is written with repeats, free of the rounding of its coordinates", async () => {
    const text = "30 2 3\n355000.3 5999000.7 12.1\n29*0.1 7\n2*33.3\n0.7 2*1.1\n";
    expect([...ubcMeshChunks((await readContent(text)).mesh)].join("")).toBe(text);
  });
});

describe("a UBC model", () => {
  it("runs from the top down, then east, then north", async () => {
    expect([...(await readModel(COUNTING)).values]).toEqual([2, 4, 6, 8, 10, 12, 1, 3, 5, 7, 9, 11]);
  });

  it.each([
    [filled(), {}, "g/cm³", /densities in g\/cm³/],
    [filled(-350), {}, "kg/m³", /kg\/m³, since -350 is too large/],
    [filled(), { isMagnetic: true }, "SI", /susceptibilities in SI/],
    [filled(), { isMagnetic: true, table: { valuesUnit: "kg/m3" } }, "kg/m³", /^$/],
    [filled(2670), { table: { valuesUnit: "g/cm3" } }, "g/cm³", /No rock has 2670 g\/cm³/],
  ])("never has its unit assumed in silence (%#)", async (values, options, unit, note) => {
    const file = await readModel(values, options);
    expect([file.unit, file.warnings.join()]).toEqual([unit, expect.stringMatching(note)]);
  });

  it.each([
    [-100, "g/cm3", true],
    ["1.0000000e-08", "g/cm3", true],
    [-99999, "kg/m3", true],
    ["-3.4e38", "kg/m3", true],
    [-1, "si", true],
    [-1, "g/cm3", false],
    [-100, "kg/m3", false],
  ])("reads %s in %s as air: %s", async (marker, valuesUnit, isAir) => {
    const { values, warnings } = await readModel(filled(marker, "NaN"), { table: { valuesUnit } });
    expect([values[6], values[0]]).toEqual([isAir ? Number.NaN : marker, Number.NaN]);
    expect(/read as no data: 1 of 12/.test(warnings.join())).toBe(isAir);
  });

  it("takes comments, repeats and several values a line where a model is expected", async () => {
    const { values } = await readModel(["! density", "1 2 3 0.5", "8*0.5"], { expected: "voxels" });
    expect(values).toEqual((await readModel(filled(1, 2, 3))).values);
  });

  it.each([
    [COUNTING.slice(1), {}, /has 11 values, but open.msh has 3 × 2 × 2 = 12 cells/],
    [COUNTING.map(() => "0 0 1"), { expected: "voxels" }, /vectors/],
    [COUNTING, { meshes: [] }, /12 values without positions/],
    [filled(1, "1..2"), {}, /line 2: "1..2" is not a number/],
    [filled(3000), { isMagnetic: true }, /too large for a susceptibility/],
  ])("is refused (%#)", (values, options, message) => expect(readModel(values, options)).rejects.toThrow(message));

  it("finds its mesh among the files beside it, and asks where several fit", async () => {
    const files = { "other.msh": "1 1 1\n0 0 0\n1\n1\n1\n", "notes.txt": "x", "a.msh": MESH };
    const meshOf = async (others, table) => (await readModel(COUNTING, { ...beside(others), table })).meshName;
    expect(await meshOf(files)).toBe("a.msh");
    const rivals = { ...files, "b.msh": MESH.replace("100", "0") };
    await expect(meshOf(rivals)).rejects.toThrow(/2 meshes have its 12 cells/);
    expect(await meshOf(rivals, { mesh: "b.msh" })).toBe("b.msh");
    expect(await meshOf({ ...rivals, "sample.msh": MESH })).toBe("sample.msh");
  });

  it.each(["a.den", "z.den"])("is one file with its mesh in an archive, as %s", async (name) => {
    const zip = zipSync({ "run/mesh.txt": strToU8(MESH), [`run/${name}`]: strToU8(COUNTING.join("\n")) });
    expect(await readContent(zip)).toMatchObject({ format: "ubc-model", mesh, meshName: "mesh.txt" });
  });

  it("is written in its own order, with UBC's mark for air", async () => {
    const { values } = await readModel(["nan", ...COUNTING.slice(1)]);
    expect([...ubcModelChunks(mesh, values)].join("")).toBe(`${[-100, ...COUNTING.slice(1)].join("\n")}\n`);
  });
});

describe("UBC observations", () => {
  const columns = ({ extra }) => extra.map(({ label, cells, unit }) => `${label} ${cells} ${unit}`);
  const ROWS = "10 20 1.5 -3.5 0.1\n30 40 2.5 7 0.2\n";

  it("of gravity have a value and its error in mGal", async () => {
    const file = await readContent(`! survey\n2 !! count\n\n${ROWS}`, { frame: "local" });
    expect(file).toMatchObject({ format: "ubc-gravity", frame: "local", warnings: [] });
    expect(columns(file)).toEqual(["value -3.5,7 mGal", "uncertainty 0.1,0.2 mGal"]);
  });

  it.each([
    "65 25 50000 !! incl, decl, geomag\n65 25 1 !! aincl, adecl, idir\n2 !! ndat\n",
    "65.00 25.00 50000.00\n65.00 25.00\n2\n",
  ])("of magnetism keep the ambient field (%#)", async (header) => {
    const file = await readContent(header + ROWS);
    expect(file).toMatchObject({ format: "ubc-magnetic", frame: "local", warnings: [] });
    expect(file.ambient).toEqual({ intensity: 50000, inclination: 65, declination: 25 });
    expect([[...file.points.z], columns(file)[0]]).toEqual([[1.5, 2.5], "value -3.5,7 nT"]);
  });

  it("say when they are no total-field anomalies", async () => {
    expect((await readContent(`65 25 50000\n90 0 1\n2\n${ROWS}`)).warnings[0]).toMatch(/component at inclination 90°/);
    const each = await readContent("65 25 50000\n0 0 0\n1\n10 20 1.5 90 0 -3.5 0.1\n");
    expect([each.warnings.length, columns(each)[2]]).toEqual([1, "value -3.5 nT"]);
  });

  it.each([
    [`50000 65 25\n65 25 1\n2\n${ROWS}`, /line 1: .*inclination, declination and intensity/],
    [`65 25 50000\n65 25 1\n3\n${ROWS}`, /has 2 rows, but starts by announcing 3/],
  ])("are refused (%#)", (text, message) => expect(readContent(text)).rejects.toThrow(message));
});
