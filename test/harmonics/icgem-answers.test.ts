// f64 is held to twice the agreement of an independent synthesis with each answer, or to 1e-6 if that is larger.
// f32 is held to 3e-6 of the disturbing signal's RMS for potentials, and to 3e-5 for derivatives.
import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { readData } from "../../src/formats/registry.ts";
import { loadLoveNumber } from "../../src/geodesy/love-numbers.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { GLOBAL_10, gdfAnswer, pointAnswer, tableAnswer } from "../support/answers.ts";
import { describeOnBothEngines } from "../support/engines.ts";
import { minus, peak } from "../support/measures.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

const source = (name) => ({ name, stream: Readable.toWeb(createReadStream(sharedFile(`models/${name}`))) });
const files = {};
const readFile = (name) => {
  files[name] ??= readData(source(name), { sibling: async (other) => source(other) });
  return files[name];
};
const readModel = async (name) => (await readFile(name)).model;

describeWithData("published answers", () => {
  describeOnBothEngines("are reproduced", ({ engine, pick }) => {
    const values = async (model, stations, name, options) =>
      (await synthesize(engine(), model, stations, { functionals: [name], ...options })).fields[0].values;

    it.each([
      ["potential_ell", 1.2e-6, 1e-3],
      ["gravitation", 1e-6, 9e-4],
      ["gravity_ell", 1e-6, 9e-4],
      ["height_anomaly_ell", 1e-6, 1e-4],
      ["gravity_disturbance_sa", 1e-6, 9e-4],
      ["gravity_anomaly_sa", 1e-6, 8e-4],
      ["second_r_derivative", 1e-6, 2e-4],
      ["height_anomaly", 1e-6, 1e-4, "H"],
      ["gravity_disturbance", 1e-3, 1.9e-3, "H"],
      ["gravity_anomaly", 1e-3, 1.9e-3, "H"],
      // ICGEM takes this one's terrain from a model that is not published with it.
      ["geoid", 6e-3, 6e-3, "H"],
    ])("for ICGEM's %s of EGM96 on GRS80, at nine points", async (name, f64, f32, onTerrain) => {
      const z = pointAnswer("h_over_geoid").map((height) => (onTerrain === "H" ? height : 0));
      const points = { x: pointAnswer("longitude"), y: pointAnswer("latitude"), z };
      const actual = await values(await readModel("EGM96.gfc.gz"), points, name, {
        ellipsoid: "grs80",
        terrain: "heights_over_geoid",
      });
      expect(peak(minus(actual, pointAnswer(name)))).toBeLessThan(pick(f64, f32));
    });

    it("for the same on a grid, draped over a terrain grid", async () => {
      const nodes = { west: 36, south: 54, stepX: 0.1, stepY: 1, columns: 21, rows: 3, height: 0 };
      const northward = (column) => [6, 7, 8, 3, 4, 5, 0, 1, 2].map((i) => column[i]);
      const terrain = {
        ...nodes,
        stepX: 1,
        columns: 3,
        values: Float64Array.from(northward(pointAnswer("h_over_geoid"))),
      };
      const actual = await values(await readModel("EGM96.gfc.gz"), nodes, "gravity_anomaly", {
        ellipsoid: "grs80",
        terrain,
      });
      const onNodes = actual.filter((_, i) => (i % 21) % 10 === 0);
      expect(peak(minus(onNodes, northward(pointAnswer("gravity_anomaly"))))).toBeLessThan(pick(1e-3, 1.9e-3));
    });

    it.each([
      ["EGM96_potential_ell", "EGM96.gfc.gz", 1.2e-6, 1.2e-6, 3e-3],
      ["EGM96_gravity_ell", "EGM96.gfc.gz", 1e-6, 2e-4, 9e-4],
      ["JGM3_potential_ell", "JGM3.gfc", 1.2e-6, 1.2e-6, 3e-3],
      ["JGM3_gravity_ell", "JGM3.gfc", 1e-6, 2e-4, 9e-4],
      ["JGM3_gravitation_ell", "JGM3.gfc", 2e-4, 2e-4, 9e-4],
    ])("for ICGEM's global grid %s", async (answer, file, offPoles, atPoles, f32) => {
      const read = await readModel(file);
      const model = { ...read, tideSystem: read.tideSystem ?? "zero_tide" };
      const tideSystem = answer === "JGM3_potential_ell" ? "tide_free" : undefined;
      const errors = minus(
        await values(model, GLOBAL_10, answer.replace(/^\w+?_/, ""), { tideSystem }),
        gdfAnswer(`${answer}.gdf`),
      );
      expect(peak(errors.subarray(37, -37))).toBeLessThan(pick(offPoles, f32));
      expect(peak(errors)).toBeLessThan(pick(atPoles, f32));
    });

    it("for NGA's geoid of EGM96", async () => {
      const rows = tableAnswer("EGM96_outintpt.tsv").slice(0, -2);
      const points = { x: rows.map((row) => row[1]), y: rows.map((row) => row[0]), z: rows.map(() => 0) };
      const actual = await values(await readModel("egm96.egm"), points, "geoid_nga");
      expect(
        peak(
          minus(
            actual,
            rows.map((row) => row[2]),
          ),
        ),
      ).toBeLessThan(8e-3);
    });

    it("for the World Magnetic Model's hundred test points", async () => {
      const model = await readModel("WMM2020.COF");
      const functionals = [
        "declination",
        "inclination",
        "horizontal_intensity",
        "b_n",
        "b_e",
        "b_u",
        "total_intensity",
      ];
      const table = tableAnswer("WMM2020_TEST_VALUES.txt");
      expect(table).toHaveLength(100);
      for (const epoch of new Set(table.map((row) => row[0]))) {
        const rows = table.filter((row) => row[0] === epoch);
        const points = {
          x: rows.map((row) => row[3]),
          y: rows.map((row) => row[2]),
          z: rows.map((row) => 1000 * row[1]),
        };
        const { fields } = await synthesize(engine(), model, points, { functionals, epoch });
        for (const [i, { name, unit, values: actual }] of fields.entries()) {
          const expected = rows.map((row) => (name === "b_u" ? -1 : 1) * row[4 + i]);
          expect(peak(minus(actual, expected)), name).toBeLessThan(unit === "deg" ? 0.01 : 0.1);
        }
      }
    });
  });

  it("hold the built-in Love numbers to 0.3% of the load, from degree 2 to 696", async () => {
    const { k } = await readFile("love_numbers.txt");
    expect(k).toHaveLength(697);
    expect(peak(k.map((value, degree) => (degree < 2 ? 0 : loadLoveNumber(degree) - value)))).toBeLessThan(3e-3);
  });
});
