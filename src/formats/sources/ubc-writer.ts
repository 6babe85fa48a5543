/** UBC-GIF's mesh and model files. */
import type { VoxelMesh } from "../../data/voxels.ts";
import { formatDecimal } from "../text/decimal.ts";
import { ubcOrder } from "./ubc-model.ts";

const VALUES_PER_CHUNK = 10_000;

/** Equal widths become one word, "20*250". */
function widthWords(edges: Float64Array): string {
  // A difference of two coordinates carries their rounding, which must not make equal cells unequal.
  const noise = 4 * Number.EPSILON * Math.max(Math.abs(edges[0]), Math.abs(edges[edges.length - 1]));
  const runs: { count: number; width: number }[] = [];
  for (let i = 1; i < edges.length; i++) {
    const exact = Math.abs(edges[i] - edges[i - 1]);
    const last = runs.at(-1);
    const rounded = Number(exact.toPrecision(8));
    if (last && Math.abs(exact - last.width) <= noise) last.count++;
    else runs.push({ count: 1, width: Math.abs(rounded - exact) <= noise ? rounded : exact });
  }
  return runs.map(({ count, width }) => (count > 1 ? `${count}*${width}` : width)).join(" ");
}

export function* ubcMeshChunks({ x, y, z }: VoxelMesh): Iterable<string> {
  yield `${x.length - 1} ${y.length - 1} ${z.length - 1}\n${x[0]} ${y[0]} ${z[z.length - 1]}\n`;
  for (const edges of [x, y, z.toReversed()]) yield `${widthWords(edges)}\n`;
}

/**
 * The file has no room for a unit: UBC's programs expect g/cm³ or SI.
 *
 * @param values - in the order of a `Voxels`
 * @param divisor - 1000 writes kg/m³ as g/cm³
 * @param air - written for NaN; UBC's own programs read −100, but not NaN
 */
export function* ubcModelChunks(mesh: VoxelMesh, values: Float64Array, divisor = 1, air = -100): Iterable<string> {
  let lines: string[] = [];
  for (const cell of ubcOrder(mesh)) {
    lines.push(formatDecimal(Number.isNaN(values[cell]) ? air : values[cell] / divisor));
    if (lines.length < VALUES_PER_CHUNK) continue;
    yield `${lines.join("\n")}\n`;
    lines = [];
  }
  if (lines.length > 0) yield `${lines.join("\n")}\n`;
}
