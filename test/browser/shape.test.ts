import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import { boxObj } from "../support/whole-bodies.ts";
import {
  COARSE,
  colourAt,
  csvRows,
  exported,
  fact,
  numberIn,
  rootMeanSquare,
  takeAlert,
  text,
  usePage,
  useSite,
} from "./site.ts";

const site = useSite();
const G = 6.6743e-11;

const view = (app) => app.page.getByRole("application", { name: "Whole body" });
const stated = async (app, label) => numberIn(await fact(app, "Body", label));

function scratchFile(name, content) {
  writeFileSync(join(site.folder, name), content);
  return join(site.folder, name);
}

async function shows(app, caption) {
  await app.page.locator(".body-view .caption", { hasText: caption }).waitFor();
  await app.settle();
}

async function savedFile(app, action) {
  const [download] = await Promise.all([app.page.waitForEvent("download"), action()]);
  return download.path();
}

describe("the two-lobed asteroid", () => {
  const tab = usePage(site, COARSE);

  it("opens beside a study, in colour, with a read-out", async () => {
    const { app } = tab;
    await app.button("Model").click();
    await app.button("Start empty, in metres").click();
    await app.openExample(/two-lobed/);
    await shows(app, "2000 kg/m³ · period 8 h · 5,120 faces");
    expect((await stated(app, "GM")) / (G * 2000 * 1e9 * (await stated(app, "Volume")))).toBeCloseTo(1, 4);
    const onLobe = await app.pointIn(view(app), 0.3, 0.55);
    const [red, green, blue] = await colourAt(app, onLobe);
    expect(green - Math.min(red, blue)).toBeGreaterThan(40);
    await app.page.mouse.move(onLobe.x, onLobe.y);
    await app.settle();
    expect(await text(app, ".readout")).toMatch(/°W .*r [\d.]+ km · 1\d\d\.\d+ mGal · [\d.]+ m²\/s² · slope [\d.]+°/);

    await app.button("Study").click();
    await app.panel("Sources").waitFor();
    await app.button("Whole body").click();
    await shows(app, "period 8 h");
  });

  it("loses its grip at a short period, which undo takes back", async () => {
    const { app } = tab;
    await app.set("Period, h", 0);
    expect(await takeAlert(app)).toMatch(/The period cannot be 0/);
    await app.set("Period, h", 3);
    await app.page.getByText(/Gravity points away from the surface/).waitFor();
    await app.button("Undo (Ctrl+Z)").click();
    await shows(app, "period 8 h");
    expect(await app.page.getByText(/Gravity points away/).count()).toBe(0);
  });

  it("comes back after a reload, and gives the same numbers on the command line", async () => {
    const { app } = tab;
    await app.set("Computed on", "1,280 faces");
    await shows(app, "1,280 faces");
    await app.page.locator('.autosave[aria-busy="false"]').waitFor();
    await app.page.reload();
    await shows(app, "period 8 h · 1,280 faces");
    const rows = csvRows(await exported(app));
    const project = await savedFile(app, () => app.button("Save").click());
    const run = execFileSync(process.execPath, ["dist/cli/plumbline.js", "run", project, "--quiet"], {
      encoding: "utf8",
    });
    expect(rows).toHaveLength(1280);
    // Node's sines may differ from the browser's in the last bit.
    const differences = csvRows(run).flatMap((row, i) => Object.keys(rows[i]).map((key) => row[key] - rows[i][key]));
    expect(differences).toHaveLength(1280 * 11);
    expect(rootMeanSquare(differences)).toBeLessThan(1e-9);
  });

  it("gives way to a dropped mesh, whose repair is noted and whose unit can be set", async () => {
    const { app } = tab;
    await app.dropFile(scratchFile("box.obj", boxObj([3, 2, 1], true)));
    await shows(app, "box.obj");
    expect(await app.panel("Shape").innerText()).toMatch(/inside out.*states no unit/s);
    await app.set("File's unit", "Kilometres");
    await app.panel("Body").getByText("6.00000 km³").waitFor();
    expect(await fact(app, "Body", "Centre of mass")).toBe("1500, 1000, 500 m");
  });

  it("becomes a sphere with a core", async () => {
    const { app } = tab;
    await app.set("From", "A sphere");
    await app.set("Computed on", "1,280 faces");
    await app.button("Add a core").click();
    await app.set("Density, kg/m³", 6000);
    await app.set("Terms in r/R", "-800");
    // The core is an eighth of the volume, and the mean of r/R in it is 3/8.
    await shows(app, /mean density 246\d/);
    expect(await stated(app, "Density")).toBeCloseTo(2000 + (4000 - 300) / 8, 0);
  });
});

