import { describe, expect, it } from "vitest";
import { formatEpoch, parseEpoch } from "../../../src/data/dates.ts";
import { epochWarnings, modelAtEpoch } from "../../../src/data/model-at-epoch.ts";
import { pairOf, publishedText, readPublished } from "../../support/model-files.ts";
import { readContent } from "../../support/read.ts";
import { describeWithData } from "../../support/shared-data.ts";

const modelOf = async (name) => (await readPublished(name)).model;
const c20At = (model, epoch) => modelAtEpoch(model, epoch).c[3];

describeWithData("published time-variable models", () => {
  it("EIGEN-6S follows the formula in its header", async () => {
    const model = await modelOf("eigen-6s-truncated");
    // At Δt = 2.25 years the annual sine is 1, the semi-annual cosine is −1, and the other two vanish.
    expect(c20At(model, 2007.25)).toBeCloseTo(
      -4.8416529982e-4 - 2.25 * 1.26059939709e-11 + 5.32367408468e-11 - 3.33920225943e-11,
      18,
    );
    expect(model.variation.defaultEpoch).toBe(2005);
    expect(model.c[3]).toBeCloseTo(-4.8416529982e-4 + 4.10019292536e-11 + 3.33920225943e-11, 18);
  });

  it("EIGEN-6S4 uses the one piece that holds the epoch, counting time from its start", async () => {
    const model = await modelOf("EIGEN-6S4-v2-truncated");
    const piece = publishedText("EIGEN-6S4-v2-truncated").match(/^\w+ +2 +2 .* 20080101.0000 20090101.0000.*/gm);
    expect(piece).toHaveLength(6);
    const years = 0.3;
    const factors = [
      1,
      years,
      ...[1, 0.5].flatMap((period) => [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * years) / period))),
    ];
    for (const [part, value] of pairOf(modelAtEpoch(model, 2008 + years), 2, 2).entries()) {
      expect(value).toBeCloseTo(
        piece.reduce((sum, line, i) => sum + factors[i] * Number(line.split(/ +/)[3 + part]), 0),
        20,
      );
    }
    const { first, defaultEpoch, last } = model.variation;
    expect([first, defaultEpoch, last].map(formatEpoch)).toEqual(["1950-01-01", "2014-06-15", "2049-12-31"]);
    for (const epoch of [first, 2008, parseEpoch("2004-12-26T01:00"), last])
      expect(c20At(model, epoch)).toBeCloseTo(-4.84165e-4, 8);
    for (const epoch of [1949.9, 2050])
      expect(() => modelAtEpoch(model, epoch)).toThrow(/no value .* 1950-01-01 to 2049-12-31/);
  });

  it.each([
    ["g007_eigen_05c_coef", 2004 + 274 / 366, -0.484165270522e-3, 0.1162755e-10],
    ["eigen_cg03c_coef", 1997, -0.484165149773e-3, 0.11628e-10],
    ["grim4s4_gr", 1984, -0.48416562369644e-3, 0.28769071902609e-10],
  ])("%s drifts from its reference epoch", async (name, epoch, c20, rate) => {
    const model = await modelOf(name);
    expect(model.c[3]).toBe(c20);
    expect(c20At(model, epoch + 10)).toBeCloseTo(c20 + 10 * rate, 18);
    expect(pairOf(modelAtEpoch(model, epoch + 10), 3, 3)).toEqual(pairOf(model, 3, 3));
  });

  it("magnetic models are linear between epochs and in their forecast", async () => {
    const g10At = async (name, epoch) => modelAtEpoch(await modelOf(name), epoch).c[1];
    expect(await g10At("IGRF14.shc", 2021)).toBeCloseTo(-29403.41 + (29403.41 - 29350) / 5, 9);
    expect(await g10At("IGRF14.shc")).toBe(-29350);
    expect(await g10At("igrf11coeffs.txt", 2012)).toBeCloseTo(-29496.5 + 2 * 11.4, 9);
    const wmm = await modelOf("WMM2020.COF");
    expect(modelAtEpoch(wmm, 2022.5).s[2]).toBeCloseTo(4652.9 - 2.5 * 25.1, 9);
    expect(modelAtEpoch(wmm, 2027).c[1]).toBeCloseTo(-29404.5 + 7 * 6.7, 9);
    expect([epochWarnings(wmm, 2025), epochWarnings(wmm, 2027)]).toEqual([[], [expect.stringMatching(/extrapolated/)]]);
    expect(() => modelAtEpoch(wmm, 2031)).toThrow(/more than 5 years outside/);
  });
});

describe("pieces of a coefficient", () => {
  const gfc = (...records) =>
    `format icgem2.0\ngravity_constant 4e14\nradius 6e6\nend_of_head\ngfc 0 0 1 0\n${records.join("\n")}\n`;
  const EARLY = "gfct 2 0 1e-9 0 20000101 20010101";

  it("leave a gap that is refused", async () => {
    const { model } = await readContent(gfc(EARLY, "gfct 2 0 2e-9 0 20020101 20030101"));
    expect([c20At(model, 2000.5), c20At(model)]).toEqual([1e-9, 2e-9]);
    expect(() => modelAtEpoch(model, 2001)).toThrow(/no value of degree 2, order 0 for 2001-01-01/);
  });

  it("are doubted where a periodic term lacks its partner", async () => {
    const { warnings } = await readContent(gfc(EARLY, "acos 2 0 1e-11 0 20000101 20010101 1.0"));
    expect(warnings.join()).toMatch(/degree 2, order 0 do not pair up/);
  });

  it("give a static model, with the same arrays for the same epoch", async () => {
    const { model } = await readContent(gfc(EARLY));
    expect(modelAtEpoch(model, 2000.5).c).toBe(modelAtEpoch({ ...model }, 2000.5).c);
    expect(modelAtEpoch(model, 2000.5)).not.toHaveProperty("variation");
  });

  it.each([
    ["gfct 2 0 2e-9 0 20000601 20030101", /line 7: .*already given for that time on line 6/],
    ["gfct 2 0 2e-9 0 20030101 20020101", /line 7: .*not after its start/],
    ["trnd 2 0 2e-9 0", /line 7: .*the start and the end/],
    ["acos 2 0 2e-9 0 20000101 20010101", /line 7: .*its period/],
  ])("refuse %s", async (record, message) => {
    await expect(readContent(gfc(EARLY, record))).rejects.toThrow(message);
  });
});
