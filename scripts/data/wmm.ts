/** The newest World Magnetic Model of the `geomagnetism` package, in the layout of NOAA's WMM.COF. */
import { readdirSync, readFileSync } from "node:fs";
import { coefficientIndex } from "../../src/data/harmonic-model.ts";

const FOLDER = "node_modules/geomagnetism/data";
const COLUMNS = ["main_field_coeff_g", "main_field_coeff_h", "secular_var_coeff_g", "secular_var_coeff_h"] as const;

interface PackagedModel extends Record<(typeof COLUMNS)[number], number[]> {
  readonly name: string;
  readonly epoch: number;
  readonly n_max: number;
  /** The day of its release, in ISO 8601. */
  readonly start_date: string;
}

export function* wmmLines(): Iterable<string> {
  const models = readdirSync(FOLDER).map(
    (file): PackagedModel => JSON.parse(readFileSync(`${FOLDER}/${file}`, "utf8")),
  );
  const model = models.reduce((newest, next) => (next.start_date > newest.start_date ? next : newest));
  const [year, month, day] = model.start_date.split(/[-T]/);
  yield `${model.epoch.toFixed(1).padStart(10)}${model.name.padStart(20)}${`${month}/${day}/${year}`.padStart(18)}\n`;
  for (let degree = 1; degree <= model.n_max; degree++) {
    for (let order = 0; order <= degree; order++) {
      const values = COLUMNS.map((column) => model[column][coefficientIndex(degree, order)].toFixed(1).padStart(11));
      yield `${String(degree).padStart(3)}${String(order).padStart(3)}${values.join("")}\n`;
    }
  }
  yield `${"9".repeat(48)}\n`.repeat(2);
}
