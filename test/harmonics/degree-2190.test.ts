import { describe, expect, it } from "vitest";
import { kaulaModel } from "../../scripts/kaula.ts";
import { toGeocentric, WGS84 } from "../../src/geodesy/ellipsoid.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { OPENERS, useEngine } from "../support/engines.ts";
import { minus, rms } from "../support/measures.ts";
import { textbookSum } from "../support/textbook-synthesis.ts";

const model = kaulaModel(2190);
const LATITUDES = [0, 5, 10, 20, 30, 45, 60, 80, 89, 89.9, 89.99];

describe("degree 2190", () => {
  const gpu = useEngine(OPENERS.gpu);

  it("on the CPU equals the textbook recurrence, on the ellipsoid and above it", async () => {
    const y = [0, -12.5, 38.2, -66, 80, 89.99, -90];
    const points = { y, x: y.map((latitude) => 200 - 3 * latitude), z: y.map((_, i) => 700 * i) };
    const options = { functionals: ["gravity_anomaly_sa"], minDegree: 21 };
    const { fields } = await synthesize(gpu().exact, model, points, options);
    const expected = y.map((latitude, i) => {
      const { radius, sinLatitude, cosLatitude } = toGeocentric(WGS84, latitude, points.z[i]);
      const angles = [Math.atan2(sinLatitude, cosLatitude), (points.x[i] * Math.PI) / 180];
      return (
        (1e5 * model.gm * textbookSum(model, ...angles, model.radius / radius, (n) => (n < 21 ? 0 : n - 1))) /
        radius ** 2
      );
    });
    for (const [i, value] of expected.entries()) {
      expect(Math.abs(fields[0].values[i] - value), `${y[i]}°`).toBeLessThan(1e-9 * Math.max(30, Math.abs(value)));
    }
  });

  describe.each(["sphere", "wgs84"])("in WGSL, on %s", (ellipsoid) => {
    // The sphere's normal field leaves the flattening in, which would swamp the signal.
    const c = ellipsoid === "sphere" ? model.c.with(3, 0) : model.c;

    it.each([
      ["every 5° from pole to pole", 90, 5, 37],
      ["±89°", 89, 178, 2],
      ["±89.9°", 89.9, 179.8, 2],
      ["±89.99°", 89.99, 179.98, 2],
    ])("holds gravity to 3e-5 of the RMS on each parallel: %s", async (_name, limit, stepY, rows) => {
      const grid = { west: -180, south: -limit, stepX: 1 / 12, stepY, columns: 4320, rows, height: 0 };
      const options = { functionals: ["gravity_anomaly_sa"], ellipsoid };
      const run = async (engine) => (await synthesize(engine, { ...model, c }, grid, options)).fields[0].values;
      const [single, double] = await Promise.all([run(gpu()), run(gpu().exact)]);
      for (let row = 0; row < rows; row++) {
        const [actual, exact] = [single, double].map((values) => values.subarray(4320 * row, 4320 * (row + 1)));
        expect(rms(minus(actual, exact)) / rms(exact), `${row * stepY - limit}°`).toBeLessThan(3e-5);
      }
    });
  });

  it("in WGSL holds the geoid to 3e-6 at scattered points, and estimates its own error", async () => {
    const y = LATITUDES.flatMap((latitude) => [latitude, -latitude]);
    const points = { y, x: y.map((_, i) => 33.3 * i - 180), z: y.map(() => 4000) };
    const options = { functionals: ["height_anomaly_ell"] };
    const [single] = (await synthesize(gpu(), model, points, options)).fields;
    const [double] = (await synthesize(gpu().exact, model, points, options)).fields;
    expect(rms(minus(single.values, double.values)) / rms(double.values)).toBeLessThan(3e-6);
    const largest = Math.max(...minus(single.values, double.values).map(Math.abs));
    expect(single.errorEstimate).toBeGreaterThan(largest / 10);
    expect(single.errorEstimate).toBeLessThan(largest * 1.001);
    expect(double.errorEstimate).toBeUndefined();
  });
});
