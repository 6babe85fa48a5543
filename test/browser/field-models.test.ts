import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "d3";
import { expect, it } from "vitest";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import {
  COARSE,
  csvRows,
  exported,
  numberIn,
  pointValue,
  readoutAtCentre,
  region,
  showing,
  takeAlert,
  text,
  usePage,
  useSite,
} from "./site.ts";

const site = useSite();
const model = (name) => sharedFile(`models/${name}`);
const ICGEM = "answers/EGM96_icgem_11_functionals.csv";

describeWithData("models in the Field workspace", () => {
  const tab = usePage(site, COARSE);
  const visibleControls = (title) =>
    tab.app.panel(title).locator(".lil-name").filter({ visible: true }).allInnerTexts();

  it("opens its three examples on built-in data", async () => {
    const { app } = tab;
    await app.openExample(/geoid low/);
    await showing(app, "Height anomaly");
    // EGM96's lowest geoid height is −107 m.
    expect(numberIn((await readoutAtCentre(app)).split("·")[1])).toBeLessThan(-105);
    await app.openExample(/satellite height/);
    await showing(app, "height 255 km");
    await app.openExample(/Magnetic/);
    await showing(app, "Inclination");
    await app.set("Contours", false);
    await app.set("Functional", "Total intensity");
    await app.set("Lon, lat, °", "-60, -26");
    // The South Atlantic Anomaly falls to about 22,000 nT there.
    expect((await pointValue(app, "Total intensity")) / 22_000).toBeCloseTo(1, 1);
  });

  it("gives NOAA's test values for a magnetic model at a date, and follows the time slider", async () => {
    const { app } = tab;
    await app.dropFile(model("WMM2020.COF"));
    await showing(app, "2020");
    for (const [label, value] of Object.entries({ Date: "2020.0", "Height, m": 65_000, "Lon, lat, °": "93, 43" })) {
      await app.set(label, value);
    }
    expect(await pointValue(app, "Total intensity")).toBeCloseTo(55348.7, 1);
    expect(await pointValue(app, "Inclination")).toBeCloseTo(63.87, 2);
    await app.page.getByLabel("Date slider", { exact: true }).press("End");
    await showing(app, "2025-01-01");
    // Five years at NOAA's 75.7 nT a year.
    expect(await pointValue(app, "Total intensity")).toBeCloseTo(55348.7 + 5 * 75.7, -0.5);
    expect(await visibleControls("Reference")).toEqual(["Ellipsoid"]);
  });

  it("says that the Model workspace needs a gravity model, and offers one", async () => {
    const { app } = tab;
    await app.button("Model").click();
    await app.page.getByText("This workspace needs a gravity model").waitFor();
    await app.button("Use the built-in Earth").click();
    await app.button("Pick on the globe").waitFor();
    await app.button("Field").click();
    await app.set("Height, m", 0);
  });

  it("takes a pair of files as one model, and gives NGA's geoid", async () => {
    const { app } = tab;
    await app.dropFile(model("egm96.egm.cof"), model("egm96.egm"));
    await showing(app, /egm96/i);
    expect(await app.page.getByRole("alert").count()).toBe(0);
    await app.set("Functional", "Geoid, as NGA's");
    await app.set("Lon, lat, °", "102.448729, 46.874319");
    // NGA's check value is interpolated in its grid, to 4 mm.
    expect(Math.abs((await pointValue(app, "Geoid, as NGA's")) + 43.576)).toBeLessThan(0.008);
    expect(await visibleControls("Field")).not.toContain("Height, m");
  });

  it("lets a surface series be a model's geoid correction", async () => {
    const { app } = tab;
    const path = join(site.folder, "flat-correction.txt");
    const terms = range(11).flatMap((degree) =>
      range(degree + 1).map((order) => `${degree} ${order} ${degree ? 0 : 250} 0\n`),
    );
    writeFileSync(path, terms.join(""));
    await app.dropFile(path);
    await showing(app, "flat-correction");
    await app.dropFile(model("JGM3.gfc"));
    await showing(app, "JGM3");
    for (const [label, value] of Object.entries({
      Series: "flat-correction",
      "Its unit": "Centimetres",
      "Offset, m": -0.5,
      "Keep degree 0": false,
    })) {
      await app.set(label, value);
    }
    await showing(app, "Geoid, as NGA's");
    expect((await pointValue(app, "Geoid, as NGA's")) - (await pointValue(app, "Height anomaly"))).toBeCloseTo(2, 3);
    await app.set("Keep degree 0", true);
  });

  it("subtracts a model with a click and names the conventions that differ; grid, point and cursor agree", async () => {
    const { app } = tab;
    await app.set("Functional", "Height anomaly");
    await app.set("Ellipsoid", "GRS80");
    await app.set("Lon, lat, °", "37, 55");
    const ofJgm3 = await pointValue(app, "Height anomaly");
    await app.dropFile(model("EGM96.gfc.gz"));
    await showing(app, "EGM96");
    await app.button(/^JGM3/).hover();
    await app.button("Subtract JGM3").click();
    await showing(app, "EGM96 minus JGM3");
    expect(await text(app, ".differences")).toMatch(/tide system tide_free against.*degree 360 against 70/);

    const icgem = csvRows(readFileSync(sharedFile(ICGEM), "utf8")).find(
      (row) => row.longitude === 37 && row.latitude === 55,
    );
    const [{ height_anomaly_ell: onGrid }] = csvRows(await exported(app, region(37, 37, 55, 55)));
    expect(onGrid).toBeCloseTo(icgem.height_anomaly_ell - ofJgm3, 3);
    expect(await pointValue(app, "Height anomaly")).toBeCloseTo(onGrid, 4);
    expect(numberIn((await readoutAtCentre(app)).split("·")[1])).toBeCloseTo(onGrid, 3);
  });

  it("exports block means, and the prepared model as a gfc that opens again", async () => {
    const { app } = tab;
    await app.set("Subtract", "Nothing");
    await app.set("To degree", 60);
    await app.set("Filter", "Gentle cut");
    await showing(app, "tapered from 30");
    const [mean] = csvRows(await exported(app, { ...region(37, 37, 55, 55, 2), "Block means": true }));
    const fine = csvRows(await exported(app, { ...region(36.05, 37.95, 54.05, 55.95, 0.1), "Block means": false }));
    const weight = ({ lat }) => Math.cos((lat * Math.PI) / 180);
    const total = (term) => fine.reduce((sum, row) => sum + term(row), 0);
    expect(mean.height_anomaly_ell).toBeCloseTo(
      total((row) => weight(row) * row.height_anomaly_ell) / total(weight),
      3,
    );

    const filtered = await pointValue(app, "Height anomaly");
    const path = join(site.folder, "prepared.gfc");
    writeFileSync(path, await exported(app, { Content: "The coefficients, as gfc" }));
    await app.set("Filter", "None");
    await app.set("To degree", 360);
    await app.dropFile(path);
    await showing(app, "degrees 0–60");
    expect(await pointValue(app, "Height anomaly")).toBeCloseTo(filtered, 3);
  });

  it("takes a custom ellipsoid, and refuses one that is none", async () => {
    const { app } = tab;
    const onGrs80 = await pointValue(app, "Height anomaly");
    await app.set("Ellipsoid", "Custom");
    await app.set("1/f", "0.003");
    expect(await takeAlert(app)).toContain("must be above 1");
    await app.set("Axis a, m", "6378138");
    await app.panel("What is shown").getByText("custom (a 6378138 m").waitFor();
    // The normal potential at a place hardly depends on the axis, as long as GM is the same.
    expect(Math.abs((await pointValue(app, "Height anomaly")) - onGrs80)).toBeLessThan(0.01);
  });

  it("gives another body its own ellipsoids and scale, and not the Earth's terrain", async () => {
    const { app } = tab;
    await app.dropFile(model("gmm3_120_sha.tab"));
    await showing(app, "degrees 0–120");
    const ellipsoids = await app.page.getByLabel("Ellipsoid").locator("option").allInnerTexts();
    expect(ellipsoids).toEqual(["Sphere", "Mars (IAU)", "Custom"]);
    expect(await app.panel("Model card").innerText()).toContain("1.5°, 88.9 km");
    await app.set("Functional", "Simple Bouguer anomaly");
    expect(await takeAlert(app)).toContain("needs terrain");
  });

  it("joins monthly files into a series that shows Greenland's loss of ice, with a table of Love numbers", async () => {
    const { app } = tab;
    const months = ["GSM-2_2019213-2019243_GRFO_UTCSR_BB01_0602.gz", "GSM-2_2004183-2004213_GRAC_UTCSR_BB01_0600.gz"];
    const archive = join(site.folder, "months");
    execFileSync("tar", ["-cf", archive, "-C", model(""), ...months]);
    await app.dropFile(archive);
    await showing(app, "2 months");
    await app.dropFile(...months.map(model));
    await showing(app, /Equivalent water height.*2019-08-\d\d minus 2004-07-\d\d.*Gaussian 300 km/);
    expect(await app.button(/^GSM/).count()).toBe(1);
    await app.set("Lon, lat, °", "-48, 68");
    // Some 4000 Gt, over 1.7 million km², are more than 2 m of water.
    const loss = await pointValue(app, "Equivalent water height");
    expect(loss).toBeLessThan(-1.5);
    expect(loss).toBeGreaterThan(-4);

    await app.set("To degree", 20);
    await app.set("From degree", 20);
    const withBuiltIn = await pointValue(app, "Equivalent water height");
    const path = join(site.folder, "love.txt");
    const softened = range(97).map((degree) => `${degree} ${[0, 0, -0.305, -0.196, -0.133][degree] ?? -0.5}\n`);
    writeFileSync(path, `n k\n${softened.join("")}`);
    await app.dropFile(path);
    await app.page.getByText("now uses the Love numbers").waitFor();
    // The height goes as 1/(1 + k′), and Han and Wahr (1995) have k′ = −0.051 at degree 20.
    expect((await pointValue(app, "Equivalent water height")) / withBuiltIn).toBeCloseTo(0.949 / 0.5, 2);
  });
});
