import { describe, expect, it } from "vitest";
import { formatEpoch } from "../../../src/data/dates.ts";
import { modelAtEpoch } from "../../../src/data/model-at-epoch.ts";
import { readModel } from "../../../src/formats/read-model.ts";
import { pairOf } from "../../support/model-files.ts";
import { readContent } from "../../support/read.ts";

const MARS = { gm: 4.282837e13, radius: 3396000 };

/** Degrees `first` to 5 with C = nm × scale and S = −C, each record written by `write`. */
function rows(write, { first = 2, scale = 1e-8, byOrder = false } = {}) {
  const pairs = [0, 1, 2, 3, 4, 5].slice(first).flatMap((n) => Array.from({ length: n + 1 }, (_, m) => [n, m]));
  if (byOrder) pairs.sort((a, b) => a[1] - b[1]);
  const text = (value) => value.toExponential(4).replace(/([+-])(\d)$/, "$10$2");
  return pairs
    .map(([n, m]) => `${write(n, m, text((10 * n + m) * scale), text(m && -(10 * n + m) * scale))}\n`)
    .join("");
}
const plain = (...words) => words.join(" ");
const commas = (...words) => words.join(",");

describe("a gravity table", () => {
  it.each([
    ["PDS, in km", `3396.0, 42828.37, 0.1, 5, 5, 1, 0.0, 0.0\n${rows(commas)}`],
    ["PDS, in metres", `3396000.0, 4.282837e13, 0.1, 5, 5, 1, 0.0, 0.0\n${rows(commas)}`],
    ["PDS, GM first in km", `42828.37, 3396.0, 0.1, 5, 5, 1, 0.0, 0.0\n${rows(commas)}`],
    [
      "PDS, under its label",
      `PDS_VERSION_ID = PDS3\nRECORD_BYTES = 122\nEND\n3396,42828.37,0,5,5,1,0,0\n${rows(commas)}`,
    ],
    ["GSFC", `4.282837e13 3396000 5 5\n${rows(plain)}`],
    ["Tudat, sorted by order", `4.282837e13 3396000\n${rows(plain, { byOrder: true })}`],
    ["Tudat, with the radius in km", `4.282837e13 3396 a remark\n${rows(plain)}`],
    ["pyshtools", `3396000.0, 42828370000000.0, 0.0, 5\n0, 0, 1.0, 0.0\n${rows((...words) => words.join(", "))}`],
    ["order before degree", `4.282837e13 3396000\n${rows((n, m, c, s) => plain(m, n, c, s))}`],
    [
      "named columns",
      `4.282837e13 3396000\n# n m C sigma_C S sigma_S\n${rows((n, m, c, s) => plain(n, m, c, 0, s, 0))}`,
    ],
    ["columns that touch", `4.282837e13 3396000\n${rows((n, m, c, s) => `${n} ${m} ${c}${s}`)}`],
    [
      "semicolons and decimal commas",
      `4,282837e13;3396000\n${rows((...words) => words.join(";").replaceAll(".", ","))}`,
    ],
    ["GMAT", `POTFIELD  5  5  0 4.282837e+13 3.396e+06 1.0\n${rows((...words) => `RECOEF ${plain(...words)}`)}`],
    [
      "STK",
      `stk.v.9\nBEGIN Description\nDegree and order 5\nEND Description\ngm 4.282837e13\nrefdistance 3396000\nbegin coefficients\n${rows(plain)}`,
    ],
    ["GRGS", `FIELD - X\n AE 1/F GM OMEGA\n0.33960E+070.16980E+030.4282837E+140.70E-04\n${rows(plain)}`],
    ["SHM", `EARTH 4.282837e13 3396000\n${rows((...words) => `GRCOEF ${plain(...words)} 0 0 20010101 yynn note`)}`],
  ])("is read as %s", async (_, text) => {
    const { model } = await readContent(text);
    expect(model).toMatchObject({ ...MARS, maxDegree: 5 });
    expect([model.c[0], ...pairOf(model, 5, 3), ...pairOf(model, 2, 0)]).toEqual([1, 5.3e-7, -5.3e-7, 2e-7, 0]);
  });

  it("is normalised, sigmas too, where PDS's header says that it is not", async () => {
    const { model } = await readContent(
      "3396,42828.37,0,2,2,0,0,0\n2,0,-1.9566e-3,0,1e-9,0\n2,1,0,0,0,0\n2,2,-5.46e-5,0,0,0\n",
    );
    expect(model.c[3] / -1.9566e-3).toBeCloseTo(Math.sqrt(1 / 5), 14);
    expect(model.c[5] / -5.46e-5).toBeCloseTo(Math.sqrt(12 / 5), 14);
    expect(model.degreeErrors[2] / 1e-9).toBeCloseTo(Math.sqrt(1 / 5), 14);
  });

  it("says which units it took for a small body", async () => {
    const { model, warnings } = await readContent(`4.89 290\n${rows(plain)}`);
    expect([model.radius, warnings]).toEqual([290, [expect.stringMatching(/names no units.*290 m/)]]);
  });

  it("is refused under constants that no body has, until they are given", async () => {
    const text = `3396.0, 1.0e-30, 0, 5, 5, 1, 0, 0\n${rows(commas)}`;
    await expect(readContent(text)).rejects.toThrow(/line 1: .*--gm and --radius/);
    expect((await readContent(text, MARS)).model).toMatchObject(MARS);
  });

  it("does not take a header of ones for a record", async () => {
    expect((await readContent(`1.0, 1.0, 0, 5, 5, 1, 0, 0\n${rows(commas)}`, MARS)).format).toBe("pds-shadr");
  });

  it("says so where it stops below the declared degree", async () => {
    expect((await readContent(`4.282837e13 3396000 9 9\n${rows(plain)}`)).warnings).toEqual([
      expect.stringMatching(/degree 9.*degree 5/),
    ]);
  });

  it("reports a faulty first record, and does not take it for a title", async () => {
    await expect(readContent(`4.282837e13 3396000\n${rows(plain).replace("2.0000e-07", "x")}`)).rejects.toThrow(
      /line 2: "x"/,
    );
  });
});

