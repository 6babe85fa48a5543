import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { icgemAt } from "../support/answers.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import {
  colourAt,
  csvRows,
  exported,
  listenOnLoopback,
  pointValue,
  readoutAtCentre,
  region,
  SETUPS,
  showing,
  takeAlert,
  text,
  usePage,
  useSite,
} from "./site.ts";

const site = useSite();
const EGM96 = sharedFile("models/EGM96.gfc.gz");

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
      await showing(app, "EGM96");
      const { gravity_anomaly_sa, second_r_derivative } = icgemAt(37, 55);
      expect(await readoutAtCentre(app)).toBe(`37.0°E 55.0°N · ${gravity_anomaly_sa.toFixed(3)} mGal · EGM96`);
      expect(await pointValue(app, "Radial gradient")).toBeCloseTo(second_r_derivative, 4);
    });

    it("exports the shown field in f64", async () => {
      const csv = await exported(tab.app, region(36, 38, 54, 56));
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

    // But for this, what follows is the same whichever engine computes.
    if (setup.webgpu) {
      return it("says so when the compute device is lost, and goes on with the CPU", async () => {
        const { app } = tab;
        const worker = app.page.workers().find((candidate) => /\/worker-/.test(candidate.url()));
        await worker.evaluate(() => {
          const create = GPUDevice.prototype.createCommandEncoder;
          GPUDevice.prototype.createCommandEncoder = function (...parts) {
            this.destroy();
            return create.apply(this, parts);
          };
        });
        await app.set("To degree", 100);
        await app.page
          .getByRole("status")
          .filter({ hasText: /The GPU failed.*The CPU has taken over/ })
          .waitFor();
        await showing(app, "degrees 0–100");
        expect(await text(app, ".engine")).toMatch(/^CPU f64/);
      });
    }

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
        await app.set("Address of a file", `${origin}/${name}`);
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
      const potential = () => pointValue(app, "Gravitational potential");
      await app.set("Functional", "Gravitational potential");
      await app.dropFile(sharedFile("models/EGM96-truncated-21x21"));
      await app.page.locator(".caption", { hasText: "21x21" }).waitFor();
      const before = await potential();
      await app.set("GM, m³/s²", "-1");
      expect(await takeAlert(app)).toContain("not a positive number");
      await app.set("GM, m³/s²", "4e14");
      expect((await potential()) / before).toBeCloseTo(4e14 / 3.986004415e14, 9);
    });

    it("keeps the CPU when the GPU is asked for and there is none", async () => {
      const { app } = tab;
      await app.page.locator(".engine").click();
      await app.set("Engine", "GPU (WebGPU, f32)");
      expect(await takeAlert(app)).toContain("no adapter");
      await app.set("To degree", 10);
      await showing(app, "degrees 0–10");
      expect(await text(app, ".engine")).toMatch(setup.engine);
    });
  });
});
