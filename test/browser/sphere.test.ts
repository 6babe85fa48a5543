import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { geoDistance } from "d3";
import { describe, expect, it } from "vitest";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import { COARSE, csvRows, exported, fact, numberIn, rootMeanSquare, text, usePage, useSite } from "./site.ts";

const site = useSite();
const G = 6.6743e-11;
const RADIUS = 6_378_136.3;
const DEGREE = Math.PI / 180;

const maps = async (app) => csvRows(await exported(app, { Content: "Maps" }));
const globe = (app, name) => app.page.getByLabel(`${name} globe`, { exact: true });
const nodeAt = (rows, lon, lat) => rows.find((row) => row.lon === lon && row.lat === lat);

async function settledMisfit(app) {
  await app.settle();
  return app.misfit();
}

/** The longitude and latitude that the status bar gives with the pointer there. */
async function placeUnder(app, { x, y }) {
  await app.page.mouse.move(x, y);
  const [, lon, east, lat, north] = /([\d.]+)°([EW]?) ([\d.]+)°([NS]?)/.exec(await text(app, ".readout"));
  return [(east === "W" ? -1 : 1) * lon, (north === "S" ? -1 : 1) * lat];
}

describe("the switch between flat and spherical", () => {
  const tab = usePage(site, COARSE);

  it("is suggested for the Andes, and maps what it changes, with the peak and the RMS", async () => {
    const { app } = tab;
    await app.openExample();
    await app.inspect("Region");
    await app.set("Cell size", "30′");
    await app.inspect("Observations");
    await app.set("Offset", 0);
    const flatMisfit = await settledMisfit(app);
    const flat = await maps(app);
    expect(await app.panel("Curvature").innerText()).toContain("1430 km wide");

    await app.button("Compute on the sphere").click();
    await app.page.getByLabel("Spherical minus flat map").waitFor();
    await app.settle();
    expect(await app.control("On the sphere").isChecked()).toBe(true);
    const spherical = await maps(app);
    const change = spherical.map(({ computed }, node) => computed - flat[node].computed);
    const peak = change.reduce((one, other) => (Math.abs(other) > Math.abs(one) ? other : one));
    // Bullard's B term alone is about 1.5 mGal for each km of rock, and the Andes and the trench have 4 to 7 km.
    expect(Math.abs(peak)).toBeGreaterThan(3);
    expect(Math.abs(peak)).toBeLessThan(40);
    for (const [node, row] of spherical.entries()) expect(row.spherical_minus_flat).toBeCloseTo(change[node], 2);
    const stated = async (label) => numberIn(await fact(app, "Spherical minus flat", label));
    // The screen rounds to 0.1 mGal.
    expect(Math.abs((await stated("Peak")) - peak)).toBeLessThan(0.06);
    expect(Math.abs((await stated("RMS")) - rootMeanSquare(change))).toBeLessThan(0.06);

    await app.page.keyboard.press("Control+z");
    expect(await settledMisfit(app)).toBe(flatMisfit);
    expect(await app.page.getByLabel("Spherical minus flat map").isVisible()).toBe(false);
  });

  it("says why a magnetic study stays flat", async () => {
    const { app } = tab;
    await app.openExample(/remanent dike/);
    await app.inspect("Geometry");
    expect(await app.control("On the sphere").isDisabled()).toBe(true);
    expect(await app.panel("Geometry").innerText()).toContain("Magnetic fields are computed only in a flat frame");
    expect(await app.panel("Curvature").count()).toBe(0);
  });
});

