import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COARSE, exported, fact, numberIn, usePage, useSite } from "./site.ts";

const site = useSite();
const tutorial = readFileSync("docs/tutorial.md", "utf8").replace(/\s+/g, " ");

describe("the tutorial", () => {
  const tab = usePage(site, COARSE);
  const quotedMisfits = tutorial.match(/\d+ mGal RMS/g).map(numberIn);
  const expectQuotedMisfit = async () => {
    await tab.app.settle();
    expect(Math.abs((await tab.app.misfit()) - quotedMisfits.shift())).toBeLessThan(1);
  };

  it("leads from a station file to a figure, by the numbers that it quotes", async () => {
    const { app } = tab;
    await app.openExample(/Alps/);
    const file = join(site.folder, "stations.csv");
    writeFileSync(file, await exported(app));
    await app.button("New").click();
    await app.settle();
    await app.button("Model").click();
    await app.dropFile(file);

    await app.button("Next: Gravity disturbance").click();
    await app.button("Next: Bouguer correction").click();
    await expectQuotedMisfit();
    await app.add("Sources", "Airy Moho");
    await expectQuotedMisfit();

    await app.add("Sources", "Box");
    const settings = [...tutorial.matchAll(/\| (Name|\w+, (?:m|kg\/m³)) \| `([^`]+)`/g)];
    expect(settings).toHaveLength(8);
    for (const [, label, value] of settings) await app.set(label, value);
    await app.button("Fit options").click();
    await app.set("Fit Airy Moho", true);
    await app.button("Fit densities").click();
    const quotedContrasts = tutorial.match(/−\d+ kg\/m³ for/g).map(numberIn);
    for (const name of ["Airy Moho", "Po basin"]) {
      const contrast = numberIn(await fact(app, "Result", `${name}: density contrast`));
      expect(Math.abs(contrast - quotedContrasts.shift())).toBeLessThan(10);
    }
    await expectQuotedMisfit();

    await app.inspect("Section and view");
    await app.set("A: east, north, m", "600000, 4935000");
    await app.set("B: east, north, m", "600000, 5360000");
    await app.settle();
    await app.button("Export…").click();
    await app.button("Figure…").click();
    await app.set("Format", "SVG");
    const figure = await app.downloaded(() =>
      app.page.getByRole("dialog").getByRole("button", { name: "Save" }).click(),
    );
    for (const words of ["Bouguer disturbance", "Airy Moho", "Po basin", "EPSG:32632"]) expect(figure).toContain(words);
  });
});
