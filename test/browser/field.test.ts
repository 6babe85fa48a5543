import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import { colourAt, csvRows, listenOnLoopback, SETUPS, usePage, useSite } from "./site.ts";

const site = useSite();
const EGM96 = sharedFile("models/EGM96.gfc.gz");
const text = (app, selector) => app.page.locator(selector).innerText();

/** ICGEM's values for EGM96 on GRS80. */
const icgemAt = (lon, lat) =>
  csvRows(readFileSync(sharedFile("answers/EGM96_icgem_11_functionals.csv"), "utf8")).find(
    ({ longitude, latitude }) => longitude === lon && latitude === lat,
  );

async function takeAlert({ page }) {
  const message = await page.getByRole("alert").innerText();
  await page.keyboard.press("Escape");
  return message;
}

describeWithData("the Field workspace", () => {
  describe.each(SETUPS)("$name", (setup) => {
    const tab = usePage(site, setup);

    it("opens on the built-in Earth, and says what computes and draws", async () => {
      const { app } = tab;
      await app.settle();
      expect(await text(app, ".engine")).toMatch(setup.engine);
      expect(await app.panel("Model card").innerText()).toContain("Derived from the EGM96 geoid grid");
    });

    it("shows ICGEM's value under the cursor after EGM96 is dropped", async () => {
      const { app } = tab;
      await app.set("Ellipsoid", "GRS80");
      await app.dropFile(EGM96);
      await app.set("Lon, lat, °", "37, 55");
      await app.page.locator(".caption", { hasText: "EGM96" }).waitFor();
      const { x, y } = await app.pointIn(app.page.locator(".world"));
      await app.page.mouse.move(x, y);
      await app.settle();
      const { gravity_anomaly_sa, height_anomaly_ell } = icgemAt(37, 55);
      expect(await text(app, ".readout")).toBe(`37.0°E 55.0°N · ${gravity_anomaly_sa.toFixed(3)} mGal · EGM96`);
      expect(await app.panel("Values at a point").innerText()).toContain(`${height_anomaly_ell.toFixed(4)} m`);
    });

    it("exports the shown field in f64", async () => {
      const { app } = tab;
      await app.button("Export…").click();
      const limits = { "West, °": 36, "East, °": 38, "South, °": 54, "North, °": 56, "Step, ′": 60 };
      for (const [label, value] of Object.entries(limits)) await app.set(label, value);
      const csv = await app.downloaded(() => app.button("Export").click());
      expect(csv).toMatch(/^# engine: CPU f64/m);
      const rows = csvRows(csv);
      expect(rows).toHaveLength(9);
      for (const row of rows)
        expect(row.gravity_anomaly_sa).toBeCloseTo(icgemAt(row.lon, row.lat).gravity_anomaly_sa, 5);
    });

    it("refines a close view across the date line, and draws the Tonga trench where it lies", async () => {
      const { app } = tab;
      await app.set("Lon, lat, °", "-173, -20");
      await app.page.locator(".world").focus();
      for (let step = 0; step < 5; step++) await app.page.keyboard.press("+");
      await app.page.locator(".caption", { hasText: "3.75′ grid" }).waitFor();
      expect(await app.panel("What is shown").innerText()).toMatch(/°E to [\d.]+°W/);
      await app.set("Graticule", false);
      await app.settle();
      const [red, , blue] = await colourAt(app, await app.pointIn(app.page.locator(".world")));
      expect(blue - red).toBeGreaterThan(50);
    });

    it("changes colours without asking the worker for anything", async () => {
      const { app } = tab;
      await app.page.evaluate(() => {
        const post = Worker.prototype.postMessage;
        globalThis.messages = 0;
        Worker.prototype.postMessage = function (...parts) {
          globalThis.messages++;
          post.apply(this, parts);
        };
      });
      await app.set("Colours", "Viridis");
      await app.set("Field: lower limit", -2000);
      await app.set("Field: upper limit", -1000);
      await app.settle();
      // All of the field is now above the range, so it takes viridis's last colour, yellow.
      const [red, green, blue] = await colourAt(app, await app.pointIn(app.page.locator(".world")));
      expect(Math.min(red, green) - blue).toBeGreaterThan(80);
      expect(await app.page.evaluate(() => globalThis.messages)).toBe(0);
    });

    // What follows is the same whichever engine computes.
    if (setup.webgpu) return;

    it("asks for no frames while idle, and draws on after its context is lost", async () => {
      const { app } = tab;
      const centre = await app.pointIn(app.page.locator(".world"));
      const before = await colourAt(app, centre);
      await app.page.evaluate(() =>
        document.querySelector(".world > canvas").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext(),
      );
      await app.settle();
      await expect.poll(() => colourAt(app, centre), { timeout: 30_000 }).toEqual(before);
      const requests = await app.page.evaluate(async () => {
        const request = requestAnimationFrame;
        let count = 0;
        globalThis.requestAnimationFrame = (callback) => ++count && request(callback);
        await new Promise((resolve) => setTimeout(resolve, 500));
        return count;
      });
      expect(requests).toBe(0);
    });

    it("names the line of a fault, and leaves the work as it was", async () => {
      const { app } = tab;
      const lines = gunzipSync(readFileSync(EGM96)).toString().split("\n");
      const path = join(site.folder, "<b>damaged.gfc");
      writeFileSync(path, lines.with(499, "gfc 31 4 oops 0").join("\n"));
      await app.dropFile(path);
      expect(await takeAlert(app)).toMatch(/^<b>damaged\.gfc, line 500/);
      expect(await app.panel("Models").getByRole("listitem").count()).toBe(2);
      expect(await text(app, ".caption")).toContain("EGM96");
    });

    it("opens an address, and cancels a download that stalls", async () => {
      const { app } = tab;
      const model = readFileSync(sharedFile("models/JGM3.gfc"));

      const server = createServer(({ url }, response) => {
        response.writeHead(200, { "Access-Control-Allow-Origin": "*", "Content-Length": model.length });
        if (url === "/whole.gfc") response.end(model);
        else response.write(model.subarray(0, 5000));
      });
      onTestFinished(() => server.close().closeAllConnections());
      const origin = await listenOnLoopback(server);
      const open = async (name) => {
        await app.button("Open").click();
        await app.button("Address…").click();
        await app.set("Address of a coefficient file", `${origin}/${name}`);
      };
      const [[, stalled]] = await Promise.all([once(server, "request"), open("stalls.gfc")]);
      await app.page.getByText("Reading stalls.gfc").waitFor();
      await Promise.all([once(stalled, "close"), app.button("Cancel").click()]);
      await app.settle();
      expect(await app.page.getByRole("alert").count()).toBe(0);
      expect(await app.panel("Models").getByRole("listitem").count()).toBe(2);

      await open("whole.gfc");
      await app.page.locator(".caption", { hasText: "JGM3" }).waitFor();
    });

    it("applies a GM that the user gives a header-less model, and refuses nonsense", async () => {
      const { app } = tab;
      const potential = async () => {
        await app.settle();
        return Number(/([\d.]+) m²\/s²\s*$/.exec(await app.panel("Values at a point").innerText())[1]);
      };
      await app.dropFile(sharedFile("models/EGM96-truncated-21x21"));
      await app.page.locator(".caption", { hasText: "21x21" }).waitFor();
      const before = await potential();
      await app.set("GM, m³/s²", "-1");
      expect(await takeAlert(app)).toContain("not a positive number");
      await app.set("GM, m³/s²", "4e14");
      expect((await potential()) / before).toBeCloseTo(4e14 / 3.986004415e14, 9);
    });

    it("computes the field at a dropped list of points", async () => {
      const { app } = tab;
      const path = join(site.folder, "stations.csv");
      writeFileSync(path, "lon,lat,height\n38,56,0\n");
      await app.button(/^EGM96 degree 360/).click();
      await app.dropFile(path);
      const [row] = csvRows(await app.downloaded(() => app.button("Export the field at them").click()));
      expect(row.gravity_anomaly_sa).toBeCloseTo(icgemAt(38, 56).gravity_anomaly_sa, 5);
    });

    it("keeps the CPU when the GPU is asked for and there is none", async () => {
      const { app } = tab;
      await app.page.locator(".engine").click();
      await app.set("Engine", "GPU (WebGPU, f32)");
      expect(await takeAlert(app)).toContain("no adapter");
      await app.set("To degree", 100);
      await app.page.locator(".caption", { hasText: "degrees 0–100" }).waitFor();
      expect(await text(app, ".engine")).toMatch(setup.engine);
    });
  });
});
