import type { Line } from "./scene.ts";

/** Tracing more would hold the page up, and drawing more would hide the map. */
const MOST = { blocks: 100_000, edges: 4000 };

/**
 * The outline of blocks seen from above: the sides that no two of them share.
 *
 * @param turn - the metres of easting once round the globe
 */
export function blockOutline(bounds: Float64Array, turn: number): Line[] {
  if (bounds.length > 6 * MOST.blocks) return [];
  const [seen, edges] = [new Set<string>(), new Map<string, Line>()];
  const meridian = (x: number): number => Math.round(1e7 * (x / turn + 2)) % 1e7;
  const toggle = (key: string, edge: Line): unknown => edges.delete(key) || edges.set(key, edge);
  for (let at = 0; at < bounds.length; at += 6) {
    const [west, east, south, north] = bounds.subarray(at, at + 4);
    const [across, up] = [`${meridian(west)} ${meridian(east)}`, `${Math.round(south)} ${Math.round(north)}`];
    if (seen.has(`${across} ${up}`)) continue;
    seen.add(`${across} ${up}`);
    for (const x of [west, east]) toggle(`x ${meridian(x)} ${up}`, { start: [x, south], end: [x, north] });
    for (const y of [south, north]) toggle(`y ${Math.round(y)} ${across}`, { start: [west, y], end: [east, y] });
  }
  return edges.size > MOST.edges ? [] : [...edges.values()];
}
