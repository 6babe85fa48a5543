/** The options that describe a layer, each a number or a grid file. */
import type { Command, Option } from "commander";
import { nodeExtent } from "../../data/extent.ts";
import { type GridNodes, nodesInRegion } from "../../data/grid.ts";
import type { CellValues, Layer } from "../../data/layer.ts";
import type { Layers } from "../../data/sources.ts";
import type { GridContent } from "../../formats/format.ts";
import { densityFactor } from "../../formats/sources/voxel-units.ts";
import { parseDecimal } from "../../formats/text/decimal.ts";
import { InputError } from "../../numerics/errors.ts";
import { finiteNumber, positiveNumber, remanenceValue } from "../option-values.ts";
import type { Run } from "../run.ts";
import type { WhereOptions } from "../where.ts";
import { projectCells, projectionOf, sampleCells, samplerOf } from "./plane.ts";
import { readSourceGrid, type ToSi, toMetres } from "./source-grid.ts";

type Varying = "top" | "bottom" | "density" | "susceptibility";

type OneLayer = Partial<Record<Varying, string>> & Omit<Layer, Varying>;

export interface LayerOptions {
  readonly layers?: readonly OneLayer[];
}

export interface NamedGrid extends GridContent {
  readonly path: string;
}

/** Share of a cell by which two grids' nodes may differ: programs round their headers differently. */
const NODE_MISMATCH = 1e-3;

export const TO_SI: Record<Varying, ToSi> = {
  top: toMetres,
  bottom: toMetres,
  density: densityFactor,
  susceptibility: () => 1,
};

/** An option that the last layer has already starts the next. */
function collectLayers(command: Command, options: readonly Option[]): void {
  const layers: Record<string, unknown>[] = [{}];
  for (const option of options) {
    const key = option.attributeName();
    command.on(`option:${option.name()}`, () => {
      if (key in layers[layers.length - 1]) layers.push({});
      layers[layers.length - 1][key] = command.getOptionValue(key);
      command.setOptionValue("layers", layers);
    });
  }
}

export function addLayerOptions(command: Command): Command {
  const before = command.options.length;
  command
    .optionsGroup(
      "Layers (a file is a grid whose nodes are the cells' centres; a repeated option starts the next layer):",
    )
    .option("--top <m|file>", "height of the top, positive up")
    .option("--bottom <m|file>", "height of the bottom, positive up")
    .option("--density <kg/m³|file>", "density contrast at the top")
    .option("--susceptibility <SI|file>", "magnetic susceptibility")
    .option("--remanence <M/I/D>", "A/m, inclination and declination", remanenceValue)
    .option("--depth-terms <a1,a2,…>", "adds a1·d + a2·d² + … to the density, d metres below the top", (text) =>
      text.split(",").map(finiteNumber),
    )
    .option("--compaction-depth <m>", "multiplies the density by exp(−d/this)", positiveNumber)
    .option("--signed", "where the bottom lies above the top, reverse the density's sign instead of failing");
  collectLayers(command, command.options.slice(before));
  return command;
}

export function haveSameNodes(a: GridNodes, b: GridNodes): boolean {
  const [one, other] = [nodeExtent(a), nodeExtent(b)];
  const tolerance = NODE_MISMATCH * Math.min(a.stepX, a.stepY);
  const offsets = (["west", "east", "south", "north"] as const).map((side) => one[side] - other[side]);
  const isAligned = [...offsets, a.stepX - b.stepX, a.stepY - b.stepY].every((offset) => Math.abs(offset) <= tolerance);
  return a.columns === b.columns && a.rows === b.rows && isAligned;
}

export function describeNodes({ columns, rows, stepX, stepY, west, south }: GridNodes): string {
  return `${columns} × ${rows} cells of ${stepX} × ${stepY}, the first centred on (${west}, ${south})`;
}

