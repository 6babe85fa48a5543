import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { minus, rms } from "../support/measures.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const EARTH = resolve("public/data/earth.gfc.gz");
/** Without the waves that blocks of 2° would alias. */
const SMOOTH = "synth EARTH --max-degree 60";
const BLOCKS = "--region 140/156/32/46 --block-size 2 --margin 8";
const withEarth = (words) => plumbline(words.split(" ").map((word) => (word === "EARTH" ? EARTH : word)));
const anomalies = (run) => csvRows(run).map((row) => row.gravity_anomaly_sa);

describe("plumbline invert-satellite", () => {
  it("gives synth's block means back from synth's own table, along an orbit of changing height", () => {
    const rows = Array.from({ length: 700 }, (_, i) => {
      const [lon, lat] = [132 + 32 * ((i * 0.618034) % 1), 28 + (22 * i) / 700];
      return [10 * i, lon, lat, 380e3 + 30e3 * Math.sin(i / 40)];
    });
    writeFileSync(join(folder, "orbit.csv"), ["time,lon,lat,height", ...rows].join("\n"));
    withEarth(`${SMOOTH} --functional second_r_derivative --points orbit.csv -o observed.csv`);
    const run = withEarth(`invert-satellite observed.csv --model EARTH ${BLOCKS} --restore --timing`);
    const truth = anomalies(
      withEarth(`${SMOOTH} --functional gravity_anomaly_sa --block-means --grid 2 --region 141/155/33/45`),
    );
    expect(rms(minus(anomalies(run), truth))).toBeLessThan(0.1 * rms(truth));
    expect(run.stderr).toMatch(/\nConverged\. .*\n\{"read".*\n$/);
    expect(run.stderr.match(/"read"/g)).toHaveLength(1);
  });

  it("closes a loop, and resumes it", () => {
    const loop = `invert-satellite --simulate --model built_in ${BLOCKS} --height 400000 --count 500 --checkpoint loop.run`;
    expect(plumbline(`${loop} --max-iterations 2 --quiet -o cut.asc`).stderr).toMatch(/^Not converged\. After 2/);
    expect(readFileSync(join(folder, "cut.asc"), "utf8")).toMatch(/ncols\s+8\s+nrows\s+7/);
    const run = plumbline(loop);
    const rows = csvRows(run);
    expect(run.stderr).toMatch(/Resuming.*closed loop: recovered minus true is [\d.]+ mGal RMS.*\nConverged/s);
    for (const row of rows) expect(row.gravity_anomaly_sa - row.true).toBeCloseTo(row.difference, 9);
    expect(rms(rows.map((row) => row.difference))).toBeLessThan(0.5 * rms(rows.map((row) => row.true)));
  });

  it.each([
    ["", "", /either a file of observations, or --simulate/],
    ["bad.csv", "255,0.3", /not kilometres/],
    ["bad.csv", "255000,2740", /normal field removed/],
    ["bad.csv --noise 1", "255000,0.3", /--noise goes with --simulate/],
    ["bad.csv --region 100/110/0/10", "255000,0.3", /None of the 2 observations/],
    ["bad.csv --region 0/120/0/60 --block-size 0.5", "255000,0.3", /would need about [\d.]+ GB.*larger blocks/],
  ])("refuses %s %s", (words, cells, message) => {
    writeFileSync(join(folder, "bad.csv"), `lon,lat,height,g_zz\n10,20,${cells}\n11,22,${cells}\n`);
    expectFailure(plumbline(`invert-satellite ${words}`.trim()), message);
  });
});
