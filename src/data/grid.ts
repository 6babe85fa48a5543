/** Evenly spaced nodes, in degrees of longitude and latitude or in metres of easting and northing. */
export interface GridNodes {
  /** Of the first column's nodes, not of their cells' edge. */
  readonly west: number;
  /** Of the first row's nodes. */
  readonly south: number;
  readonly stepX: number;
  readonly stepY: number;
  readonly columns: number;
  readonly rows: number;
}

export interface Grid extends GridNodes {
  /** West to east within a row, rows from south to north. NaN marks a gap. */
  readonly values: Float64Array;
}

export interface Region {
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
}

/** Share of a step by which a limit may miss a node and still count as on it. */
export const NODE_TOLERANCE = 1e-6;

/** Nodes from a region's south-west corner up to its far limits, which are included where the step meets them. */
export function nodesInRegion({ west, east, south, north }: Region, step: number): GridNodes {
  const count = (span: number): number => Math.floor(span / step + NODE_TOLERANCE) + 1;
  return { west, south, stepX: step, stepY: step, columns: count(east - west), rows: count(north - south) };
}

/** Node `index` of an axis. Dividing by a whole number where possible gives 0.3, not 0.30000000000000004. */
function nodeCoordinate(first: number, step: number, index: number): number {
  const perUnit = 1 / step;
  const whole = Math.round(perUnit);
  const start = Math.round(first * whole);
  const isExact = whole > 1 && Math.abs(perUnit - whole) < 1e-13 * whole && start / whole === first;
  return isExact ? (start + index) / whole : first + index * step;
}

export function columnX(nodes: GridNodes, column: number): number {
  return nodeCoordinate(nodes.west, nodes.stepX, column);
}

export function rowY(nodes: GridNodes, row: number): number {
  return nodeCoordinate(nodes.south, nodes.stepY, row);
}
