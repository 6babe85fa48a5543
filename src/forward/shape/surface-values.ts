import type { Field, FieldResult } from "../../data/field.ts";
import type { Vector } from "../../data/magnetism.ts";
import { MGAL, RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Skin } from "./solid.ts";
import { SURFACE_FIELDS } from "./surface-fields.ts";

/** Gives a face's slope in degrees, or NaN where it has no area or no gravity. */
function slopeOn({ normals }: Skin, face: number, x: number, y: number, z: number): number {
  const [nx, ny, nz] = normals.subarray(3 * face, 3 * face + 3);
  const [across, inward] = [Math.hypot(y * nz - z * ny, z * nx - x * nz, x * ny - y * nx), -(x * nx + y * ny + z * nz)];
  return across === 0 && inward === 0 ? NaN : Math.atan2(across, inward) / RADIANS_PER_DEGREE;
}

/** The fields of `surfaceField` from the potential and attraction without spin, which it changes in place. */
export function surfaceValues(skin: Skin, still: FieldResult, period: number | undefined, centre: Vector): FieldResult {
  const { centres, areas } = skin;
  const [potential, east, north, down] = still.fields.map(({ values }) => values);
  if (period !== undefined) {
    const squared = ((2 * Math.PI) / period) ** 2;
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
