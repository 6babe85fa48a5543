import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COARSE, fact, numberIn, text, usePage, useSite } from "./site.ts";

const site = useSite();

describe("fitting a surface", () => {
  const tab = usePage(site, COARSE);
  const misfit = async () => {
    await tab.app.settle();
    return tab.app.misfit();
  };
  const state = async () => {
    await tab.app.settle();
    return tab.app.page.locator(".run-verdict").getAttribute("data-state");
  };

  it("takes one click in the layer's panel, and one undo", async () => {
    const { app } = tab;
    await app.openExample(/sedimentary basin/);
    await app.inspect("Basin fill");
    const before = await misfit();
    await app.button("Fit the bottom to the residual").click();
    // The stations' noise is 0.2 mGal.
    expect(await misfit()).toBeCloseTo(0.2, 1);
    expect(await text(app, ".surface-fit")).toMatch(/^Converged\. The data are fitted to their errors/);
    await app.page.keyboard.press("Control+z");
    expect(await misfit()).toBe(before);
    expect(await app.button("Clear edits").isVisible()).toBe(false);
  });

  it("takes control points from the map, and says when one is a depth with the wrong sign", async () => {
    const { app } = tab;
    await app.button("Wells, limits…").click();
    expect(await state()).toBe("ready");
    await app.button("Place points").click();
    const { x, y } = await app.pointIn(app.control("Surface map"), 0.1, 0.25);
    await app.page.mouse.click(x, y);
    expect(Number(await app.control("Easting of point 1").inputValue())).toBeCloseTo(4500, -3);
    await app.page.keyboard.type("340\n");
    expect(await state()).toBe("fault");
    expect(await text(app, ".run-verdict")).toMatch(/Control point 1.*negative height/);
    await app.set("Height of point 1", -340);
    expect(await state()).toBe("ready");
  });

  it("passes through a dropped well, and adds the surface to the model", async () => {
    const { app } = tab;
    writeFileSync(join(site.folder, "wells.csv"), "well,easting,northing,depth_km\nA,18500,9500,2.16\n");
    await app.dropFile(join(site.folder, "wells.csv"));
    expect(await app.control("Height of point 2").inputValue()).toBe("-2160");
    await app.settle();
    await app.button("Run").click();
    expect(await state()).toBe("converged");
    const { x, y } = await app.pointIn(app.page.locator(".control-point circle").last());
    await app.page.mouse.move(x, y);
    await app.settle();
    expect(numberIn((await text(app, ".readout")).split("height")[1])).toBeCloseTo(-2160, -2.3);
    const rms = numberIn(await fact(app, "Result", "RMS"));
    await app.button("Add to the model").click();
    expect(await state()).toBe("added");
    await app.button("Model").click();
    expect(await misfit()).toBe(rms);
  });

  it("offers a layer for a dropped survey, and finds the depth under its low", async () => {
    const { app } = tab;
    const rows = Array.from({ length: 90 }, (_, i) => {
      const [x, y] = [1000 * (i % 10), 1000 * Math.floor(i / 10)];
      return [
        500_000 + x,
        7_400_000 + y,
        250,
        -30 - 4 * Math.exp(-((Math.hypot(x - 4500, y - 4500) / 3000) ** 2)),
        0.05,
      ];
    });
    writeFileSync(join(site.folder, "low.csv"), ["easting,northing,upward,gravity_mgal,error", ...rows].join("\n"));
    await app.button("Invert").click();
    await app.dropFile(join(site.folder, "low.csv"));
    await app.button("Add a layer: Sediments").click();
    await app.settle();
    await app.button("Run").click();
    expect(await state()).toBe("converged");
    // A slab of the layer's −350 kg/m³ gives 4 mGal at 273 m, and a basin of finite width needs somewhat more.
    const deepest = 250 - numberIn(await text(app, ".model-view figcaption > span"));
    expect(deepest).toSatisfy((depth) => depth > 250 && depth < 350);
  });
});
