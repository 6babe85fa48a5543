/** The options that describe a layer, each a number or a grid file. */
import type { Command } from "commander";
import { nodeExtent } from "../data/extent.ts";
import { type GridNodes, nodesInRegion } from "../data/grid.ts";
import type { CellValues, LayerStack } from "../data/layer.ts";
import { unitFactor } from "../formats/points/point-columns.ts";
import { parseDecimal } from "../formats/text/decimal.ts";
import { InputError } from "../numerics/errors.ts";
import { finiteNumber } from "./option-values.ts";
import type { Run } from "./run.ts";
import type { WhereOptions } from "./where.ts";

export interface LayerOptions {
  readonly top: string;
  readonly bottom: string;
  readonly density: string;
  readonly depthTerms?: number[];
  readonly signed?: boolean;
}

/** Share of a cell by which two grids' nodes may differ: programs round their headers differently. */
const NODE_MISMATCH = 1e-3;

const toMetres = (unit: string): number | undefined => unitFactor(unit, "z");
const toDensity = (unit: string): number => (/^g[/ ](cc|cm[-^*]*[3³])$/.test(unit) ? 1000 : 1);

export function addLayerOptions(command: Command): Command {
  return command
    .optionsGroup("Layer (a number, or a grid file whose nodes are the cells' centres):")
    .requiredOption("--top <m|file>", "height of the top, positive up")
    .requiredOption("--bottom <m|file>", "height of the bottom, positive up")
    .requiredOption("--density <kg/m³|file>", "density contrast at the top")
    .optionsGroup("Layer options:")
    .option("--depth-terms <a1,a2,…>", "adds a1·d + a2·d² + … to the density, d metres below the top", (text) =>
      text.split(",").map(finiteNumber),
    )
    .option("--signed", "where the bottom lies above the top, reverse the density's sign instead of failing");
}

function haveSameNodes(a: GridNodes, b: GridNodes): boolean {
  const [one, other] = [nodeExtent(a), nodeExtent(b)];
  const tolerance = NODE_MISMATCH * Math.min(a.stepX, a.stepY);
  const offsets = (["west", "east", "south", "north"] as const).map((side) => one[side] - other[side]);
  const isAligned = [...offsets, a.stepX - b.stepX, a.stepY - b.stepY].every((offset) => Math.abs(offset) <= tolerance);
  return a.columns === b.columns && a.rows === b.rows && isAligned;
}

function describeNodes({ columns, rows, stepX, stepY, west, south }: GridNodes): string {
  return `${columns} × ${rows} cells of ${stepX} × ${stepY}, the first centred on (${west}, ${south})`;
}

function looksGeographic(nodes: GridNodes): boolean {
  const { west, east, south, north } = nodeExtent(nodes);
  return nodes.stepX < 1 && west >= -180 && east <= 360 && south >= -90 && north <= 90;
}

/** Where a layer of three numbers lies: under the nodes of the output grid. */
function cellsUnderGrid({ grid, region }: WhereOptions): GridNodes {
  if (grid !== undefined && region) return nodesInRegion(region, grid);
  throw new InputError(
    "A layer of three numbers has no extent. Give one of them as a grid file, or use --grid with --region.",
  );
}

export async function readLayer(run: Run, options: LayerOptions & WhereOptions): Promise<LayerStack> {
  let first: { path: string; nodes: GridNodes } | undefined;
  async function cellValues(text: string, factorOf: (unit: string) => number | undefined): Promise<CellValues> {
    if (!Number.isNaN(parseDecimal(text))) return parseDecimal(text);
    const { grid, frame, crs, unit } = await run.read(text, "grid", { frame: "local" });
    if (frame === "geographic") {
      throw new InputError(`${text} is a grid in degrees, but a layer needs metres. Project it, as gdalwarp does.`);
    }
    if (crs && run.crs && crs !== run.crs) run.warn(`${text} is in ${crs}, but an earlier grid is in ${run.crs}.`);
    run.crs ??= crs;
    const { values: stored, ...nodes } = grid;
    const factor = factorOf(unit?.toLowerCase() ?? "") ?? 1;
    if (factor !== 1) run.warn(`${text}: the values are converted from ${unit}.`);
    const values = factor === 1 ? stored : stored.map((value) => value * factor);
    first ??= { path: text, nodes };
    if (!haveSameNodes(first.nodes, nodes)) {
      throw new InputError(
        `${text} has ${describeNodes(nodes)}, but ${first.path} has ${describeNodes(first.nodes)}. Resample one onto the other.`,
      );
    }
    const gaps = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
    if (gaps > 0) run.warn(`${text}: cells without data hold no mass (${gaps} of ${values.length}).`);
    return values;
  }
  const top = await cellValues(options.top, toMetres);
  const bottom = await cellValues(options.bottom, toMetres);
  const density = await cellValues(options.density, toDensity);
  if (first && looksGeographic(first.nodes)) {
    run.warn(
      `${first.path}: the coordinates look like degrees, but are read as metres. If they are degrees, project the grid.`,
    );
  }
  const { depthTerms, signed } = options;
  return { cells: first?.nodes ?? cellsUnderGrid(options), layers: [{ top, bottom, density, depthTerms, signed }] };
}
