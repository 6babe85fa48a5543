import { beforeEach, describe, expect, it } from "vitest";
import { addSource, changeRegion, changeStudy, editSteps } from "../../../src/project/study/edits.ts";
import { createLayer, flat } from "../../../src/project/study/layers.ts";
import { STEPS } from "../../../src/survey/steps.ts";
import { useEngine } from "../../support/engines.ts";
import { errorOverPeak } from "../../support/measures.ts";
import { body, csvFile, StudyBench, sphere } from "../../support/studies.ts";

const engine = useEngine();
const rows = Array.from(
  { length: 36 },
  (_, i) => `${150 + 340 * (i % 6) + i},${150 + 340 * Math.floor(i / 6)},600,${i * i},S${i}`,
);
const painted = new Float32Array(100).map((_, cell) => 300 * Math.sin(cell));
const fill = {
  ...createLayer("moho", []),
  top: flat(-400),
  bottom: { ...flat(-400), painted },
  depthTerms: [0.3, 1e-3],
  compactionDepth: 200,
  susceptibility: flat(0.02),
};
const box = body(
  2,
  { kind: "box", west: 300, east: 750, south: 300, north: 1100, bottom: -900, top: -750 },
  { remanence: { intensity: 1, inclination: 20, declination: 70 } },
);
const lines = async (file) => (await file.text()).split("\n").filter((line) => line && !line.startsWith("#"));

describe("a study's export", () => {
  let bench = null;
  beforeEach(async () => {
    bench = await new StudyBench(engine()).drop(csvFile("survey.csv", "easting,northing,height,gravity,name", rows));
    bench.apply(changeRegion({ west: 0, east: 2000, south: 0, north: 2000 }, 200));
    bench.apply(changeStudy({ layers: [fill], bodies: [box], continueEdges: false, offset: 0 }));
  });
  async function reimported(choice) {
    const [before, files] = [await bench.solve(), await bench.export(choice)];
    await bench.apply(changeStudy({ layers: [], bodies: [], imports: [] })).drop(...files);
    return errorOverPeak((await bench.solve()).computed, before.computed);
  }

  it("lists the stations with each stage, and apart from a grid made of them", async () => {
    bench.apply(editSteps(() => [STEPS.polynomial_regional.defaults]));
    const [header, first] = await lines((await bench.export({ what: "stations", format: "csv" }))[0]);
    expect(header).toMatch(/^easting,northing,upward,observed,computed,residual,reading,step1,step1_\w+,gravity,name$/);
    const { computed, residual, observation } = await bench.solve();
    expect(first.split(",").slice(0, 7).map(Number)).toEqual([
      150,
      150,
      600,
      observation.values[0],
      computed[0],
      residual[0],
      0,
    ]);

    bench.apply(editSteps((steps) => [...steps, STEPS.grid.defaults]));
    const [grid, readings] = await bench.export({ what: "stations", format: "netcdf" });
    expect([grid.name, readings.name, (await lines(readings)).length]).toEqual([
      "exported.nc",
      "exported.readings.csv",
      37,
    ]);
  });

  it("gives stations that open again in their place, with their unit and errors", async () => {
    const sites = ["29.9,-26,10,1000,20", "29.95,-26.1,20,2000,30", "29.8,-25.9,30,3000,40"];
    const first = await new StudyBench(engine()).drop(csvFile("sites.csv", "lon,lat,height,faa_ugal,sigma", sites));
    const second = await new StudyBench(engine()).drop(...(await first.export({ what: "stations", format: "csv" })));
    const [{ observation: before }, { observation: after, warnings }] = [await first.solve(), await second.solve()];
    expect([second.project.study.crs, warnings]).toEqual(["EPSG:32735", ""]);
    expect([after.stations, after.values, after.errors]).toEqual([before.stations, before.values, before.errors]);
  });

  it("gives maps and layer grids that read back in place", async () => {
    const [entry] = await bench.list(
      ...(await bench.export({ what: "layers", format: "esri", fields: ["layer1_bottom"] })),
    );
    const { grid } = bench.session.holdings.data(entry.id, "grid");
    expect([grid.west, grid.stepX, grid.values[13]]).toEqual([100, 200, -400 + painted[13]]);
    expect((await lines((await bench.export({ what: "maps", format: "csv" }))[0]))[0]).toBe(
      "easting,northing,upward,observed,computed,residual",
    );
    await expect(bench.export({ what: "maps", format: "esri" })).rejects.toThrow("holds one quantity");
    await expect(bench.export({ what: "maps", format: "gdf", fields: ["residual"] })).rejects.toThrow("only degrees");
  });

  it.each(["g_z", "total_field"])("gives prisms with the same %s", async (field) => {
    bench.apply(changeStudy({ field }));
    // Each side is computed to 1e-4 of its peak.
    expect(await reimported({ what: "prisms" })).toBeLessThan(2e-4);
  });

  it("gives a voxel model with nearly the same field, where prisms cannot hold a body", async () => {
    bench.apply(addSource(body(3, sphere([1400, 1400, -500], 400), { density: "900 + 0.1*x" })));
    await expect(bench.export({ what: "prisms" })).rejects.toThrow("Body 3: only a box");
    expect(await reimported({ what: "voxels" })).toBeLessThan(0.02);
    expect(await reimported({ what: "voxels", id: 1 })).toBeLessThan(1e-12);
  });
});
