import type { ClosedBody, TriangleMesh } from "../../data/closed-shapes.ts";
import type { Field, FieldResult } from "../../data/field.ts";
import type { Points } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { MGAL, RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import { checkFaceCount, DEFAULT_FACES } from "./body-mesh.ts";
import { forwardShape, type ShapeOptions } from "./forward-shape.ts";
import { massProperties } from "./mass-properties.ts";
import type { Skin } from "./solid.ts";
import { solidOf } from "./solid-of.ts";
import { SURFACE_FIELDS } from "./surface-fields.ts";

export { SURFACE_FIELDS };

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

/** Gives a face's slope in degrees, or NaN where it has no area or no gravity. */
function slopeOn({ normals }: Skin, face: number, x: number, y: number, z: number): number {
  const [nx, ny, nz] = normals.subarray(3 * face, 3 * face + 3);
  const [across, inward] = [Math.hypot(y * nz - z * ny, z * nx - x * nz, x * ny - y * nx), -(x * nx + y * ny + z * nz)];
  return across === 0 && inward === 0 ? NaN : Math.atan2(across, inward) / RADIANS_PER_DEGREE;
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
  const { mesh, centres, areas } = skin;
  const still = await forwardShape(engine, body, centres, { ...options, fields: ["potential", "g_e", "g_n", "g_z"] });
  const [potential, east, north, down] = still.fields.map(({ values }) => values);
  if (period !== undefined) {
    const [squared, { centre }] = [((2 * Math.PI) / period) ** 2, await massProperties(engine, body, { signal })];
    for (let face = 0; face < areas.length; face++) {
      const [x, y] = [centres.x[face] - centre[0], centres.y[face] - centre[1]];
      potential[face] += (squared * (x * x + y * y)) / 2;
      east[face] += (squared * x) / MGAL;
      north[face] += (squared * y) / MGAL;
    }
  }
  const gravity = areas.map((_, face) => Math.hypot(east[face], north[face], down[face]));
  const slope = areas.map((_, face) => slopeOn(skin, face, east[face], north[face], -down[face]));
  const values = { gravity, potential, slope, g_e: east, g_n: north, g_z: down, area: areas };
  const fields = SURFACE_FIELDS.map(({ name, unit }): Field => {
    return { ...still.fields.find((field) => field.name === name), name, unit, values: values[name] };
  });
  const steep = slope.filter((angle) => angle > 90).length;
  return {
    mesh,
    centres,
    fields,
    conventions: {
      ...still.conventions,
      ...Object.fromEntries(SURFACE_FIELDS.map(({ name, description, unit }) => [name, `${description} (${unit})`])),
      spin:
        period === undefined ? "none" : `a period of ${period} s, about the parallel to z through the centre of mass`,
    },
    warnings: steep > 0 ? [`Gravity points away from the surface on ${steep} of ${areas.length} faces.`] : [],
  };
}
