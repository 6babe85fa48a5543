/** The switch between the study and the whole body, and what was found for the body. */

import { G } from "../../../geodesy/units.ts";
import { InputError } from "../../../numerics/errors.ts";
import { removeData } from "../../../project/edits.ts";
import type { DataEntry, ModelEntry } from "../../../project/entry-types.ts";
import type { Edit } from "../../../project/project.ts";
import { setBody, showBody, useMesh } from "../../../project/shape/edits.ts";
import { fileIds, radiusEntries } from "../../../project/shape/request.ts";
import type { BodySurface, Departure, Size } from "../../../project/shape/results.ts";
import { named } from "../../../project/study/request.ts";
import { keepingWork } from "../../../project/work.ts";
import { distance, fixed } from "../../format.ts";
import { sizeOf } from "../../shell/data-lists.ts";
import { button, pressedWhen } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { facts, listRow, panel } from "../../widgets/panel.ts";
import type { BodyEditor } from "./body-editor.ts";
import { digits, length, share } from "./words.ts";

export function subjectSwitch(editor: BodyEditor): HTMLElement {
  const choice = (label: string, isBody: boolean, title: string): HTMLElement =>
    pressedWhen(
      Object.assign(
        button(label, () => editor.apply(showBody(isBody))),
        { title },
      ),
      () => editor.isShown.value === isBody,
    );
  return h(
    "div",
    { class: "segmented subject-switch", role: "group", "aria-label": "What is modelled" },
    choice("Study", false, "Sources under a region or a globe. The whole body is kept"),
    choice("Whole body", true, "An asteroid or a moon, from its shape. The study is kept"),
  );
}

function massFacts({
  mass: { volume, mass, centre, brillouinRadius, principalMoments },
}: BodySurface): Record<string, string> {
  const radius = Math.cbrt((3 * volume) / (4 * Math.PI));
  const [unit, metres] = brillouinRadius >= 1000 ? ["km", 1000] : ["m", 1];
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(brillouinRadius)));
  return {
    Volume: `${digits(volume / metres ** 3, 6)} ${unit}³`,
    Mass: `${digits(mass, 5)} kg`,
    GM: `${digits(G * mass, 6)} m³/s²`,
    Density: `${digits(mass / volume, 5)} kg/m³`,
    "Centre of mass": `${centre.map((at) => fixed(at, decimals)).join(", ")} m`,
    "Mean radius": length(radius),
    "Brillouin radius": length(brillouinRadius),
    "C/MR²": fixed(principalMoments[2] / (mass * radius ** 2), 4),
  };
}

function departureRows(heading: string, found: Departure | undefined): HTMLElement[] {
  if (!found || Number.isNaN(found.length.rms)) return [];
  const row = (label: string, key: keyof Size): HTMLElement =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, label),
      h("td", {}, digits(found.length[key])),
      h("td", {}, share(found.ratio[key])),
    );
  const title = h("tr", {}, h("th", { colspan: 3, scope: "rowgroup" }, heading));
  return [h("tbody", { "aria-label": heading }, title, row("RMS", "rms"), row("Peak", "peak"))];
}

/** Stations in the body's axes. */
export function isBodyPoints(entry: DataEntry | ModelEntry): boolean {
  return entry.kind === "points" && entry.frame === "local";
}

function removeUnused({ id, name }: DataEntry): Edit {
  return (project) => {
    const user = (["body", "study"] as const).find((key) => named([{ id }], project[key] ?? {}).length > 0);
    if (user) throw new InputError(`The ${user} uses ${name}. Choose another file for it first.`);
    return removeData(id)(project);
  };
}

function fileList(editor: BodyEditor, exportAt: (points: string) => void): HTMLElement {
  const { project } = editor.app.bench;
  const uses = (): { entry: DataEntry; select: () => void }[] =>
    project.value.data.flatMap((entry) => {
      const radii = radiusEntries(project.value).find(({ id }) => id === entry.id);
      if (entry.kind === "shape") return { entry, select: () => editor.apply(useMesh(entry)) };
      if (radii) return { entry, select: () => void editor.useRadii(radii) };
      return isBodyPoints(entry) ? { entry, select: () => exportAt(entry.id) } : [];
    });
  const list = live(h("ul", { class: "list" }), () =>
    uses().map(({ entry, select }) => {
      const isSelected = !!editor.form.value && fileIds(editor.form.value).includes(entry.id);
      const remove = (): void => editor.apply(removeUnused(entry));
      return listRow({
        key: entry.id,
        name: entry.name,
        detail: sizeOf(entry),
        isSelected,
        select: isSelected ? () => {} : select,
        remove,
      });
    }),
  );
  return shownWhen(panel("Files", [list]), () => uses().length);
}

/** @param exportAt - offers the field at the stations of a file */
export function bodySidebar(editor: BodyEditor, exportAt: (points: string) => void): HTMLElement[] {
  const { body, surface, onSurface, onSphere } = editor;
  const close = Object.assign(
    button("Start over", () => editor.apply(keepingWork(setBody(undefined)))),
    {
      title: "Closes this body, and keeps the files. Undo brings it back",
    },
  );
  const mass = live(h("div", { class: "body-facts" }), () => surface.value && facts(massFacts(surface.value)));
  const departures = live(h("table", { class: "departure-facts" }), () => [
    h("thead", {}, h("tr", {}, h("td"), h("th", { scope: "col" }, "|Δg|, mGal"), h("th", { scope: "col" }, "|Δg|/g"))),
    ...departureRows("On the surface", onSurface.value),
    ...departureRows(`At r = ${distance(onSphere.value?.radius ?? 0)}`, onSphere.value),
  ]);
  return [
    shownWhen(panel("Body", [mass], close), () => body.value),
    shownWhen(panel("Departure of the series", [departures]), () => surface.value && onSurface.value),
    fileList(editor, exportAt),
  ];
}
