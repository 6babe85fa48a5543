/** The Model workspace's study, as it is stored. */
import { z } from "zod";
import { FORWARD_FIELDS } from "../../../forward/fields.ts";
import { MAX_CELLS } from "../../study/cells.ts";
import { studyNodes } from "../../study/frame.ts";
import { PROPERTY_NAMES } from "../../study/layers.ts";
import type { Observed } from "../../study/observed.ts";
import type { Study } from "../../study/study.ts";
import { flag, frame, haveLength, magneticVector, number, positive, region, storing, text } from "./parts.ts";
import { body, gridUse, imported, layer } from "./sources.ts";
import { step } from "./steps.ts";

const observed = storing<Observed>()(
  z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("model") }),
    z.object({ kind: z.literal("none") }),
    z.object({
      kind: z.literal("survey"),
      data: text,
      valueColumn: text.optional(),
      unit: z.enum(["mGal", "µGal", "µm/s²", "Gal", "m/s²", "nT", "µT", "E", "m²/s²"]).optional(),
      errorColumn: text.optional(),
      heightColumns: z.array(text),
      addedHeight: number,
      isDraped: flag,
      heightDatum: z.enum(["sea_level", "ellipsoid"]),
      steps: z.array(step),
    }),
  ]),
);

const ambient = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("typed"), ...magneticVector.shape }),
  z.object({ kind: z.literal("model"), model: text, epoch: number.optional() }),
]);

const position = z.object({ x: number, y: number });

/** The page allocates by the cells as soon as it has the study. */
function hasFewCells(study: Study): boolean {
  const { columns, rows, stepX, stepY } = studyNodes(study);
  return stepX > 0 && stepY > 0 && Math.max(columns, rows) <= 2 * MAX_CELLS;
}

function isPaintedOnCells(study: Study): boolean {
  const { columns, rows } = studyNodes(study);
  const painted = study.layers.flatMap((layer) => PROPERTY_NAMES.map((name) => layer[name].painted));
  return haveLength(columns * rows, ...painted);
}

export const study = storing<Study>()(
  z.object({
    frame,
    crs: text.optional(),
    region,
    cellSize: positive,
    spherical: flag.optional(),
    observed,
    field: text.refine((name) => FORWARD_FIELDS.some((field) => field.name === name), "no such field"),
    minDegree: number,
    maxDegree: number.optional(),
    height: number,
    ambient,
    offset: number.optional(),
    terrain: gridUse.optional(),
    radius: positive.optional(),
    continueEdges: flag,
    showsCurvature: flag.optional(),
    reference: z.array(z.object({ top: number, bottom: number, density: number })).optional(),
    layers: z.array(layer),
    bodies: z.array(body),
    imports: z.array(imported),
    section: z.object({ start: position, end: position }),
    backdrop: z
      .object({ image: text, left: number, right: number, top: number, bottom: number, opacity: number })
      .optional(),
  }),
)
  .refine(hasFewCells, "the region is empty, or has too many cells")
  .refine(isPaintedOnCells, "painted values do not match the cells");
