/** A study's layers, bodies and imports, as they are stored. */
import { z } from "zod";
import type { Shape } from "../../../data/shapes.ts";
import type { BodySpec } from "../../study/bodies.ts";
import type { ImportSpec } from "../../study/imports.ts";
import type { LayerProperty, LayerSpec } from "../../study/layers.ts";
import {
  flag,
  haveLength,
  indices,
  magneticVector,
  number,
  numbers,
  pair,
  singles,
  storing,
  text,
  triple,
} from "./parts.ts";

const common = {
  id: z.int(),
  name: text,
  // Other CSS could name an address, which the page would fetch.
  colour: text.regex(/^#[\da-f]{3,8}$/i, "expected a colour such as #b08d57"),
  visible: flag,
  remanence: magneticVector.optional(),
};
const depthLaw = { depthTerms: z.array(number), compactionDepth: number.optional() };
const levels = { top: number, bottom: number };

export const gridUse = z.object({ id: text, scale: number, part: text.optional() });

const property = storing<LayerProperty>()(
  z.object({
    base: z.enum(["level", "topography", "land", "seafloor", "above", "airy", "grid"]),
    level: number,
    grid: gridUse.optional(),
    airy: z.object({ crust: number, mantle: number, water: number }).optional(),
    painted: singles.optional(),
  }),
);

export const layer = storing<LayerSpec>()(
  z.object({
    ...common,
    top: property,
    bottom: property,
    density: property,
    susceptibility: property,
    ...depthLaw,
    signed: flag,
    stacked: flag,
  }),
);

const shape = storing<Shape>()(
  z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("box"), west: number, east: number, south: number, north: number, ...levels }),
    z.object({ kind: z.literal("ellipsoid"), centre: triple, semiAxes: triple, azimuth: number, plunge: number }),
    z.object({
      kind: z.literal("dike"),
      centre: pair,
      ...levels,
      width: number,
      length: number,
      strike: number,
      dip: number,
    }),
    z.object({
      kind: z.literal("section_polygon"),
      origin: pair,
      azimuth: number,
      vertices: z.array(pair).min(1),
      across: pair,
      endless: flag.optional(),
    }),
    z.object({ kind: z.literal("map_polygon"), vertices: z.array(pair).min(1), ...levels }),
  ]),
);

const numberOrFormula = z.union([number, text]);

export const body = storing<BodySpec>()(
  z.object({ ...common, shape, density: numberOrFormula, susceptibility: numberOrFormula, ...depthLaw }),
);

export const imported = storing<ImportSpec>()(
  z.object({
    ...common,
    data: text,
    property: z.enum(["density", "susceptibility"]),
    scale: number,
    cutOff: number.optional(),
    painted: z
      .object({ cells: indices, values: numbers })
      .refine(({ cells, values }) => haveLength(cells.length, values), "expected one value for each painted cell")
      .optional(),
  }),
);
