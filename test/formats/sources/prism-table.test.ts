import { describe, expect, it } from "vitest";
import { prismChunks } from "../../../src/formats/sources/prism-writer.ts";
import { readContent } from "../../support/read.ts";

const BOUNDS = "west,east,south,north,bottom,top";
const ROW = "0,1000,-500,500,-2000,-250";
const bounds = Float64Array.of(0, 1000, -500, 500, -2000, -250);
const one = (...values) => Float64Array.of(...values);
const EXPECTED = { expected: "prisms" };

describe("a table of prisms", () => {
  it.each([
    `${BOUNDS},density\n${ROW},250\n`,
    "Prisms of the basin\nrho;Top;Bottom;N;S;E;W\n250,0;-250;-2000;500;-500;1000;0\n",
    "# x_min x_max y_min y_max z_min z_max density_contrast\n0\t1000\t-500\t500\t-2000\t-250\t250",
    "West (km),East (km),south_km,north_km,depth_bottom,depth_top,Density (g/cm³)\n0,1,-0.5,0.5,2000,250,0.25\n",
    `${BOUNDS},density\nkm,km,m,m,m,m,g/cc\n0,1,-500,500,-2000,-250,0.25\n`,
    `${BOUNDS},density_kg_m3\n${ROW},250\n`,
  ])("is read from %j", async (text) => {
    const prisms = { kind: "prisms", bounds, density: one(250) };
    expect(await readContent(text)).toEqual({ kind: "prisms", format: "prism-table", prisms, warnings: [] });
  });

  it.each([
    ["density2,density", "3,1", { density: one(1), depthTerms: [one(0), one(3)] }],
    ["mag_e,mag_n,mag_u,susceptibility", "1,2,3,0.01", { remanence: one(1, 2, 3), susceptibility: one(0.01) }],
    ["m_east,m_north,m_down", "1,2,3", { remanence: one(1, 2, -3) }],
  ])("has the columns %s", async (names, cells, properties) => {
    const { prisms } = await readContent(`${BOUNDS},${names}\n${ROW},${cells}\n`);
    expect(prisms).toEqual({ kind: "prisms", bounds, ...properties });
    expect((await readContent([...prismChunks(prisms)].join(""))).prisms).toEqual(prisms);
  });

  it("takes a magnetisation as angles", async () => {
    const { prisms } = await readContent(`${BOUNDS},magnetization,inclination,declination\n${ROW},2,30,90\n`);
    expect([...prisms.remanence]).toEqual([Math.sqrt(3), 0, -1].map((value) => expect.closeTo(value, 14)));
  });

  it("without a header follows the documented order, and asks where that leaves a choice", async () => {
    expect((await readContent(`${ROW},250\n${ROW},300\n`)).prisms.density).toEqual(one(250, 300));
    const nine = `# prisms\n${ROW},10,2,3\n`;
    await expect(readContent(nine)).rejects.toMatchObject({ questions: [{ option: "columns" }] });
    const named = await readContent(nine, { table: { columns: `${BOUNDS},mag_e,mag_n,mag_u` } });
    const magnetic = await readContent(nine, { ...EXPECTED, isMagnetic: true });
    expect([named.prisms.remanence, magnetic.prisms.remanence]).toEqual([one(10, 2, 3), one(10, 2, 3)]);
    const { prisms, warnings } = await readContent(nine, EXPECTED);
    expect([prisms.depthTerms, warnings]).toEqual([
      [one(2), one(3)],
      [expect.stringMatching(/top,density,density1,density2/)],
    ]);
  });

  it.each([
    [`${BOUNDS},density\n${ROW},2.67\n`, /small, but are read as kg\/m³/],
    [`name,${BOUNDS},density,densty1\nA,${ROW},250,1\n`, /not used: "name", "densty1"/],
    ["xmin,xmax,ymin,ymax,zmin,zmax,rho\n0,1,0,1,100,200,250\n", /z is read as height/],
    ["# W E S N bottom top density\n-45 -44 -20 -19 -30000 0 250\n", /look like degrees/],
  ])("warns of %j", async (text, note) => expect((await readContent(text)).warnings.join()).toMatch(note));

  it.each([
    [`${BOUNDS},density\n${ROW},1\n\n5,1,0,1,0,1,1\n`, /line 4: west \(5\) lies beyond east \(1\)/],
    ["0 1 0 1 -100 -200 250\n", /line 1: bottom \(-100\) lies above top \(-200\)/],
    [`${BOUNDS},density\n${ROW},\n`, /line 2: density is empty/],
    [`${BOUNDS},density\n${ROW},2,5\n`, /line 2: the row has 8 cells/],
    [`${BOUNDS},density\n`, /no prisms/],
    [`${ROW}\n`, /no property/],
    [`west,east,south,north,floor,top,density\n${ROW},1\n`, /line 1: no column is named bottom/],
    [`${BOUNDS},mag_e,mag_n,mag_z\n${ROW},1,2,3\n`, /no column is named mag_u/],
    [`${BOUNDS},density,rho\n${ROW},1,2\n`, /name the same column/],
    [`${BOUNDS},susceptibility (cgs)\n${ROW},1\n`, /unit "cgs"/],
    [`x1,x2,y1,y2,z1,z2,density\n${ROW},1\n`, /line 1: the header's names are not known/],
  ])("is refused as %j", (text, message) => expect(readContent(text, EXPECTED)).rejects.toThrow(message));
});
