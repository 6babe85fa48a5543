/** The density of a uniform body, or the layers of one that is bounded by radius functions. */
import { computed, signal } from "@preact/signals-core";
import type { BodyLayer, Boundary } from "../../../project/shape/body.ts";
import { addCore, changeLayer, editLayers } from "../../../project/shape/edits.ts";
import { radiusEntries } from "../../../project/shape/request.ts";
import { parseNumbers } from "../../parse.ts";
import { button } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, onlyWhen } from "../../widgets/form.ts";
import { listRow, note, panel, titled, warningList } from "../../widgets/panel.ts";
import type { BodyEditor } from "./body-editor.ts";
import { addBoundaryControls } from "./boundary-controls.ts";

function meanRadius({ surface }: BodyEditor): number {
  return Math.cbrt((3 * (surface.value?.mass.volume ?? 1)) / (4 * Math.PI));
}

function addTopChoice(form: Form, editor: BodyEditor, top: Binding<Boundary>, index: () => number): Form {
  const entries = (): ReturnType<typeof radiusEntries> => radiusEntries(editor.app.bench.project.value);
  const get = (): string | undefined => {
    const boundary = top.get();
    return boundary?.kind === "file" ? boundary.id : boundary?.kind;
  };
  const set: Binding<string>["set"] = (key, gesture) => {
    const [entry, before, layer] = [entries().find(({ id }) => id === key), top.get(), index()];
    const share =
      before?.kind === "share" ? before.share : before?.kind === "sphere" ? before.radius / meanRadius(editor) : 0.5;
    const [rounded, radius] = [share, share * meanRadius(editor)].map((value) => Number(value.toPrecision(3)));
    if (entry) void editor.useRadii(entry, (boundary) => changeLayer(layer, { top: boundary }));
    else top.set(key === "share" ? { kind: "share", share: rounded } : { kind: "sphere", radius }, gesture);
  };
  return form.choice("Top", { get, set }, () => ({
    share: "Like the surface",
    sphere: "A sphere",
    ...Object.fromEntries(entries().map(({ id, name }) => [id, name])),
  }));
}

function layerPanel(editor: BodyEditor): HTMLElement {
  const layers = computed(() => (editor.form.value?.kind === "layered" ? editor.form.value.layers : []));
  const asked = signal(0);
  const index = computed(() => Math.min(asked.value, layers.value.length - 1));
  const layer: Binding<BodyLayer> = {
    get: () => layers.value[index.value],
    set: (changed, gesture) => editor.app.bench.history.apply(changeLayer(index.value, changed), gesture),
  };
  const [top, terms] = [onlyWhen(() => index.value > 0, bindKey(layer, "top")), bindKey(layer, "density")];
  const form = new Form().text("Name", bindKey(layer, "name"));
  addBoundaryControls(
    addTopChoice(form, editor, top, () => index.value),
    top,
  )
    .number("Density, kg/m³", {
      get: () => terms.get()?.[0],
      set: (density, gesture) => terms.set([density, ...(terms.get() ?? []).slice(1)], gesture),
    })
    .text("Terms in r/R", {
      get: () => terms.get()?.slice(1).join(", "),
      set: (text, gesture) => terms.set([terms.get()?.[0] ?? 0, ...parseNumbers(text)], gesture),
    })
    .placeholder("none")
    .explain("The factors of r/R, (r/R)² and so on, in kg/m³. They add to the density. R is the body's mean radius");
  const list = live(h("ul", { class: "list" }), () =>
    layers.value.map(({ name, density }, place) =>
      listRow({
        key: `layer ${place}`,
        name,
        detail: `${Math.round(density[0])}${density.length > 1 ? " + …" : ""} kg/m³`,
        isSelected: place === index.value,
        select(): void {
          asked.value = place;
        },
        remove: place > 0 ? () => editor.apply(editLayers((before) => before.toSpliced(place, 1))) : undefined,
      }),
    ),
  );
  const add = button("Add a core", () => {
    editor.apply(addCore(meanRadius(editor)));
    asked.value = layers.value.length - 1;
  });
  const about = note(() => layers.value.length > 1 && "Each layer reaches down to the next one's top.");
  return shownWhen(panel("Layers", [list, form.element, about], add), () => layers.value.length);
}

export function densityPanels(editor: BodyEditor): HTMLElement[] {
  const density = editor.bind<number>(
    ({ form }) => (form.kind === "layered" ? undefined : form.density),
    (value, { form }) => (form.kind === "layered" ? {} : { form: { ...form, density: value } }),
  );
  const hours = editor.bind<number | null>(
    ({ period }) => (period === undefined ? null : Number((period / 3600).toPrecision(14))),
    (value) => ({ period: value === null ? undefined : 3600 * value }),
  );
  const form = new Form()
    .number("Density, kg/m³", density)
    .optionalNumber("Period, h", hours, "no spin")
    .explain("Of the spin about z, through the centre of mass. Negative: clockwise from the north");
  const warnings = live(h("div"), () => {
    const surface = editor.evaluation.ownSurface.value;
    return warningList(surface && !surface.isCoarse ? surface.warnings : []);
  });
  const title = (): string => (editor.form.value?.kind === "layered" ? "Spin" : "Density and spin");
  return [layerPanel(editor), titled(panel("Density and spin", [form.element, warnings]), title)];
}
