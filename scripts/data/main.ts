/** Makes the files in public/data: `npm run data [-- topography earth wmm]`. */
import { writeFileSync } from "node:fs";
import { constants, gzipSync } from "node:zlib";
import { coefficientIndex, type HarmonicModel } from "../../src/data/harmonic-model.ts";
import { esriAsciiChunks } from "../../src/formats/esri-ascii-writer.ts";
import { entryByName } from "../../src/numerics/by-name.ts";
import { earthModel } from "./earth.ts";
import { readEtopo5, topography } from "./topography.ts";
import { wmmLines } from "./wmm.ts";

/** Coefficients are rounded to 1e-14, which moves the geoid by 0.01 mm RMS and gravity by 0.0003 mGal. */
const DECIMALS = 14;

function* icgemLines({ name, gm, radius, maxDegree, tideSystem, c, s }: HarmonicModel): Iterable<string> {
  yield `Fitted to the 15' grid of EGM96 geoid heights by NGA and NASA (Lemoine et al. 1998). This is not EGM96.

begin_of_head
product_type           gravity_field
body                   earth
modelname              ${name}
earth_gravity_constant ${gm.toExponential()}
radius                 ${radius}
max_degree             ${maxDegree}
errors                 no
norm                   fully_normalized
tide_system            ${tideSystem}
end_of_head
`;
  const rounded = (value: number): string => Number(value.toFixed(DECIMALS)).toExponential();
  for (let degree = 0; degree <= maxDegree; degree++) {
    for (let order = 0; order <= degree; order++) {
      const index = coefficientIndex(degree, order);
      yield `gfc ${degree} ${order} ${rounded(c[index])} ${rounded(s[index])}\n`;
    }
  }
}

function save(file: string, lines: Iterable<string>): void {
  const text = Buffer.from([...lines].join(""));
  const bytes = file.endsWith(".gz") ? gzipSync(text, { level: 9, strategy: constants.Z_FILTERED }) : text;
  writeFileSync(`public/data/${file}`, bytes);
  console.log(`public/data/${file}: ${bytes.length} bytes`);
}

const FILES = [
  { name: "topography", make: (): void => save("topography.asc.gz", esriAsciiChunks(topography(readEtopo5()))) },
  { name: "earth", make: (): void => save("earth.gfc.gz", icgemLines(earthModel(readEtopo5()))) },
  { name: "wmm", make: (): void => save("wmm.cof", wmmLines()) },
];

const names = process.argv.slice(2);
for (const { make } of names.length > 0 ? names.map((name) => entryByName(FILES, name, "file")) : FILES) make();
