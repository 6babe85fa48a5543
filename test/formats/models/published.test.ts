import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { coefficientCount } from "../../../src/data/harmonic-model.ts";
import { modelAtEpoch } from "../../../src/data/model-at-epoch.ts";
import { readModel } from "../../../src/formats/read-model.ts";
import { pairOf, publishedText, readPublished } from "../../support/model-files.ts";
import { readContent } from "../../support/read.ts";
import { describeWithData, sharedFile } from "../../support/shared-data.ts";

const EGM = { gm: 3.986004415e14, radius: 6378136.3 };
const WGS84 = { gm: 3.986004418e14, radius: 6378137 };

/** The kind and format, what the header says, and one record as the file prints it. */
const FILES = {
  "433ErosExterior.dat": [
    "gravity pds-shadr",
    { gm: 446275.472004, radius: 16000 },
    [15, 15, -1.13644926646e-3, -1.02266014805e-3],
  ],
  "gmm3_120_sha.tab": [
    "gravity pds-shadr",
    { gm: 4.282837285418775e13, radius: 3396000 },
    [120, 120, 1.088115004600197e-8, -1.557372139644573e-8],
  ],
  "shgj180u.a01.gz": [
    "gravity pds-shadr",
    { gm: 3.24858592079e14, radius: 6051000 },
    [180, 180, 2.532059311269999e-10, 8.244583055189999e-10],
  ],
  "sha.grgm1200b_sigma_truncated_5x5": [
    "gravity gsfc-sha",
    { gm: 4902800122445.3, radius: 1738000 },
    [5, 5, 3.11055279664395e-6, -2.75441420761467e-6],
  ],
  "ggm02c.txt.gz": ["gravity tudat", EGM, [200, 200, -6.5530268646599e-11, -1.5420369949549e-10]],
  "grgm900c.cof.gz": [
    "gravity gmat-cof",
    { gm: 4.90279996708864e12, radius: 1738000 },
    [360, 360, 1.32401674690313e-9, 3.00216071582712e-9],
  ],
  "JGM3.cof": ["gravity gmat-cof", EGM, [70, 70, -6.430693336999e-10, -1.8619596177139e-10]],
  "WGS84_EGM96.grv": [
    "gravity stk-grv",
    { ...WGS84, tideSystem: "tide_free" },
    [70, 70, -4.70375138826e-10, -6.48306137833e-10],
  ],
  "GSM-2_2004183-2004213_GRAC_UTCSR_BB01_0600.gz": [
    "gravity grace-shm",
    { ...EGM, tideSystem: "zero_tide" },
    [96, 96, -2.24807176836e-9, 1.54124819674e-9],
  ],
  eigen_cg03c_coef: [
    "gravity grace-shm",
    { radius: 6378136.46, tideSystem: "tide_free" },
    [5, 5, 1.74786174485e-7, -6.69367964576e-7],
  ],
  grim4s4_gr: ["gravity grgs", { name: "GRIM4-S4", gm: 3.9860043770442e14, radius: 6378136 }, [69, 69, 0, 0]],
  "srtmp300.msl.gz": ["surface shtools", {}, [300, 300, 0.30023515358081, -3.675985589290096e-2]],
  "FSU_mars90.sh.txt": ["magnetic shtools", { radius: 3390000 }, [90, 90, -3.71589661, -0.27240211]],
  "IGRF14.shc": ["magnetic shc", { radius: 6371200 }, [13, 13, -0.4, -0.5]],
  "WMM2020.COF": ["magnetic wmm-cof", { name: "WMM-2020", radius: 6371200 }, [12, 12, -0.3, 0.5]],
};

const modelOf = async (name) => (await readPublished(name)).model;

function largestDifference(a, b, maxDegree) {
  const largest = (part) =>
    a[part]
      .subarray(0, coefficientCount(maxDegree))
      .reduce((most, value, i) => Math.max(most, Math.abs(value - b[part][i])), 0);
  return Math.max(largest("c"), largest("s"));
}

