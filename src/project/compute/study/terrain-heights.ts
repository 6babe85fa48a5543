/** A study's own terrain as a grid of heights, be it a grid or a harmonic model, of heights or of radii. */
import { extent } from "d3";
import { type Grid, rowY } from "../../../data/grid.ts";
import type { Model } from "../../../data/harmonic-model.ts";
import { WGS84 } from "../../../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { synthesize } from "../../../harmonics/synthesize.ts";
import { InputError } from "../../../numerics/errors.ts";
import { clamp } from "../../geography.ts";
import type { ModelReference } from "../../project.ts";
import type { Setting } from "../../study/request.ts";
import type { Session } from "../session.ts";
import { Memory } from "./memory.ts";

/** From pole to pole. Eight nodes to the shortest wave let it be interpolated linearly. */
const ROWS = { aDegree: 4, fewest: 720, most: 2160 };

const summed = new Memory<Grid>(1);

export async function gridOfSeries(session: Session, reference: ModelReference): Promise<Grid> {
  const model: Model = await session.holdings.model(reference);
  if (model.kind !== "surface")
    throw new InputError(`${reference.name} is no surface model, so it cannot be the terrain.`);
  return summed.recall(model, 0, async () => {
    const rows = clamp(360 * Math.ceil((ROWS.aDegree * model.maxDegree) / 360), ROWS.fewest, ROWS.most);
    const step = 180 / rows;
    const nodes = { west: step / 2 - 180, south: step / 2 - 90, stepX: step, stepY: step, columns: 2 * rows, rows };
    const options = { functionals: ["surface_value"], maxDegree: Math.min(model.maxDegree, rows - 1) };
    const { fields } = await session.withEngine(({ exact }) =>
      synthesize(exact, model, { ...nodes, height: 0 }, options),
    );
    return { ...nodes, values: fields[0].values };
  });
}

/**
 * Heights in metres, where a global grid holds the body's radii in metres or kilometres. They count from the ellipsoid on
 * the Earth, and elsewhere from the sphere.
 */
export function heightsOfRadii(grid: Grid, scale: number, { radius, isEarth }: Setting): Grid | undefined {
  if (grid.columns * grid.stepX < 360 - grid.stepX) return undefined;
  const [least = 0, most = 0] = extent(grid.values);
  const factor = [scale, 1000].find((metres) => least * metres > 0.4 * radius && most * metres < 2.5 * radius);
  if (!factor) return undefined;
  const levels = Array.from({ length: grid.rows }, (_, row) => {
    const [ratio, lat] = [isEarth ? 1 - WGS84.flattening : 1, rowY(grid, row) * RADIANS_PER_DEGREE];
    return (radius * ratio) / Math.hypot(ratio * Math.cos(lat), Math.sin(lat));
  });
  return {
    ...grid,
    values: grid.values.map((value, node) => factor * value - levels[Math.floor(node / grid.columns)]),
  };
}
