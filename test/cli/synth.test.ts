import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { writeKaulaFile } from "../../scripts/kaula.ts";
import { COMMAND, commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { readPath } from "../support/read.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
writeKaulaFile(join(folder, "model.gfc"), 30);
const modelText = readFileSync(join(folder, "model.gfc"), "utf8");
writeFileSync(join(folder, "bare.txt"), modelText.replace(/.*end_of_head\n/s, "").replaceAll("gfc", ""));
writeFileSync(join(folder, "cut.gfc"), modelText.slice(0, 5000));
writeFileSync(join(folder, "equator.csv"), "lon,lat,height\n0,0,0\n");
writeFileSync(join(folder, "local.csv"), "easting,northing,upward\n0,0,0\n");

const HEIGHTS = "synth model.gfc --functional height_anomaly_ell";
const valueAtEquator = (words) => Object.values(csvRows(plumbline(`${words} --points equator.csv`))[0])[3];
const partialFiles = () => readdirSync(folder).filter((name) => name.endsWith(".partial"));

describeWithData("plumbline synth against ICGEM", () => {
  const answers = () =>
    csvRows({ status: 0, stdout: readFileSync(sharedFile("answers/EGM96_icgem_11_functionals.csv"), "utf8") });
  const names = [
    "height_anomaly_ell",
    "gravity_anomaly_sa",
    "gravity_disturbance_sa",
    "second_r_derivative",
    "potential_ell",
  ];

  // Single precision is held to 3e-5 of a gravity signal of 30 mGal RMS.
  it.each([
    ["cpu", 1e-5, names],
    ["gpu", 1e-3, names.slice(0, 3)],
  ])("gives its values of EGM96 on the %s, in the points' order", (backend, tolerance, functionals) => {
    const input = `lat,lon,h\n${answers()
      .map(({ longitude, latitude }) => `${latitude},${longitude},0\n`)
      .join("")}`;
    const options = `--functional ${functionals} --points - --ellipsoid GRS80 --backend ${backend}`;
    const result = plumbline(["synth", sharedFile("models/EGM96.gfc.gz"), ...options.split(" ")], { input });
    const rows = csvRows(result);
    expect(result.stdout).toMatch(new RegExp(`# engine: ${backend}`, "i"));
    expect(Object.keys(rows[0])).toEqual(["lon", "lat", "height", ...functionals]);
    for (const [index, answer] of answers().entries()) {
      for (const name of functionals) expect(Math.abs(rows[index][name] - answer[name]), name).toBeLessThan(tolerance);
    }
  });
});

describe("plumbline synth", () => {
  it("writes the same grid as CSV and as ESRI ASCII, and times it", async () => {
    const words = `${HEIGHTS} --grid 30m --region -70/-69/-21.5/-21 --height -100`;
    const rows = csvRows(plumbline(words));
    expect(rows.map(({ lon, lat, height }) => `${lon} ${lat} ${height}`)).toEqual(
      ["-21", "-21.5"].flatMap((lat) => ["-70", "-69.5", "-69"].map((lon) => `${lon} ${lat} -100`)),
    );
    const { stdout, stderr } = plumbline(`${words} -o grid.asc --timing --threads 1 --method direct`);
    const seconds = expect.any(Number);
    expect([stdout, JSON.parse(stderr)]).toEqual(["", { read: seconds, compute: seconds, write: seconds }]);
    const { grid } = await readPath(join(folder, "grid.asc"));
    expect([...grid.values]).toEqual([...rows.slice(3), ...rows.slice(0, 3)].map((row) => row.height_anomaly_ell));
  });

  it("covers the globe by default, and crosses the date line on request", () => {
    expect(csvRows(plumbline(`${HEIGHTS} --grid 90`))).toHaveLength(5 * 3);
    expect(csvRows(plumbline(`${HEIGHTS} --grid 36000s --region 170/-170/0/0`)).map(({ lon }) => lon)).toEqual([
      170, 180, 190,
    ]);
  });

  it("applies the conventions asked for", () => {
    const whole = valueAtEquator(`${HEIGHTS} --ellipsoid grs80`);
    expect(whole - valueAtEquator(`${HEIGHTS} --ellipsoid grs80 --no-zero-degree`)).toBeCloseTo(-0.94, 2);
    const low = valueAtEquator(`${HEIGHTS} --ellipsoid grs80 --max-degree 10`);
    expect(low + valueAtEquator(`${HEIGHTS} --ellipsoid grs80 --min-degree 11`)).toBeCloseTo(whole, 8);
    const bare = "synth bare.txt --functional height_anomaly_ell --ellipsoid grs80";
    expect(valueAtEquator(`${bare} --model-tide-system tide_free --tide-system zero_tide`) - whole).toBeCloseTo(
      0.03,
      2,
    );
    expect(
      valueAtEquator("synth bare.txt --functional potential_ell --gm 6e12 --radius 2e6 --max-degree 0"),
    ).toBeCloseTo(3e6, 6);
  });

  it("states its assumptions on standard error unless quiet, and always in the output", () => {
    const words = "synth bare.txt --functional potential_ell --points equator.csv --epoch 2010-04-15";
    expect(plumbline(words).stderr).toMatch(/^warning: bare.txt: .*assumed.*\nwarning: .*static/);
    expect(plumbline(`${words} --quiet`)).toMatchObject({
      stderr: "",
      stdout: expect.stringMatching(/# Warning: .*assumed/),
    });
  });

  it.each([
    [HEIGHTS, /--points FILE, or --grid STEP/],
    [`${HEIGHTS},geoidd --grid 1`, /Choose from: height_anomaly_ell/],
    [`${HEIGHTS} --grid 0`, /step above 0/],
    [`${HEIGHTS} --grid 1s`, /step/],
    [`${HEIGHTS} --grid 1 --region 10/5/0/1`, /west\/east\/south\/north/],
    [`${HEIGHTS} --grid 1 --region 0/1/0/91`, /±90°/],
    [`${HEIGHTS} --grid 1 --points equator.csv`, /cannot be used with/],
    [`${HEIGHTS} --points local.csv`, /needs lon,lat,height/],
    [`${HEIGHTS} --points absent.csv`, /Cannot read absent.csv: no such file/],
    [`${HEIGHTS} --points equator.csv -o out.asc`, /one quantity on a --grid/],
    [`${HEIGHTS} --grid 1 -o out.xlsx`, /must end in \.csv, /],
    [`${HEIGHTS} --grid 1 -o absent/out.csv`, /Cannot write absent\/out.csv/],
    ["synth equator.csv --functional potential_ell --grid 1", /a gravity model is needed/],
    ["synth bare.txt --functional potential_ell --grid 1 --tide-system zero_tide --quiet", /--model-tide-system/],
  ])("refuses %s", (words, message) => expectFailure(plumbline(words), message));

  it("leaves an earlier output as it was after a failure or an interrupt", async () => {
    writeFileSync(join(folder, "kept.csv"), "earlier");
    expectFailure(
      plumbline("synth cut.gfc --functional potential_ell --grid 1 -o kept.csv"),
      /cut.gfc, line \d+: .*cut off/,
    );
    const child = spawn(process.execPath, [COMMAND, ...`${HEIGHTS} --grid 6m -o kept.csv`.split(" ")], { cwd: folder });
    await vi.waitUntil(() => partialFiles().length > 0, { timeout: 60_000, interval: 10 });
    child.kill("SIGINT");
    expect((await once(child, "exit"))[0]).toBe(130);
    expect([readFileSync(join(folder, "kept.csv"), "utf8"), partialFiles()]).toEqual(["earlier", []]);
  });

  it("ends quietly when its reader does", () => {
    const script = `"$0" "$1" ${HEIGHTS} --grid 1 | head -1`;
    const result = spawnSync("bash", ["-o", "pipefail", "-c", script, process.execPath, COMMAND], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(result).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/^# model/) });
  });
});
