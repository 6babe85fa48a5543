import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { createProjection, suggestCrs } from "../../src/survey/projection.ts";
import { describeWithGisTools, xyzRows } from "../support/gis-tools.ts";

const RADIANS = Math.PI / 180;
const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

describe("projections", () => {
  it("give UTM's scale and convergence", () => {
    const utm = createProjection("UTM 35S");
    expect(utm.name).toBe("WGS 84 / UTM zone 35S");
    expect(gap(utm.toMetres(27, 0), [500_000, 10_000_000])).toBeLessThan(1e-6);
    expect(utm.scale(27, -25)).toBeCloseTo(0.9996, 8);
    // On the sphere, tan γ = tan Δλ sin φ.
    expect(utm.convergence(30, -25)).toBeCloseTo(
      Math.atan(Math.tan(3 * RADIANS) * Math.sin(-25 * RADIANS)) / RADIANS,
      3,
    );
  });

  it("take longitudes from 0 to 360, and come back", () => {
    const { toMetres, toDegrees } = createProjection("epsg:32719");
    expect(gap(toDegrees(...toMetres(289.5, -36)), [-70.5, -36])).toBeLessThan(1e-9);
  });

  it("give metres for a system in feet", () => {
    const [feet, metres] = ["us-ft", "m"].map((unit) => createProjection(`+proj=tmerc +lon_0=-100 +units=${unit}`));
    expect(gap(feet.toMetres(-99, 40), metres.toMetres(-99, 40))).toBeLessThan(1e-6);
    expect(gap(feet.toDegrees(...metres.toMetres(-99, 40)), [-99, 40])).toBeLessThan(1e-9);
  });

  it.each([
    ["EPSG:4326", /in degrees/],
    ["+proj=longlat +datum=WGS84", /in degrees/],
    ["EPSG:99999", /not among the built-in systems.*PROJ string/],
    ["UTM 61N", /zones 1 to 60/],
    ["+proj=unheard", /no coordinate system/],
    ["constructor", /no coordinate system/],
    ["", /no coordinate system/],
  ])("refuse %j", (crs, message) => expect(() => createProjection(crs)).toThrow(message));

  it("name a place that they cannot reach", () => {
    expect(() => createProjection("EPSG:32735").toMetres(117, 0)).toThrow(/117, 0 lies outside/);
  });

  it.each([
    [[140.4, 140.7, -22.2, -22], /^EPSG:32754$/, 0.001],
    [[289, 290, -37, -36], /^EPSG:32719$/, 0.001],
    [[12, 33, -35, -17], /sterea/, 0.015],
    [[170, 195, -10, 10], /sterea/, 0.025],
    [[-180, 180, -90, -65], /3031/, 0.03],
    [[20, 25, 85, 88], /sterea/, 0.001],
  ])("suggest a system for %j that keeps lengths", ([west, east, south, north], crs, distortion) => {
    const suggested = suggestCrs({ west, east, south, north });
    expect(suggested).toMatch(crs);
    const { scale } = createProjection(suggested);
    for (const corner of [
      [west, south],
      [east, north],
    ])
      expect(Math.abs(scale(...corner) - 1)).toBeLessThan(distortion);
  });
});

describeWithGisTools("projections against GDAL", () => {
  const byGdal = (crs, place) =>
    xyzRows(
      execFileSync("gdaltransform", ["-s_srs", "EPSG:4326", "-t_srs", crs], {
        input: `${place.join(" ")}\n`,
      }).toString(),
    )[0];

  // Metres. GDAL picks a regional shift for an old datum, where the table has one for all of it.
  const [SAME_DATUM, MODERN, OLD] = [0.001, 2, 40];
  it.each([
    [32633, 16, 48, SAME_DATUM],
    [32754, 140.5, -22, SAME_DATUM],
    [26913, -106, 39, MODERN],
    [6342, -106, 39, MODERN],
    [26713, -106, 39, OLD],
    [25832, 10, 52, MODERN],
    [23031, 2, 48, OLD],
    [28354, 140.5, -22, MODERN],
    [7854, 140.5, -22, MODERN],
    [20254, 140.5, -22, OLD],
    [20354, 140.5, -22, OLD],
    [31972, -74, 4, MODERN],
    [31983, -44, -20, MODERN],
    [24878, -76, -11, OLD],
    [2154, 5, 45, MODERN],
    [2193, 175, -39, MODERN],
    [3005, -123, 52, MODERN],
    [3006, 18, 63, MODERN],
    [3031, 100, -75, SAME_DATUM],
    [3035, 20, 45, MODERN],
    [3067, 25, 64, MODERN],
    [3112, 120, -25, MODERN],
    [3395, 30, 40, SAME_DATUM],
    [3413, -30, 72, SAME_DATUM],
    [3577, 120, -25, MODERN],
    [3857, 30, 40, SAME_DATUM],
    [3978, -80, 55, MODERN],
    [3995, 40, 80, SAME_DATUM],
    [5070, -110, 40, MODERN],
    [27700, -3, 55, OLD],
  ])("place EPSG:%i", (code, longitude, latitude, tolerance) => {
    const expected = byGdal(`EPSG:${code}`, [longitude, latitude]);
    expect(gap(createProjection(`${code}`).toMetres(longitude, latitude), expected)).toBeLessThan(tolerance);
  });

  it.each(["wkt1", "wkt_esri", "wkt2"])("read a state plane in feet as %s", (form) => {
    const wkt = execFileSync("gdalsrsinfo", ["-o", form, "EPSG:2232"]).toString();
    const expected = byGdal("EPSG:2232", [-105, 39]).map((feet) => (feet * 1200) / 3937);
    expect(gap(createProjection(wkt).toMetres(-105, 39), expected)).toBeLessThan(MODERN);
  });
});
