/** The present version of what is stored: in a file, in a link and by autosave alike. */
import { z } from "zod";
import type { ProjectDocument, Settings } from "../document.ts";
import { wholeBody } from "./body.ts";
import { data } from "./data.ts";
import { fieldSettings } from "./field.ts";
import { inversion } from "./inversion.ts";
import { model, modelEntry } from "./models.ts";
import { count, flag, frame, number, storing, text } from "./parts.ts";
import { study } from "./study.ts";

const settings = storing<Settings>()(
  z.object({
    name: text.optional(),
    activeModel: text.optional(),
    shownData: text.optional(),
    field: fieldSettings,
    study: study.optional(),
    body: wholeBody.optional(),
    showsBody: flag.optional(),
    inversion: inversion.optional(),
  }),
);

export const projectDocument = storing<ProjectDocument>()(
  z.object({
    format: z.literal("plumbline-project"),
    version: count,
    view: z.object({
      workspace: text,
      camera: z.object({ lon: number, lat: number, zoom: number }).optional(),
    }),
    settings,
    models: z.array(z.object({ entry: modelEntry, checksum: text.optional(), content: model.optional() })),
    data: z.array(z.object({ id: text.min(1), frame: frame.optional(), radius: number.optional(), content: data })),
  }),
);
