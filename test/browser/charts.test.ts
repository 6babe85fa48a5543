import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import Papa from "papaparse";
import { expect, it } from "vitest";
import { icgemAt } from "../support/answers.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import { colourAt, SETUPS, showing, takeAlert, text, usePage, useSite } from "./site.ts";

const site = useSite();
const published = (name) => readFileSync(sharedFile(name), "utf8");
/** Degree, order, C, S and their errors, read without the product's parser. */
const jgm3 = () =>
  published("models/JGM3.gfc")
    .split("\n")
    .filter((line) => line.startsWith("gfc"))
    .map((line) => line.trim().split(/ +/).slice(1).map(Number));

async function saved(app, controls) {
  for (const [label, value] of Object.entries(controls)) await app.set(label, value);
  const save = app.page.getByRole("dialog").getByRole("button", { name: "Save", exact: true });
  const [download] = await Promise.all([app.page.waitForEvent("download"), save.click()]);
  return readFileSync(await download.path());
}

async function savedChart(app, Format = "CSV") {
  await app.settle();
  await app.button("Save chart…").click();
  return String(await saved(app, { Format }));
}

const chartRows = async (app) =>
  Papa.parse(await savedChart(app), { header: true, comments: "#", dynamicTyping: true, skipEmptyLines: true }).data;

async function savedMap(app, controls) {
  await app.button("Export…").click();
  await app.button("Figure of the map…").click();
  return saved(app, controls);
}

/** As a strict XML parser sees it. */
const readSvg = ({ page }, svg) =>
  page.evaluate((source) => {
    const root = new DOMParser().parseFromString(source, "image/svg+xml");
    const all = (selector) => [...root.querySelectorAll(selector)];
    return {
      tags: [...new Set(all("*").map(({ localName }) => localName))],
      texts: all("text").map(({ textContent }) => textContent),
      segments: all("path").reduce((sum, path) => sum + path.getAttribute("d").split("L").length, 0),
      metadata: JSON.parse(all("metadata")[0].textContent),
    };
  }, String(svg));

function pngChunks(png) {
  const chunks = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const body = png.subarray(at + 4, at + 8 + png.readUInt32BE(at));
    expect(png.readUInt32BE(at + 4 + body.length)).toBe(crc32(body));
    chunks.push({ type: body.toString("latin1", 0, 4), data: body.subarray(4) });
  }
  return chunks;
}

/** Red, green and blue at shares of a picture's width and height. */
const coloursIn = ({ page }, png, places) =>
  page.evaluate(
    async ([base64, shares]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      return shares.map(([x, y]) => [
        ...context.getImageData(x * image.width, y * image.height, 1, 1).data.slice(0, 3),
      ]);
    },
    [png.toString("base64"), places],
  );

