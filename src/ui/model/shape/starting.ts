/** How a whole body begins. */
import { bodyOfShape, useSurface } from "../../../project/shape/edits.ts";
import { BODY_EXAMPLE } from "../../../project/shape/example.ts";
import { radiusEntries } from "../../../project/shape/request.ts";
import { openExample } from "../../shell/header.ts";
import { pickFiles } from "../../shell/open-files.ts";
import { wideButton } from "../../widgets/buttons.ts";
import { h, live } from "../../widgets/dom.ts";
import { note, panel } from "../../widgets/panel.ts";
import type { BodyEditor } from "./body-editor.ts";
import { shapeEntries, USUAL_SPHERE } from "./shape-panel.ts";

export function startPanels(editor: BodyEditor): HTMLElement[] {
  const { app } = editor;
  const files = live(h("div"), () => {
    const offer = ({ id, name }: { id: string; name: string }, use: () => void): HTMLElement => {
      const start = wideButton(`Use ${name}`, use, true);
      start.dataset.key = id;
      return start;
    };
    const { value: project } = app.bench.project;
    const offers = [
      ...shapeEntries(project).map((entry) => offer(entry, () => editor.apply(bodyOfShape(entry)))),
      ...radiusEntries(project).map((entry) => offer(entry, () => void editor.useRadii(entry))),
    ];
    return [...offers, wideButton("Open a shape…", () => pickFiles(app), offers.length === 0)];
  });
  return [
    panel("From a shape", [
      note("A closed mesh (OBJ or PDS plates), a global grid of radii or heights, or a harmonic shape model."),
      files,
    ]),
    panel("From a formula", [
      wideButton(BODY_EXAMPLE.title, () => void openExample(app, BODY_EXAMPLE)),
      wideButton("A sphere, for layers", () => editor.apply(useSurface({ kind: "sphere", radius: USUAL_SPHERE }))),
    ]),
  ];
}

/** In the place of the 3-D view, while there is nothing to draw. */
export function emptyStage({ body, evaluation }: BodyEditor): HTMLElement {
  return live(h("div", { class: "stage-message" }), () => {
    if (!body.value)
      return [
        h("h2", {}, "Drop the shape of an asteroid or a moon"),
        note("See the gravity, potential and slope on its surface, and where its harmonic series fails."),
      ];
    return evaluation.request.value
      ? []
      : [
          h("h2", {}, "A file of this body was removed"),
          note("Undo that, open the file again, or choose another shape."),
        ];
  });
}
