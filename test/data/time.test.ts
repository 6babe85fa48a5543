import { readFileSync } from "node:fs";
import geomagnetism from "geomagnetism/data/wmm-2025.json";
import { describe, expect, it } from "vitest";
import { kaulaModel } from "../../scripts/kaula.ts";
import { formatEpoch, monthSpan, parseEpoch } from "../../src/data/dates.ts";
import { combineMonths, epochWarnings, modelAtEpoch } from "../../src/data/model-at-epoch.ts";
import { readModel } from "../../src/formats/read-model.ts";

describe("epochs", () => {
  it.each([
    ["2010.29", 2010.29],
    ["2020-07-02", 2020.5],
    ["2021-07-02T12:00:00Z", 2021.5],
    ["2021-07-02T14:00+02:00", 2021.5],
    ["20200702", 2020.5],
    ["2021-01", 2021 + 15.5 / 365],
  ])("%s is %d", (text, year) => expect(parseEpoch(text)).toBeCloseTo(year, 11));

  it.each(["", "2021-02-29", "2021-13", "01/02/2021", "soon", "2021-01-01T25:00"])("%j is refused", (text) => {
    expect(() => parseEpoch(text)).toThrow(/not a date/);
  });

  it("every day comes back as it was written", () => {
    for (let day = 0; day < 1461; day++) {
      const text = new Date(Date.UTC(1999, 0, 1 + day)).toISOString().slice(0, 10);
      expect(formatEpoch(parseEpoch(text))).toBe(text);
    }
  });
});

describe("a series of months", () => {
  const month = (number, changes = {}) => ({
    ...kaulaModel(4),
    name: `X_2010-0${number}`,
    span: monthSpan(2010, number),
    ...changes,
  });

  it("gives the nearest month, and says so in a gap", () => {
    const [january, june] = [month(1), month(6)];
    january.c[7] = 1e-9;
    const series = combineMonths([june, january]);
    expect([2010, 2010.2, 2010.3, undefined].map((epoch) => modelAtEpoch(series, epoch).c[7])).toEqual([
      1e-9,
      1e-9,
      june.c[7],
      june.c[7],
    ]);
    expect([epochWarnings(series, 2010.01), epochWarnings(series, 2010.2)]).toEqual([
      [],
      [expect.stringMatching(/nearest, centred on 2010-01-16/)],
    ]);
  });

  it("keeps each month's potential under the latest constants, to the common degree", () => {
    const early = month(1, { gm: 3.986e14, radius: 6.4e6 });
    const series = combineMonths([early, month(2, { ...kaulaModel(3), tideSystem: "zero_tide" })]);
    const term = ({ gm, radius, c }) => gm * radius ** 3 * c[8];
    expect(series.maxDegree).toBe(3);
    expect(term(modelAtEpoch(series, 2010)) / term(early)).toBeCloseTo(1, 14);
  });

  it("converts the tide system", () => {
    const series = combineMonths([month(1), month(2, { tideSystem: "zero_tide" })]);
    expect(modelAtEpoch(series, 2010).c[3] - month(1).c[3]).toBeCloseTo(-4.17e-9, 15);
  });

  it.each([
    [{ span: undefined }, /which month/],
    [{ span: monthSpan(2010, 1) }, /both centred on/],
    [{ gm: 4.9e12 }, /different bodies/],
    [{ c: new Float64Array(15) }, /whole fields/],
    [{ tideSystem: undefined }, /tide system/],
  ])("refuses a month with %o", (changes, message) => {
    expect(() => combineMonths([month(1), month(2, changes)])).toThrow(message);
  });
});

it("the built-in magnetic model is WMM2025", async () => {
  const { model } = await readModel(readFileSync("public/data/wmm.cof"), { kind: "magnetic" });
  expect([[...model.c], [...model.s]]).toEqual([geomagnetism.main_field_coeff_g, geomagnetism.main_field_coeff_h]);
  for (const [i, value] of modelAtEpoch(model, 2026).s.entries()) {
    expect(value - model.s[i]).toBeCloseTo(geomagnetism.secular_var_coeff_h[i], 9);
  }
});
