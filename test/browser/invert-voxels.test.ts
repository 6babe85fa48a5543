import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COARSE, fact, numberIn, SETUPS, text, usePage, useSite } from "./site.ts";

const site = useSite();

function scratchFile(name, lines) {
  writeFileSync(join(site.folder, name), `${lines.join("\n")}\n`);
  return join(site.folder, name);
}

/** Over a ball of 500 kg/m³ and 100 m radius, whose centre lies 200 m under 400 E 400 N. */
function ballSurvey() {
  const gm = 6.6743e-11 * 500 * (4 / 3) * Math.PI * 100 ** 3;
  const rows = Array.from({ length: 64 }, (_, i) => {
    const [x, y] = [50 + 100 * (i % 8), 50 + 100 * Math.floor(i / 8)];
    return [x, y, 10, (1e5 * gm * 210) / Math.hypot(x - 400, y - 400, 210) ** 3, 0.004];
  });
  return scratchFile("ball.csv", ["easting,northing,upward,gravity,error", ...rows]);
}

async function outcome(app) {
  await app.settle();
  return app.page.locator(".run-verdict").getAttribute("data-state");
}

async function dropAndRun(app) {
  await app.button("Invert").click();
  await app.dropFile(ballSurvey(), scratchFile("ball.msh", ["8 8 5", "0 0 0", "8*100", "8*100", "5*80"]));
  await app.page.locator('.run-verdict[data-state="ready"]').waitFor();
  await app.settle();
  await app.button("Run").click();
  expect(await outcome(app)).toBe("converged");
}

async function readoutAt(app, view, across, down) {
  const { x, y } = await app.pointIn(view, across, down);
  await app.page.mouse.move(x, y);
  await app.settle();
  return view.locator(".block-readout").innerText();
}

describe("the voxel method", () => {
  const tab = usePage(site, COARSE);
  const misfit = async () => {
    await tab.app.settle();
    return tab.app.misfit();
  };

  it("runs on a dropped survey and mesh, and draws the body where it is", async () => {
    const { app } = tab;
    await dropAndRun(app);
    await app.button("Slices").click();
    await app.set("East–west slice", false);
    const readout = await readoutAt(app, app.control("Volume view"), 0.51, 0.44);
    const [east, north, height] = readout.match(/−?[\d.]+/g).map(numberIn);
    expect(readout).toMatch(/iso-surface \d+ kg\/m³/);
    expect(Math.hypot(east - 400, north - 400, height + 200)).toBeLessThan(250);
  });

  it("says that bounds are swapped, and keeps the camera through another run", async () => {
    const { app } = tab;
    const view = app.control("Volume view");
    await app.drag(await app.pointIn(view, 0.5, 0.5), await app.pointIn(view, 0.55, 0.52), 2);
    await app.settle();
    const axes = await view.locator("svg").innerHTML();
    await app.set("Lower, kg/m³", 2000);
    expect(await outcome(app)).toBe("fault");
    expect(await text(app, ".run-verdict")).toMatch(/2000.*1000/);
    await app.set("Lower, kg/m³", 0);
    await app.settle();
    await app.button("Run").click();
    expect(await outcome(app)).toBe("converged");
    expect(await view.locator("svg").innerHTML()).toBe(axes);
  });

  it("becomes a source that is cut off and painted, with undo", async () => {
    const { app } = tab;
    await app.button("Add to the model").click();
    await app.settle();
    await app.button("Model").click();
    const fitted = await misfit();
    expect(numberIn(await fact(app, "Misfit", "Over errors"))).toBeLessThan(1.1);
    await app.inspect("Recovered density");
    await app.set("Cut-off, kg/m³", 2000);
    expect(await misfit()).toBeGreaterThan(10 * fitted);
    await app.button(/^Undo/).click();

    await app.button("Paint or erase cells").click();
    await app.set("Value, kg/m³", 900);
    const section = app.control("Section view");
    await app.drag(await app.pointIn(section, 0.2, 0.6), await app.pointIn(section, 0.4, 0.65), 4);
    expect(await misfit()).toBeGreaterThan(10 * fitted);
    await app.button(/^Undo/).click();
    expect(await misfit()).toBe(fitted);
  });

  it("paints on a slice, and keeps that through a reload", async () => {
    const { app } = tab;
    await app.button("3-D").click();
    await app.settle();
    const block = app.control("Block view");
    const at = await app.pointIn(block, 0.45, 0.45);
    await app.drag(at, { x: at.x + 6, y: at.y }, 2);
    expect(await readoutAt(app, block, 0.45, 0.45)).toMatch(/ 900 kg\/m³$/);
    const painted = await misfit();
    await app.page.getByText("Autosaved", { exact: true }).waitFor();
    await app.visit();
    await app.button("Model").click();
    expect(await misfit()).toBe(painted);
  });
});

describe("the voxel method on the GPU", () => {
  const tab = usePage(site, { ...SETUPS[0], deviceScaleFactor: 0.5 });

  it("fits a small survey", async () => {
    await dropAndRun(tab.app);
    expect(await text(tab.app, ".engine")).toMatch(/^GPU f32/);
  });
});
