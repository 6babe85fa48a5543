import { describe, expect, it } from "vitest";
import { coefficientIndex } from "../../src/data/harmonic-model.ts";
import { InputError } from "../../src/numerics/errors.ts";
import { readContent } from "../support/read.ts";

const HEADER = `A model for tests.
radius of convergence: unknown
product_type gravity_field
modelname Small one
earth_gravity_constant 0.3986004415D+15
radius 0.63781363E+07 metres
max_degree 4
tide_system zero_tide
end_of_head ====
`;
const HEADER_LINES = 9;

/** Degrees 0 to 4, with C = nm × 1e-10 and S = −C. */
function records({ byOrder = false, sigmas = "", key = "gfc " } = {}) {
  const pairs = [0, 1, 2, 3, 4].flatMap((n) => Array.from({ length: n + 1 }, (_, m) => [n, m]));
  if (byOrder) pairs.sort((a, b) => a[1] - b[1]);
  return pairs.map(([n, m]) => `${key}${n} ${m} ${n ? `0.${n}${m}e-08` : "1.00e+00"} -0.${n}${m}D-08${sigmas}\n`);
}
const gfc = (lines = records(), header = HEADER) => header + lines.join("");

describe("ICGEM files", () => {
  it.each([false, true])("give their header and coefficients (sorted by order: %s)", async (byOrder) => {
    const file = await readContent(gfc(records({ byOrder })));
    expect(file).toMatchObject({ kind: "gravity", format: "icgem", warnings: [], assumed: [] });
    const { model } = file;
    expect(model).toMatchObject({ name: "Small one", maxDegree: 4, gm: 3.986004415e14, radius: 6378136.3 });
    expect([model.tideSystem, model.c.length, model.c[0]]).toEqual(["zero_tide", 15, 1]);
    expect([model.c[coefficientIndex(4, 3)], model.s[coefficientIndex(3, 1)]]).toEqual([4.3e-9, -3.1e-9]);
  });

  it.each([
    ["without end_of_head", gfc().replace(/end_of.*\n/, "")],
    ["without max_degree", gfc().replace(/max_deg.*\n/, "")],
    ["in capitals", gfc().toUpperCase()],
    ["indented, with comments and blank lines", gfc().replaceAll("\n", " # note\n\n\t ").replace("A model", "")],
    ["with sigmas of zero", gfc(records({ sigmas: " 0 0" }))],
    ["with remarks after the records", gfc(records({ sigmas: " 0 0 yynn from GRACE" }))],
    ["with columns that touch", gfc().replaceAll(" -0.", "-0.")],
    ["with a decoy above begin_of_head", `radius 1\nbegin_of_head\n${gfc()}`],
  ])("read the same %s", async (_, text) => {
    const [{ model }, { model: plain }] = await Promise.all([readContent(text), readContent(gfc())]);
    expect({ ...model, name: plain.name }).toEqual(plain);
  });

  it("sum the first pair of sigmas by degree", async () => {
    const { model } = await readContent(gfc(records({ sigmas: " 3e-12 4e-12 1e-9 1e-9" })));
    expect(model.degreeErrors).toHaveLength(5);
    for (const [n, error] of model.degreeErrors.entries()) expect(error / 5e-12).toBeCloseTo(Math.sqrt(n + 1), 14);
  });

  it("convert JGM-3's published unnormalised values to its normalised ones", async () => {
    const header = HEADER.replace("max_degree 4", "norm unnormalized");
    const lines = ["0 0 1 0", "2 0 -1.0826360e-3 0", "2 2 1.574536e-6 -9.03868e-7", "3 1 2.192799e-6 2.680119e-7"];
    const { model, normalization } = await readContent(
      gfc(
        lines.map((line) => `gfc ${line}\n`),
        header,
      ),
    );
    expect(normalization).toBe("unnormalized");
    const ratios = [
      model.c[3] / -4.84169548e-4,
      model.c[5] / 2.43926075e-6,
      model.s[5] / -1.4002664e-6,
      model.c[7] / 2.0301372e-6,
    ];
    for (const ratio of ratios) expect(ratio).toBeCloseTo(1, 6);
  });

  it("say what they assume, unless the caller supplies it", async () => {
    const text = gfc(records().slice(3).toSpliced(4, 1), HEADER.replace(/earth_grav.*\n/, ""));
    const { model, assumed, warnings } = await readContent(text);
    expect([model.c[0], model.gm, assumed]).toEqual([1, 3.986004415e14, ["gm"]]);
    expect(warnings.join()).toMatch(/GM = 3.986004415e14.*C00 = 1.*no record for degree 3, order 1/);
    expect(await readContent(text, { gm: 5, radius: 7 })).toMatchObject({ model: { gm: 5, radius: 7 }, assumed: [] });
  });

  it("doubt a coefficient that has lost its exponent", async () => {
    const { warnings } = await readContent(gfc().replace("-0.31D-08", "-0.31"));
    expect(warnings).toEqual([expect.stringMatching(/^Line 17 .*too large/)]);
  });

  it("may stop at an order below the degree, as EGM2008 does", async () => {
    const { model, warnings } = await readContent(gfc(records().filter((line) => line[6] < "3")));
    expect(model.maxDegree).toBe(4);
    expect(warnings).toEqual([expect.stringContaining("degree 3, order 3 and 2 more")]);
  });

  it.each([
    ["gfc 3 0 1e-9 0", /degree 3, order 0 was already given on line 16/],
    ["gfc 3 1 1e-9 abc", /"abc" is not a number/],
    ["gfc 3 1 1e-9 0.2 e-9", /"e-9" is not a number/],
    ["gfc 3 1 NaN 0", /"NaN" is not a number/],
    ["gfc 3 1 1e-9-2e-9", /"1e-9-2e-9" is not a number/],
    ["gfc 3 1 1e-9", /found 3 numbers/],
    ["gfc 3 1 1e-9 0 1e-12 1e-12", /6 numbers where earlier records have 4/],
    ["gfc 3 4 1e-9 0", /degree 3, order 4 is impossible/],
    ["gfc 3.5 1 1e-9 0", /impossible/],
    ["gfc 5 1 1e-9 0", /degree 5 exceeds max_degree 4/],
    ["gfc 4294967299 1 1e-9 0", /limit of 10800/],
    ["gfx 3 1 1e-9 0", /not "gfx"/],
    ["trnd 3 1 1e-9 0", /no record gives its value/],
    ["gfct 3 1 1e-9 0", /must give its reference epoch/],
    ["gfct 3 1 1e-9 0 20050230", /not a date/],
    ["gfct 3 0 1e-9 0 20050101", /already given on line 16/],
    ["acos 3 1 1e-9 0 -1", /its period/],
  ])("refuse the record %s, with its line", async (record, cause) => {
    const error = await readContent(gfc(records().with(7, `${record}\n`))).catch((reason) => reason);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(`sample, line ${HEADER_LINES + 8}: `);
    expect(error.message).toMatch(cause);
  });

  it.each([
    ["max_degree 4", "max_degree 2000000000", /line 7: .*limit of 10800/],
    ["0.63781363E+07 metres", "6378.1363 km", /line 6: .*in metres/],
    ["0.3986004415D+15", "-1", /line 5: .*positive/],
    ["tide_system zero_tide", "radius 6371000", /line 8: .*contradicts line 6/],
    ["tide_system zero_tide", "norm schmidt", /line 8: .*"schmidt"/],
    ["gravity_field", "ocean_tides", /line 3: .*gravity_field or topography/],
  ])("refuse a header in which %s became %s", async (from, to, message) => {
    await expect(readContent(gfc().replace(from, to))).rejects.toThrow(message);
  });

  it.each([{}, { sigmas: " 0.10e-11 0.10e-11" }, { byOrder: true }])(
    "never pass a cut silently: %o",
    async (layout) => {
      const text = gfc(records(layout));
      for (let length = HEADER.length - 30; length < text.length - 1; length++) {
        const outcome = await readContent(text.slice(0, length)).catch((error) => error);
        // Sorted by order, a cut between two orders cannot be told from a model of limited order.
        if (layout.byOrder && outcome.warnings) expect(outcome.warnings.join()).toMatch(/no record for/);
        else expect(outcome.message, `cut at ${length}`).toMatch(/^sample, line \d+: /);
      }
      expect((await readContent(text.slice(0, -1))).warnings).toEqual([]);
    },
  );
});

