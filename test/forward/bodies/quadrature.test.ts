import { describe, expect, it } from "vitest";
import { pickStations } from "../../../src/data/stations.ts";
import { bodySums } from "../../../src/forward/bodies/body-sums.ts";
import {
  ALL_KERNELS,
  BODIES,
  byBruteForce,
  draped,
  pointsAt,
  sphereField,
  sumBody,
  valuesAt,
  WAVY,
  worstError,
} from "../../support/bodies.ts";
import { useEngine } from "../../support/engines.ts";
import { errorOverPeak } from "../../support/measures.ts";

const { box, dike, ellipsoid, map_polygon: map } = BODIES;
const CLEAR = draped(6, 2500, 0);
const sphere = { ...ellipsoid, centre: [0, 0, 0], semiAxes: [500, 500, 500] };

describe("a body with a formula", () => {
  const engine = useEngine();

  it.each(Object.values(BODIES))("meets the tolerance above a $kind", async (shape) => {
    const expected = byBruteForce(shape, WAVY.density, CLEAR);
    for (const tolerance of [1e-4, 1e-7]) {
      const { values, warnings } = await sumBody(engine(), shape, WAVY.formula, CLEAR, { tolerance });
      expect(worstError(values, expected)).toBeLessThan(tolerance);
      expect(warnings).toBeUndefined();
    }
  });

  it("obeys the shell theorem inside, on and outside a sphere", async () => {
    const stations = pointsAt(
      [0, 0, 0],
      [100, -200, 300],
      [0, 0, 500],
      [300, 0, 400],
      [0, 300, 400.5],
      [400, 400, 400],
    );
    const { values, warnings } = await sumBody(engine(), sphere, "3 - 2*(hypot(x, y, z)/500)^2", stations);
    expect(worstError(values, sphereField(500, [3, 0, -2], stations))).toBeLessThan(1e-6);
    expect(warnings).toBeUndefined();
  });

  it("matches exact prisms on and in a map polygon with a depth law", async () => {
    const { west, east, south, north, bottom, top } = box;
    const vertices = [
      [west, south],
      [east, south],
      [east, 0],
      [east, north],
      [west, north],
    ];
    const stations = pointsAt([0, 0, top], [0, 0, -550], [-100, 100, top + 0.01], [399, 499, top], [401, 0, -300]);
    const law = { value: 300, depthTerms: [0.1], compactionDepth: 300 };
    const { values, singular } = await sumBody(engine(), { ...map, top, bottom, vertices }, law, stations);
    expect(singular).toEqual([]);
    expect(worstError(values, (await sumBody(engine(), box, law, stations)).values)).toBeLessThan(1e-6);
  });

  it("finds a jump that follows the body's sides", async () => {
    const stations = pointsAt([0, 0, 0], [100, 0, -200], [150, 50, -400]);
    const { values, warnings } = await sumBody(engine(), box, "x > 123 ? 1 : 0", stations);
    expect(worstError(values, (await sumBody(engine(), { ...box, west: 123 }, 1, stations)).values)).toBeLessThan(1e-6);
    expect(warnings).toBeUndefined();
  });

  it("finds a small inclusion, and says how far it misses the tolerance", async () => {
    const stations = pointsAt([0, 0, 300], [300, 100, 300]);
    const host = { ...box, bottom: -500, top: 250 };
    const { values, warnings } = await sumBody(engine(), host, "hypot(x, y, z) < 30", stations);
    const error = worstError(values, sphereField(30, [1], stations));
    const stated = Number(/off by about (\S+) of its peak/.exec(warnings[0])[1]);
    expect(warnings[0]).toMatch(/each side of a jump/);
    expect(error).toBeLessThan(1e-3);
    expect(Math.abs(Math.log10(stated / error))).toBeLessThan(1);
  });

  it("takes the FFT by itself for the far stations of a large survey", async () => {
    const stations = draped(30000, 15000, 0);
    const some = [0, 500, 2000, 5000, 12000, 29999];
    const { values, method } = await sumBody(engine(), ellipsoid, WAVY.formula, stations, {
      tolerance: 1e-4,
      kernels: [ALL_KERNELS[6]],
    });
    expect(method).toMatch(/Conv-Gauss-FFT on several levels/);
    const expected = byBruteForce(ellipsoid, WAVY.density, pickStations(stations, some))[6];
    expect(errorOverPeak(valuesAt(values, some)[0], expected)).toBeLessThan(1e-4);
  });

  it.each([
    [dike, "sqrt(x)", /"sqrt\(x\)" is not a number at x = -[\d.]+ m, inside the body/],
    [box, "ln(z)", /is not a number at z = /],
    [ellipsoid, "exp(depth*10)", /is infinite/],
    [box, "1/(x - 17)", /grows without bound at x = 17 m|is infinite at x = 17 m/],
    [box, "1/below_top", /(grows without bound|is infinite) at z = -200 m/],
    [dike, "1/(x + 2*y)", /grows without bound|is infinite/],
    [box, "1/0", /must be finite/],
  ])("is refused where it is not finite: %#", async (shape, formula, message) => {
    await expect(sumBody(engine(), shape, formula, CLEAR, { tolerance: 1e-4 })).rejects.toThrow(message);
  });

  it("need be finite only inside the body", async () => {
    const stations = pointsAt([0, 0, 505], [0, 0, 900]);
    const { values } = await sumBody(engine(), sphere, "0*sqrt(500.001 - hypot(x, y, z)) + 1", stations);
    expect(worstError(values, sphereField(500, [1], stations))).toBeLessThan(1e-6);
  });

  it("reports progress and can be cancelled", async () => {
    const controller = new AbortController();
    const request = { stations: draped(20000, 300, -200, 0), kernels: ALL_KERNELS, tolerance: 0 };
    const task = { signal: controller.signal, onProgress: () => controller.abort(new Error("Stopped")) };
    await expect(bodySums(engine(), box, { value: WAVY.formula }, request, task)).rejects.toThrow("Stopped");
  });
});
