import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readGrid } from "../support/grids.ts";
import { readPath } from "../support/read.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

const survey = (name) => sharedFile(`surveys/${name}`);
const gridIn = async (name, table) => (await readGrid(readFileSync(survey(name)), table)).grid;
const valueAt = ({ west, south, stepX, stepY, columns, values }, x, y) =>
  values[Math.round((y - south) / stepY) * columns + Math.round((x - west) / stepX)];

function rangeOf({ values }) {
  const known = values.filter(Number.isFinite).sort();
  return [known[0], known.at(-1)];
}

describeWithData("published surveys", () => {
  it.each(["om_float.grd", "om_compress.grd", "om_geotiff.tif"])(
    "%s equals Harmonica's reading of it",
    async (name) => {
      expect(await gridIn(name)).toEqual(await gridIn("om_expected.nc"));
    },
  );

  // The ranges are those that the files' headers state.
  it.each([
    ["bouguer_alps_egm08.grd", { columns: 222, rows: 182, west: 0, stepX: 5000 }, -251.926, 175.437],
    ["Demogrid_b.grd", { columns: 100, rows: 78 }, 25, 104.9],
    ["gravity-yxs.grd", { columns: 100, rows: 98, west: 102.43781 }, 1606.041, 2144.911],
    ["etopo1-havai.gdf.gz", { columns: 151, west: 195, south: 13, stepY: 0.1 }, -6331.636, 3807.7438],
    ["eigen-6c3stat-havai.gdf.gz", { columns: 151, west: 195, south: 13, stepY: 0.1 }, 978002.677, 979244.913],
  ])("%s has its nodes and range", async (name, nodes, low, high) => {
    const grid = await gridIn(name);
    expect(grid).toMatchObject(nodes);
    expect(rangeOf(grid)).toEqual([expect.closeTo(low, 3), expect.closeTo(high, 3)]);
  });

  it("known places lie where they belong", async () => {
    // The geoid low south of India, Tibet, Mauna Kea, and the Moho under the Altiplano.
    expect(valueAt(await gridIn("earth-geoid-10arcmin.nc"), 78.8, 4.7)).toBeLessThan(-105);
    expect(valueAt(await gridIn("etopo1-0.5deg.nc"), 88, 33)).toBeGreaterThan(4500);
    expect(valueAt(await gridIn("etopo1-havai.gdf.gz"), 204.5, 19.8)).toBeGreaterThan(3000);
    expect(valueAt(await gridIn("south-american-moho.txt.gz"), 292.4, -20)).toBeGreaterThan(50_000);
    expect((await gridIn("bouguer_alps_egm08.grd")).values[0]).toBe(109.395);
  });

  it("CRUST1.0 gives a layer at a time, in SI units", async () => {
    await expect(gridIn("crust1.bnds.gz")).rejects.toThrow(/CRUST1.0, holds 9 grids/);
    const moho = await gridIn("crust1.bnds.gz", { variable: "mantle" });
    expect(valueAt(moho, -179.5, 89.5)).toBe(-11_750);
    expect(valueAt(moho, 88.5, 32.5)).toBeLessThan(-60_000);
    expect(valueAt(await gridIn("crust1.rho.gz", { variable: "water" }), -150.5, 0.5)).toBe(1020);
  });

  it("stations keep their other columns", async () => {
    const { points, frame, extra } = await readPath(survey("LdM_grav_obs.grv"));
    expect([frame, points.x.length, points.z[0]]).toEqual(["local", 191, 2185.513]);
    expect(extra.map(({ label, cells }) => `${label} ${cells[0]}`)).toEqual(["value -11.5534", "uncertainty 0.05"]);
    const magnetic = await readPath(survey("osborne-magnetic.csv.gz"));
    expect([magnetic.points.x.length, magnetic.extra[3].cells[0]]).toEqual([121_784, "321.7"]);
  });

  it.each([["surveys/Lpout.mod.gz", /190440 values without positions/]])(
    "%s is refused for what it is",
    async (name, message) => {
      await expect(readPath(sharedFile(name))).rejects.toThrow(message);
    },
  );
});
