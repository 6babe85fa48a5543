/** Wells and seismic depths, from a table. */
import { parseLabel, unitFactor } from "../../../../formats/points/point-columns.ts";
import type { ControlPoint } from "../../../../inversion/interface/problem.ts";
import { InputError } from "../../../../numerics/errors.ts";
import type { StationsEntry } from "../../../entry-types.ts";
import { depthColumns } from "../../../invert/interface/control-columns.ts";
import { nearRegion } from "../../../study/cells.ts";
import { contains } from "../../../study/frame.ts";
import { frameOf, placingOf } from "../../../study/placing.ts";
import type { Setting } from "../../../study/request.ts";
import type { Session } from "../../session.ts";
import { readColumn, type Table } from "../../study/columns.ts";

export interface ControlFile {
  /** Those in the region, as positions. */
  readonly controls: ControlPoint[];
  /** How the file was read, and what was left out. */
  readonly remarks: string[];
}

const COLUMN_ADVICE =
  'Give one column: "height" (positive up) or "depth" (below sea level), with its unit, as in depth_km.';

function heightsOf(table: Table, remarks: string[]): ArrayLike<number> {
  const { name, heightLabel, extra = [] } = table;
  const depths = depthColumns(extra.map(({ label }) => label));
  const labels = [...depths, ...(heightLabel ? [heightLabel] : [])];
  if (labels.length !== 1) {
    const found = labels.length > 0 ? `both "${labels[0]}" and "${labels[1]}"` : "no column of heights or depths";
    throw new InputError(`${name} has ${found}, so it does not tell where the surface lies. ${COLUMN_ADVICE}`);
  }
  if (heightLabel) {
    remarks.push(`"${heightLabel}" is read as the surface's height, positive up.`);
    return table.points.z;
  }
  const { unit } = parseLabel(depths[0], 0);
  const metres = unitFactor(unit.replace(/[ ,]*b\.?m?\.?s\.?l\.?$/, ""), "z");
  if (!metres) throw new InputError(`${name}: the unit of "${depths[0]}" is not m, km or ft. ${COLUMN_ADVICE}`);
  remarks.push(`"${depths[0]}" is read as the depth below sea level, in ${unit || "m"}.`);
  return readColumn(table, depths[0], remarks).map((depth) => 0 - metres * depth);
}

export async function readControls(
  { holdings }: Session,
  { entry, setting }: { entry: StationsEntry; setting: Setting },
): Promise<ControlFile> {
  const table = { ...holdings.data(entry.id, "points"), name: entry.name };
  const remarks: string[] = [];
  const heights = heightsOf(table, remarks);
  const { toStudy } = await placingOf(entry, await frameOf(setting));
  const { x, y } = table.points;
  const known = Array.from(x, (_, i) => ({
    ...nearRegion(setting.geometry, toStudy(x[i], y[i])),
    height: heights[i],
  })).filter(({ height }) => Number.isFinite(height));
  const controls = known.filter((point) => contains(setting.geometry.region, point));
  if (controls.length === 0) {
    throw new InputError(
      `No point of ${entry.name} lies in the region. Check its coordinates, their order and their unit.`,
    );
  }
  if (controls.length < known.length) {
    remarks.push(
      `${known.length - controls.length} of ${known.length} points lie outside the region, and are left out.`,
    );
  }
  return { controls, remarks };
}
