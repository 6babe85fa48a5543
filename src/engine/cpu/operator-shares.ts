/** Gives each cell to one worker, with every part's entries for it, so that AAᵀ·x needs one exchange of data vectors. */
import { TERMS_PER_GROUP } from "../jobs.ts";
import type { ConvolutionPart, LinearOperator, SparseMatrix } from "../operator.ts";
import { takeGroups } from "./convolution.ts";
import type { OperatorShare } from "./worker/operator-stage.ts";

/** A point of a group's FFT takes as long as this many entries of a dense matrix. */
const FFT_POINT_COST = 50;
/** Fewer entries are not worth a message to another worker. */
const FEWEST_ENTRIES = 2 ** 16;

export interface CellOwners {
  /** Each cell's worker, and its number there. */
  readonly owners: Int32Array;
  readonly places: Int32Array;
  /** For each worker that has any: its cells, and how many of them come first for having a dense column. */
  readonly shares: readonly { readonly cells: Int32Array; readonly denseCount: number }[];
}

function groupCells({ plan, cells }: ConvolutionPart): Int32Array[] {
  return Array.from(
    { length: plan.terms / TERMS_PER_GROUP },
    (_, group) => new Int32Array(takeGroups(cells, plan.terms, [group])),
  );
}

export function assignCells({ dataCount, cellCount, parts }: LinearOperator, workers: number): CellOwners {
  const owners = new Int32Array(cellCount).fill(-1);
  const isDense = new Uint8Array(cellCount);
  const loads = new Array<number>(workers).fill(0);
  const give = (cells: Int32Array, cost: number): void => {
    const taken = cells.find((cell) => cell >= 0 && owners[cell] >= 0);
    const worker = taken === undefined ? loads.indexOf(Math.min(...loads)) : owners[taken];
    for (const cell of cells) if (cell >= 0 && owners[cell] < 0) owners[cell] = worker;
    loads[worker] += cost;
  };
  for (const part of parts.filter((part) => part.kind === "convolution")) {
    const cost = FFT_POINT_COST * part.plan.x.lags.length * part.plan.y.lags.length;
    for (const cells of groupCells(part)) if (cells.some((cell) => cell >= 0)) give(cells, cost);
  }
  const run = Math.ceil(FEWEST_ENTRIES / dataCount);
  for (const { cells } of parts.filter((part) => part.kind === "dense")) {
    for (let first = 0; first < cells.length; first += run) give(cells.subarray(first, first + run), run * dataCount);
    for (const cell of cells) isDense[cell] = 1;
  }

  const lists: number[][] = [];
  const places = new Int32Array(cellCount);
  for (const wanted of [1, 0]) {
    for (let cell = 0; cell < cellCount; cell++) {
      if (isDense[cell] !== wanted) continue;
      owners[cell] = Math.max(0, owners[cell]);
      lists[owners[cell]] ??= [];
      places[cell] = lists[owners[cell]].push(cell) - 1;
    }
  }
  const shares = Array.from(lists, (cells = []) => ({
    cells: Int32Array.from(cells),
    denseCount: cells.reduce((count, cell) => count + isDense[cell], 0),
  }));
  return { owners, places, shares };
}

function takeColumns({ rowStarts, columns, values }: SparseMatrix, placeOf: (cell: number) => number): SparseMatrix {
  const count = columns.reduce((sum, cell) => sum + Number(placeOf(cell) >= 0), 0);
  const own = {
    rowStarts: new Int32Array(rowStarts.length),
    columns: new Int32Array(count),
    values: new Float64Array(count),
  };
  for (let row = 1, to = 0; row < rowStarts.length; row++) {
    for (let at = rowStarts[row - 1]; at < rowStarts[row]; at++) {
      if (placeOf(columns[at]) < 0) continue;
      own.columns[to] = placeOf(columns[at]);
      own.values[to++] = values[at];
    }
    own.rowStarts[row] = to;
  }
  return own;
}

/** A worker convolves every group of terms in which it has a cell, with the others' cells left empty. */
export function shareOf({ dataCount, parts }: LinearOperator, assigned: CellOwners, worker: number): OperatorShare {
  const { owners, places, shares } = assigned;
  const placeOf = (cell: number): number => (cell >= 0 && owners[cell] === worker ? places[cell] : -1);
  const own = parts.flatMap((part): OperatorShare["parts"] => {
    if (part.kind === "dense") return [];
    if (part.kind === "sparse") return [{ kind: "sparse", matrix: takeColumns(part.matrix, placeOf) }];
    const { plan, pick } = part;
    const groups = groupCells(part).flatMap((cells, group) => (cells.some((cell) => placeOf(cell) >= 0) ? group : []));
    if (groups.length === 0) return [];
    const terms = TERMS_PER_GROUP * groups.length;
    const kernels = takeGroups(plan.kernels, plan.terms, groups);
    const cells = new Int32Array(takeGroups(part.cells, plan.terms, groups)).map(placeOf);
    return [{ kind: "convolution", plan: { ...plan, terms, kernels }, cells, pick }];
  });
  return { dataCount, cellCount: shares[worker].cells.length, denseCount: shares[worker].denseCount, parts: own };
}
