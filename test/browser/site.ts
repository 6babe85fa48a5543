import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "vite";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { AppPage } from "../../scripts/browser/app-page.ts";
import { launchChromium } from "../../scripts/browser/launch.ts";
import { createStaticServer } from "../../src/cli/static-server.ts";

export const SETUPS = [
  { name: "with WebGPU", webgpu: true, query: "?engine=gpu", engine: /GPU f32 \(software adapter\).*error ≈.*WebGPU/ },
  { name: "without WebGPU", webgpu: false, query: "", engine: /CPU f64.*WebGL 2/ },
];

/** For suites that look at no pixel: a quarter of them draws several times faster without a graphics card. */
export const COARSE = { ...SETUPS[1], deviceScaleFactor: 0.5 };

export async function listenOnLoopback(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

/** Builds the app and serves it from a sub-path. `folder` is scratch space. */
export function useSite() {
  const site = { folder: mkdtempSync(join(tmpdir(), "plumbline-site-")), url: "" };
  beforeAll(async () => {
    const outDir = join(site.folder, "tools/gravity");
    // `npm test` has just built it.
    if (process.env.npm_lifecycle_event === "test") cpSync("dist/app", outDir, { recursive: true });
    else await build({ logLevel: "error", build: { outDir, emptyOutDir: true } });
    writeFileSync(join(site.folder, "index.html"), "");
    site.server = createStaticServer(site.folder);
    site.url = `${await listenOnLoopback(site.server)}/tools/gravity/index.html`;
  });
  afterAll(() => {
    site.server?.close();
    rmSync(site.folder, { recursive: true, force: true });
  });
  return site;
}

/** One page for a suite's tests, which follow on from each other. Any console error fails the test that caused it. */
export function usePage(site, { webgpu, query, deviceScaleFactor }) {
  const tab = {};
  beforeAll(async () => {
    tab.browser = await launchChromium({ webgpu });
    tab.app = await AppPage.open(tab.browser, site.url + query, {
      viewport: { width: 1024, height: 680 },
      deviceScaleFactor,
    });
  });
  afterEach(() => expect(tab.app.errors.splice(0)).toEqual([]));
  afterAll(() => tab.browser?.close());
  return tab;
}

/** Red, green and blue of the screen at a point. */
export async function colourAt({ page }, { x, y }) {
  const png = await page.screenshot({ clip: { x, y, width: 1, height: 1 } });
  return page.evaluate(
    async (bytes) => {
      const context = new OffscreenCanvas(1, 1).getContext("2d");
      context.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0);
      return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    },
    [...png],
  );
}

/** The rows of a CSV text as objects of numbers. */
export function csvRows(text) {
  const [names, ...rows] = text
    .split(/\r?\n/)
    .filter((line) => line && !line.startsWith("#"))
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, column) => [name, Number(row[column])])));
}

export const text = (app, selector) => app.page.locator(selector).filter({ visible: true }).innerText();

/** Waits until the map shows this, and all work on it is done. */
export async function showing(app, caption) {
  await app.page.locator(".caption", { hasText: caption }).waitFor();
  await app.settle();
}

/** The text of the error on the screen, which is then dismissed. */
export async function takeAlert({ page }) {
  const message = await page.getByRole("alert").innerText();
  await page.keyboard.press("Escape");
  return message;
}

/** The read-out with the cursor at rest in the middle of the map. */
export async function readoutAtCentre(app) {
  const { x, y } = await app.pointIn(app.page.locator(".world").filter({ visible: true }));
  await app.page.mouse.move(x + 5, y);
  await app.page.mouse.move(x, y);
  await app.settle();
  return text(app, ".readout");
}

/** The first number in a text, which may have a true minus sign. */
export const numberIn = (words) => Number(/−?[\d.]+/.exec(words)[0].replace("−", "-"));

export const rootMeanSquare = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

/** What a panel states under a label. */
export const fact = (app, panel, label) => app.panel(panel).locator(`dt:text-is("${label}") + dd`).innerText();

/** A row of "Values at a point". */
export async function pointValue(app, label) {
  await app.settle();
  return numberIn(await fact(app, "Values at a point", label));
}

/** The text of an export, after the dialog's controls are set. */
export async function exported(app, controls = {}) {
  await app.button("Export…").click();
  for (const [label, value] of Object.entries(controls)) await app.set(label, value);
  return app.downloaded(() => app.button("Export").click());
}

/** Controls of the Export dialog for a region, with a step in degrees. */
export const region = (west, east, south, north, step = 1) => ({
  "West, °": west,
  "East, °": east,
  "South, °": south,
  "North, °": north,
  "Step, ′": 60 * step,
});
