/** The tables of CRUST1.0 (Laske et al. 2013): no header, a row for each 1° cell from the north-west, nine layers. */
import { chooseVariable } from "../choices.ts";
import type { Content, LineReader, Reading, TextFormat } from "../format.ts";
import { orientGrid } from "./raster.ts";
import { ValueRows } from "./value-rows.ts";

const LAYERS = [
  "water",
  "ice",
  "upper_sediments",
  "middle_sediments",
  "lower_sediments",
  "upper_crust",
  "middle_crust",
  "lower_crust",
  "mantle",
];
/** The files are told apart by the mantle's value, which is below `limit`. Values are converted to SI. */
const QUANTITIES = [
  { limit: 0, name: "top", unit: "m" },
  { limit: 3.8, name: "density", unit: "kg/m³" },
  { limit: 6, name: "vs", unit: "m/s" },
  { limit: Number.POSITIVE_INFINITY, name: "vp", unit: "m/s" },
];
const CELLS = { x: { first: -179.5, step: 1, count: 360 }, y: { first: 89.5, step: -1, count: 180 } };
const ROW = /^(\s*-?\d{1,2}\.\d\d\b){9}\s*$/;
/** The first cells lie in the Arctic Ocean, so they start with the top, the density or a velocity of water. */
const ARCTIC_WATER = /^\s*(-?0\.00|1\.02|1\.50)\s/;

function open(reading: Reading): LineReader {
  const mantle = Number(reading.head[0].trim().split(/\s+/).at(-1));
  const { name, unit } = QUANTITIES.find(({ limit }) => mantle < limit) ?? QUANTITIES[0];
  const layers = LAYERS.map((value, index) => ({ value, index, label: `${value.replace("_", " ")}: ${name}` }));
  const layer = chooseVariable(`${reading.name}, a table of CRUST1.0,`, layers, reading.choices.variable);
  const size = CELLS.x.count * CELLS.y.count;
  const body = new ValueRows(reading, LAYERS.length, size, []);
  return {
    readLine: (line) => body.read(line),
    finish(): Content {
      const table = body.finish();
      const values = Float64Array.from({ length: size }, (_, cell) =>
        Math.round(1000 * table[cell * LAYERS.length + layer.index]),
      );
      const grid = orientGrid(reading.name, { ...CELLS, values });
      return { kind: "grid", grid, frame: "geographic", quantity: `${layer.value}_${name}`, unit };
    },
  };
}

export const crust1: TextFormat = {
  name: "crust1",
  description: "table of CRUST1.0",
  recognises: (head) =>
    head.length > 360 && head.slice(0, 360).every((line) => ROW.test(line) && ARCTIC_WATER.test(line)),
  open,
};
