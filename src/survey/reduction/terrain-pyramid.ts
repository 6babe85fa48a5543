/** A terrain grid at halving resolutions, so that far terrain is taken in blocks without losing its roughness. */

/**
 * What a node holds: the share of its block that has heights, then the block's means of the height and its square
 * above sea level, and of those below it. Gaps count as 0 in the means.
 */
export const [COVER, LAND, LAND_SQUARED, SEA, SEA_SQUARED] = [0, 1, 2, 3, 4];
export const MOMENTS = 5;

interface Level {
  readonly columns: number;
  readonly rows: number;
  readonly moments: Float64Array;
}

export function setMoments(moments: Float64Array, height: number): void {
  const land = Math.max(height || 0, 0);
  const sea = Math.min(height || 0, 0);
  moments[COVER] = Number.isNaN(height) ? 0 : 1;
  moments[LAND] = land;
  moments[LAND_SQUARED] = land * land;
  moments[SEA] = sea;
  moments[SEA_SQUARED] = sea * sea;
}

/** Places are in nodes from the first, and need not be whole. */
export class TerrainPyramid {
  readonly #heights: Float64Array;
  readonly #columns: number;
  readonly #rows: number;
  /** Entry k − 1 has blocks of 2ᵏ nodes a side. Each is made when first needed. */
  readonly #levels: Level[] = [];

  constructor(heights: Float64Array, columns: number) {
    this.#heights = heights;
    this.#columns = columns;
    this.#rows = heights.length / columns;
  }

  /** Bilinear among the nodes that have a height. NaN in the cell of a gap, and beyond the outer cells. */
  height(x: number, y: number): number {
    const column = Math.floor(x);
    const row = Math.floor(y);
    if (Number.isNaN(this.#node(Math.round(x), Math.round(y)))) return Number.NaN;
    let sum = 0;
    let weights = 0;
    for (let corner = 0; corner < 4; corner++) {
      const height = this.#node(column + (corner & 1), row + (corner >> 1));
      if (Number.isNaN(height)) continue;
      const weight = (corner & 1 ? x - column : column + 1 - x) * (corner >> 1 ? y - row : row + 1 - y);
      sum += weight * height;
      weights += weight;
    }
    return sum / weights;
  }

  /** Bilinear among the blocks of a level from 1 up. */
  blockMoments(level: number, x: number, y: number, out: Float64Array): void {
    const { columns, rows, moments } = this.#level(level);
    const across = (x + 0.5) / (1 << level) - 0.5;
    const up = (y + 0.5) / (1 << level) - 0.5;
    const left = Math.floor(across);
    const lower = Math.floor(up);
    for (let k = 0; k < MOMENTS; k++) out[k] = 0;
    for (let corner = 0; corner < 4; corner++) {
      const column = left + (corner & 1);
      const row = lower + (corner >> 1);
      if (column < 0 || column >= columns || row < 0 || row >= rows) continue;
      const weight = (1 - Math.abs(across - column)) * (1 - Math.abs(up - row));
      for (let k = 0, at = MOMENTS * (row * columns + column); k < MOMENTS; k++) out[k] += weight * moments[at + k];
    }
  }

  #node(column: number, row: number): number {
    const isInside = column >= 0 && column < this.#columns && row >= 0 && row < this.#rows;
    return isInside ? this.#heights[row * this.#columns + column] : Number.NaN;
  }

  #level(level: number): Level {
    this.#levels[level - 1] ??= this.#halve(level > 1 ? this.#level(level - 1) : undefined);
    return this.#levels[level - 1];
  }

  #halve(finer?: Level): Level {
    const [fineColumns, fineRows] = [finer?.columns ?? this.#columns, finer?.rows ?? this.#rows];
    const [columns, rows] = [Math.ceil(fineColumns / 2), Math.ceil(fineRows / 2)];
    const moments = new Float64Array(MOMENTS * columns * rows);
    const ofNode = new Float64Array(MOMENTS);
    for (let row = 0, node = 0; row < fineRows; row++) {
      for (let column = 0; column < fineColumns; column++, node++) {
        if (!finer) setMoments(ofNode, this.#heights[node]);
        const to = MOMENTS * ((row >> 1) * columns + (column >> 1));
        for (let k = 0; k < MOMENTS; k++)
          moments[to + k] += (finer ? finer.moments[MOMENTS * node + k] : ofNode[k]) / 4;
      }
    }
    return { columns, rows, moments };
  }
}