describeWithData("published models", () => {
  it("all open, and take the caller's constants", async () => {
    for (const name of readdirSync(sharedFile("models"))) {
      const { kind, model } = await readPublished(name, { gm: 5, radius: 7 });
      expect(["gravity", "magnetic", "surface", "love_numbers"], name).toContain(kind);
      if (kind === "gravity") expect(model, name).toMatchObject({ gm: 5, radius: 7 });
      if (kind === "magnetic") expect(model.radius, name).toBe(7);
    }
  }, 60_000);

  it.each(Object.entries(FILES))(
    "%s gives its header and its last record",
    async (name, [type, header, [n, m, ...pair]]) => {
      const { kind, format, model, assumed } = await readPublished(name);
      expect([`${kind} ${format}`, assumed]).toEqual([type, []]);
      expect(model).toMatchObject({ ...header, maxDegree: n });
      expect(pairOf(model, n, m)).toEqual(pair);
      if (kind === "gravity") expect(model.c[0]).toBe(1);
    },
  );

  it.each([
    ["EGM96.gfc.gz", "egm96.egm", 360],
    ["EGM96.gfc.gz", "egm96.egm.cof", 360],
    ["EGM96.gfc.gz", "WGS84_EGM96.grv", 70],
    ["EGM96.gfc.gz", "EGM96-truncated-21x21", 21],
    ["EGM2008_360.gfc.gz", "EGM2008_120.gfc", 120],
  ])("%s and %s hold the same coefficients", async (first, second, maxDegree) => {
    expect(largestDifference(await modelOf(first), await modelOf(second), maxDegree)).toBe(0);
  });

  it("JGM-3 differs between ICGEM and GMAT by the permanent tide, and by ICGEM's rounding to 12 digits", async () => {
    const [icgem, gmat] = await Promise.all(["JGM3.gfc", "JGM3.cof"].map(modelOf));
    expect(Math.abs(icgem.c[3] - gmat.c[3] + 4.1736e-9)).toBeLessThan(1e-13);
    expect(largestDifference(icgem, { ...gmat, c: gmat.c.with(3, icgem.c[3]) }, 70)).toBeLessThan(5e-18);
  });

  it("EGM2008 is the same in NGA's text but for C20", async () => {
    const [icgem, nga] = await Promise.all(["EGM2008_120.gfc", "EGM2008_to2190_TideFree.ascii.gz"].map(modelOf));
    expect(largestDifference(icgem, { ...nga, c: nga.c.with(3, icgem.c[3]) }, 6)).toBe(0);
  });

  it("IGRF-11's table and IGRF-14's shc agree on the definitive epochs, and between them", async () => {
    const [table, shc] = await Promise.all(["igrf11coeffs.txt", "IGRF14.shc"].map(modelOf));
    for (const epoch of [1900, 1947.3, 1980, 2003.5]) {
      expect(largestDifference(modelAtEpoch(table, epoch), modelAtEpoch(shc, epoch), 13)).toBe(0);
    }
  });

  it("LCS-1 is static, with h from its negative orders", async () => {
    const model = await modelOf("LCS-1.shc.gz");
    expect([model.maxDegree, model.variation, pairOf(model, 1, 1)]).toEqual([185, undefined, [0.147477, -0.294127]]);
  });

  it("WGS 72's zonals are normalised", async () => {
    const { model, warnings } = await readPublished("WGS72_ZonalsToJ4.grv");
    expect(warnings).toEqual([]);
    // The WGS 72 definition gives this C20.
    expect(model.c[3]).toBeCloseTo(-484.1605e-6, 9);
    expect(pairOf(model, 4, 0)[0]).toBeCloseTo(1.65597e-6 / 3, 20);
  });

  it("sigmas are summed by degree", async () => {
    const { degreeErrors } = await modelOf("433ErosExterior.dat");
    expect(degreeErrors[2] / Math.hypot(2.2329e-6, 1.0908e-6, 1.1009e-6, 2.1788e-6, 3.4496e-6)).toBeCloseTo(1, 14);
  });

  it("monthly solutions know their month", async () => {
    expect((await modelOf("ITSG-Grace2018_n96_2010-04.gfc.gz")).span).toEqual({
      start: 2010 + 90 / 365,
      end: 2010 + 120 / 365,
    });
    const { span } = await modelOf("GSM-2_2019213-2019243_GRFO_UTCSR_BB01_0602.gz");
    expect(span).toEqual({ start: 2019 + 212 / 365, end: 2019 + 243 / 365 });
    expect((await modelOf("GGM05S.gfc.gz")).span).toBeUndefined();
  });

  it.each(["egm96.egm", "egm96.egm.cof"])("%s brings the geoid correction, in metres", async (name) => {
    const model = await modelOf(name);
    expect(model).toMatchObject({ ...WGS84, geoidCorrection: { maxDegree: 360, offset: -0.53 } });
    expect(model.geoidCorrection.c[0]).toBeCloseTo(-0.0502745, 7);
  });

  it("half of a GeographicLib pair names the other half", async () => {
    await expect(readPublished("egm96.egm", { sibling: undefined })).rejects.toThrow(/are in egm96\.egm\.cof/);
    const { model, assumed, warnings } = await readPublished("egm96.egm.cof", { sibling: undefined });
    expect([model.geoidCorrection, assumed]).toEqual([undefined, ["gm", "radius"]]);
    expect(warnings[0]).toMatch(/egm96\.egm was not found/);
    const bytes = readFileSync(sharedFile("models/egm96.egm.cof"));
    await expect(readContent(bytes.subarray(0, -8))).rejects.toThrow(/byte \d+: the file is cut off/);
    const pair = await readModel(readFileSync(sharedFile("models/egm96.egm")), { companion: () => bytes });
    expect(pair.model).toMatchObject(WGS84);
  });

  it.each([100, 1])("NGA's correction series is known as text, at %d units to the metre", async (units) => {
    const { geoidCorrection } = await modelOf("egm96.egm");
    let text = "";
    for (let n = 0; n <= 8; n++) {
      for (let m = 0; m <= n; m++)
        text += `${n} ${m} ${pairOf(geoidCorrection, n, m)
          .map((value) => (units * value).toExponential(14))
          .join(" ")}\n`;
    }
    const { format, model } = await readContent(text);
    expect([format, model.kind, model.unit]).toEqual(["nga-correction", "surface", "m"]);
    expect(largestDifference(model, geoidCorrection, 8)).toBeLessThan(1e-15);
  });

  it("Love numbers give k′ in any column order", async () => {
    const { k } = await readPublished("love_numbers.txt");
    expect([k.length, k[1], k[2], k[696]]).toEqual([697, 0, -0.3025298214251, -3.1055359328093e-3]);
    const swapped = publishedText("love_numbers.txt").replace(/(\S+) +(\S+)$/gm, "$2 $1");
    expect((await readContent(swapped)).k).toEqual(k);
  });

  it.each(["JGM3.cof", "WGS84_EGM96.grv", "WMM2020.COF"])(
    "%s reads the same without its end marker, in CRLF",
    async (name) => {
      const text = publishedText(name)
        .replace(/^(END|9999).*\r?\n?/gm, "")
        .replace(/\r?\n/g, "\r\n");
      const [{ model, warnings }, whole] = await Promise.all([readContent(text), modelOf(name)]);
      expect([largestDifference(model, whole, whole.maxDegree), warnings]).toEqual([0, []]);
    },
  );

  it.each([
    "JGM3.cof",
    "WGS84_EGM96.grv",
    "WMM2020.COF",
    "IGRF14.shc",
    "igrf11coeffs.txt",
    "433ErosExterior.dat",
    "eigen_cg03c_coef",
    "grim4s4_gr",
  ])("%s is refused when cut short", async (name) => {
    const text = publishedText(name);
    await expect(readContent(text.slice(0, text.indexOf("\n", 0.93 * text.length) + 1))).rejects.toThrow(
      /line \d+: .*cut off/,
    );
  });
});
