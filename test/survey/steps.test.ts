import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { applySteps } from "../../src/survey/apply-step.ts";
import { checkStep, STEPS, stateAfter } from "../../src/survey/steps.ts";
import { guessQuantity } from "../../src/survey/survey.ts";
import { useEngine } from "../support/engines.ts";
import { minus, peak } from "../support/measures.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import {
  contextOf,
  dipole,
  nodesOf,
  sample,
  stationsOf,
  stepper,
  surveyAt,
  surveyInDegrees,
  surveyOn,
} from "./surveys.ts";

const engine = useEngine();
const apply = stepper(engine);

describe("the table of steps", () => {
  it.each(Object.values(STEPS))(
    "has valid defaults for $label, each with a row in the form",
    ({ defaults, parameters }) => {
      checkStep(defaults);
      expect(["kind", ...parameters.map(({ key }) => key)]).toEqual(expect.arrayContaining(Object.keys(defaults)));
    },
  );

  it("offers each reduction once, and in order", () => {
    const raw = { quantity: "absolute_gravity", isGrid: false, isLocated: true };
    const offered = (...kinds) => {
      const state = stateAfter(
        raw,
        kinds.map((kind) => STEPS[kind].defaults),
      );
      return Object.keys(STEPS).filter((kind) => !STEPS[kind].obstacle(state));
    };
    expect(offered()).toEqual(["disturbance", "grid"]);
    expect(offered("disturbance", "bouguer", "grid")).toEqual([
      "polynomial_regional",
      "model_regional",
      "grid",
      "upward",
      "derivative",
    ]);
  });

  it("refuses a density in g/cm³, and an unknown step", () => {
    expect(() => checkStep({ ...STEPS.bouguer.defaults, density: 2.67 })).toThrow(/from 100 to 10000 kg\/m³/);
    expect(() => checkStep({ kind: "toString" })).toThrow(/Unknown step/);
  });

  it.each([
    ["g", 979_000, "absolute_gravity"],
    ["BouguerAnomaly", -90, "bouguer_disturbance"],
    ["free_air_mgal", 12, "gravity_disturbance"],
    ["total_field_anomaly_nt", 300, "total_field"],
    ["TMI", 52_000, "total_intensity"],
    ["g_zz E", 5, "other"],
    ["anomaly nT/m", 5, "other"],
  ])("takes %s of %d as %s", (name, value, quantity) =>
    expect(guessQuantity(name, Float64Array.of(value))).toBe(quantity),
  );
});

describe("a polynomial regional", () => {
  const places = Array.from({ length: 400 }, (_, i) => [450_000 + 37 * ((i * 73) % 400), 7_550_000 + 41 * i]);
  const cubic = (x, y) => 5 + ((x - 455_000) / 4000) ** 3 - ((x - 450_000) * (y - 7_560_000) ** 2) / 1e11;

  it("removes a polynomial of its degree at UTM coordinates, and no higher one", async () => {
    const input = surveyAt(places, cubic);
    input.values[7] = Number.NaN;
    const rest = async (degree) =>
      (await apply(input, "polynomial_regional", { degree })).survey.values.filter(Number.isFinite);
    for (const degree of [3, 8]) expect(peak(await rest(degree))).toBeLessThan(1e-9);
    expect((await rest(3)).length).toBe(399);
    expect(peak(await rest(2))).toBeGreaterThan(1);
  });

  it("fits a single profile, and weighs by the errors", async () => {
    const profile = surveyAt(
      places.map(([x]) => [x, 2 * x]),
      (x) => cubic(x, 7_560_000),
    );
    expect(peak((await apply(profile, "polynomial_regional", { degree: 3 })).survey.values)).toBeLessThan(1e-8);
    const pair = surveyAt(
      [
        [0, 0],
        [5, 0],
      ],
      (x) => x,
      { errors: Float64Array.of(1, 2) },
    );
    expect(peak(minus((await apply(pair, "polynomial_regional", { degree: 0 })).survey.values, [-1, 4]))).toBeLessThan(
      1e-12,
    );
    await expect(apply(pair, "polynomial_regional")).rejects.toThrow(/3 terms.*2 values/);
  });
});

