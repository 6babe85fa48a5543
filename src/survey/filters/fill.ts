/** Fills the gaps of a periodic grid smoothly, from coarse to fine. The fill is linear in the values. */

/** Share of stretching against bending, at every scale. It keeps slopes from running on far into a gap. */
const TENSION = 0.1;
/** Cells from the data within which a grid improves on the next coarser one. */
const BAND = 6;
const SWEEPS = 40;
const OVER_RELAXATION = 1.5;

/** Entry i + margin holds i modulo `count`. */
function wrapped(count: number, margin: number, factor = 1): Int32Array {
  return Int32Array.from({ length: count + 2 * margin }, (_, i) => factor * ((((i - margin) % count) + count) % count));
}

/** Means over blocks of two by two. A block is a gap only if all of it is. */
function halve(values: Float64Array, columns: number, rows: number): Float64Array {
  const width = Math.ceil(columns / 2);
  const sums = new Float64Array(width * Math.ceil(rows / 2));
  const counts = new Uint8Array(sums.length);
  for (let row = 0, node = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, node++) {
      if (Number.isNaN(values[node])) continue;
      sums[(row >> 1) * width + (column >> 1)] += values[node];
      counts[(row >> 1) * width + (column >> 1)]++;
    }
  }
  return sums.map((sum, block) => sum / counts[block]);
}

/** The gaps within `BAND` of a value. */
function gapsNearData(values: Float64Array, columns: number, rows: number): number[] {
  const [across, up] = [wrapped(columns, BAND), wrapped(rows, BAND, columns)];
  const isNear = new Uint8Array(values.length);
  for (let row = 0, node = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, node++) {
      if (Number.isNaN(values[node])) continue;
      const beside =
        values[node - column + across[column + BAND - 1]] + values[node - column + across[column + BAND + 1]];
      if (!Number.isNaN(beside + values[up[row + BAND - 1] + column] + values[up[row + BAND + 1] + column])) continue;
      for (let j = 0; j <= 2 * BAND; j++)
        for (let i = 0; i <= 2 * BAND; i++) isNear[up[row + j] + across[column + i]] = 1;
    }
  }
  const gaps: number[] = [];
  for (let node = 0; node < values.length; node++) if (isNear[node] && Number.isNaN(values[node])) gaps.push(node);
  return gaps;
}

/** Sweeps of (1 − T)∇⁴u − T∇²u = 0 over some nodes. */
function relax(u: Float64Array, columns: number, rows: number, nodes: readonly number[]): void {
  const [across, up] = [wrapped(columns, 2), wrapped(rows, 2, columns)];
  const bending = 1 - TENSION;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[sweep & 1 ? nodes.length - 1 - k : k];
      const x = node % columns;
      const y = (node - x) / columns;
      const west = across[x + 1];
      const east = across[x + 3];
      const south = up[y + 1];
      const north = up[y + 3];
      const row = node - x;
      const sides = u[row + west] + u[row + east] + u[south + x] + u[north + x];
      const corners = u[south + west] + u[south + east] + u[north + west] + u[north + east];
      const beyond = u[row + across[x]] + u[row + across[x + 4]] + u[up[y] + x] + u[up[y + 4] + x];
      const wanted = (bending * (8 * sides - 2 * corners - beyond) + TENSION * sides) / (20 * bending + 4 * TENSION);
      u[node] += OVER_RELAXATION * (wanted - u[node]);
    }
  }
}

/** In place. At least one value must be no gap. */
export function fillGaps(values: Float64Array, columns: number): Float64Array {
  const rows = values.length / columns;
  if (values.length === 1 || !values.some(Number.isNaN)) return values;
  const [width, height] = [Math.ceil(columns / 2), Math.ceil(rows / 2)];
  const coarse = fillGaps(halve(values, columns, rows), width);
  const gaps = gapsNearData(values, columns, rows);
  const [across, up] = [wrapped(width, 1), wrapped(height, 1, width)];
  for (let row = 0, node = 0; row < rows; row++) {
    const [own, other] = [up[(row >> 1) + 1], up[(row >> 1) + 2 * (row & 1)]];
    for (let column = 0; column < columns; column++, node++) {
      if (!Number.isNaN(values[node])) continue;
      const near = column >> 1;
      const far = across[near + 2 * (column & 1)];
      values[node] =
        (9 * coarse[own + near] + 3 * (coarse[own + far] + coarse[other + near]) + coarse[other + far]) / 16;
    }
  }
  relax(values, columns, rows, gaps);
  return values;
}
