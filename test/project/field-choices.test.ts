import { describe, expect, it } from "vitest";
import {
  addData,
  addModel,
  changeField,
  changeModel,
  removeModel,
  selectModel,
  subtractModel,
} from "../../src/project/edits.ts";
import { fieldChoices, fieldRequest } from "../../src/project/field-choices.ts";
import { EMPTY_PROJECT } from "../../src/project/project.ts";
import { fingerprint } from "../../src/project/storage/fingerprint.ts";

const entry = (id, more) => ({
  id,
  name: id,
  kind: "gravity",
  maxDegree: 90,
  gm: 3.986004415e14,
  radius: 6378136.3,
  ...more,
});
const earth = entry("earth", { tideSystem: "tide_free" });
const untided = entry("untided");
const mars = entry("mars", { gm: 4.28e13, radius: 3396e3 });
const igrf = entry("igrf", {
  kind: "magnetic",
  gm: undefined,
  radius: 6371200,
  times: { first: 1900, last: 2030, defaultEpoch: 2025 },
});
const series = entry("series", { times: { first: 2004, last: 2019, defaultEpoch: 2019, months: [2004, 2019] } });
const surface = entry("surface", { kind: "surface", gm: undefined });

const after = (...edits) => edits.reduce((project, edit) => edit(project), EMPTY_PROJECT);
const settingsOf = (project) => fieldRequest(project, fieldChoices(project)).settings;

describe("the settings that apply", () => {
  it("sets aside those that a model lacks, and has them again for the next", () => {
    const wanted = { functional: "g_zz", derivativesOf: "V", tideSystem: "mean_tide" };
    const project = after(addModel(earth), changeField(wanted), addModel(igrf));
    expect(settingsOf(project)).toMatchObject({
      functional: "total_intensity",
      derivativesOf: undefined,
      tideSystem: undefined,
      epoch: 2025,
    });
    expect(settingsOf(selectModel("earth")(project))).toMatchObject({ ...wanted, epoch: undefined });
  });

  it("subtracts only models of the same kind and body", () => {
    const project = after(...[mars, igrf, surface, untided, earth].map(addModel));
    expect(fieldChoices(project).subtrahends).toEqual([untided]);
  });

  it("converts no tide while one model of a difference states none", () => {
    const project = after(
      addModel(untided),
      addModel(earth),
      changeField({ tideSystem: "zero_tide" }),
      subtractModel("untided"),
    );
    expect(settingsOf(project).tideSystem).toBeUndefined();
    expect(settingsOf(removeModel("untided")(project))).toMatchObject({ tideSystem: "zero_tide", minus: undefined });
  });

  it("takes a series' own settings away with it", () => {
    const project = after(addModel(earth), addModel(series));
    expect(settingsOf(project)).toMatchObject({ functional: "water_column", epoch: 2019, minusEpoch: 2004 });
    expect(settingsOf(selectModel("earth")(project))).toEqual(settingsOf(after(addModel(earth))));
  });

  it("carries neither terrain nor ellipsoid to another body, and offers no grid in mGal as terrain", () => {
    const grid = (id, unit) => addData({ id, kind: "grid", frame: "geographic", unit });
    const ellipsoid = { semiMajorAxis: 6378137, flattening: 0 };
    const project = after(
      addModel(earth),
      grid("heights", "meter"),
      grid("anomaly", "mGal"),
      changeField({ functional: "geoid", terrain: "heights", ellipsoid }),
    );
    expect(fieldChoices(project).terrains.map(({ id }) => id)).toEqual(["heights"]);
    expect(settingsOf(addModel(mars)(project))).toMatchObject({ terrain: undefined, ellipsoid: undefined });
  });

  it("withdraws NGA's geoid with its correction series", () => {
    const correction = { series: "surface", scale: 1, offset: 0 };
    const project = after(
      addModel(surface),
      addModel(earth),
      changeModel("earth", { correction }),
      changeField({ functional: "geoid_nga" }),
    );
    expect(settingsOf(project).functional).toBe("geoid_nga");
    expect(settingsOf(removeModel("surface")(project)).functional).toBe("gravity_anomaly_sa");
  });
});

describe("a model's fingerprint", () => {
  it("follows the content, down to two signs or one constant", () => {
    const model = (values, gm = 1) => ({
      name: "m",
      maxDegree: 1,
      gm,
      radius: 1,
      c: Float64Array.from(values),
      s: new Float64Array(3),
    });
    expect(fingerprint(model([1, 2, 3]))).toBe(fingerprint(model([1, 2, 3])));
    const others = [model([1, 2, 3]), model([1, -2, -3]), model([1, 3, 2]), model([1, 2, 3], 2)];
    expect(new Set(others.map(fingerprint)).size).toBe(4);
  });
});
