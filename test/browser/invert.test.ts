import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { buriedMassCsv } from "../support/studies.ts";
import { COARSE, csvRows, exported, rootMeanSquare, text, usePage, useSite } from "./site.ts";

const site = useSite();

describe("the Invert workspace", () => {
  const tab = usePage(site, COARSE);
  const reach = (state) => tab.app.page.locator(`.run-verdict[data-state="${state}"]`).waitFor();
  const verdict = () => text(tab.app, ".run-verdict");
  const atStations = async () => csvRows(await exported(tab.app, { Content: "Values at the stations" }));
  const visit = (name) => tab.app.page.getByRole("group", { name: "Workspace" }).getByText(name).click();
  let unbroken = [];

  it("is not loaded with the first globe, and starts by asking for data", async () => {
    const { app } = tab;
    expect(await app.page.locator(".invert-view, [aria-label=Method]").count()).toBe(0);
    await visit("Invert");
    await app.button("Open a survey…").waitFor();
    expect(await text(app, "main")).toMatch(/Drop a survey to invert/);
  });

  it("leaves the header room for five tabs at 1024 pixels", async () => {
    const overflow = await tab.app.page.locator(".top-bar").evaluate((bar) => {
      const tabs = bar.querySelector("nav > div");
      const added = Array.from({ length: 5 - tabs.children.length }, () => tabs.lastChild.cloneNode(true));
      tabs.append(...added);
      const excess = [bar, bar.querySelector(".project-title")].map((part) => part.scrollWidth - part.clientWidth);
      for (const copy of added) copy.remove();
      return excess;
    });
    expect(overflow).toEqual([0, 0]);
  });

  it("plans a dropped survey at once, and refuses errors of zero in place", async () => {
    const { app } = tab;
    writeFileSync(join(site.folder, "survey.csv"), buriedMassCsv());
    await app.dropFile(join(site.folder, "survey.csv"));
    await reach("ready");
    expect(await verdict()).toMatch(/about \d+ MB of memory/);
    await app.set("Cell size, m", 50);
    await app.inspect("Observations");
    await app.set("Error", 0);
    await reach("fault");
    expect(await verdict()).toMatch(/Cannot run.*greater than 0/s);
    expect(await app.button("Run").isDisabled()).toBe(true);
    await app.set("Error", 0.004);
    await reach("ready");
  });

  it("runs by keyboard to a verdict, and reads its maps", async () => {
    const { app } = tab;
    await app.page.keyboard.press("Control+Enter");
    await reach("converged");
    expect(await verdict()).toMatch(/does not make a model true/);
    unbroken = await atStations();
    expect(rootMeanSquare(unbroken.map(({ residual }) => residual))).toBeCloseTo(await app.misfit(), 4);
    await app.page.getByRole("application", { name: "Residual map" }).hover();
    expect(await text(app, ".readout")).toMatch(/\d+ E \d+ N · observed .*, computed .*, residual .* mGal/);
    const steps = await exported(app, { Content: "Convergence" });
    expect(steps).toMatch(/verdict: Converged/);
  });

  it("stops, and resumes to the same result after a visit to another workspace", async () => {
    const { app } = tab;
    // The page stops it itself, as soon as it has something to show: the test's own click might come too late.
    await app.page.locator(".run-verdict").evaluate((bar) => {
      const watcher = new MutationObserver(() => {
        if (bar.dataset.state !== "running" || !/after \d/.test(bar.textContent)) return;
        watcher.disconnect();
        document.querySelector(".toolbar > .run").click();
      });
      watcher.observe(bar, { subtree: true, childList: true, attributes: true });
    });
    await app.button("Restart").click();
    await reach("stopped");
    await visit("Model");
    await visit("Invert");
    await app.button("Resume").click();
    await reach("converged");
    expect(await atStations()).toEqual(unbroken);
  });

  it("says when its result is of earlier settings", async () => {
    const { app } = tab;
    await app.set("Error", 0.005);
    await reach("stale");
    expect(await app.button("Add to the model").isDisabled()).toBe(true);
    await app.button("Undo (Ctrl+Z)").click();
    await reach("converged");
  });

  it("adds the result to the model, which then has its misfit, and undoes that", async () => {
    const { app } = tab;
    const misfit = await app.misfit();
    await app.button("Add to the model").click();
    await reach("added");
    await app.button("Go to Model").click();
    await app.settle();
    expect(await app.misfit()).toBeCloseTo(misfit, 4);
    await app.button("Undo (Ctrl+Z)").click();
    expect(await app.panel("Sources").getByRole("checkbox").count()).toBe(0);
    await visit("Invert");
    await reach("converged");
  });

  it("comes back after a reload, ready to give the same result", async () => {
    const { app } = tab;
    await app.settle();
    await app.page.locator(".autosave[aria-busy=false]").waitFor();
    await app.visit();
    await reach("ready");
    await app.button("Run").click();
    await reach("converged");
    expect(await atStations()).toEqual(unbroken);
  });

  it("runs an example as it opens, until it is cancelled", async () => {
    const { app } = tab;
    await app.button("Examples").click();
    // From inside the page: the run may end before a pointer gets there.
    const cancelled = app.page.evaluate(
      () =>
        new Promise((resolve) => {
          const watch = new MutationObserver(() => {
            if (!document.querySelector('.run-verdict[data-state="running"]')) return;
            watch.disconnect();
            resolve(document.querySelector(".activity button").click());
          });
          watch.observe(document.body, { subtree: true, attributeFilter: ["data-state"] });
        }),
    );
    await app.page.locator(".menu").getByRole("button", { name: "Two ore bodies" }).click();
    await cancelled;
    await app.settle();
    expect(await verdict()).toMatch(/^(Stopped|Ready)/);
  });
});
