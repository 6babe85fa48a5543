import { describe, expect, it } from "vitest";
import { csvRows, rootMeanSquare, SETUPS, usePage, useSite } from "./site.ts";

const site = useSite();

describe.each(SETUPS)("the Model workspace $name", (setup) => {
  const tab = usePage(site, { ...setup, query: "?engine=cpu" });
  const misfits = [];
  const settledMisfit = async () => {
    await tab.app.settle();
    return tab.app.misfit();
  };

  it("loses most of the Andes' residual to two drags of the Moho, live", async () => {
    const { app } = tab;
    await app.openExample();
    // Coarse cells first, as the software adapter takes seconds over the example's own.
    await app.inspect("Region");
    await app.set("Cell size", "20′");
    if (setup.webgpu) {
      const onCpu = await settledMisfit();
      await app.page.locator(".engine").click();
      await app.set("Engine", "GPU (WebGPU, f32)");
      await app.button("Close").click();
      expect(await settledMisfit()).toBe(onCpu);
    }
    await app.settle();
    expect(await app.page.locator(".engine").innerText()).toMatch(setup.engine);
    misfits.push(await app.misfit());
    await app.dragInterface("Moho bottom", 0.56, 0.16, 3, async () => misfits.push(await settledMisfit()));
    expect(misfits[1]).toBeLessThan(0.7 * misfits[0]);
    await app.dragInterface("Moho bottom", 0.08, -0.11, 3);
    misfits.push(await settledMisfit());
    expect(misfits[2]).toBeLessThan(0.3 * misfits[0]);
    expect((await app.timings("drag-to-redraw")).length).toBeGreaterThanOrEqual(2);
  });

  it("undoes and redoes a drag at a time", async () => {
    const presses = [
      ["Control+z", 1],
      ["Control+z", 0],
      ["Control+Shift+z", 1],
      ["Control+y", 2],
    ];
    for (const [keys, state] of presses) {
      await tab.app.page.keyboard.press(keys);
      expect(await settledMisfit()).toBe(misfits[state]);
    }
  });

  it("exports f64 grids that give the misfit on the screen", async () => {
    const { app } = tab;
    await app.button("Export…").click();
    const csv = await app.downloaded(() => app.button("Export").click());
    expect(csv).toMatch(/^# computed engine: CPU f64/m);
    const rows = csvRows(csv);
    expect(rows).toHaveLength(42 * 30);
    const rms = rootMeanSquare(rows.map(({ observed, computed }) => observed - computed));
    // The screen rounds to 0.1 mGal.
    expect(Math.abs(rms - misfits[2])).toBeLessThan(0.051);
  });

  // What follows is the same whichever engine computes.
  if (setup.webgpu) return;

  it("paints with the brush, and moves an interface by keyboard", async () => {
    const { app } = tab;
    const map = app.page.getByLabel("Residual map");
    await app.button("Brush").click();
    await app.drag(await app.pointIn(map, 0.9, 0.1), await app.pointIn(map, 0.9, 0.9), 3);
    const painted = await settledMisfit();
    expect(painted).not.toBe(misfits[2]);
    await app.page.getByLabel("Moho bottom").press("ArrowUp");
    expect(await settledMisfit()).not.toBe(painted);
    await app.inspect("Moho");
    await app.button("Clear edits").click();
    expect(await settledMisfit()).toBe(misfits[0]);
  });

  it("draws a section line where the user drags", async () => {
    const { app } = tab;
    const map = app.page.getByLabel("Observed map");
    await app.button("Section line").click();
    await app.inspect("Section and view");
    await app.drag(await app.pointIn(map, 0.25, 0.2), await app.pointIn(map, 0.5, 0.8), 2);
    expect(await app.page.getByLabel("A: lon, lat").inputValue()).toBe("-71.5, -20");
    expect(await app.page.getByLabel("B: lon, lat").inputValue()).toBe("-68, -26");
  });

  it("refuses an impossible region, and takes one picked on the globe", async () => {
    const { app } = tab;
    await app.inspect("Region");
    await app.set("North, °", -40);
    expect(await app.page.getByRole("alert").innerText()).toContain("north must exceed its south");
    expect(await app.page.getByLabel("North, °").filter({ visible: true }).inputValue()).toBe("-18");

    await app.button("Pick").click();
    await app.settle();
    const globe = app.page.locator(".world");
    await app.drag(await app.pointIn(globe, 0.51, 0.42), await app.pointIn(globe, 0.6, 0.49), 2);
    expect(await settledMisfit()).not.toBe(misfits[0]);
    const west = Number(await app.page.getByLabel("West, °").filter({ visible: true }).inputValue());
    expect(Math.abs(west + 67)).toBeLessThanOrEqual(2);
  });
});
