import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COARSE, csvRows, exported, fact, numberIn, takeAlert, usePage, useSite } from "./site.ts";

const site = useSite();
const G = 6.6743e-11;
const tab = usePage(site, COARSE);

async function setAll(values) {
  for (const [label, value] of Object.entries(values)) await tab.app.set(label, value);
  await tab.app.settle();
}

async function dropText(name, text) {
  writeFileSync(join(site.folder, name), text);
  await tab.app.dropFile(join(site.folder, name));
  await tab.app.panel("Files").getByTitle(name, { exact: true }).waitFor();
  await tab.app.settle();
}

async function computed() {
  await tab.app.settle();
  return csvRows(await exported(tab.app, { Content: "Values at the stations" })).map((row) => row.computed);
}

describe("sources typed into the inspector", () => {
  /** m³, of a sphere whose centre is 1000 m under the first station. */
  const VOLUME = (4 / 3) * Math.PI * 400 ** 3;
  const overSphere = (contrast) => (1e5 * G * contrast * VOLUME) / 1000 ** 2;
  const expectNear = (value, expected) => expect(Math.abs(value / expected - 1)).toBeLessThan(1e-3);

  it("gives a sphere the field of a point mass, and reports the station inside it", async () => {
    const { app } = tab;
    await app.button("Model").click();
    await app.button("Start empty, in metres").click();
    await dropText("sites.csv", "easting,northing,upward\n0,0,0\n3000,0,0\n0,3000,0\n0,0,-900\n");
    await app.add("Sources", "Ellipsoid");
    const radii = { "Semi-axis a, m": 400, "Semi-axis b, m": 400, "Semi-axis c, m": 400 };
    await setAll({ "Easting, m": 0, "Northing, m": 0, "Centre height, m": -1000, ...radii, "Contrast, kg/m³": 500 });
    expectNear((await computed())[0], overSphere(500));
    expect(await fact(app, "Misfit", "Buried")).toBe("1 station");
  });

  it("keeps a faulty formula in its box with the reason, and takes the mended one", async () => {
    const { app } = tab;
    await setAll({ "Density varies": "By a formula", "Contrast formula, kg/m³": "2 * dept" });
    expect(await app.page.locator(".formula .warning").innerText()).toMatch(/column 5/i);
    expect(await app.control("Contrast formula, kg/m³").inputValue()).toBe("2 * dept");
    // A density that is odd in easting adds nothing above the centre.
    await setAll({ "Contrast formula, kg/m³": "200 + x / 4" });
    expect(await app.page.locator(".formula .warning").count()).toBe(0);
    expectNear((await computed())[0], overSphere(200));
  });

  it("duplicates, renames, unticks and removes", async () => {
    const { app } = tab;
    await app.button("Duplicate").click();
    await app.set("Name", "Twin");
    expectNear((await computed())[0], overSphere(400));
    await app.set("Include Ellipsoid", false);
    expectNear((await computed())[0], overSphere(200));
    await app.button("Remove Twin").press("Enter");
    expect(await app.panel("Sources").getByRole("listitem").count()).toBe(1);
  });

  it("takes a polygon's corners as numbers, and refuses one that crosses itself", async () => {
    const { app } = tab;
    await app.add("Sources", "Polygon in the section");
    await setAll({ "Endless (2-D)": true, "Contrast, kg/m³": 100 });
    const corners = [
      [1, -1e7, -100],
      [4, -1e7, -300],
      [2, 1e7, -100],
      [3, 1e7, -300],
    ];
    for (const [corner, distance] of corners) await app.set(`Distance of corner ${corner}`, distance);
    for (const [corner, , height] of corners) await app.set(`Height of corner ${corner}`, height);
    // Bouguer's slab.
    expectNear((await computed())[0], 1e5 * 2 * Math.PI * G * 100 * 200);
    await app.set("Height of corner 2", -500);
    expect(await takeAlert(app)).toMatch(/cross/);
    expect(await app.control("Height of corner 2").inputValue()).toBe("-100");
    await app.set("Include Section polygon", false);
  });

  it("makes a layer of a grid of depths, with a contrast that compacts", async () => {
    const { app } = tab;
    const header = "ncols 2\nnrows 2\nxllcorner -20000\nyllcorner -20000\ncellsize 20000\n";
    await dropText("base.asc", `${header}0.1 0.1\n0.1 0.1\n`);
    await app.button("Use as a new layer's bottom").click();
    await setAll({ "Bottom grid holds": "Depths, km", "Contrast, kg/m³": -500 });
    await setAll({ "Density varies": "By compaction", "Decay length, m": 50 });
    const slab = 1e5 * 2 * Math.PI * G * -500 * 50 * (1 - Math.exp(-2));
    // A slab only some tens of km wide lacks a few thousandths.
    expect(Math.abs((await computed())[0] / slab - 1)).toBeLessThan(0.005);
    await app.button("Remove base.asc").press("Enter");
    expect(await takeAlert(app)).toContain("The study uses base.asc");
  });
});

describe("the examples", () => {
  const open = async (title) => {
    await tab.app.openExample(title);
    await tab.app.page.keyboard.press("Escape");
    return tab.app.misfit();
  };

  it("shrinks the basin's misfit when its floor is dragged down", async () => {
    await open(/sedimentary basin/);
    await setAll({ "Bottom level, m": -500 });
    await tab.app.inspect("Section and view");
    await setAll({ "View bottom, m": -8000 });
    const before = await tab.app.misfit();
    await tab.app.dragInterface("Basin fill bottom", 0.55, 0.14, 3);
    await tab.app.settle();
    expect(await tab.app.misfit()).toBeLessThan(0.7 * before);
  });

  it("recovers the salt dome's densities in one click, and undoes that", async () => {
    const { app } = tab;
    await open(/salt dome/);
    await app.inspect("Salt");
    await setAll({ "Easting, m": 11_000 });
    const before = await app.misfit();
    await app.button("Fit densities").click();
    expect(Math.abs(numberIn(await fact(app, "Result", "Salt: density contrast")) + 220)).toBeLessThan(2);
    expect(Math.abs(numberIn(await fact(app, "Result", "Cap rock: density contrast")) - 400)).toBeLessThan(8);
    await app.settle();
    // The stations' noise.
    expect(await app.misfit()).toBeCloseTo(0.04, 2);
    await app.button("Undo the fit").click();
    await app.settle();
    expect(await app.misfit()).toBe(before);
  });

  it("recovers the dike's reversed remanence", async () => {
    const { app } = tab;
    await open(/remanent dike/);
    await app.button("Fit options").click();
    await app.set("Fit remanence", true);
    await app.button("Fit magnetisations").click();
    await app.panel("Result").waitFor();
    await app.inspect("Dike");
    const typed = async (label) => Number(await app.control(label).inputValue());
    expect(await typed("Remanence, A/m")).toBeCloseTo(4, 1);
    expect(await typed("Inclination, °")).toBeCloseTo(-50, 0);
    expect(await typed("Declination, °")).toBeCloseTo(160, 0);
  });
});