describe("a table of larger values", () => {
  const fromDegree1 = rows(plain, { first: 1, scale: 1 });

  it.each([
    ["a degree 0", `0 0 -2382.7 0\n${fromDegree1}`, {}, { kind: "surface" }],
    ["no header", fromDegree1, {}, { kind: "surface" }],
    ["a radius from the caller", fromDegree1, { radius: 2440e3 }, { kind: "magnetic", radius: 2440e3 }],
    ["pyshtools's magnetic header", `3393500.0, 5\n${fromDegree1}`, {}, { kind: "magnetic", radius: 3393500 }],
    ["columns g and h", `n m g h\n${fromDegree1}`, {}, { kind: "magnetic", radius: 6371200 }],
    ["a PDS header and a mean radius", `1738,1,0,5,5,1,0,0\n0 0 1737151 0\n${fromDegree1}`, {}, { kind: "surface" }],
  ])("with %s", async (_, text, options, expected) => {
    const { model, warnings } = await readContent(text, options);
    expect(model).toMatchObject(expected);
    expect(pairOf(model, 4, 2)).toEqual([42, -42]);
    expect(warnings[0]).toMatch(/is taken as/);
  });

  it("is left to the point reader where its rows are a small grid", async () => {
    const nodes = [0, 1, 2, 3].flatMap((y) => [0, 1, 2, 3].map((x) => `${x},${y},0,0.5\n`));
    expect((await readContent(`x,y,z,value\n${nodes.join("")}`)).kind).toBe("points");
  });
});

describe("magnetic files", () => {
  it("may mark h by repeating the order", async () => {
    const { model } = await readContent("1 1 2 2 1\n2000 2010\n1 0 -30 -20\n1 1 1 3\n1 1 5 7\n");
    expect(pairOf(modelAtEpoch(model, 2005), 1, 1)).toEqual([2, 6]);
  });

  it("may hold several epochs, as the Geomag program's do", async () => {
    const block = (name, year, g, rate) =>
      `  ${name} ${year}.00 1 1 0\n1 0 ${g} 0 ${rate} 0 ${name} 1\n1 1 -2 5 0 0 ${name} 2\n`;
    const { model } = await readContent(block("DGRF2015", 2015, -29440, 0) + block("IGRF2020", 2020, -29400, 6));
    expect([2017.5, 2022].map((epoch) => modelAtEpoch(model, epoch).c[1])).toEqual([-29420, -29388]);
  });

  it("are given by readModel only when asked for", async () => {
    const bytes = Buffer.from("1 1 1 1 1\n2000\n1 0 -30\n1 1 1\n1 -1 5\n");
    await expect(readModel(bytes)).rejects.toThrow(/holds a magnetic model/);
    expect((await readModel(bytes, { kind: "magnetic" })).model.s[2]).toBe(5);
  });
});

it("Love numbers that skip degrees, given as n·k′, are filled in", async () => {
  const { k, warnings } = await readContent(
    "n h nl nk\n1 -0.29 0.1 0\n2 -1 0.06 -0.615\n3 -1.05 0.2 -0.585\n4 -1.05 0.2 -0.528\n6 -1.1 0.2 -0.54\n",
  );
  expect([k[2], k[6], warnings.length]).toEqual([-0.615 / 2, -0.54 / 6, 1]);
  expect(k[5]).toBeCloseTo(-0.534 / 5, 14);
});

it.each([
  ["time_period_of_data: 20020405 - 20020430 (mid: 20020417)\nmodelname X_2002-05", "2002-04-05 2002-05-01"],
  ["modelname GSM-2_2004183-2004213_GRAC_COSTG_BF01_0100", "2004-07-01 2004-08-01"],
  ["modelname ITSG-Grace2018_Kalman_n40_2010-12-31", "2010-12-31 2011-01-01"],
  ["modelname Tongji_200212", "2002-12-01 2003-01-01"],
  ["modelname XGM2019e_2159", undefined],
  ["time_period_of_data 20020405 - 20160430\nmodelname X", undefined],
])("an ICGEM header with %j spans %s", async (header, expected) => {
  const { span } = (await readContent(`${header}\nend_of_head\ngfc 0 0 1 0\n`)).model;
  expect(span && [span.start, span.end].map(formatEpoch).join(" ")).toBe(expected);
});
