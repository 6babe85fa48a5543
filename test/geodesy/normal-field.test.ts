import { describe, expect, it } from "vitest";
import { GRS80, toGeocentric, WGS84 } from "../../src/geodesy/ellipsoid.ts";
import { normalGravity, normalZonals } from "../../src/geodesy/normal-field.ts";
import { textbookSum } from "../support/textbook-synthesis.ts";

const gamma = (ellipsoid, latitude, height = 0) => normalGravity(ellipsoid, toGeocentric(ellipsoid, latitude, height));

describe("the normal field", () => {
  it("has the published zonal terms of GRS80 (Moritz 1980)", () => {
    const j = normalZonals(GRS80, 8).map((term, degree) => -term * Math.sqrt(2 * degree + 1));
    expect(j[2]).toBeCloseTo(108263e-8, 16);
    expect(j[4]).toBeCloseTo(-2.37091222e-6, 14);
    expect(j[6]).toBeCloseTo(6.08347e-9, 14);
    expect(j[8]).toBeCloseTo(-1.42681e-11, 16);
  });

  it("has the published gravity of GRS80 and WGS84, to the last digit", () => {
    expect(gamma(GRS80, 0)).toBeCloseTo(9.7803267715, 10);
    expect(gamma(GRS80, 45)).toBeCloseTo(9.8061992025, 10);
    expect(gamma(GRS80, -90)).toBeCloseTo(9.8321863685, 10);
    expect(gamma(WGS84, 0)).toBeCloseTo(9.7803253359, 10);
  });

  it.each([-400, 8848, 250e3, 20e6])("is the gradient of the zonal series and the spin at %i m", (height) => {
    const c = new Float64Array(231);
    for (const [n, term] of normalZonals(WGS84, 20).entries()) c[(n * (n + 1)) / 2] = term;
    const series = { maxDegree: 20, c, s: new Float64Array(231) };
    const potential = (p, z) => {
      const r = Math.hypot(p, z);
      const sum = textbookSum(series, Math.atan2(z, p), 0, WGS84.semiMajorAxis / r, () => 1);
      return (WGS84.gm / r) * sum + (WGS84.angularVelocity * p) ** 2 / 2;
    };
    const { radius, sinLatitude, cosLatitude } = toGeocentric(WGS84, 37, height);
    const [p, z, h] = [radius * cosLatitude, radius * sinLatitude, 50];
    const slope = Math.hypot(potential(p + h, z) - potential(p - h, z), potential(p, z + h) - potential(p, z - h));
    expect(gamma(WGS84, 37, height)).toBeCloseTo(slope / (2 * h), 8);
  });
});
