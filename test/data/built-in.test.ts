import { readdirSync, readFileSync, statSync } from "node:fs";
import { NetCDFReader } from "netcdfjs";
import { describe, expect, it, onTestFinished } from "vitest";
import { nodesInRegion, rowY } from "../../src/data/grid.ts";
import { createEngine, synthesize } from "../../src/index.ts";
import { readPath } from "../support/read.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

const earth = await readPath("public/data/earth.gfc.gz");
const { grid: topography } = await readPath("public/data/topography.asc.gz");

/** The area-weighted mean of a function of column and row. */
function globalMean(nodes, value) {
  let [sum, area] = [0, 0];
  for (let row = 0; row < nodes.rows; row++) {
    const weight = Math.cos((rowY(nodes, row) * Math.PI) / 180);
    for (let column = 0; column < nodes.columns; column++)
      sum += weight * value(row * nodes.columns + column, column, row);
    area += weight * nodes.columns;
  }
  return sum / area;
}

describe("the built-in data", () => {
  it("stay under 3.3 MB, which leaves room for coastlines", () => {
    const bytes = readdirSync("public/data").reduce((sum, name) => sum + statSync(`public/data/${name}`).size, 0);
    expect(bytes).toBeLessThan(3.3e6);
  });

  it("name the Earth for its source", () => {
    expect(earth).toMatchObject({ warnings: [], model: { name: "Earth (from the EGM96 geoid grid)", maxDegree: 360 } });
  });

  it("cover the globe at 15′, 29% of it above sea level", () => {
    expect(topography).toMatchObject({ west: -180, south: -90, stepX: 0.25, stepY: 0.25, columns: 1441, rows: 721 });
    expect(topography.values.every(Number.isInteger)).toBe(true);
    expect(globalMean(topography, (node) => Number(topography.values[node] > 0))).toBeCloseTo(0.29, 2);
  });
});

describeWithData("the built-in data against their peers", () => {
  it("the Earth is within 0.06 m and 1.1 mGal RMS of EGM96", async () => {
    const engine = await createEngine();
    onTestFinished(() => engine.dispose());
    const grid = { ...nodesInRegion({ west: 0, east: 359.75, south: -90, north: 90 }, 0.25), height: 0 };
    const functionals = ["height_anomaly_ell", "gravity_anomaly_sa"];
    const { model: egm96 } = await readPath(sharedFile("models/EGM96.gfc.gz"));
    const ours = await synthesize(engine, earth.model, grid, { functionals });
    const theirs = await synthesize(engine, egm96, grid, { functionals });
    const [height, gravity] = ours.fields.map(({ values }, field) =>
      Math.sqrt(globalMean(grid, (node) => (values[node] - theirs.fields[field].values[node]) ** 2)),
    );
    expect(height).toBeLessThan(0.06);
    expect(gravity).toBeLessThan(1.1);
  });

  it("the topography fits ETOPO1 best where it stands, not shifted by a node", () => {
    const file = new NetCDFReader(readFileSync(sharedFile("surveys/etopo1-0.5deg.nc")));
    const etopo1 = file.getDataVariable(file.variables.find(({ dimensions }) => dimensions.length === 2));
    // Without the poles and the seam, so that a shift stays on the grid.
    const inner = nodesInRegion({ west: -179.5, east: 179.5, south: -89.5, north: 89.5 }, 0.5);
    const misfit = (east, north) =>
      globalMean(inner, (_, column, row) => {
        const ours = topography.values[(2 * row + 2 + north) * 1441 + 2 * column + 2 + east];
        return Math.abs(ours - etopo1[(row + 1) * 721 + column + 1]);
      });
    expect(misfit(0, 0)).toBeLessThan(200);
    expect(misfit(0, 0)).toBeLessThan(Math.min(misfit(1, 0), misfit(-1, 0), misfit(0, 1), misfit(0, -1)));
  });
});
