import { computed, signal } from "@preact/signals-core";
import type { BodyExport } from "../../../project/shape/results.ts";
import { FormatChoice } from "../../field/format-choice.ts";
import { chooseFigure } from "../../figure/figure-dialog.ts";
import { button } from "../../widgets/buttons.ts";
import { download } from "../../widgets/dom.ts";
import { bindSignal, Form, labelsOf } from "../../widgets/form.ts";
import { actions, dialog, note } from "../../widgets/panel.ts";
import type { BodyEditor } from "./body-editor.ts";
import { bodyFigures } from "./body-figure.ts";
import type { BodyView } from "./body-view.ts";
import { isBodyPoints } from "./sidebar.ts";

interface Content {
  readonly label: string;
  readonly note: string;
  readonly choice: BodyExport;
}

function contents({ app, evaluation }: BodyEditor): Record<string, Content> {
  const tables = app.bench.project.value.data.filter(isBodyPoints);
  const atPoints = tables.map(({ id, name }): [string, Content] => [
    id,
    {
      label: `Field at ${name}`,
      note: "The potential and the attraction, without spin, and those of any series. The points are x, y and z in metres, in the body's axes.",
      choice: { what: "points", stations: id },
    },
  ]);
  const invitation = tables.length > 0 ? "" : " For the field at other places, drop a table of x, y and z in metres.";
  return {
    surface: {
      label: "Values on the surface",
      note: `Gravity, potential, slope and any departure, with one row a face.${invitation}`,
      choice: { what: "surface" },
    },
    ...(evaluation.series.value && {
      sphere: {
        label: "Departure on the sphere",
        note: "The map, by longitude and latitude. A format that holds one quantity takes the downward part.",
        choice: { what: "sphere" },
      },
    }),
    ...Object.fromEntries(atPoints),
  };
}

/** Returns a function that opens the dialog, set to the stations of a file if it is given their id. */
export function bodyExportDialog(editor: BodyEditor, view: BodyView): (points?: string) => void {
  const [offered, key] = [signal<Record<string, Content>>({}), signal("surface")];
  const content = computed((): Content | undefined => offered.value[key.value]);
  const format = new FormatChoice(() => (key.value === "sphere" ? { isGrid: true, frame: "geographic" } : undefined));
  const form = format.addTo(new Form().choice("Content", bindSignal(key), () => labelsOf(offered.value)));
  const save = async (): Promise<void> => {
    const [choice, { name, extensions }] = [content.value?.choice, format.chosen.value];
    const stem = `${editor.evaluation.request.value?.name.replace(/\.\w+$/, "")} ${choice?.what}`;
    element.close();
    const file = choice && (await editor.evaluation.export(choice, name));
    if (file) download(stem.replace(/[^\p{L}\p{N}-]+/gu, "_") + extensions[0], file);
  };
  const figure = (): void => {
    const figures = bodyFigures(editor, view);
    element.close();
    if (Object.keys(figures).length > 0) chooseFigure(editor.app, figures);
  };
  const element = dialog(
    "Export",
    form.element,
    note(() => content.value?.note),
    actions(
      button("Figure…", figure),
      button("Export", () => void save()),
    ),
  );
  return (points) => {
    offered.value = contents(editor);
    key.value = points ?? (content.value ? key.value : "surface");
    element.showModal();
  };
}
