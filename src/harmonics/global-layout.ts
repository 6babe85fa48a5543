/** Tells how a grid covers the sphere, which decides how it is analysed. */
import { type GridNodes, rowY } from "../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../geodesy/units.ts";
import { gaussRule, type SphereRule } from "../numerics/sphere-quadrature.ts";

/** Rows that are not evenly spaced have their own `latitudes`, in degrees from south to north. */
export type GlobalNodes = GridNodes & { readonly latitudes?: ArrayLike<number> };

export interface GlobalLayout {
  /** Driscoll and Healy's (1994) grids have one pole. */
  readonly kind: "gauss" | "poles" | "centres" | "north pole" | "south pole";
  /** In one turn. */
  readonly columns: number;
  readonly highestDegree: number;
  readonly gauss?: SphereRule;
}

/** Of a step. Files round their coordinates, and an even grid's polar row is a quarter step from a Gauss grid's. */
const TOLERANCE = 0.01;

function gaussRuleOf({ latitudes, rows, stepY }: GlobalNodes): SphereRule | undefined {
  if (!latitudes) return undefined;
  const rule = gaussRule(rows);
  const isOnNodes = rule.sinLatitude.every((sin, ring) => {
    const latitude = Math.atan2(sin, rule.cosLatitude[ring]) / RADIANS_PER_DEGREE;
    const row = (rows >> 1) + ring;
    return (
      Math.max(Math.abs(latitudes[row] - latitude), Math.abs(latitudes[rows - 1 - row] + latitude)) < TOLERANCE * stepY
    );
  });
  return isOnNodes ? rule : undefined;
}

/** Undefined unless the grid is global, and equiangular or Gaussian. */
export function globalLayout(nodes: GlobalNodes): GlobalLayout | undefined {
  const { rows, stepX, stepY, south } = nodes;
  const columns = Math.round(360 / stepX);
  if (Math.abs(360 / stepX - columns) > TOLERANCE || nodes.columns < columns || rows < 2) return undefined;
  const layout = (kind: GlobalLayout["kind"], byRows: number): GlobalLayout => ({
    kind,
    columns,
    highestDegree: Math.min(byRows, (columns - 1) >> 1),
  });
  if (nodes.latitudes) {
    const gauss = gaussRuleOf(nodes);
    return gauss && { ...layout("gauss", rows - 1), gauss };
  }
  const misses = (southern: number, northern: number): boolean =>
    Math.abs((south + 90) / stepY - southern) < TOLERANCE &&
    Math.abs((90 - rowY(nodes, rows - 1)) / stepY - northern) < TOLERANCE;
  if (misses(0, 0)) return layout("poles", rows - 2);
  if (misses(0.5, 0.5)) return layout("centres", rows - 1);
  if (misses(1, 0)) return layout("north pole", rows - 1);
  return misses(0, 1) ? layout("south pole", rows - 1) : undefined;
}
