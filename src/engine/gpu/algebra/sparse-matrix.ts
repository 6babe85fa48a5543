import type { SparseMatrix } from "../../operator.ts";
import { type Commands, groupsFor } from "../commands.ts";
import type { Workspace } from "./workspace.ts";

/** Visits a matrix's entries, in the same order each time. */
export type Entries = (visit: (row: number, column: number, value: number) => void) => void;

export function entriesOf({ rowStarts, columns, values }: SparseMatrix): Entries {
  return (visit) => {
    for (let row = 0, at = 0; row + 1 < rowStarts.length; row++) {
      for (; at < rowStarts[row + 1]; at++) visit(row, columns[at], values[at]);
    }
  };
}

/** A 1 in each row, in the column that `columnOf` gives; none where that is negative. */
export function selection(rows: number, columnOf: (row: number) => number): Entries {
  return (visit) => {
    for (let row = 0; row < rows; row++) if (columnOf(row) >= 0) visit(row, columnOf(row), 1);
  };
}

export function transposed(entries: Entries): Entries {
  return (visit) => entries((row, column, value) => visit(column, row, value));
}

interface Tile {
  readonly firstRow: number;
  readonly rows: number;
  readonly buffers: readonly [rowStarts: GPUBuffer, entries: GPUBuffer];
}

/** Compressed rows, in tiles that each fit one binding. A long row goes on in the next tile. */
export class GpuSparseMatrix {
  readonly entryCount: number;
  readonly #tiles: Tile[] = [];

  constructor(space: Workspace, rowCount: number, entries: Entries) {
    const starts = new Uint32Array(rowCount + 1);
    entries((row) => starts[row + 1]++);
    for (let row = 0; row < rowCount; row++) starts[row + 1] += starts[row];
    this.entryCount = starts[rowCount];
    const packed = new Uint32Array(2 * this.entryCount);
    const [values, next] = [new Float32Array(packed.buffer), starts.slice()];
    entries((row, column, value) => {
      packed[2 * next[row]] = column;
      values[2 * next[row]++ + 1] = value;
    });

    const most = Math.floor(space.context.bindingBytes / 8);
    for (let first = 0; first < this.entryCount; first += most) {
      const end = Math.min(this.entryCount, first + most);
      const firstRow = starts.findIndex((start) => start > first) - 1;
      const endRow = starts.findIndex((start) => start >= end);
      const own = starts.slice(firstRow, endRow + 1).map((start) => Math.min(end, Math.max(first, start)) - first);
      const buffers = [space.upload(own), space.upload(packed.slice(2 * first, 2 * end))] as const;
      this.#tiles.push({ firstRow, rows: endRow - firstRow, buffers });
    }
  }

  /** Adds its product with `values` to `sum`. */
  queueAdd(commands: Commands, values: GPUBuffer, sum: GPUBuffer): void {
    for (const { firstRow, rows, buffers } of this.#tiles) {
      commands.dispatch("sparseProduct", { rows, firstRow }, [...buffers, values, sum], groupsFor(rows));
    }
  }
}