describeWithData("Eros", () => {
  const tab = usePage(site, COARSE);

  it("has its published volume, and takes its density from NEAR's GM", async () => {
    const { app } = tab;
    await app.dropFile(sharedFile("shapes/eros007790.tab"), sharedFile("models/433ErosExterior.dat"));
    await app.set("Sphere, km", 35);
    await app.set("Period, h", 5.27);
    await app.button("Take the density from its GM").click();
    await app.panel("Body").getByText("446275 m³/s²").waitFor();
    await app.settle();
    expect(await fact(app, "Body", "Volume")).toBe("2525.99 km³");
    // The mission's own figure is 2670 ± 30 kg/m³.
    expect(Math.abs((await stated(app, "Density")) - 2670)).toBeLessThan(30);
  });

  it("departs from NEAR's series by under 1 % at 35 km, and without bound within the Brillouin sphere", async () => {
    const { app } = tab;
    await app.button("Departure").click();
    await shows(app, "433ErosExterior to degree 15");
    await view(app).getByText("Brillouin sphere, 17.7 km").waitFor();
    const nodes = csvRows(await exported(app, { Content: "Departure on the sphere" }));
    expect(Math.max(...nodes.map((node) => node.departure_ratio))).toBeLessThan(0.01);
    const weights = nodes.map(({ lat }) => Math.sqrt(Math.cos((lat * Math.PI) / 180)));
    const rms = rootMeanSquare(nodes.map((node, i) => weights[i] * node.departure_radial)) / rootMeanSquare(weights);
    const caption = await text(app, ".sphere-map figcaption");
    expect(numberIn(caption.split("RMS")[1]) / rms).toBeCloseTo(1, 2);
    console.info(`Eros, ${caption.replace(/\s+/g, " ")}`);

    const faces = csvRows(await exported(app, { Content: "Values on the surface" }));
    const byRadius = faces.toSorted(
      (a, b) => Math.hypot(a.easting, a.northing, a.upward) - Math.hypot(b.easting, b.northing, b.upward),
    );
    expect(faces).toHaveLength(7790);
    expect(byRadius[0].departure_ratio).toBeGreaterThan(1e6);
    expect(byRadius.at(-1).departure_ratio).toBeLessThan(0.5);
  });

  it("exports the field at dropped points, and a PNG", async () => {
    const { app } = tab;
    await app.dropFile(scratchFile("orbit.csv", "x,y,z\n35000,0,0\n0,0,-900000\n"));
    await app.page.getByText(/Export now offers/).waitFor();
    const [near, far] = csvRows(await exported(app, { Content: "Field at orbit.csv" }));
    expect(near.g_e / near.series_g_e).toBeCloseTo(1, 2);
    expect(far.potential / (446_275 / 900e3)).toBeCloseTo(1, 3);

    await app.button("Export…").click();
    await app.button("Figure…").click();
    await app.set("Resolution, dpi", 100);
    const save = app.page.locator("dialog[open]").getByRole("button", { name: "Save" });
    const png = readFileSync(await savedFile(app, () => save.click()));
    expect(png.toString("latin1")).toMatch(/^.PNG.*eros007790\.tab.*Departure of the series/s);
    expect(png.length).toBeGreaterThan(30_000);
  });
});
