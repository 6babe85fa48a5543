import { beforeAll, expect, it } from "vitest";
import { createProjection } from "../../src/survey/projection.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import { COARSE, csvRows, exported, fact, numberIn, rootMeanSquare, usePage, useSite } from "./site.ts";

const site = useSite();
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describeWithData("real surveys in the Model workspace", () => {
  const tab = usePage(site, COARSE);
  beforeAll(() => tab.app.button("Model").click());

  const openSurvey = async (stations, ...names) => {
    const { app } = tab;
    await app.dropFile(...names.map((name) => sharedFile(`surveys/${name}`)));
    await app.panel("Misfit").getByText(stations, { exact: true }).waitFor();
    await app.settle();
  };
  const projection = async () => {
    await tab.app.inspect("Observations");
    return createProjection(await tab.app.control("Coordinates").inputValue());
  };

  it("reports the misfit of Laguna del Maule's voxel model at its 191 stations", async () => {
    const { app } = tab;
    await openSurvey("191", "LdM_grav_obs.grv", "craig_chile.msh", "Lpout.mod.gz");
    await app.page.getByText("69 × 69 × 40").first().waitFor();
    // The model was inverted to fit the stations to their stated error of 0.05 mGal, with no offset.
    await app.inspect("Observations");
    await app.set("Offset", 0);
    await app.settle();
    const rms = numberIn(await fact(app, "Misfit", "RMS"));
    expect(rms).toBeGreaterThan(0.04);
    expect(rms).toBeLessThan(0.07);
    expect(numberIn(await fact(app, "Misfit", "Over errors"))).toBeCloseTo(rms / 0.05, 1);
    expect(await app.misfit()).toBe(rms);

    const rows = csvRows(await exported(app, { Content: "Values at the stations" }));
    expect(rows).toHaveLength(191);
    expect(rows[0]).toMatchObject({ easting: 362472.4, northing: 6008599.5, upward: 2185.513, observed: -11.5534 });
    expect(rootMeanSquare(rows.map(({ observed, computed }) => observed - computed))).toBeCloseTo(rms, 3);
  });

  it("takes Southern Africa from raw gravity to a Bouguer map with the Bushveld high", async () => {
    const { app } = tab;
    await openSurvey("14,359", "southern-africa-gravity.csv.gz");
    expect(await app.panel("Misfit").innerText()).toContain("absolute gravity");
    await app.button("Next: Gravity disturbance").click();
    await app.button("Next: Bouguer correction").click();
    await app.add("Processing", "Grid");

    const { toMetres } = await projection();
    const nodes = csvRows(await exported(app, { Content: "Maps" })).filter(({ observed }) => Number.isFinite(observed));
    const around = (longitude, latitude, radius = 20e3) => {
      const [x, y] = toMetres(longitude, latitude);
      const near = nodes.filter(({ easting, northing }) => Math.hypot(easting - x, northing - y) < radius);
      return near.map(({ observed }) => observed);
    };
    // The plateau's root makes the interior negative, and the coast is near zero.
    const highveld = mean(around(26.5, -27.5, 60e3));
    expect(highveld).toBeGreaterThan(-150);
    expect(highveld).toBeLessThan(-90);
    expect(mean(around(18.6, -33.8))).toBeGreaterThan(highveld + 90);
    // The mafic western and eastern limbs stand tens of mGal over the granite between them.
    const between = mean(around(28.5, -25));
    expect(Math.max(...around(27.2, -25.2, 40e3))).toBeGreaterThan(between + 40);
    expect(Math.max(...around(29.8, -24.8, 40e3))).toBeGreaterThan(between + 40);
  });

  it("shows Osborne's 121,784 readings, and fits them with a magnetised body", async () => {
    const { app } = tab;
    await openSurvey("121,784", "osborne-magnetic.csv.gz");
    expect(await fact(app, "Observations", "Range")).toBe("−720 to 5598 nT");
    // Clearance plus topography, neither of which reaches this alone.
    expect(await app.panel("Stations").innerText()).toContain("271 m to 385 m");
    await app.inspect("Ambient field");
    expect(Math.abs(numberIn(await fact(app, "Ambient field", "Inclination")) + 53)).toBeLessThan(1);

    await app.add("Processing", "Polynomial regional");
    const unexplained = await app.misfit();
    await app.add("Sources", "Ellipsoid");
    const body = {
      "Centre height, m": -50,
      "Semi-axis c, m": 250,
      "Semi-axis a, m": 550,
      "Semi-axis b, m": 350,
      "Azimuth, °": 130,
      "Easting, m": 456_050,
      "Northing, m": 7_556_600,
    };
    for (const [label, value] of Object.entries(body)) await app.set(label, value);
    await app.button("Fit susceptibilities").click();
    // The host of the ore is a magnetite ironstone.
    const susceptibility = numberIn(await fact(app, "Result", "Ellipsoid: susceptibility"));
    expect(susceptibility).toBeGreaterThan(0.1);
    expect(susceptibility).toBeLessThan(1);
    await app.settle();
    const fitted = await app.misfit();
    // One body explains nearly half the variance of the whole survey.
    expect((fitted / unexplained) ** 2).toBeLessThan(0.55);
    expect(await fact(app, "Result", "RMS misfit")).toContain(`→ ${fitted.toFixed(1)} nT`);
    expect(await fact(app, "Misfit", "Stations")).toBe("121,784");
  });
});
