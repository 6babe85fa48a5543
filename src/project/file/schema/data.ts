/** Imported data as they are stored: parsed, since a later reader might take the file's own bytes another way. */
import { z } from "zod";
import { voxelCount } from "../../../data/voxels.ts";
import type { Data } from "../../compute/holdings.ts";
import {
  bytes,
  count,
  flag,
  frame,
  haveLength,
  indices,
  magneticVector,
  number,
  numbers,
  storing,
  text,
} from "./parts.ts";

const origin = { name: text, format: text, warnings: z.array(text) };
const nodes = { west: number, south: number, stepX: number, stepY: number, columns: count, rows: count };
const UNEVEN = "the arrays do not have the lengths that belong together";

const grid = z
  .object({
    kind: z.literal("grid"),
    ...origin,
    grid: z.object({ ...nodes, values: numbers }),
    frame: frame.optional(),
    unit: text.optional(),
    quantity: text.optional(),
    crs: text.optional(),
    radius: number.optional(),
    latitudes: numbers.optional(),
    heights: z.object({ label: text, values: numbers }).optional(),
  })
  .refine(
    ({ grid, latitudes, heights }) =>
      haveLength(grid.columns * grid.rows, grid.values, heights?.values) && haveLength(grid.rows, latitudes),
    UNEVEN,
  );

const coordinates = z.union([numbers, z.array(number).transform((list) => Float64Array.from(list))]);

const points = z
  .object({
    kind: z.literal("points"),
    ...origin,
    points: z.object({ x: coordinates, y: coordinates, z: coordinates }),
    frame: frame.optional(),
    extra: z.array(z.object({ label: text, cells: z.array(text), unit: text.optional() })).optional(),
    heightLabel: text.optional(),
    isAboveSeaLevel: flag.optional(),
    wasGeocentric: flag.optional(),
    isOffAmbient: flag.optional(),
    variable: text.optional(),
    crs: text.optional(),
    ambient: magneticVector.optional(),
  })
  .refine(
    ({ points, extra = [] }) => haveLength(points.x.length, points.y, points.z, ...extra.map(({ cells }) => cells)),
    UNEVEN,
  );

const voxels = z
  .object({
    kind: z.literal("voxels"),
    ...origin,
    mesh: z.object({ x: numbers, y: numbers, z: numbers }),
    values: numbers.optional(),
    unit: z.enum(["g/cm³", "kg/m³", "SI"]).optional(),
    meshName: text.optional(),
  })
  .refine(({ mesh, values }) => haveLength(voxelCount(mesh), values), UNEVEN);

const prisms = z
  .object({
    kind: z.literal("prisms"),
    ...origin,
    prisms: z.object({
      kind: z.literal("prisms"),
      bounds: numbers,
      density: numbers.optional(),
      depthTerms: z.array(numbers).optional(),
      compactionDepth: number.optional(),
      susceptibility: numbers.optional(),
      remanence: numbers.optional(),
    }),
  })
  .refine(
    ({ prisms: { bounds, density, depthTerms = [], susceptibility, remanence } }) =>
      haveLength(bounds.length / 6, density, susceptibility, ...depthTerms) && haveLength(bounds.length / 2, remanence),
    UNEVEN,
  );

const tesseroids = z
  .object({
    kind: z.literal("tesseroids"),
    ...origin,
    tesseroids: z.object({
      kind: z.literal("tesseroids"),
      bounds: numbers,
      density: numbers,
      depthTerms: z.array(numbers).optional(),
    }),
  })
  .refine(
    ({ tesseroids: { bounds, density, depthTerms = [] } }) => haveLength(bounds.length / 6, density, ...depthTerms),
    UNEVEN,
  );

const layers = z
  .object({
    kind: z.literal("layers"),
    ...origin,
    cells: z.object(nodes),
    layers: z.array(z.object({ name: text, top: numbers, bottom: numbers, density: numbers })),
  })
  .refine(
    ({ cells, layers }) =>
      layers.every(({ top, bottom, density }) => haveLength(cells.columns * cells.rows, top, bottom, density)),
    UNEVEN,
  );

const shape = z
  .object({
    kind: z.literal("shape"),
    ...origin,
    mesh: z.object({ positions: numbers, indices }),
    unit: z.enum(["m", "km"]),
    isUnitAssumed: flag,
  })
  .refine(
    ({ mesh: { positions, indices } }) =>
      positions.length % 3 === 0 && indices.length % 3 === 0 && indices.every((index) => 3 * index < positions.length),
    UNEVEN,
  );

const image = z.object({
  kind: z.literal("image"),
  ...origin,
  mediaType: z.enum(["image/png", "image/jpeg", "image/webp"]),
  bytes,
  width: count,
  height: count,
});

const loveNumbers = z.object({ kind: z.literal("love_numbers"), ...origin, k: numbers });

export const data = storing<Data>()(
  z.discriminatedUnion("kind", [grid, points, voxels, prisms, tesseroids, layers, shape, image, loveNumbers]),
);
