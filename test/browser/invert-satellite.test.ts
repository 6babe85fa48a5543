import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COARSE, csvRows, exported, fact, numberIn, rootMeanSquare, text, usePage, useSite } from "./site.ts";

const site = useSite();

async function outcome(app) {
  await app.settle();
  return app.page.locator(".run-verdict").getAttribute("data-state");
}

async function run(app) {
  await app.settle();
  await app.button(/^Run/).click();
  return outcome(app);
}

/** The radial gradient at 400 km of 1e17 kg, 100 km under 179.5°E 10°N, on a sphere. */
function orbitFile() {
  const [r, deep, radians] = [6_777_500, 6_277_500, Math.PI / 180];
  const rows = Array.from({ length: 400 }, (_, i) => {
    const [east, lat] = [14 * ((i * 0.618034) % 1) - 7, 3 + (14 * i) / 400];
    const [a, b] = [lat * radians, 10 * radians];
    const cosine = Math.sin(a) * Math.sin(b) + Math.cos(a) * Math.cos(b) * Math.cos(east * radians);
    const distance = Math.sqrt(r * r + deep * deep - 2 * r * deep * cosine);
    const gradient = (6.6743e15 * (3 * ((r - deep * cosine) / distance) ** 2 - 1)) / distance ** 3;
    return [10 * i, ((east + 359.5) % 360) - 180, lat, 400e3, gradient];
  });
  const path = join(site.folder, "orbit.csv");
  writeFileSync(path, ["time,lon,lat,height,second_r_derivative", ...rows].join("\n"));
  return path;
}

describe("satellite recovery in the page", () => {
  const tab = usePage(site, COARSE);
  const difference = async () => numberIn(await fact(tab.app, "Result", "Difference"));

  it("closes the example's loop, and smooths it with another α", async () => {
    const { app } = tab;
    await app.openExample(/GOCE's orbit/);
    expect(await outcome(app)).toBe("converged");
    const first = await difference();
    expect(first).toBeLessThan(0.25 * numberIn(await fact(app, "Result", "True field")));
    const rows = csvRows(await exported(app, { Content: "Blocks, CSV" }));
    expect(rows).toHaveLength(16 * 12);
    expect(rootMeanSquare(rows.map((row) => row.difference))).toBeCloseTo(first, 0);
    await app.set("α", 0.1);
    await run(app);
    expect(await difference()).toBeGreaterThan(first);
  });

  it("hands the result to the Model and Field workspaces", async () => {
    const { app } = tab;
    await app.button("Add to the model").click();
    await app.page.locator('.run-verdict[data-state="added"]', { hasText: "starts a new study" }).waitFor();
    expect(await app.button("Add to the model").isDisabled()).toBe(true);
    await app.button("Go to Model").click();
    await app.panel("Sources").getByText("Equivalent layer").waitFor();
    await app.button("Invert").click();
    await app.button("Show in Field").click();
    await app.page.locator(".caption", { hasText: /Recovered anomalies|gravity_anomaly_sa/ }).waitFor();
  });

  it("takes a dropped orbit across the date line, and finds the mass under it", async () => {
    const { app } = tab;
    await app.button("Invert").click();
    await app.dropFile(orbitFile());
    await app.settle();
    await app.set("To degree", 0);
    await app.set("Margin, °", 4);
    await app.set("α", 0.1);
    expect(await run(app), await text(app, ".run-verdict")).toBe("converged");
    const rows = csvRows(await exported(app, { Content: "Blocks, CSV" }));
    const top = rows.reduce((most, row) => (row.gravity_anomaly_sa > most.gravity_anomaly_sa ? row : most));
    expect(Math.hypot(top.lon - 179.5, top.lat - 10)).toBeLessThan(1.5);
    await app.set("Block size, °", 0);
    expect(await outcome(app)).toBe("fault");
  });
});