describe("the global Airy example", () => {
  const tab = usePage(site, COARSE);
  const mohoAt = async (app) =>
    csvRows(await exported(app, { Content: "Layers' grids" })).map(({ lon, lat, layer3_bottom }) => ({
      lon,
      lat,
      height: layer3_bottom,
    }));
  const changeSince = async (app, before) =>
    (await mohoAt(app)).map((cell, index) => ({ ...cell, by: cell.height - before[index].height }));

  it("takes a dab of the brush that is round on the sphere, over the date line and the pole, live", async () => {
    const { app } = tab;
    await app.openExample(/global Airy crust/);
    for (const absent of ["3-D", "Polygon"]) expect(await app.button(absent).count()).toBe(0);
    await app.inspect("Region");
    await app.set("Cell size", "3°");
    // The globes face the section's middle.
    await app.inspect("Section and view");
    await app.set("A: lon, lat, °", "180, 65");
    await app.set("B: lon, lat, °", "180, 85");
    await app.button("Brush").click();
    await app.set("Radius, km", 2500);
    await app.set("Stroke, m", 20_000);
    const [misfit, before] = [await settledMisfit(app), await mohoAt(app)];

    const middle = await app.pointIn(globe(app, "Residual"));
    const centre = await placeUnder(app, middle);
    expect(geoDistance(centre, [180, 75]) / DEGREE).toBeLessThan(1);
    await app.drag(middle, middle, 1, async () => expect(await settledMisfit(app)).not.toBe(misfit));
    expect((await app.timings("drag-to-redraw")).length).toBeGreaterThan(0);

    // It lowers by 20 km at the pointer, and by an amount that depends on nothing but the distance from there.
    const cells = (await changeSince(app, before))
      .map(({ lon, lat, by }) => ({ by, distance: RADIUS * geoDistance(centre, [lon, lat]) }))
      .sort((one, other) => one.distance - other.distance);
    expect(cells[0].by).toBeLessThan(-19_700);
    // The status bar rounds the centre by up to 600 m, which is 15 m in height between two cells where it is steepest.
    for (const [index, { by, distance }] of cells.entries()) {
      if (distance > 2.51e6) expect(by).toBe(0);
      else if (distance < 2.49e6) expect(by).toBeLessThan(Math.min(0, cells[index + 1].by + 15));
    }
    await app.page.keyboard.press("Control+z");
    expect(await settledMisfit(app)).toBe(misfit);
  });

  it("turns its globes together", async () => {
    const { app } = tab;
    await app.button("Move").click();
    const observed = globe(app, "Observed");
    await app.drag(await app.pointIn(observed, 0.3, 0.8), await app.pointIn(observed, 0.3, 0.3), 2);
    const places = [];
    for (const name of ["Observed", "Computed", "Residual"])
      places.push(await placeUnder(app, await app.pointIn(globe(app, name))));
    expect(places[0][1]).toBeLessThan(30);
    for (const place of places) expect(geoDistance(place, places[0]) / DEGREE).toBeLessThan(1);
  });

  it("takes the section's ends on the globe, and a drag of the Moho under the great circle between them", async () => {
    const { app } = tab;
    const [from, to] = [
      await app.pointIn(globe(app, "Computed"), 0.25, 0.3),
      await app.pointIn(globe(app, "Computed"), 0.75, 0.3),
    ];
    const ends = [await placeUnder(app, from), await placeUnder(app, to)];
    await app.button("Section line").click();
    await app.drag(from, to, 2);
    for (const [index, letter] of ["A", "B"].entries()) {
      const typed = (await app.control(`${letter}: lon, lat, °`).inputValue()).split(",").map(Number);
      expect(geoDistance(typed, ends[index]) / DEGREE).toBeLessThan(0.02);
    }
    const [misfit, before] = [await settledMisfit(app), await mohoAt(app)];
    await app.dragInterface("Airy Moho bottom", 0.5, 0.15, 2);
    expect(await settledMisfit(app)).toBeGreaterThan(misfit);
    // What sank has its centre on the great circle, where the way from A to B is no longer for passing through it.
    const sum = [0, 0, 0];
    for (const { lon, lat, by } of await changeSince(app, before)) {
      const [east, north] = [lon * DEGREE, lat * DEGREE];
      const direction = [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
      for (const axis of [0, 1, 2]) sum[axis] -= by * Math.cos(north) * direction[axis];
    }
    const sunk = [Math.atan2(sum[1], sum[0]) / DEGREE, Math.atan2(sum[2], Math.hypot(sum[0], sum[1])) / DEGREE];
    const detour = geoDistance(ends[0], sunk) + geoDistance(sunk, ends[1]) - geoDistance(...ends);
    expect(detour / DEGREE).toBeLessThan(0.01);
  });

  it("saves a figure of world maps, and the layers as coefficients that open as a model", async () => {
    const { app } = tab;
    await app.button("World maps").click();
    await app.button("Export…").click();
    expect(await app.control("Content").innerText()).not.toMatch(/voxels|prisms/);
    await app.button("Figure…").click();
    await app.set("Format", "SVG");
    await app.set("Resolution, dpi", 72);
    const figure = await app.downloaded(() =>
      app.page.locator("dialog[open]").getByRole("button", { name: "Save" }).click(),
    );
    // Three maps and two colour keys.
    expect(figure.match(/<image /g)).toHaveLength(5);
    expect(figure).toMatch(/Equal Earth projection/);

    const coefficients = await exported(app, { Content: "Coefficients (.gfc)", "To degree": 24 });
    expect(coefficients.match(/^gfc /gm)).toHaveLength((25 * 26) / 2);
    writeFileSync(join(site.folder, "layers.gfc"), coefficients);
    await app.dropFile(join(site.folder, "layers.gfc"));
    await app.panel("Models").getByText("degree 24").waitFor();
  });
});

describe("tesseroids and other bodies", () => {
  const tab = usePage(site, COARSE);
  const ratio = 260 / 263;
  /** mGal. A normalised coefficient of degree n adds (n + 1) GM/r² (R/r)ⁿ times itself to the RMS of gravity. */
  const observed = [3, 4].map((degree) => 1e5 * (1.7e10 / 263_000 ** 2) * 0.001 * (degree + 1) * ratio ** degree);

  it("starts a global study of any body in one click", async () => {
    const { app } = tab;
    const header =
      "product_type gravity_field\nmodelname Moonlet\nearth_gravity_constant 1.7e10\nradius 260000\nmax_degree 4\nend_of_head\n";
    writeFileSync(join(site.folder, "moonlet.gfc"), `${header}gfc 0 0 1 0\ngfc 3 0 0.001 0\ngfc 4 4 0.001 0\n`);
    await app.dropFile(join(site.folder, "moonlet.gfc"));
    await app.panel("Models").getByText("Moonlet").waitFor();
    await app.button("Model").click();
    await app.button("Take the whole globe").click();
    await app.inspect("Geometry");
    expect(Math.abs((await settledMisfit(app)) - Math.hypot(...observed))).toBeLessThan(0.06);
    expect(await app.panel("Geometry").innerText()).toMatch(/3 to 4\s+Height\s+3 km\s+Radius\s+260\.000 km/);
    await app.button("Start over").click();
  });

  it("starts it with a floating crust on the body's topography", async () => {
    const { app } = tab;
    const header = "product_type topography\nmodelname Relief\nradius 260000\nmax_degree 4\nend_of_head\n";
    writeFileSync(join(site.folder, "relief.gfc"), `${header}gfc 0 0 0 0\ngfc 3 0 300 0\ngfc 4 4 0 0\n`);
    await app.dropFile(join(site.folder, "relief.gfc"));
    await app.panel("Models").getByText("Relief").waitFor();
    await app.panel("Models").getByText("Moonlet").click();
    await app.button("Whole globe with Relief").click();
    await app.page.getByLabel("Include Airy Moho").uncheck();
    // A sheet of rock on the sphere gives 4πGρ (n + 1)/(2n + 1) (R/r)ⁿ⁺² for each metre of degree n.
    const ofRelief = 1e5 * 4 * Math.PI * G * 2670 * (4 / 7) * ratio ** 5 * 300;
    expect(Math.abs((await settledMisfit(app)) - Math.hypot(observed[0] - ofRelief, observed[1]))).toBeLessThan(0.1);
    await app.button("Start over").click();
  });

  it("lists a file of tesseroids across the date line, outlines them on the map and cuts them in the section", async () => {
    const { app } = tab;
    writeFileSync(
      join(site.folder, "blocks.txt"),
      "# W E S N top bottom density\n178 180 -2 2 0 -9000 300\n-180 -178 -2 2 0 -9000 300\n",
    );
    await app.dropFile(join(site.folder, "blocks.txt"));
    await app.panel("Sources").getByText("2 tesseroids").waitFor();
    await app.settle();
    const map = app.page.getByLabel("Computed map");
    const [sheet, outline] = [await map.boundingBox(), await map.locator(".outline").boundingBox()];
    expect(outline.x + outline.width / 2).toBeCloseTo(sheet.x + sheet.width / 2, -1);
    expect(outline.width / outline.height).toBeCloseTo(1, 1);
    const isPainted = (canvas) =>
      canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
    expect(await app.page.getByLabel("Section view").locator("canvas").evaluate(isPainted)).toBe(true);
  });
});

/** The attraction in mGal of CRUST1.0 from degree 3 up, as point masses, straight from its files. */
function crustByPointMasses() {
  const [tops, densities] = ["bnds", "rho"].map((part) =>
    Float64Array.from(
      String(gunzipSync(readFileSync(sharedFile(`surveys/crust1.${part}.gz`))))
        .trim()
        .split(/\s+/),
      (word) => 1000 * word,
    ),
  );
  return (lon, lat, height) => {
    const r = RADIUS + height;
    const cosineTo = (east, north) =>
      Math.sin(lat * DEGREE) * Math.sin(north * DEGREE) +
      Math.cos(lat * DEGREE) * Math.cos(north * DEGREE) * Math.cos((east - lon) * DEGREE);
    // From the radius `low` to `high`, by Gauss's two points, without the first three terms of Legendre's series.
    const column = (low, high, cosine) => {
      let sum = 0;
      for (const node of [-1, 1]) {
        const s = (low + high) / 2 + (node * (high - low)) / (2 * Math.sqrt(3));
        const whole = (r - s * cosine) / Math.sqrt(r * r + s * s - 2 * r * s * cosine) ** 3;
        sum += s * s * (whole - (1 + (2 * s * cosine) / r + 1.5 * (s / r) ** 2 * (3 * cosine ** 2 - 1)) / r ** 2);
      }
      return (sum * (high - low)) / 2;
    };
    let sum = 0;
    for (let cell = 0; cell < 64_800; cell++) {
      const [west, north] = [(cell % 360) - 180, 90 - Math.floor(cell / 360)];
      const parts = cosineTo(west + 0.5, north - 0.5) > 0.95 ? 6 : 1;
      for (let part = 0; part < parts ** 2; part++) {
        const [east, south] = [west + ((part % parts) + 0.5) / parts, north - (Math.floor(part / parts) + 0.5) / parts];
        const [cosine, area] = [cosineTo(east, south), (DEGREE / parts) ** 2 * Math.cos(south * DEGREE)];
        // An even shell has no field beyond degree 0; taking one off only spares the sum its rounding.
        sum -= area * 3100 * column(RADIUS - 80e3, RADIUS, cosine);
        for (let at = 9 * cell; at < 9 * cell + 9; at++) {
          sum +=
            area * densities[at] * column(RADIUS + (at % 9 === 8 ? -80e3 : tops[at + 1]), RADIUS + tops[at], cosine);
        }
      }
    }
    return 1e5 * G * sum;
  };
}

describeWithData("CRUST1.0 beside EGM2008", () => {
  const tab = usePage(site, COARSE);

  it("takes all nine layers to a global 1° map at 250 km", async () => {
    const { app } = tab;
    await app.button("Model").click();
    await app.dropFile(
      ...["models/EGM2008_360.gfc.gz", "surveys/crust1.bnds.gz", "surveys/crust1.rho.gz"].map(sharedFile),
    );
    await app.panel("Misfit").getByText("64,800").waitFor();
    const misfit = await settledMisfit(app);
    expect(await app.panel("Sources").getByRole("checkbox", { checked: true }).count()).toBe(9);
    expect(await app.panel("Geometry").innerText()).toMatch(
      /3 to 180\s+Height\s+250 km\s+Radius\s+6378\.136 km\s+Densities\s+Absolute, less \d+ kg\/m³/,
    );
    expect(await app.page.locator(".section .layer").count()).toBe(9);

    const csv = await exported(app, { Content: "Maps" });
    expect(csv).toMatch(/^# observed model: EGM2008 /m);
    const rows = csvRows(csv);
    expect(rows).toHaveLength(360 * 180);
    expect(
      rows.every(({ height, observed, computed }) => height === 250e3 && Number.isFinite(observed + computed)),
    ).toBe(true);
    const byArea = (values) =>
      values.reduce((sum, value, node) => sum + value * Math.cos(rows[node].lat * DEGREE), 0) /
      (64_800 * (2 / Math.PI));
    expect(
      Math.abs(Math.sqrt(byArea(rows.map(({ observed, computed }) => (observed - computed) ** 2))) - misfit),
    ).toBeLessThan(0.06);

    // Tibet, the Andes, the date line and the south pole.
    const expected = crustByPointMasses();
    for (const [lon, lat] of [
      [88.5, 32.5],
      [-67.5, -20.5],
      [179.5, -20.5],
      [0.5, -89.5],
    ]) {
      expect(Math.abs(nodeAt(rows, lon, lat).computed - expected(lon, lat, 250e3))).toBeLessThan(0.2);
    }
    // EGM2008's low south of India and its high over the Andes.
    expect(nodeAt(rows, 78.5, 2.5).observed).toBeLessThan(-35);
    expect(nodeAt(rows, -67.5, -18.5).observed).toBeGreaterThan(35);

    // The computed globe shows these numbers: blue where they are low, as under Africa, and red in the North Atlantic.
    const redOverBlue = (lon, lat) =>
      globe(app, "Computed")
        .locator("canvas")
        .first()
        .evaluate(
          (canvas, [east, north]) => {
            const radius = 0.455 * Math.min(canvas.width, canvas.height);
            const [x, y] = [
              canvas.width / 2 + radius * Math.cos(north) * Math.sin(east),
              canvas.height / 2 - radius * Math.sin(north),
            ];
            const [red, , blue] = canvas.getContext("2d").getImageData(x, y, 1, 1).data;
            return red - blue;
          },
          [lon * DEGREE, lat * DEGREE],
        );
    for (const [lon, lat] of [
      [10.5, 17.5],
      [-30.5, 40.5],
    ]) {
      expect(Math.sign(nodeAt(rows, lon, lat).computed) * (await redOverBlue(lon, lat))).toBeGreaterThan(40);
    }
  });
});