describeWithData("contours, figures and charts", () => {
  const tab = usePage(
    site,
    SETUPS.find(({ webgpu }) => !webgpu),
  );

  it("draws contours at a typed interval, and refuses nonsense", async () => {
    const { app } = tab;
    await app.set("Ellipsoid", "GRS80");
    await app.set("Functional", "Height anomaly");
    await app.dropFile(sharedFile("models/EGM96.gfc.gz"));
    await showing(app, "EGM96");
    await app.set("Contours", true);
    await app.set("Interval", "-5");
    expect(await takeAlert(app)).toContain('"-5" is not a contour interval');
    await app.set("Interval", 25);
    await showing(app, "contours every 25 m");
  });

  it("saves the globe as an SVG with paths, text and conventions, and a title as mere text", async () => {
    const { app } = tab;
    const Title = '<script>alert(1)</script> & "low"';
    const figure = await readSvg(app, await savedMap(app, { Format: "SVG", "Resolution, dpi": 96, Title }));
    expect(figure.tags).not.toContain("script");
    expect(figure.texts).toEqual(expect.arrayContaining([Title, "Height anomaly, m", "30°N", "−75", "−25", "50"]));
    expect(figure.segments).toBeGreaterThan(10_000);
    for (const [key, pattern] of Object.entries({
      model: /^EGM96/,
      ellipsoid: /^GRS80/,
      engine: /^CPU f64/,
      map: /every 25 m/,
    })) {
      expect(figure.metadata[key]).toMatch(pattern);
    }
  });

  it("saves a PNG of the chosen size that states its resolution and model", async () => {
    const { app } = tab;
    const png = await savedMap(app, {
      Format: "PNG",
      "Width, mm": 127,
      "Resolution, dpi": 150,
      Title: "",
      Caption: false,
    });
    const chunks = pngChunks(png);
    expect(chunks[0].data.readUInt32BE(0)).toBe(750);
    expect(chunks.find(({ type }) => type === "pHYs").data.readUInt32BE(0)).toBe(5906);
    expect(
      chunks
        .filter(({ type }) => type === "iTXt")
        .map(({ data }) => String(data))
        .join(),
    ).toMatch(/Description.*EGM96.*T\/γ.*GRS80.*CPU f64/);
    // The Indian Ocean low lies just below and left of the globe's middle.
    const [corner, [red, , blue]] = await coloursIn(app, png, [
      [0.01, 0.01],
      [0.44, 0.5],
    ]);
    expect(corner).toEqual([255, 255, 255]);
    expect(blue - red).toBeGreaterThan(50);
    await app.set("Contours", false);
  });

  it("has ICGEM's values at the ends of a typed profile, and takes a drawn one", async () => {
    const { app } = tab;
    await app.button("Profile").click();
    await app.set("A", "37, 54");
    await app.set("B", "37, 56");
    const rows = await chartRows(app);
    for (const row of [rows[0], rows[100], rows.at(-1)]) {
      expect(row["Height anomaly [m]"]).toBeCloseTo(icgemAt(37, Math.round(row.lat)).height_anomaly_ell, 4);
    }
    expect(rows.at(-1)["Distance [km]"]).toBeCloseTo((6378.1363 * Math.PI) / 90, 2);
    await app.set("B", "-143, -54");
    expect(await takeAlert(app)).toContain("opposite");

    await app.button("Draw on the map").click();
    const world = app.page.locator(".world");
    await app.drag(await app.pointIn(world), await app.pointIn(world, 0.6, 0.4), 2);
    expect(await app.page.getByLabel("A", { exact: true }).inputValue()).toMatch(/^8[78][.\d]*, 1[34]/);
  });

  it("sums the degrees at a place to ICGEM's value, which the keyboard reads", async () => {
    const { app } = tab;
    await app.button("Partial sums").click();
    await app.set("Place", "37, 55");
    await app.settle();
    await app.page.locator(".chart").press("End");
    const value = icgemAt(37, 55).height_anomaly_ell.toFixed(4);
    expect(await text(app, ".chart-tip")).toMatch(new RegExp(`Degree 360\\s+Sum up to the degree\\s+${value}`));
  });

  it("shows the spectra, coefficients and variance that are in a file", async () => {
    const { app } = tab;
    await app.dropFile(sharedFile("models/JGM3.gfc"));
    await showing(app, "JGM3");
    await app.set("From degree", 21);
    const amplitude = (n, first) =>
      Math.hypot(
        ...jgm3()
          .filter(([degree]) => degree === n)
          .flatMap((record) => record.slice(first, first + 2)),
      );

    await app.button("Spectrum").click();
    const row = (await chartRows(app)).find(({ Degree }) => Degree === 35);
    expect(Object.keys(row)).toEqual(expect.arrayContaining(["EGM96", "Built-in Earth"]));
    expect(row.JGM3 / amplitude(35, 2)).toBeCloseTo(1, 12);
    expect(row["JGM3 error"] / amplitude(35, 4)).toBeCloseTo(1, 6);
    expect(row["Kaula's rule"] / ((1e-5 * Math.sqrt(71)) / 35 ** 2)).toBeCloseTo(1, 3);

    await app.button("Triangle").click();
    await app.settle();
    for (const key of ["Home", "Shift+ArrowDown", "Shift+ArrowDown", "Shift+ArrowDown", "Shift+ArrowLeft"])
      await app.page.locator(".chart").press(key);
    const [, shown] = /Degree 30, order 10\s+S\s+(\S+)/.exec(await text(app, ".chart-tip"));
    expect(Number(shown.replaceAll("−", "-")) / jgm3().find(([n, m]) => n === 30 && m === 10)[3]).toBeCloseTo(1, 5);

    await app.set("Functional", "Disturbing potential");
    await app.button("Covariance").click();
    const squares = jgm3().reduce((sum, [n, , c, s]) => sum + (n > 20 ? c * c + s * s : 0), 0);
    const [, variance] = Object.values((await chartRows(app))[0]);
    expect(variance / (squares * (3.986004415e14 / 6378136.3) ** 2)).toBeCloseTo(1, 9);
    await app.set("From degree", 0);
  });

  it("keeps a model's name from becoming markup or a formula", async () => {
    const { app } = tab;
    const file = join(site.folder, "named.gfc");
    writeFileSync(file, published("models/JGM3.gfc").replace(/(modelname +)JGM3/, "$1@SUM(1,-2)<b>"));
    await app.dropFile(file);
    await showing(app, "@SUM(1,-2)<b>");
    await app.button("Spectrum").click();
    const cells = Papa.parse(await savedChart(app)).data.flat();
    expect(cells.filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual([]);
    expect((await readSvg(app, await savedChart(app, "SVG"))).texts).toContain("@SUM(1,-2)<b>");
  });

  it("follows the World Magnetic Model at NOAA's rate, and IGRF through its 130 years", async () => {
    const { app } = tab;
    await app.button("Time series").click();
    expect(await text(app, ".chart-message")).toContain("does not change in time");
    await app.dropFile(sharedFile("models/WMM2020.COF"));
    await showing(app, "WMM");
    const line = published("answers/WMM2020_TEST_VALUES.txt")
      .split("\n")
      .find((words) => words.startsWith("2020.0"));
    const values = line.trim().split(/ +/).map(Number);
    await app.set("Functional", "B north");
    await app.set("Height, m", 1000 * values[1]);
    await app.set("Place", `${values[3]}, ${values[2]}`);
    const rows = await chartRows(app);
    expect(rows).toHaveLength(60);
    for (const { Year, "B north [nT]": north } of rows) {
      // The value and its rate are each given to 0.1.
      expect(Math.abs(north - values[7] - values[14] * (Year - 2020))).toBeLessThan(0.05 * (Year - 2019));
    }
    await app.dropFile(sharedFile("models/IGRF14.shc"));
    await showing(app, "IGRF");
    expect(await chartRows(app)).toHaveLength(400);
  });

  it("draws a grid across the date line, and nothing in its gap or beyond it", async () => {
    const { app } = tab;
    await app.button("Close the chart").click();
    await app.set("Graticule", false);
    await app.set("Coastlines", false);
    const cells = (row) =>
      Array.from({ length: 21 }, (_, column) => (Math.hypot(row - 10, column - 10) < 3 ? -9999 : column - 10)).join(
        " ",
      );
    const file = join(site.folder, "ring.asc");
    const header = "ncols 21\nnrows 21\nxllcenter 170\nyllcenter -10\ncellsize 1\nNODATA_value -9999\n";
    writeFileSync(file, `${header}${Array.from({ length: 21 }, (_, row) => cells(row)).join("\n")}\n`);
    await app.dropFile(file);
    await showing(app, "ring.asc");
    const redness = async (across) => {
      const [red, , blue] = await colourAt(
        app,
        await app.pointIn(app.page.locator(".world").filter({ visible: true }), across),
      );
      return red - blue;
    };
    expect(await redness(0.25)).toBeLessThan(-50);
    expect(await redness(0.75)).toBeGreaterThan(50);
    for (const across of [0.02, 0.5, 0.98]) expect(Math.abs(await redness(across))).toBeLessThan(16);
  });

  it("lights a slope that faces the sun", async () => {
    const { app } = tab;
    const brightness = async (azimuth) => {
      await app.set("Sun azimuth, °", azimuth);
      await app.settle();
      const colour = await colourAt(
        app,
        await app.pointIn(app.page.locator(".world").filter({ visible: true }), 0.5, 0.25),
      );
      return colour[0] + colour[1] + colour[2];
    };
    // The grid rises to the east.
    expect((await brightness(270)) - (await brightness(90))).toBeGreaterThan(40);
  });
});
