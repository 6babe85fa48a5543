import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { AppPage } from "../../scripts/browser/app-page.ts";
import { unpack } from "../../src/project/file/unpack.ts";
import { commandIn } from "../support/command.ts";
import { gfcText, newSession, projectOf, saved, tampered } from "../support/projects.ts";
import { COARSE, csvRows, exported, showing, takeAlert, usePage, useSite } from "./site.ts";

const site = useSite();
const tab = usePage(site, COARSE);
const FIXTURE = "test/project/fixtures/version-1.plumbline";

function written(name, content) {
  writeFileSync(join(site.folder, name), content);
  return join(site.folder, name);
}

const nameOf = (app) => app.page.getByLabel("Project name").inputValue();
const heightOf = (app) => app.page.getByLabel("Height, m").inputValue();
const dialogText = (app) => app.page.locator("dialog[open]").innerText();

async function autosaved(app) {
  await app.page.locator('.autosave[aria-busy="false"]:text-is("Autosaved")').waitFor({ state: "attached" });
}

async function named(app, name) {
  await app.page.waitForFunction((title) => document.title.startsWith(title), `${name} · `);
  await app.settle();
}

async function save(app, action = () => app.page.keyboard.press("Control+s")) {
  const [download] = await Promise.all([app.page.waitForEvent("download"), action()]);
  return written(download.suggestedFilename(), readFileSync(await download.path()));
}

async function earlierWork(app) {
  await app.button("Open").click();
  await app.button("Earlier work…").click();
  await app.page.getByRole("dialog", { name: "Earlier work" }).waitFor();
  return app.page.locator(".work > span").allInnerTexts();
}

/** A browser that has stored nothing. */
function stranger(url = site.url, options = {}) {
  return AppPage.open(tab.browser, url, { viewport: { width: 1024, height: 680 }, deviceScaleFactor: 0.5, ...options });
}

function ran(...words) {
  const { status, stdout, stderr } = commandIn(site.folder)(["run", ...words]);
  expect(status, stderr).toBe(0);
  return csvRows(stdout);
}

/** Chromium's and Node's sines differ in the last bit, which is 1e-10 mGal of absolute gravity. */
function toRounding(rows) {
  const near = (value) => (Number.isNaN(value) ? value : expect.closeTo(value, 8));
  return rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, near(value)])));
}

