import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { colourAt, SETUPS, takeAlert, usePage, useSite } from "./site.ts";

const site = useSite();

const labelled = ({ page }, label) => page.getByLabel(label, { exact: true }).filter({ visible: true });
const numberAt = async (app, label) => Number(await labelled(app, label).inputValue());
const handles = (view) => view.locator(".handle");

async function click(app, element, across, down) {
  const { x, y } = await app.pointIn(element, across, down);
  await app.page.mouse.click(x, y);
}

function scratchFile(name, content) {
  writeFileSync(join(site.folder, name), content);
  return join(site.folder, name);
}

async function savedFigure(app, controls) {
  await app.button("Export…").click();
  await app.button("Figure…").click();
  for (const [label, value] of Object.entries(controls)) await app.set(label, value);
  const save = app.page.getByRole("dialog").getByRole("button", { name: "Save" });
  const [download] = await Promise.all([app.page.waitForEvent("download"), save.click()]);
  return readFileSync(await download.path());
}

describe("the maps and the section of a study in metres", () => {
  const tab = usePage(site, SETUPS[1]);
  const settledMisfit = async () => {
    await tab.app.settle();
    return tab.app.misfit();
  };

  it("moves a body by a drag on a map, as one step to undo", async () => {
    const { app } = tab;
    await app.openExample(/salt/i);
    await app.page.keyboard.press("Escape");
    const [map, before, easting] = [
      labelled(app, "Observed map"),
      await app.misfit(),
      await numberAt(app, "Easting, m"),
    ];
    // The region is 20 km wide, and the stations were made with the salt 3 km further east.
    await app.drag(await app.pointIn(map, 0.38, 0.55), await app.pointIn(map, 0.53, 0.55), 4);
    expect(await settledMisfit()).toBeLessThan(0.75 * before);
    expect(Math.abs((await numberAt(app, "Easting, m")) - easting - 3000)).toBeLessThan(150);
    await app.page.keyboard.press("Control+z");
    expect(await settledMisfit()).toBe(before);
  });

  it("reshapes it by a handle's typed height and by keys, and refuses what is no number", async () => {
    const { app } = tab;
    await labelled(app, "Section view").getByLabel("Salt: third axis").click();
    await app.set("Height of the handle, m", -1000);
    expect(await numberAt(app, "Semi-axis c, m")).toBe(-1000 - (await numberAt(app, "Centre height, m")));
    await app.settle();
    await labelled(app, "Section view").getByLabel("Salt: third axis").press("ArrowUp");
    await app.settle();
    const once = await numberAt(app, "Height of the handle, m");
    await app.page.keyboard.press("ArrowUp");
    expect(once).toBeGreaterThan(-1000);
    expect(await numberAt(app, "Height of the handle, m")).toBeGreaterThan(once);
    await app.set("Height of the handle, m", "1 km");
    expect(await takeAlert(app)).toContain('"1 km" is not a number');
  });

  it("draws a polygon in the section, and inserts, drags and deletes its vertices", async () => {
    const { app } = tab;
    const [section, before] = [labelled(app, "Section view"), await settledMisfit()];
    await app.button("Polygon").click();
    // The fourth corner makes two sides cross.
    for (const corner of [
      [0.7, 0.55],
      [0.9, 0.55],
      [0.7, 0.8],
      [0.9, 0.8],
    ])
      await click(app, section, ...corner);
    await app.page.keyboard.press("Enter");
    expect(await app.page.getByRole("alert").innerText()).toMatch(/cross/);
    await app.page.keyboard.press("Backspace");
    await click(app, section, 0.7, 0.55);
    expect(await settledMisfit()).not.toBe(before);
    expect(await handles(section).count()).toBe(3);

    await app.drag(await app.pointIn(section, 0.8, 0.675), await app.pointIn(section, 0.88, 0.78), 3);
    await app.settle();
    const [vertex, wanted] = [await app.pointIn(handles(section).nth(2)), await app.pointIn(section, 0.88, 0.78)];
    expect(Math.hypot(vertex.x - wanted.x, vertex.y - wanted.y)).toBeLessThan(3);
    expect(await handles(section).count()).toBe(4);
    await app.page.keyboard.press("Control+z");
    await app.settle();
    expect(await handles(section).count()).toBe(3);
    await handles(section).first().click();
    await app.page.keyboard.press("Insert");
    await app.page.keyboard.press("Delete");
    await app.page.keyboard.press("Delete");
    expect(await takeAlert(app)).toContain("needs three vertices");
  });

  it("draws a polygon on an enlarged and zoomed map", async () => {
    const { app } = tab;
    await app.button("Enlarge: Residual").click();
    await app.button("Zoom into the maps").click();
    await app.button("Polygon").click();
    await app.settle();
    const map = labelled(app, "Residual map");
    expect(await labelled(app, "Observed map").count()).toBe(0);
    for (const corner of [
      [0.2, 0.2],
      [0.8, 0.2],
      [0.5, 0.5],
    ])
      await click(app, map, ...corner);
    await app.page.keyboard.press("Enter");
    await app.settle();
    await handles(map).nth(2).click();
    // The view is still about the middle of the region.
    expect(Math.abs((await numberAt(app, "Easting of the handle, m")) - 10_000)).toBeLessThan(100);
    expect(Math.abs((await numberAt(app, "Northing of the handle, m")) - 8000)).toBeLessThan(100);
    await app.button("Reset the maps").click();
    await app.button("Enlarge: Residual").click();
  });

  it("says why it refuses a colour limit, and keeps the old one", async () => {
    const { app } = tab;
    const before = await numberAt(app, "Residual: upper limit");
    for (const [typed, reason] of [
      ["lots", "not a number"],
      [-1e6, "must be below the upper"],
    ]) {
      await app.set("Residual: upper limit", typed);
      expect(await takeAlert(app)).toContain(reason);
      expect(await numberAt(app, "Residual: upper limit")).toBe(before);
    }
  });

  it("puts a dropped image behind the section, where it is told to", async () => {
    const { app } = tab;
    const bytes = await app.page.evaluate(async () => {
      const canvas = new OffscreenCanvas(8, 8);
      Object.assign(canvas.getContext("2d"), { fillStyle: "#0f0" }).fillRect(0, 0, 8, 8);
      return [...new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())];
    });
    await app.dropFile(scratchFile("seismic.png", Uint8Array.from(bytes)));
    await app.set("Right edge, m", 3000);
    await app.set("Opacity", 0.5);
    await app.settle();
    const section = labelled(app, "Section view");
    const [red, green] = await colourAt(app, await app.pointIn(section, 0.18, 0.83));
    expect([Math.round(red / 32), Math.round(green / 32)]).toEqual([4, 8]);
    expect((await colourAt(app, await app.pointIn(section, 0.3, 0.83)))[0]).toBeGreaterThan(200);
    await app.set("Left edge, m", 4000);
    expect(await takeAlert(app)).toContain("right edge must lie beyond its left");
  });

  it("saves a figure with labelled colour keys, and without the editor's handles", async () => {
    const figure = String(await savedFigure(tab.app, { Format: "SVG", "Resolution, dpi": 96 }));
    const labels = ["Observed and computed, mGal", "Residual, mGal", "Height, km", "Cap rock"];
    for (const label of labels) expect(figure).toContain(`>${label}</text>`);
    // A picture's base64 may spell anything.
    const markup = figure.replace(/href="data:[^"]*"/g, "");
    expect(markup.match(/.{0,40}(class="handle"|NaN|undefined|href=).{0,40}/g)).toBeNull();
  });
});