describe("files without a header", () => {
  const table = (c20) => records({ key: "" }).slice(3).with(0, `2 0 ${c20} 0.00e+00\n`).join("");

  it("get EGM's constants, and say so", async () => {
    const file = await readContent(table("-0.484165371736D-03"));
    expect(file).toMatchObject({
      format: "nga",
      assumed: ["gm", "radius"],
      model: { maxDegree: 4, radius: 6378136.3 },
    });
    expect(file.model.tideSystem).toBeUndefined();
    expect(file.warnings.join()).toMatch(/assumed as for EGM96 and EGM2008/);
  });

  it("are doubted where C20 is not the Earth's", async () => {
    expect((await readContent(table("-9.088e-05"))).warnings.join()).toMatch(/not the Earth's/);
  });

  it("are normalised where C20 is the Earth's −J2", async () => {
    expect((await readContent(table("-1.08263e-03"))).model.c[3]).toBeCloseTo(-1.08263e-3 / Math.sqrt(5), 15);
  });

  it("are not taken for gravity, nor for points, where the values are too large", async () => {
    expect(await readContent(table("568.24"))).toMatchObject({ kind: "surface", format: "shtools" });
  });

  it("report a cut", async () => {
    const text = table("-0.484165e-03");
    await expect(readContent(text.slice(0, -4))).rejects.toThrow(/line 12: .*cut off/);
    expect((await readContent(text.replace(/4 4.*\n/, ""))).warnings[0]).toMatch(/cut off.*line 11/);
  });
});
