import { describe, expect, it } from "vitest";
import { COARSE, fact, numberIn, text, usePage, useSite } from "./site.ts";

const site = useSite();

describe("the level-set method", () => {
  const tab = usePage(site, COARSE);
  const reaches = (state) => tab.app.page.locator(`.run-verdict[data-state="${state}"]`).waitFor({ timeout: 120_000 });

  it("splits the example's sphere into two bodies, and says what such data cannot tell", async () => {
    const { app } = tab;
    await app.openExample(/sphere splits/);
    await reaches("converged");
    expect(await fact(app, "Result", "Bodies")).toBe("2");
    const largest = await fact(app, "Result", "Body 1");
    expect(largest).toMatch(/million m³, [\d.]+\sMt/);
    // A sphere of 190 m.
    expect(Math.abs(numberIn(largest) / 28.73 - 1)).toBeLessThan(0.06);
    expect(await app.panel("Bodies").innerText()).toMatch(
      /top alone give a body's volume and position, but a poor shape/,
    );
    expect(await text(app, ".volume-view")).toMatch(/West body\s*East body/);
  });

  it("adds the bodies to the model, as one step to undo", async () => {
    const { app } = tab;
    const source = app
      .button(/^Level-set bodies/)
      .filter({ visible: true })
      .first();
    await app.button("Add to the model").click();
    await source.waitFor();
    await app.button(/^Undo/).click();
    await source.waitFor({ state: "hidden" });
  });

  it("explains a box that holds stations", async () => {
    const { app } = tab;
    await app.button("Invert").click();
    await app.set("Top, m", 100);
    await reaches("fault");
    expect(await text(app, ".run-verdict")).toMatch(/box holds \d+ of the 432 stations/);
  });
});
