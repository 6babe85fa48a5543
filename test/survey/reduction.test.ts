import { describe, expect, it } from "vitest";
import { closedFormLayers } from "../support/closed-form-prism.ts";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";
import { minus, peak } from "../support/measures.ts";
import { G, gridOf, nodesOf, stepper, surveyAt, surveyInDegrees } from "./surveys.ts";

const apply = stepper(useEngine());
/** mGal for a metre of 1 kg/m³. */
const SLAB = 2e5 * Math.PI * G;
const absolute = (places, heightDatum) =>
  surveyInDegrees(places, () => 980_000, { quantity: "absolute_gravity", heightDatum });
const part = ({ parts }, name) => parts.find((field) => field.name === name).values;

describe("the gravity disturbance", () => {
  const normalAt = async (places, changes) =>
    (await apply(absolute(places, "ellipsoid"), "disturbance", changes)).survey.values.map((value) => 980_000 - value);

  it("subtracts the published normal gravity of both ellipsoids", async () => {
    const places = [
      [0, 0],
      [0, 90],
    ];
    expect(peak(minus(await normalAt(places), [978_032.53359, 983_218.49379]))).toBeLessThan(1e-4);
    expect(peak(minus(await normalAt(places, { ellipsoid: "grs80" }), [978_032.67715, 983_218.63685]))).toBeLessThan(
      1e-4,
    );
  });

  it("follows the free-air series above and below the ellipsoid", async () => {
    const [level, high, low] = await normalAt([0, 2000, -400].map((height) => [0, 45, height]));
    const series = (height) => -(0.3087691 - 0.0004398 / 2) * height + 7.2125e-8 * height ** 2;
    // The series leaves out the square of the flattening, 0.01 mGal a kilometre.
    expect(peak([high - level - series(2000), low - level - series(-400)])).toBeLessThan(0.025);
  });

  it("says which heights it assumed, and points to a station that cannot be right", async () => {
    const survey = absolute([
      [20, -40, 100],
      [20, -40, 100],
      [20, -40, 9999],
    ]);
    const { warnings, conventions } = await apply(survey, "disturbance");
    expect(warnings.join()).toMatch(/taken as above sea level.*1 of 3 stations, first at station 3/);
    expect(conventions["heights for normal gravity"]).toMatch(/above sea level, lifted .* by the geoid of Earth/);
  });

  it("refuses other units, and stations with no place", async () => {
    const survey = absolute([[0, 0, 1]]);
    await expect(apply({ ...survey, values: Float64Array.of(9.8) }, "disturbance")).rejects.toThrow(
      /about 9.8. Give mGal/,
    );
    await expect(apply({ ...survey, degrees: undefined }, "disturbance")).rejects.toThrow(/coordinate system/);
  });
});

describeOnBothEngines("heights above sea level", ({ engine }) => {
  it("are lifted by the geoid, which is at NGA's published heights", async () => {
    const places = [
      [269.779155, 38.628155, 100],
      [305.021114, -14.621217, 100],
      [102.448729, 46.874319, 1800],
    ];
    const lifted = await stepper(engine)(absolute(places, "sea_level"), "disturbance");
    const geoid = part(lifted, "geoid");
    // NGA lowers its geoid by 0.53 m, which the series leaves to its own degree 0.
    expect(
      peak(
        minus(
          geoid,
          [-31.628, -2.969, -43.575].map((height) => height + 0.53),
        ),
      ),
    ).toBeLessThan(0.2);
    const raised = places.map(([x, y, z], i) => [x, y, z + geoid[i]]);
    const direct = await stepper(engine)(absolute(raised, "ellipsoid"), "disturbance");
    expect(peak(minus(lifted.survey.values, direct.survey.values))).toBeLessThan(1e-9);
  });
});

