import type { ClosedBody, TriangleMesh } from "../../data/closed-shapes.ts";
import type { FieldResult } from "../../data/field.ts";
import type { Points } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { InputError } from "../../numerics/errors.ts";
import { checkFaceCount, DEFAULT_FACES } from "./face-count.ts";
import { forwardShape, type ShapeOptions } from "./forward-shape.ts";
import { massProperties } from "./mass-properties.ts";
import { solidOf } from "./solid-of.ts";
import { surfaceValues } from "./surface-values.ts";

export interface SurfaceOptions extends Omit<ShapeOptions, "fields"> {
  /** Of the spin about the parallel to z through the centre of mass, s. Absent: no spin. */
  readonly period?: number;
  /** About how many a layered body's surface gets; 5120 by default. */
  readonly faces?: number;
}

/** Its fields are "gravity", "potential", "slope", "g_e", "g_n", "g_z" and "area", with one value a face. */
export interface SurfaceResult extends FieldResult {
  readonly mesh: TriangleMesh;
  /** Where the values hold: the faces' centroids, or the points of a layered body's true surface above them. */
  readonly centres: Points;
}

/** Gravity, potential and slope on each face of a spinning body. */
export async function surfaceField(
  engine: Engine,
  body: ClosedBody,
  options: SurfaceOptions = {},
): Promise<SurfaceResult> {
  const { period, faces = DEFAULT_FACES, signal } = options;
  if (period !== undefined && !(Math.abs(period) > 0)) {
    throw new InputError(`The period is ${period} s. Leave it out for a body that does not spin.`);
  }
  checkFaceCount(faces);
  const skin = (await solidOf(engine, body, options)).skin(faces);
  const { mesh, centres } = skin;
  const still = await forwardShape(engine, body, centres, { ...options, fields: ["potential", "g_e", "g_n", "g_z"] });
  const centre = period === undefined ? ([0, 0, 0] as const) : (await massProperties(engine, body, { signal })).centre;
  return { mesh, centres, ...surfaceValues(skin, still, period, centre) };
}
