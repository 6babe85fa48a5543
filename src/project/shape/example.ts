import type { Example } from "../examples.ts";
import { createBody, lobesForm } from "./body.ts";
import { setBody } from "./edits.ts";

export const BODY_EXAMPLE: Example = {
  title: "A two-lobed asteroid",
  hint: "Shorten the period until the ends lose their grip. Then choose Departure, to see its series fail in the neck.",
  workspace: "model",
  open: setBody({ ...createBody(lobesForm()), period: 8 * 3600 }),
};