describe("the Bouguer correction", () => {
  const correct = (places, terrain, changes, context, task) =>
    apply(
      surveyInDegrees(places, () => 0, { heightDatum: "sea_level" }),
      "bouguer",
      changes,
      { terrain, ...context },
      task,
    );
  const effectOf = async (...input) => part(await correct(...input), "terrain_effect");
  const level = (height) => gridOf(nodesOf(21, 21, 25_000), () => height);

  it("is 0.1119 mGal a metre as a slab, and fills the sea with rock", async () => {
    const { survey } = await correct(
      [
        [0, 0, 1000],
        [0, 0, 0],
      ],
      level(-3000),
      { method: "slab" },
    );
    expect(survey.values[0]).toBeCloseTo(-111.97, 2);
    expect(survey.values[1]).toBeCloseTo(SLAB * 1640 * 3000, 9);
  });

  it("warns when a fine grid must be bent far to meet a station", async () => {
    const terrain = gridOf(nodesOf(41, 41, 25), () => 100);
    const warningsAt = async (height) => (await correct([[0, 0, height]], terrain, { radius: 400 })).warnings.join();
    expect(await warningsAt(600)).toMatch(/1 of 1 stations are further above or below the terrain grid/);
    expect(await warningsAt(110)).not.toMatch(/further above/);
  });

  it("takes the slab under an aircraft from the terrain", async () => {
    const [effect] = await effectOf([[0, 0, 3000]], level(500), { method: "slab", placement: "above" });
    expect(effect).toBeCloseTo(SLAB * 2670 * 500, 9);
  });

  it("lowers ellipsoidal heights by the geoid, which is 106 m below the ellipsoid south of India", async () => {
    const [effect] = await effectOf([[78.75, 4.75, 0]], level(100), { method: "slab", heights: "ellipsoid" });
    expect(Math.abs(effect / (SLAB * 2670) - 106.5)).toBeLessThan(1);
  });

  it.each([500, 2000, 4000])(
    "adds Bullard's curvature term on a plateau of %i m, and states its size",
    async (height) => {
      const [sphere, plane] = await Promise.all(
        [true, false].map((curvature) => correct([[0, 0, height]], level(height), { curvature })),
      );
      const [cap, disc] = [sphere, plane].map((result) => part(result, "terrain_effect")[0]);
      // The power series of LaFehr (1991), for 2670 kg/m³ and 166.735 km.
      const bullard =
        1.464139e-3 * height - 3.533047e-7 * height ** 2 + 1.002709e-13 * height ** 3 + 3.002407e-18 * height ** 4;
      expect(Math.abs(cap - SLAB * 2670 * height - bullard)).toBeLessThan(0.01);
      expect(disc).toBeCloseTo(SLAB * 2670 * (height + 166_735 - Math.hypot(height, 166_735)), 8);
      expect(plane.conventions.curvature).toContain(`would add ${(cap - disc).toPrecision(3)}`);
    },
  );

  it("gives a cone's attraction at its tip", async () => {
    const cone = gridOf(nodesOf(601, 601, 2), (x, y) => Math.max(0, 200 - 0.4 * Math.hypot(x, y)));
    const [effect] = await effectOf([[0, 0, 200]], cone, { radius: 580, curvature: false, tolerance: 0.01 });
    expect(Math.abs(effect - SLAB * 2670 * 200 * (1 - Math.sin(Math.atan(0.4))))).toBeLessThan(0.015);
  });

  it.each([0.3, 0.02])(
    "meets a tolerance of %f mGal against prisms, on a rough island and above it",
    async (tolerance) => {
      const island = (x, y) =>
        Math.max(0, 1 - (x * x + y * y) / 3000 ** 2) ** 2 *
        (300 + 0.5 * x + 150 * Math.sin(x / 190) * Math.cos(y / 230 + 1));
      const { values, ...cells } = gridOf(nodesOf(241, 241, 25), island);
      const layers = [
        { top: values.map((height) => Math.max(height, 0)), bottom: 0, density: 2670 },
        { top: 0, bottom: values.map((height) => Math.min(height, 0)), density: -1640 },
      ];
      // Clear of the ground, where flat-topped prisms and a smooth surface agree.
      const places = [
        [600, 100, 750],
        [-1500, 300, 0],
        [-400, -700, 300],
      ];
      const terrain = gridOf(nodesOf(1001, 1001, 12.5), island);
      const effect = await effectOf(places, terrain, { placement: "above", radius: 4700, curvature: false, tolerance });
      const expected = places.map((place) => closedFormLayers({ cells, layers }, "g_z", place));
      expect(peak(minus(effect, expected))).toBeLessThan(tolerance);
    },
  );

  it("lays a distant mountain on the ellipsoid, across the seam of a global grid", async () => {
    const mountain = (lon, lat) => 4000 * Math.exp(-((Math.abs(lon) - 180) ** 2 / 4 + (lat - 60.5) ** 2) / 0.15 ** 2);
    const terrain = gridOf(
      { west: -180, south: 59.96, stepX: 0.025, stepY: 0.02, columns: 14_400, rows: 54 },
      mountain,
    );
    const station = [178.4, 60, 0];
    const [effect] = await effectOf([station], terrain, { tolerance: 0.001, radius: 250_000 }, { isGeographic: true });

    const [a, e2, radians] = [6378137, 0.00669438, Math.PI / 180];
    const across = (lat) => a / Math.sqrt(1 - e2 * Math.sin(lat * radians) ** 2);
    const cartesian = (lon, lat, h) => {
      const out = (across(lat) + h) * Math.cos(lat * radians);
      return [
        out * Math.cos(lon * radians),
        out * Math.sin(lon * radians),
        (across(lat) * (1 - e2) + h) * Math.sin(lat * radians),
      ];
    };
    const [origin, down] = [cartesian(...station), minus(cartesian(178.4, 60, -1), cartesian(...station))];
    let expected = 0;
    for (let lon = 179; lon < 181; lon += 0.02) {
      for (let lat = 60; lat < 61; lat += 0.01) {
        const height = mountain(lon, lat);
        const area = (0.02 * 0.01 * radians ** 2 * Math.cos(lat * radians) * (1 - e2) * across(lat) ** 4) / a ** 2;
        const to = minus(cartesian(lon, lat, height / 2), origin);
        expected +=
          (1e5 * G * 2670 * area * height * to.reduce((sum, x, i) => sum + x * down[i], 0)) / Math.hypot(...to) ** 3;
      }
    }
    const [flat] = await effectOf(
      [station],
      terrain,
      { tolerance: 0.001, radius: 250_000, curvature: false },
      { isGeographic: true },
    );
    expect(Math.abs(effect - expected)).toBeLessThan(0.001);
    expect(Math.abs(flat - expected)).toBeGreaterThan(0.02);
  });

  it("gives stations far under or above a coarse grid no spurious correction", async () => {
    const heights = [400, 900, 1000, 1600];
    const result = await correct(
      heights.map((height) => [3000, -7000, height]),
      level(1000),
      {},
    );
    const plateaus = await Promise.all(
      heights.map(async (height) => (await effectOf([[0, 0, height]], level(height), {}))[0]),
    );
    // Left 600 m inside the rock, the first would be off by 67 mGal. A basin that deep and wide truly has 1.6.
    expect(peak(minus(part(result, "terrain_effect"), plateaus))).toBeLessThan(2);
    expect(result.conventions["terrain at the stations"]).toMatch(/-600 to 600 m.* 2 lay under/);
  });

  it("puts no water over a station below sea level, and agrees with the slab there", async () => {
    const result = await correct([[0, 0, -400]], level(-400), { curvature: false });
    expect(part(result, "terrain_effect")[0]).toBeCloseTo(-SLAB * 2670 * 400, 0);
    expect((await effectOf([[0, 0, -400]], level(-400), { method: "slab" }))[0]).toBeCloseTo(-SLAB * 2670 * 400, 9);
    expect(result.warnings.join()).toMatch(/1 of 1 stations lie below sea level/);
  });

  it("reports stations off the grid or near its edge, and keeps the others", async () => {
    const { survey, warnings } = await correct(
      [0, 200_000, 900_000].map((x) => [x, 0, 700]),
      level(700),
      {},
    );
    expect(survey.values[1]).toBeCloseTo(survey.values[0], 6);
    expect(survey.values[2]).toBeNaN();
    expect(warnings.join()).toMatch(/1 of 3 stations have gaps or the grid's edge.*1 of 3 stations lie outside/);
  });

  it("works at the pole, on the built-in terrain", async () => {
    const effects = await effectOf(
      [
        [0, -90, 2800],
        [135, -90, 2800],
      ],
      undefined,
      {},
    );
    for (const effect of effects) expect(Math.abs(effect - SLAB * 2670 * 2800)).toBeLessThan(3);
  });

  it("refuses a grid that misses the stations, holds no heights, or cannot be placed", async () => {
    await expect(correct([[1e7, 0, 5]], level(1), {})).rejects.toThrow(/covers none of the stations/);
    await expect(correct([[0, 0, 5]], level(-32768), {})).rejects.toThrow(/no heights in metres/);
    await expect(
      apply(
        surveyAt([[0, 0, 5]], () => 0),
        "bouguer",
      ),
    ).rejects.toThrow(/coordinate system/);
  });

  it("reports progress, and can be cancelled", async () => {
    const control = new AbortController();
    const task = { signal: control.signal, onProgress: () => setTimeout(() => control.abort(new Error("stopped"))) };
    const places = Array.from({ length: 50_000 }, (_, x) => [x, 0, 900]);
    await expect(correct(places, level(700), {}, {}, task)).rejects.toThrow("stopped");
  });
});
