import { createReadStream, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { readData } from "../../src/formats/registry.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { describeOnBothEngines } from "../support/engines.ts";
import { minus, peak } from "../support/measures.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

async function readModel(name) {
  return (await readData({ name, stream: Readable.toWeb(createReadStream(sharedFile(`models/${name}`))) })).model;
}

const lines = (text) => text.trim().split(/\r?\n/);

/** A gdf's values, from south to north. */
function readGdf(name) {
  const body = readFileSync(sharedFile(`answers/${name}`), "latin1").split(/end_of_head.*/)[1];
  const nodes = lines(body).map((line) => line.trim().split(/\s+/).map(Number));
  return nodes.sort((a, b) => a[1] - b[1] || a[0] - b[0]).map((node) => node[2]);
}

const GLOBAL_10 = { west: -180, south: -90, stepX: 10, stepY: 10, columns: 37, rows: 19, height: 0 };

describeWithData("ICGEM's answers", () => {
  describeOnBothEngines("are reproduced", ({ engine, pick }) => {
    // In f32: 3e-6 of a functional's global RMS for potentials, 3e-5 for derivatives.
    it.each([
      ["height_anomaly_ell", 1e-4],
      ["gravity_anomaly_sa", 8e-4],
      ["gravity_disturbance_sa", 9e-4],
      ["second_r_derivative", 2e-4],
      ["potential_ell", 1e-3],
    ])("for %s of EGM96 on GRS80, at nine points", async (name, f32) => {
      const [header, ...rows] = lines(readFileSync(sharedFile("answers/EGM96_icgem_11_functionals.csv"), "utf8"));
      const column = (title) => rows.map((row) => Number(row.split(",")[header.split(",").indexOf(title)]));
      const points = { x: column("longitude"), y: column("latitude"), z: rows.map(() => 0) };
      const options = { functionals: [name], ellipsoid: "grs80" };
      const { fields } = await synthesize(engine(), await readModel("EGM96.gfc.gz"), points, options);
      expect(peak(minus(fields[0].values, column(name)))).toBeLessThan(pick(1e-5, f32));
    });

    it("for the potential of EGM96 on a global grid, poles included", async () => {
      const model = await readModel("EGM96.gfc.gz");
      const { fields } = await synthesize(engine(), model, GLOBAL_10, { functionals: ["potential_ell"] });
      expect(peak(minus(fields[0].values, readGdf("EGM96_potential_ell.gdf")))).toBeLessThan(pick(1e-5, 3e-3));
    });

    it("for the potential of JGM3, converted from zero tide to tide-free", async () => {
      const model = { ...(await readModel("JGM3.gfc")), tideSystem: "zero_tide" };
      const options = { functionals: ["potential_ell"], tideSystem: "tide_free" };
      const { fields } = await synthesize(engine(), model, GLOBAL_10, options);
      expect(peak(minus(fields[0].values, readGdf("JGM3_potential_ell.gdf")))).toBeLessThan(pick(1e-5, 3e-3));
    });
  });
});
