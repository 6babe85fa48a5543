/** A body keeps its shape on the sphere. Its level 0 touches the sphere at the middle of its outline. */
import type { Vector } from "../../../../data/magnetism.ts";
import type { Body } from "../../../../data/sources.ts";
import { asPoints, type Stations } from "../../../../data/stations.ts";
import type { Engine } from "../../../../engine/engine.ts";
import { allocatePoints } from "../../../../forward/bodies/frame.ts";
import { shapeBounds } from "../../../../forward/bodies/shapes.ts";
import { gravityField } from "../../../../forward/fields.ts";
import { forwardSources } from "../../../../forward/forward-sources.ts";
import type { ForwardResult, SumOptions } from "../../../../forward/sum-parts.ts";
import { dot, localAxes } from "../../../study/directions.ts";
import type { StudyFrame } from "../../../study/frame.ts";

const AXES = "enz";
/** The fields of each rank, which turn into each other. */
const FAMILIES = [["potential"], ["g_e", "g_n", "g_z"], ["g_ee", "g_nn", "g_zz", "g_en", "g_ez", "g_nz"]];
/** Of the body's thickness. */
const NOTABLE_RISE = 0.05;

export interface Placement {
  /** In the plane, m. */
  readonly centre: readonly [number, number];
  /** The body's east, north and up, in the planet's axes. */
  readonly axes: readonly Vector[];
  readonly warnings: readonly string[];
}

export function placementOf({ shape }: Body, frame: StudyFrame): Placement {
  const { west, east, south, north, bottom, top } = shapeBounds(shape);
  const centre = [(west + east) / 2, (south + north) / 2] as const;
  const rise = (Math.max(east - west, north - south) / 2) ** 2 / (2 * frame.radius);
  const isEndless = shape.kind === "section_polygon" && shape.endless;
  const ends = isEndless
    ? "its endless sides leave the surface"
    : `its ends stand ${Math.round(rise)} m higher than its middle`;
  const warning = `A body stays straight on the sphere, so ${ends}. A layer follows the curve.`;
  const warnings = isEndless || rise > NOTABLE_RISE * (top - bottom) ? [warning] : [];
  return { centre, axes: localAxes(frame.toSphere(...centre)), warnings };
}

/** The share of one component on the body's axes in another on the station's. `cosine` takes the station's axis first. */
function shareOf(from: string, to: string, cosine: (own: number, other: number) => number): number {
  if (from === "potential") return 1;
  const [[a, b], [i, j]] = [from, to].map((name) => [...name.slice(2)].map((axis) => AXES.indexOf(axis)));
  if (b === undefined) return cosine(i, a);
  return cosine(i, a) * cosine(j, b) + (a === b ? 0 : cosine(i, b) * cosine(j, a));
}

/**
 * One field, on each station's own axes.
 *
 * @param stations - on the sphere
 */
export async function placedBodyField(
  engine: Engine,
  body: Body,
  frame: StudyFrame,
  stations: Stations,
  options: SumOptions,
): Promise<ForwardResult> {
  const { name, unit } = gravityField(options.fields[0]);
  const family = FAMILIES.find((names) => names.includes(name)) as string[];
  const { centre, axes, warnings } = placementOf(body, frame);
  const { x, y, z } = asPoints(stations);
  const [seen, shares] = [allocatePoints(x.length), family.map(() => new Float64Array(x.length))];
  for (let i = 0; i < x.length; i++) {
    const [own, radius] = [localAxes({ x: x[i], y: y[i] }), frame.radius + z[i]];
    seen.x[i] = centre[0] + radius * dot(own[2], axes[0]);
    seen.y[i] = centre[1] + radius * dot(own[2], axes[1]);
    seen.z[i] = radius * dot(own[2], axes[2]) - frame.radius;
    // The fields' third axis points down.
    const cosine = (a: number, b: number): number => ((a === 2) === (b === 2) ? 1 : -1) * dot(own[a], axes[b]);
    for (const [index, from] of family.entries()) shares[index][i] = shareOf(from, name, cosine);
  }
  const result = await forwardSources(engine, [body], seen, { ...options, fields: family });
  const values = seen.x.map((_, i) => result.fields.reduce((sum, field, k) => sum + shares[k][i] * field.values[i], 0));
  const { errorEstimate } = result.fields[family.indexOf(name)];
  return {
    ...result,
    fields: [{ name, unit, values, errorEstimate }],
    conventions: { method: `${result.conventions.method}, on axes that touch the sphere at its middle` },
    warnings: [...result.warnings, ...warnings],
  };
}