/** Those of the grids in metres; else of the first in degrees, projected; else those under the output grid. */
function cellsOf(run: Run, grids: readonly NamedGrid[], { grid: step, region }: WhereOptions): GridNodes {
  const [first, ...others] = grids.filter(({ frame }) => frame !== "geographic");
  const odd = others.find(({ grid }) => !haveSameNodes(first.grid, grid));
  if (odd) {
    throw new InputError(
      `${odd.path} has ${describeNodes(odd.grid)}, but ${first.path} has ${describeNodes(first.grid)}. Resample one onto the other.`,
    );
  }
  if (first) {
    const { values: _, ...nodes } = first.grid;
    return nodes;
  }
  if (grids.length > 0) {
    const [{ path, grid }] = grids;
    return projectCells(
      path,
      grid,
      projectionOf(run, `${path} is a grid in degrees, but a layer needs metres`, nodeExtent(grid)),
    );
  }
  if (step !== undefined && region) return nodesInRegion(region, step);
  throw new InputError(
    "A layer of numbers has no extent. Give one of them as a grid file, or use --grid with --region.",
  );
}

export function warnOfGaps(run: Run, { path, grid }: NamedGrid): void {
  const gaps = grid.values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (gaps > 0) run.warn(`${path}: cells without data hold no mass (${gaps} of ${grid.values.length}).`);
}

function valuesOn(run: Run, cells: GridNodes, file: NamedGrid): CellValues {
  const { path, grid, frame } = file;
  warnOfGaps(run, file);
  if (frame !== "geographic") return grid.values;
  const values = sampleCells(cells, samplerOf(run, path, file));
  if (values.every(Number.isNaN)) throw new InputError(`${path} covers none of the layer's cells. Check --crs.`);
  run.warn(`${path} is in degrees, and is interpolated onto ${describeNodes(cells)}. Those outside it hold no mass.`);
  return values;
}

/** How a layer's grids are read, and brought onto common cells. */
export interface LayerSpace {
  read(path: string, toSi: ToSi): Promise<GridContent>;
  cellsOf(grids: readonly NamedGrid[]): GridNodes;
  valuesOn(cells: GridNodes, grid: NamedGrid): CellValues;
}

async function readOneLayer(space: LayerSpace, options: OneLayer, which: string): Promise<Layers> {
  const { top, bottom, density, susceptibility, remanence, depthTerms, compactionDepth, signed } = options;
  const constant = { remanence, depthTerms, compactionDepth, signed };
  if (!top || !bottom || !(density || susceptibility || remanence)) {
    throw new InputError(`${which} needs --top, --bottom, and --density, --susceptibility or --remanence.`);
  }
  const given = new Map<Varying, number | NamedGrid>();
  for (const name of Object.keys(TO_SI) as Varying[]) {
    const text = options[name];
    if (text === undefined) continue;
    const number = parseDecimal(text);
    given.set(name, Number.isNaN(number) ? { ...(await space.read(text, TO_SI[name])), path: text } : number);
  }
  const cells = space.cellsOf([...given.values()].filter((value) => typeof value !== "number"));
  const varying = [...given].map(([name, value]) => [
    name,
    typeof value === "number" ? value : space.valuesOn(cells, value),
  ]);
  return { kind: "layers", cells, layers: [{ density: 0, ...Object.fromEntries(varying), ...constant }] };
}

/** A layer of numbers alone takes the cells of the one before it. */
export async function readLayerIn(space: LayerSpace, { layers = [] }: LayerOptions): Promise<Layers[]> {
  const stacks: Layers[] = [];
  for (const [index, layer] of layers.entries()) {
    const cellsOf: LayerSpace["cellsOf"] = (grids) =>
      grids.length === 0 && index > 0 ? stacks[index - 1].cells : space.cellsOf(grids);
    stacks.push(await readOneLayer({ ...space, cellsOf }, layer, layers.length > 1 ? `Layer ${index + 1}` : "A layer"));
  }
  return stacks;
}

export function readLayer(run: Run, options: LayerOptions & WhereOptions): Promise<Layers[]> {
  const space: LayerSpace = {
    read: (path, toSi) => readSourceGrid(run, path, toSi),
    cellsOf: (grids) => cellsOf(run, grids, options),
    valuesOn: (cells, grid) => valuesOn(run, cells, grid),
  };
  return readLayerIn(space, options);
}