describe("a project", () => {
  it("is saved with what is still being typed, and plumbline run gives the page's numbers", async () => {
    const { app } = tab;
    await app.dropFile(written("mine.gfc", gfcText("Mine", 20)));
    await showing(app, "Mine");
    await app.set("Functional", "Gravity disturbance");
    await app.set("Height, m", 12);
    await app.dropFile(written("marks.csv", "lon,lat,height,tag\n10,45,100,7\n11.5,46,2000,8\n"));
    await app.panel("Data").waitFor();
    await app.page.getByLabel("Project name").fill("Alps");
    const file = await save(app);
    expect(file).toMatch(/Alps\.plumbline$/);
    const inPage = csvRows(await exported(app));
    expect(inPage).toHaveLength(2);
    expect(ran(file)).toEqual(toRounding(inPage));
  });

  it("is left as it is by a damaged file, a newer one and a broken link", async () => {
    const { app } = tab;
    const bytes = readFileSync(join(site.folder, "Alps.plumbline"));
    await app.dropFile(written("cut.bin", bytes.subarray(0, bytes.length / 2)));
    expect(await takeAlert(app)).toMatch(/cut.bin: .*cut off or damaged/);
    await app.dropFile(
      written(
        "next.plumbline",
        tampered(bytes, (manifest) => manifest.version++),
      ),
    );
    expect(await takeAlert(app)).toMatch(/next.plumbline: .*newer Plumbline/);
    await app.page.goto(`${site.url}#project=UEsDBBQ`);
    expect(await takeAlert(app)).toMatch(/link is cut off/);
    expect([await nameOf(app), await heightOf(app)]).toEqual(["Alps", "12"]);
  });

  it("travels in a link, which asks nothing of any other address", async () => {
    const { app } = tab;
    await app.button("Share").click();
    const link = await app.page.getByLabel("Link", { exact: true }).inputValue();
    await app.page.keyboard.press("Escape");
    const other = await stranger(link);
    await named(other, "Alps");
    await showing(other, "Mine");
    expect([await heightOf(other), other.page.url()]).toEqual(["12", site.url]);
    const fetched = await other.page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    expect(fetched.filter((address) => !address.startsWith(new URL(".", site.url).href))).toEqual([]);
    expect(other.errors).toEqual([]);
    await other.page.context().close();
  });

  it("goes on as a copy in a second tab, and each tab has its own after a reload", async () => {
    const { app } = tab;
    await autosaved(app);
    const second = await app.newTab();
    await named(second, "Alps");
    await second.set("Project name", "Alps, higher");
    await second.set("Height, m", 30);
    await autosaved(second);
    await Promise.all([app.visit(), second.visit()]);
    await named(app, "Alps");
    await named(second, "Alps, higher");
    expect([await heightOf(app), await heightOf(second)]).toEqual(["12", "30"]);
    expect(await app.panel("Data").innerText()).toContain("marks.csv");

    await second.set("Height, m", 31);
    await autosaved(second);
    const devtools = await second.page.context().newCDPSession(second.page);
    await Promise.all([second.page.waitForEvent("crash"), void devtools.send("Page.crash").catch(() => {})]);
    await second.page.close();
  });

  it("comes back in a new tab after a crash", async () => {
    const third = await tab.app.newTab();
    await named(third, "Alps, higher");
    expect([await heightOf(third), third.errors]).toEqual(["31", []]);
    await third.page.close();
  });

  it("is still there after New and after another project, by undo and in the list", async () => {
    const { app } = tab;
    await app.button("New").click();
    expect([await nameOf(app), await heightOf(app)]).toEqual(["", "0"]);
    await app.button("Undo (Ctrl+Z)").click();
    expect(await nameOf(app)).toBe("Alps");
    await app.dropFile(FIXTURE);
    await named(app, "Version 1");
    await autosaved(app);
    expect((await earlierWork(app)).sort()).toEqual(["Alps", "Alps, higher", "Version 1"]);
    await app.button("Delete Alps, higher").click();
    await app.button("Delete for good").click();
    await expect.poll(() => app.page.locator(".work").count(), { timeout: 10_000 }).toBe(2);
    await app.page.locator(".work", { hasText: "Alps" }).click();
    await named(app, "Alps");
    expect(await app.panel("Data").innerText()).toContain("marks.csv");
  });

  it("with a study gives the same numbers in the page and in plumbline run", async () => {
    const { app } = tab;
    await app.dropFile(FIXTURE);
    await named(app, "Version 1");
    const inPage = csvRows(await exported(app));
    expect(inPage.length).toBeGreaterThan(20);
    expect(ran(await save(app))).toEqual(toRounding(inPage));
    await app.button("Field").click();
    await app.settle();
    expect(await app.page.getByRole("alert").count()).toBe(0);
  });

  it("takes a voxel model after its mesh, and a picture, and has them after a reload", async () => {
    const { app } = tab;
    await app.button("New").click();
    await app.dropFile(written("cube.msh", "2 2 2\n0 0 0\n2*100\n2*100\n2*100\n"));
    await app.settle();
    await app.dropFile(written("cube.den", "0.1\n0.2\n0.3\n0.4\n0.5\n0.6\n0.7\n0.8\n"));
    await app.settle();
    const png = await app.page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 20 }, scale: "css" });
    await app.dropFile(written("cut.png", png.subarray(0, 30)));
    expect(await takeAlert(app)).toMatch(/cut.png: this PNG image is damaged/);
    await app.dropFile(written("section.png", png));
    await app.settle();
    await autosaved(app);
    await app.visit();
    await app.settle();
    const { view, settings, data } = await unpack("saved", readFileSync(await save(app)));
    const [, model, image] = data;
    expect([view.workspace, settings.study.backdrop.image]).toEqual(["model", image.id]);
    expect([model.content.values.length, Buffer.from(image.content.bytes).equals(png)]).toEqual([8, true]);
    await app.button("Field").click();
    await showing(app, "Built-in Earth");
    expect(await app.panel("Data").count()).toBe(0);
  });

  it("asks for a large model, refuses another in its place, and finds it in storage the next time", async () => {
    const { app } = tab;
    const [session, text] = [newSession(), gfcText("Large", 500)];
    const field = { functional: "gravity_disturbance_sa", minDegree: 0, maxDegree: 10, height: 0, zeroDegree: true };
    const project = await projectOf(session, { "large.gfc": text }, { name: "Needy", field });
    const file = written("needy.plumbline", await saved(session, project));
    await app.dropFile(file);
    await named(app, "Needy");
    expect(await dialogText(app)).toMatch(/Large, to degree 500.*large.gfc/s);
    await app.dropFile(written("wrong.gfc", gfcText("Large", 30)));
    await app.page
      .getByRole("alert")
      .getByText(/wrong.gfc is not the Large .* degree 30, not 500/)
      .waitFor();
    await app.page.keyboard.press("Escape");
    await app.settle();
    await save(app, () => app.button("Save").click());
    await app.dropFile(written("renamed.txt", text));
    await showing(app, "Large");
    expect(await app.panel("Models").locator('[aria-pressed="true"]').innerText()).toContain("degree 500");

    await app.button("New").click();
    await app.visit();
    await app.settle();
    await app.dropFile(file);
    await named(app, "Needy");
    await showing(app, "Large");
    expect(await app.page.locator("dialog[open], [role=alert]").count()).toBe(0);
  });

  it("says so when the storage is full or out of reach, and can still be saved", async () => {
    const app = await stranger();
    await app.settle();
    const devtools = await app.page.context().newCDPSession(app.page);
    await devtools.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize: 1 });
    await app.set("Height, m", 5);
    expect(await takeAlert(app)).toMatch(/not being autosaved.*full/);
    // A database of a later version cannot be opened, just as a blocked one cannot.
    await devtools.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin });
    await app.page.evaluate(
      () => new Promise((resolve) => indexedDB.open("plumbline-projects", 2).addEventListener("success", resolve)),
    );
    await app.set("Height, m", 6);
    expect(await takeAlert(app)).toMatch(/not being autosaved.*blocked/);
    await app.button("New").click();
    expect(await takeAlert(app)).toMatch(/could not be autosaved. Undo brings it back/);
    await app.button("Undo (Ctrl+Z)").click();
    expect(ran(await save(app), "--grid", "90")[0].height).toBe(6);
    expect(app.errors).toEqual([]);
    await app.page.context().close();
  });
});
