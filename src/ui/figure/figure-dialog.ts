import { computed, effect, signal, untracked } from "@preact/signals-core";
import type { App } from "../app.ts";
import { inSlices } from "../map/in-slices.ts";
import { button, enabledWhen } from "../widgets/buttons.ts";
import { download, h, live } from "../widgets/dom.ts";
import { bindSignal, Form, labelsOf } from "../widgets/form.ts";
import { actions, dialog } from "../widgets/panel.ts";
import { composeFigure, type FigureOptions, type FigureSource, refineFigure } from "./figure.ts";
import { mapFigure } from "./map-figure.ts";
import { toPng } from "./png.ts";

/** Dots across, which keeps a picture within what browsers' canvases hold. */
const MAX_COLUMNS = 10_000;
const PREVIEW_COLUMNS = 640;

const columnsOf = ({ width, dpi }: FigureOptions): number => Math.round((width / 25.4) * dpi);

function* gather(pieces: Iterable<string>): Generator<void, Blob> {
  const parts: Blob[] = [];
  for (const piece of pieces) {
    parts.push(new Blob([piece]));
    yield;
  }
  return new Blob(parts, { type: "text/csv" });
}

const FORMATS = {
  png: {
    label: "PNG",
    make: async (source, options) => toPng(await composeFigure(source, options), columnsOf(options), options.dpi),
  },
  svg: { label: "SVG", make: async (source, options) => (await composeFigure(source, options)).file },
  csv: { label: "CSV", make: (source) => inSlices(gather(source.table?.() ?? [])) },
} satisfies Record<
  string,
  { label: string; make(source: FigureSource, options: FigureOptions): Promise<Blob | undefined> }
>;

/** Figures to choose from, under their labels. */
export type FigureChoices = Readonly<Record<string, FigureSource>>;

function createDialog({ bench, notices }: App): (choices: FigureChoices) => void {
  const [choices, shown] = [signal<FigureChoices>({}), signal("")];
  const source = computed((): FigureSource | undefined => choices.value[shown.value]);
  const format = signal<keyof typeof FORMATS>("png");
  const [title, width, dpi, hasCaption] = [signal(""), signal(170), signal(300), signal(true)];
  // The title follows what is shown, until the user has typed another.
  let suggested = "";
  source.subscribe((chosen) => {
    if (chosen && title.peek() === suggested) title.value = chosen.title;
    suggested = chosen?.title ?? "";
  });
  const options = computed(() => ({
    title: title.value.trim(),
    width: width.value,
    dpi: dpi.value,
    hasCaption: hasCaption.value,
  }));
  const isPicture = (): boolean => format.value !== "csv";
  const isTooLarge = computed(() => format.value === "png" && columnsOf(options.value) > MAX_COLUMNS);
  const form = new Form()
    .choice(
      "Shows",
      bindSignal(shown, () => Object.keys(choices.value).length > 1),
      () => Object.fromEntries(Object.keys(choices.value).map((label) => [label, label])),
    )
    .choice("Format", bindSignal(format), () => {
      const { csv, ...pictures } = labelsOf(FORMATS);
      return source.value?.table ? { ...pictures, csv } : pictures;
    })
    .text("Title", bindSignal(title, isPicture))
    .number("Width, mm", bindSignal(width, isPicture), { min: 80, max: 600 })
    .number("Resolution, dpi", bindSignal(dpi, isPicture), { min: 72, max: 1200, step: 1 })
    .toggle("Caption", bindSignal(hasCaption, isPicture));

  const preview = h("img", { alt: "Preview of the figure" });
  const aspect = signal(0);
  // A map takes a while to draw, and a new title or caption leaves it as it is.
  const drawnOnce = computed((): FigureSource | undefined => {
    const [chosen] = [source.value, width.value];
    let drawing: ReturnType<FigureSource["draw"]> | undefined;
    return chosen && { ...chosen, draw: (...size) => (drawing ??= chosen.draw(...size)) };
  });
  effect(() => {
    const chosen = drawnOnce.value;
    if (!chosen) return undefined;
    const draft = {
      title: title.value.trim(),
      width: width.value,
      dpi: (25.4 * PREVIEW_COLUMNS * devicePixelRatio) / width.value,
      hasCaption: hasCaption.value,
    };
    let isLatest = true;
    untracked(() => composeFigure(chosen, draft))
      .then((figure) => {
        if (!isLatest) return;
        URL.revokeObjectURL(preview.src);
        preview.src = URL.createObjectURL(figure.file);
        aspect.value = figure.aspect;
      })
      .catch((error) => notices.error(error));
    return () => {
      isLatest = false;
    };
  });
  const note = live(h("p", { class: "note" }), () => {
    if (!isPicture()) return "The chart's numbers, under a header with the conventions.";
    const columns = columnsOf(options.value);
    if (isTooLarge.value)
      return `${columns} pixels across is more than ${MAX_COLUMNS}. Lower the width or the resolution.`;
    const paper = `${width.value} × ${Math.round(width.value * aspect.value)} mm`;
    return format.value === "png"
      ? `${paper}, ${columns} × ${Math.round(columns * aspect.value)} pixels.`
      : `${paper}. Lines and text stay editable.`;
  });
  const save = async (): Promise<void> => {
    const [chosen, extension, size] = [source.value, format.value, options.value];
    if (!chosen) return;
    element.close();
    const file = await bench.activities.run("Exporting", async (task) =>
      FORMATS[extension].make(await refineFigure(chosen, size, task), size),
    );
    if (file) download(`${chosen.name.replace(/[^\p{L}\p{N}-]+/gu, "_")}.${extension}`, file);
  };
  const settings = h(
    "div",
    {},
    form.element,
    note,
    actions(enabledWhen(button("Save", save), () => !isTooLarge.value)),
  );
  const element = dialog(
    "Save a figure",
    h("div", { class: "figure-form" }, h("div", { class: "paper" }, preview), settings),
  );
  element.classList.add("figure-dialog");
  element.addEventListener("close", () => {
    if (!element.open) choices.value = {};
  });
  return (offered) => {
    const [[label, chosen]] = Object.entries(offered);
    preview.removeAttribute("src");
    if (!chosen.table && format.value === "csv") format.value = "png";
    title.value = chosen.title;
    shown.value = label;
    choices.value = offered;
    element.showModal();
  };
}

let open: ((choices: FigureChoices) => void) | undefined;

/** One dialog serves all views, so that their figures come out at the same size. It starts with the first choice. */
export function chooseFigure(app: App, choices: FigureChoices): void {
  open ??= createDialog(app);
  open(choices);
}

export function openFigureDialog(app: App, source: FigureSource): void {
  chooseFigure(app, { [source.name]: source });
}

/** Leads from the dialog that holds it to a figure of the map. */
export function mapFigureButton(app: App): HTMLButtonElement {
  const element = button("Figure of the map…", () => {
    const source = mapFigure(app);
    element.closest("dialog")?.close();
    if (source) openFigureDialog(app, source);
  });
  return enabledWhen(element, () => app.fieldView.content.value);
}
