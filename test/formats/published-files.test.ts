import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { coefficientIndex } from "../../src/data/harmonic-model.ts";
import { readPath } from "../support/read.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

const EGM = { gm: 3.986004415e14, radius: 6378136.3 };
const MODELS = {
  "EGM96.gfc.gz": { ...EGM, name: "EGM96", maxDegree: 360, tideSystem: "tide_free" },
  "EGM2008_360.gfc.gz": { ...EGM, maxDegree: 360, tideSystem: "tide_free" },
  "EGM2008_120.gfc": { ...EGM, maxDegree: 120, tideSystem: "tide_free" },
  "JGM3.gfc": { ...EGM, maxDegree: 70, tideSystem: undefined },
  "GGM05S.gfc.gz": { ...EGM, maxDegree: 180, tideSystem: "zero_tide" },
  "ITSG-Grace2018_n96_2010-04.gfc.gz": { ...EGM, maxDegree: 96, tideSystem: "zero_tide" },
  "GrazLGM300c.truncated": { gm: 4.902801056e12, radius: 1738000, maxDegree: 12 },
  "EGM96-truncated-21x21": { ...EGM, maxDegree: 21 },
  "EGM2008_to2190_TideFree.ascii.gz": { ...EGM, maxDegree: 7 },
};
const UNNORMALISED = "unnormalized_coefficients.gfc";

/** The records by a plain split of the whole text. */
function plainRecords(path) {
  const bytes = readFileSync(path);
  const text = (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().replace(/.*end_of_head[^\n]*/s, "");
  const lines = text.replaceAll("gfc", "").replace(/d/gi, "e").trim().split("\n");
  return lines.map((line) => line.trim().split(/\s+/).map(Number));
}

describeWithData("published files", () => {
  it.each(Object.entries(MODELS))("%s gives its constants and every coefficient", async (name, constants) => {
    const path = sharedFile(`models/${name}`);
    const { model, format, warnings } = await readPath(path);
    expect(model).toMatchObject(constants);
    if (format === "icgem") expect(warnings).toEqual([]);
    const records = plainRecords(path);
    expect(records.length).toBeGreaterThan(29);
    const differs = ([n, m, c, s]) => model.c[coefficientIndex(n, m)] !== c || model.s[coefficientIndex(n, m)] !== s;
    expect(records.find(differs)).toBeUndefined();
  });

  it("an unnormalised file is converted", async () => {
    const { model } = await readPath(sharedFile(`models/${UNNORMALISED}`));
    expect(model.c[3] / -0.484165371736e-3).toBeCloseTo(Math.sqrt(1 / 5), 14);
    expect(model.c[5] / 0.243914352398e-5).toBeCloseTo(Math.sqrt(12 / 5), 14);
  });

  it("a lidar grid and two surveys are read", async () => {
    const { grid } = await readPath(sharedFile("surveys/west_bijou_gully.asc"));
    expect(grid).toMatchObject({ columns: 43, rows: 89, west: 559706.5, south: 4380221.5, stepX: 3 });
    expect(grid.values[0]).toBeNaN();
    const { points } = await readPath(sharedFile("surveys/southern-africa-gravity.csv.gz"));
    expect([points.x.length, points.x[0], points.y[0], points.z[0]]).toEqual([14359, 18.34444, -34.12971, 32.2]);
    const { points: moho } = await readPath(sharedFile("surveys/south-american-moho.txt.gz"));
    expect([moho.x.length, moho.x[0], moho.y[0]]).toEqual([201 * 151, 270, -60]);
  });
});
