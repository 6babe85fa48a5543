// The commands around synth, and its options for terrain, time and differences.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { kaulaModel, writeKaulaFile } from "../../scripts/kaula.ts";
import { pointAnswer, tableAnswer } from "../support/answers.ts";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { errorOverPeak, minus, peak } from "../support/measures.ts";
import { readPath } from "../support/read.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const model = kaulaModel(30);
writeKaulaFile(join(folder, "model.gfc"), 30);

const column = (words, name) => csvRows(plumbline(words)).map((row) => row[name]);
const published = (name) => sharedFile(`models/${name}`);

function pointsFile(name, rows) {
  writeFileSync(join(folder, name), `lon,lat,height\n${rows.join("\n")}\n`);
  return name;
}

describe("plumbline", () => {
  it.each(["grid.csv", "grid.nc"])("analyzes its own %s back into the coefficients", async (grid) => {
    expect(
      plumbline(`synth model.gfc --functional potential_ell --ellipsoid sphere --min-degree 3 --grid 5 -o ${grid}`)
        .status,
    ).toBe(0);
    expect(plumbline(`analyze ${grid} --max-degree 30 -o found.gfc`).stderr).toBe("");
    const found = (await readPath(join(folder, "found.gfc"))).model;
    const scaled = (values) => values.subarray(6).map((value) => (value * model.radius) / model.gm);
    expect(found.kind).toBe("surface");
    expect(errorOverPeak(scaled(found.c), model.c.subarray(6))).toBeLessThan(1e-13);
    expect(errorOverPeak(scaled(found.s), model.s.subarray(6))).toBeLessThan(1e-13);
    expectFailure(plumbline(`analyze ${grid} --max-degree 36`), /grid\.\w+: .* determines degrees 0 to 35, not 36/);
  });

  it("converts a filtered cut, whose difference from the model has the spectrum of what was removed", () => {
    expect(plumbline("convert model.gfc --max-degree 20 --gentle-cut 10 -o cut.gfc").status).toBe(0);
    const [whole, removed] = ["", " --minus cut.gfc"].map((words) =>
      column(`spectrum model.gfc --min-degree 3${words}`, "signal"),
    );
    expect(
      peak(
        minus(
          [10, 15, 25].map((n) => removed[n - 3] / whole[n - 3]),
          [0, 7 / 16, 1],
        ),
      ),
    ).toBeLessThan(1e-12);
  });

  it("lists partial sums that end at synth's value, and a covariance that starts at the spectrum's variance", () => {
    const words = "model.gfc --functional gravity_anomaly_sa";
    const [value] = column(`synth ${words} --points ${pointsFile("one.csv", ["-70,-20,4000"])}`, "gravity_anomaly_sa");
    expect(column(`degrees ${words} --at -70/-20/4000`, "partial_sum").at(-1)).toBeCloseTo(value, 10);
    const variance = column(`spectrum ${words}`, "signal").reduce((sum, amplitude) => sum + amplitude ** 2, 0);
    expect(column(`covariance ${words}`, "covariance")[0]).toBeCloseTo(variance, 9);
  });

  it("takes a custom ellipsoid, with the Earth's rotation, and the built-in terrain unless told otherwise", () => {
    const gamma = column(
      "synth model.gfc --functional normal_gravity --ellipsoid 6378137/298.257222101/3.986005e14 --grid 1 --region 0/0/45/45",
      "normal_gravity",
    );
    expect(gamma[0]).toBeCloseTo(980619.92025, 5);
    const terrain = (rows, words = "") =>
      column(
        `synth model.gfc --functional h_topo_over_geoid,h_topo_over_ell --points ${pointsFile("t.csv", rows)}${words}`,
        "h_topo_over_ell",
      );
    const [tibet, pacific] = terrain(["88,33,0", "-150,20,0"]);
    expect([Math.round(tibet / 1000), Math.round(pacific / 1000)]).toEqual([5, -5]);
    expect(terrain(["88,33,123"])[0]).toBeCloseTo(tibet, 9);
    expect(plumbline("synth model.gfc --functional geoid --points t.csv").stderr).toMatch(/give --terrain heights\./);
    expect(terrain(["88,33,123"], " --terrain heights")[0]).toBeCloseTo(123, 9);
  });

  it.each([
    ["synth model.gfc --functional g_z --grid 10 --block-means", /g_z .* has no block means/],
    ["synth model.gfc --functional geoid --grid 10 --radius 1738000", /built-in one is the Earth's/],
    ["synth model.gfc --functional potential_ell --grid 10 --method fourier", /needs the ellipsoid "sphere"/],
    ["series model.gfc --functional water_column --at 0/0", /static model, and has no time series/],
    ["spectrum model.gfc -o spectrum.nc", /must end in \.csv/],
  ])("refuses %s", (words, message) => expectFailure(plumbline(words), message));
});

describeWithData("plumbline on published models", () => {
  it("gives ICGEM's values on the terrain", () => {
    const [lon, lat, height] = ["longitude", "latitude", "h_over_geoid"].map(pointAnswer);
    const points = pointsFile(
      "icgem.csv",
      lon.map((_, i) => [lon[i], lat[i], height[i]]),
    );
    const words = `--functional gravity_anomaly --ellipsoid grs80 --terrain heights_over_geoid --points ${points}`;
    expect(
      peak(
        minus(
          column(["synth", published("EGM96.gfc.gz"), ...words.split(" ")], "gravity_anomaly"),
          pointAnswer("gravity_anomaly"),
        ),
      ),
    ).toBeLessThan(1e-3);
  });

  it("gives the World Magnetic Model at a date", () => {
    const [year, height, lat, lon, declination] = tableAnswer("WMM2020_TEST_VALUES.txt").at(-1);
    const points = pointsFile("wmm.csv", [[lon, lat, 1000 * height]]);
    const words = [
      "synth",
      published("WMM2020.COF"),
      "--functional",
      "declination",
      "--epoch",
      String(year),
      "--points",
      points,
    ];
    expect(column(words, "declination")[0]).toBeCloseTo(declination, 2);
  });

  it("shows the metres of ice that southern Greenland lost between two GRACE months", () => {
    const months = [
      "GSM-2_2004183-2004213_GRAC_UTCSR_BB01_0600.gz",
      "GSM-2_2019213-2019243_GRFO_UTCSR_BB01_0602.gz",
    ].map(published);
    const words = "--functional water_column --at -44/65 --gaussian 300 --minus-epoch 2004-07-15".split(" ");
    const [then, later] = column(["series", ...months, ...words], "water_column");
    expect(then).toBe(0);
    // Some 4000 Gt from a few hundred thousand km² of margin, smoothed.
    expect(later).toBeGreaterThan(-4);
    expect(later).toBeLessThan(-1.5);
  });
});
