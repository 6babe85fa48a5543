/** The layer's options on a sphere, where its grids are in degrees. */
import { columnX, type GridNodes, nodesInRegion, rowY } from "../../data/grid.ts";
import type { CellValues } from "../../data/layer.ts";
import type { Layers } from "../../data/sources.ts";
import { interpolateTerrain } from "../../harmonics/terrain-grid.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Run } from "../run.ts";
import type { WhereOptions } from "../where.ts";
import {
  describeNodes,
  haveSameNodes,
  type LayerOptions,
  type LayerSpace,
  type NamedGrid,
  readLayerIn,
  warnOfGaps,
} from "./layer-source.ts";
import { readGlobalGrid } from "./source-grid.ts";

/** Of a cell. Files round their steps. */
const SLACK = 0.01;
const WHOLE_SHELL: GridNodes = { west: -179.5, south: -89.5, stepX: 1, stepY: 1, columns: 360, rows: 180 };

/** A global grid often ends on the meridian that it starts on, whose cells must count once. */
function onceRound(nodes: GridNodes): GridNodes {
  const { west, south, stepX, stepY, columns, rows } = nodes;
  const turn = Math.round(360 / stepX);
  const closes = Math.abs(360 / stepX - turn) < SLACK && columns >= turn;
  if (!closes && columns * stepX > 360) {
    throw new InputError(`The layer's ${describeNodes(nodes)}, overlap round the globe. Use a step that divides 360°.`);
  }
  return { west, south, stepX: closes ? 360 / turn : stepX, stepY, columns: closes ? turn : columns, rows };
}

/** Those of the finest grid; else those under the output grid, if it has a region; else a whole shell's. */
function cellsOf(grids: readonly NamedGrid[], { grid: step, region }: WhereOptions): GridNodes {
  const area = ({ grid }: NamedGrid): number => grid.stepX * grid.stepY;
  if (grids.length > 0) return onceRound(grids.reduce((a, b) => (area(b) < (1 - SLACK) * area(a) ? b : a)).grid);
  if (region && step === undefined)
    throw new InputError("A layer of numbers in a --region needs --grid for its cells.");
  return region && step ? onceRound(nodesInRegion(region, step)) : WHOLE_SHELL;
}

function valuesOn(run: Run, cells: GridNodes, file: NamedGrid): CellValues {
  const { path, grid } = file;
  const { columns, rows } = cells;
  const onCells = (value: (column: number, row: number) => number): Float64Array =>
    new Float64Array(columns * rows).map((_, cell) => value(cell % columns, Math.floor(cell / columns)));
  warnOfGaps(run, file);
  if (haveSameNodes(onceRound(grid), cells)) return onCells((column, row) => grid.values[row * grid.columns + column]);
  const values = onCells((column, row) => interpolateTerrain(grid, columnX(cells, column), rowY(cells, row)));
  if (values.every(Number.isNaN)) throw new InputError(`${path} covers none of the layer's ${describeNodes(cells)}.`);
  run.warn(`${path} is interpolated onto ${describeNodes(cells)}. Those outside it hold no mass.`);
  return values;
}

/** Empty where no option asks for a layer. */
export function readSphericalLayer(run: Run, options: LayerOptions & WhereOptions): Promise<Layers[]> {
  const space: LayerSpace = {
    read: (path, toSi) => readGlobalGrid(run, path, toSi),
    cellsOf: (grids) => cellsOf(grids, options),
    valuesOn: (cells, grid) => valuesOn(run, cells, grid),
  };
  return readLayerIn(space, options);
}
