/** Seeded Earth-like models of any degree, for tests and benchmarks. */
import { closeSync, openSync, writeFileSync } from "node:fs";
import { randomLcg, randomNormal } from "d3-random";
import { coefficientCount, coefficientIndex, type HarmonicModel } from "../src/data/harmonic-model.ts";

const SEED = 0.219;
const EARTH_C20 = -4.84165e-4;

/** Kaula's rule: the RMS of one normalised coefficient of a degree. */
const kaulaRms = (degree: number): number => 1e-5 / degree ** 2;

/** The Earth's GM, radius and flattening, and random coefficients. A model of lower degree is a cut of a higher one. */
export function kaulaModel(maxDegree: number): HarmonicModel {
  const gaussian = randomNormal.source(randomLcg(SEED))();
  const c = new Float64Array(coefficientCount(maxDegree));
  const s = new Float64Array(c.length);
  c[0] = 1;
  for (let degree = 2; degree <= maxDegree; degree++) {
    for (let order = 0; order <= degree; order++) {
      const index = coefficientIndex(degree, order);
      c[index] = degree === 2 && order === 0 ? EARTH_C20 : kaulaRms(degree) * gaussian();
      if (order > 0) s[index] = kaulaRms(degree) * gaussian();
    }
  }
  return { name: `Kaula${maxDegree}`, maxDegree, gm: 3.986004415e14, radius: 6378136.3, tideSystem: "tide_free", c, s };
}

/** Writes `kaulaModel` as ICGEM lays out EGM2008, to 15 digits and with sigmas: 250 MB at degree 2190. */
export function writeKaulaFile(path: string, maxDegree: number): void {
  const { name, gm, radius, tideSystem, c, s } = kaulaModel(maxDegree);
  const header = [
    "product_type           gravity_field",
    `modelname              ${name}`,
    `earth_gravity_constant ${gm.toExponential()}`,
    `radius                 ${radius}`,
    `max_degree             ${maxDegree}`,
    "errors                 formal",
    "norm                   fully_normalized",
    `tide_system            ${tideSystem}`,
    "end_of_head",
  ];
  const column = (value: number): string => value.toExponential(14).padStart(25);
  const file = openSync(path, "w");
  try {
    writeFileSync(file, `${header.join("\n")}\n`);
    for (let degree = 0; degree <= maxDegree; degree++) {
      const start = `gfc${String(degree).padStart(6)}`;
      const sigma = (degree < 2 ? 0 : kaulaRms(degree) / 10).toExponential(9).padStart(20);
      let text = "";
      for (let order = 0; order <= degree; order++) {
        const index = coefficientIndex(degree, order);
        text += `${start} ${String(order).padStart(4)}${column(c[index])}${column(s[index])}${sigma}${sigma}\n`;
      }
      writeFileSync(file, text, "latin1");
    }
  } finally {
    closeSync(file);
  }
}