describe.each(SETUPS)("the block view $name", (setup) => {
  const tab = usePage(site, { ...setup, query: "?engine=cpu" });

  it("shows a voxel model's slices in its colours, and marks a buried station", async () => {
    const { app } = tab;
    // UBC models run down first: the upper of two levels is dense, and the lower light.
    await app.dropFile(
      scratchFile("cube.msh", "2 2 2\n0 0 0\n2*500\n2*500\n2*500\n"),
      scratchFile("cube.den", "0.5\n-0.5\n".repeat(4)),
      scratchFile(
        "few.csv",
        "easting,northing,upward,gravity\n0,0,50,1\n1000,0,50,2\n0,1000,50,3\n1000,1000,50,4\n300,200,-100,5\n",
      ),
    );
    await app.page.getByText("1 buried", { exact: true }).waitFor();
    expect(await labelled(app, "Computed map").locator(".buried").count()).toBe(1);
    await app.page.keyboard.press("Escape");
    await app.button("3-D").click();
    for (const name of ["North–south slice", "East–west slice"]) await app.set(name, false);
    const block = labelled(app, "Block view");
    const warmth = async (step, down) => {
      await labelled(app, "Level slice: slider").fill(String(step));
      await app.settle();
      const [red, , blue] = await colourAt(app, await app.pointIn(block, 0.55, down));
      return red - blue;
    };
    expect(await warmth(110, 0.46)).toBeGreaterThan(50);
    expect(await warmth(90, 0.51)).toBeLessThan(-50);
    expect(await block.textContent()).toMatch(/Easting, m.*Northing, m.*Height, m/);
  });

  if (setup.webgpu) return;

  it("selects what is clicked, but not at the end of a turn, and then rests", async () => {
    const { app } = tab;
    const block = labelled(app, "Block view");
    await app.inspect("Region");
    const before = await block.innerHTML();
    await app.drag(await app.pointIn(block, 0.5, 0.5), await app.pointIn(block, 0.55, 0.51), 2);
    await app.settle();
    expect(await block.innerHTML()).not.toBe(before);
    const isSelected = () => labelled(app, "Their unit").isVisible();
    expect(await isSelected()).toBe(false);
    await click(app, block, 0.55, 0.51);
    await app.settle();
    expect(await isSelected()).toBe(true);
    const frames = await app.page.evaluate(async () => {
      const request = requestAnimationFrame;
      let count = 0;
      window.requestAnimationFrame = (draw) => ++count && request(draw);
      await new Promise((done) => setTimeout(done, 300));
      return count;
    });
    expect(frames).toBe(0);
  });

  it("saves it as a PNG of the size asked for", async () => {
    const png = await savedFigure(tab.app, { Shows: "3-D view", "Width, mm": 127, "Resolution, dpi": 100 });
    expect(png.readUInt32BE(16)).toBe(500);
  });
});