describeWithData("a regional from a model", () => {
  const rowsOf = (name, separator) =>
    readFileSync(sharedFile(name), "utf8")
      .trim()
      .split("\n")
      .filter((line) => !line.startsWith("#"))
      .map((line) => line.trim().split(separator));

  it("is ICGEM's gravity disturbance", async () => {
    const [header, ...rows] = rowsOf("answers/EGM96_icgem_11_functionals.csv", ",");
    const column = (pattern) => rows.map((row) => Number(row[header.findIndex((name) => pattern.test(name))]));
    const [x, y, z, values] = [/^lon/, /^lat/, /^h_over_geoid/, /^gravity_disturbance$/].map(column);
    const input = {
      ...surveyInDegrees(
        x.map((_, i) => [x[i], y[i], z[i]]),
        () => 0,
      ),
      values: Float64Array.from(values),
    };
    const { survey } = await apply(input, "model_regional", { model: sharedFile("models/EGM96.gfc.gz") });
    // ICGEM's values are on GRS80, whose normal gravity is 0.143 mGal more than WGS84's, and 0.93 m higher up.
    expect(peak(survey.values.map((value) => value + 0.143))).toBeLessThan(0.02);
  });

  it("is NOAA's total intensity at the survey's epoch", async () => {
    const rows = rowsOf("answers/WMM2020_TEST_VALUES.txt", /\s+/)
      .map((row) => row.map(Number))
      .filter(([year]) => year === 2022.5);
    const input = surveyInDegrees(
      rows.map(([, km, lat, lon]) => [lon, lat, 1000 * km]),
      () => 0,
      { quantity: "total_intensity" },
    );
    const values = Float64Array.from(rows, (row) => row[10]);
    const model = sharedFile("models/WMM2020.COF");
    const { survey } = await apply({ ...input, values }, "model_regional", { model, epoch: 2022.5 });
    expect([rows.length > 0, survey.quantity]).toEqual([true, "total_field"]);
    expect(peak(survey.values)).toBeLessThan(0.06);
    expect((await apply({ ...input, values }, "model_regional", { model })).warnings.join()).toMatch(
      /give the survey's epoch/,
    );
  });

  it("is a crustal model's anomaly, which is strongly negative over Bangui", async () => {
    const input = surveyInDegrees(
      [
        [18.5, 6, 400_000],
        [-140, -30, 400_000],
      ],
      () => 0,
      { quantity: "total_field" },
    );
    const { parts } = await apply(input, "model_regional", { model: sharedFile("models/LCS-1.shc.gz") });
    // Satellites measure a low of some tens of nT there, and little over the Pacific.
    expect(parts[0].values[0]).toBeLessThan(-10);
    expect(Math.abs(parts[0].values[1])).toBeLessThan(3);
  });

  it("does not take the main field or the terrain out twice unremarked", async () => {
    const at = (quantity) => surveyInDegrees([[25, -25, 1000]], () => 0, { quantity });
    await expect(apply(at("total_field"), "model_regional")).rejects.toThrow(/an anomaly already/);
    await expect(apply(at("total_field"), "model_regional", { model: "public/data/earth.gfc.gz" })).rejects.toThrow(
      /needs a magnetic model/,
    );
    expect((await apply(at("bouguer_disturbance"), "model_regional", { maxDegree: 30 })).warnings.join()).toMatch(
      /removed twice/,
    );
  });
});

describe("a chain of steps", () => {
  const field = dipole([0, 0, -700], [-53, 7]);
  const nodes = nodesOf(48, 40, 200);
  const process = (survey, ...steps) =>
    applySteps(survey, steps, contextOf(engine(), { ambient: { inclination: -53, declination: 7 } }));

  it("is compared with the plain field at its last stations, where it stays one", async () => {
    const { x, y } = stationsOf(nodes);
    const input = surveyAt(
      Array.from(x, (_, i) => [x[i], y[i]]),
      field,
      { quantity: "total_field" },
    );
    const { survey, comparison } = await process(
      input,
      { kind: "grid", tension: 0, spacing: 100 },
      STEPS.upward.defaults,
    );
    expect(comparison).toMatchObject({ field: "total_field", filter: undefined, isLinear: true });
    expect(peak(minus(survey.values, sample(comparison.stations, field)))).toBeLessThan(0.01 * peak(survey.values));
  });

  it("leaves no residual for the true source, through filters and gaps", async () => {
    const input = surveyOn(nodes, (x, y, z) => (x > 500 && y > 0 ? Number.NaN : field(x, y, z)), {
      quantity: "total_field",
    });
    const steps = [STEPS.pole.defaults, STEPS.upward.defaults, { kind: "derivative", derivative: "tilt" }];
    const { survey, comparison, label, conventions } = await process(input, ...steps);
    expect([label, comparison.isLinear]).toEqual(["Tilt angle", false]);
    expect(conventions.filter).toMatch(/pole.*; then continued upward by 500 m; then tilt/);
    expect(await comparison.filter(sample(comparison.stations, field))).toEqual(survey.values);
  });
});
