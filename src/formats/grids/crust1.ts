/** The tables of CRUST1.0 (Laske et al. 2013): no header, a row for each 1° cell from the north-west, nine layers. */
import type { Grid } from "../../data/grid.ts";
import { InputError } from "../../numerics/errors.ts";
import { baseName } from "../archives/members.ts";
import { chooseVariable } from "../choices.ts";
import type { Content, LayersContent, LineReader, Reading, TextFormat } from "../format.ts";
import { Allowance, sourceOf, withChunks, withoutEncoding } from "../text/byte-chunks.ts";
import { LineScanner } from "../text/line-scanner.ts";
import { scanLines } from "../text/scan-lines.ts";
import { orientGrid } from "./raster.ts";
import { ValueRows } from "./value-rows.ts";

export const CRUST_LAYERS = [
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
  { limit: 0, name: "top", unit: "m", suffix: "bnds" },
  { limit: 3.8, name: "density", unit: "kg/m³", suffix: "rho" },
  { limit: 6, name: "vs", unit: "m/s", suffix: "vs" },
  { limit: Number.POSITIVE_INFINITY, name: "vp", unit: "m/s", suffix: "vp" },
];
const [TOPS, DENSITIES, ...VELOCITIES] = QUANTITIES;
const CELLS = { x: { first: -179.5, step: 1, count: 360 }, y: { first: 89.5, step: -1, count: 180 } };
const SIZE = CELLS.x.count * CELLS.y.count;
const ROW = /^(\s*-?\d{1,2}\.\d\d\b){9}\s*$/;
/** The first cells lie in the Arctic Ocean, so they start with the top, the density or a velocity of water. */
const ARCTIC_WATER = /^\s*(-?0\.00|1\.02|1\.50)\s/;
/** m. The model gives its mantle no bottom, and its deepest Moho lies above this. */
const MANTLE_BOTTOM = -80e3;

type Quantity = (typeof QUANTITIES)[number];

function quantityOf(table: Float64Array): Quantity {
  return QUANTITIES.find(({ limit }) => table[CRUST_LAYERS.length - 1] < limit) ?? TOPS;
}

function layerOf(name: string, table: Float64Array, layer: number): Grid {
  const values = new Float64Array(SIZE).map((_, cell) => Math.round(1000 * table[cell * CRUST_LAYERS.length + layer]));
  return orientGrid(name, { ...CELLS, values });
}

function stackOf({ name, warnings }: Reading, tops: Float64Array, densities: Float64Array): LayersContent {
  const grids = CRUST_LAYERS.map((_, layer) => layerOf(name, tops, layer));
  const surfaces = grids.map(({ values }) => values);
  const floor = surfaces[surfaces.length - 1].reduce((least, moho) => Math.min(least, moho), MANTLE_BOTTOM);
  surfaces.push(new Float64Array(SIZE).fill(floor));
  let crossings = 0;
  const layers = CRUST_LAYERS.map((layerName, layer) => {
    const [top, bottom] = [surfaces[layer], surfaces[layer + 1]];
    for (let cell = 0; cell < SIZE; cell++) {
      if (bottom[cell] <= top[cell]) continue;
      bottom[cell] = top[cell];
      crossings++;
    }
    return { name: layerName, top, bottom, density: layerOf(name, densities, layer).values };
  });
  if (crossings > 0)
    warnings.push(`In ${crossings} places a boundary lies above the one before, and is lowered to it.`);
  const { values: _, ...cells } = grids[0];
  return { kind: "layers", cells, layers };
}

/** The name that another of the tables has beside this one, if this one is named as published. */
function companionName({ name }: Reading, own: Quantity, other: Quantity): string | undefined {
  const plain = baseName(name).replace(/\.gz$/i, "");
  const renamed = plain.replace(new RegExp(`${own.suffix}(?!.*${own.suffix})`, "i"), (found) =>
    found === own.suffix ? other.suffix : other.suffix.toUpperCase(),
  );
  return renamed === plain ? undefined : renamed;
}

async function readCompanion(reading: Reading, name: string): Promise<Float64Array | undefined> {
  const bytes = await reading.readSibling(name);
  if (!bytes) return undefined;
  const scanner = new LineScanner(name);
  const body = rowsOf({ ...reading, scanner });
  await withChunks(sourceOf(name, [bytes]), reading, new Allowance(), async (unpacked) =>
    scanLines(bytes.subarray(0, 4096), await withoutEncoding(unpacked), scanner, (line) => body.read(line)),
  );
  return body.finish();
}

async function withCompanion(reading: Reading, table: Float64Array): Promise<LayersContent | undefined> {
  const own = quantityOf(table);
  const other = own === TOPS ? DENSITIES : TOPS;
  const name = VELOCITIES.includes(own) ? undefined : companionName(reading, own, other);
  const rows = name && (await readCompanion(reading, name));
  if (!rows) return undefined;
  if (quantityOf(rows) !== other)
    throw new InputError(`${name} is not CRUST1.0's table of each layer's ${other.name}.`);
  // The velocities come with the model, and would otherwise each ask which layer is meant.
  for (const velocity of VELOCITIES) await reading.readSibling(companionName(reading, own, velocity) ?? "");
  return own === TOPS ? stackOf(reading, table, rows) : stackOf(reading, rows, table);
}

const rowsOf = (reading: Reading): ValueRows => new ValueRows(reading, CRUST_LAYERS.length, SIZE, []);

/** Boundaries and densities together are a stack of layers. One table alone, or one named layer, is a grid. */
function open(reading: Reading): LineReader {
  const { name, expected, choices } = reading;
  const body = rowsOf(reading);
  return {
    readLine: (line) => body.read(line),
    async finish(): Promise<Content> {
      const table = body.finish();
      const wantsStack = expected === "layers" || (expected === undefined && !choices.variable);
      const stack = wantsStack && (await withCompanion(reading, table));
      if (stack) return stack;
      if (expected === "layers") {
        throw new InputError(`${name}: the layers of CRUST1.0 need both crust1.bnds and crust1.rho, in one folder.`);
      }
      const { name: quantity, unit } = quantityOf(table);
      const layers = CRUST_LAYERS.map((value, index) => ({
        value,
        index,
        label: `${value.replace("_", " ")}: ${quantity}`,
      }));
      const layer = chooseVariable(`${name}, a table of CRUST1.0,`, layers, choices.variable);
      const grid = layerOf(name, table, layer.index);
      return { kind: "grid", grid, frame: "geographic", quantity: `${layer.value}_${quantity}`, unit };
    },
  };
}

export const crust1: TextFormat = {
  name: "crust1",
  description: "tables of CRUST1.0",
  recognises: (head) =>
    head.length > 360 && head.slice(0, 360).every((line) => ROW.test(line) && ARCTIC_WATER.test(line)),
  open,
};
