/** The three ways in for a file: drop, picker and address. */
import { InputError } from "../../numerics/errors.ts";
import { type Source, sourceName } from "../../project/source.ts";
import type { App } from "../app.ts";
import { button, type MenuItem } from "../widgets/buttons.ts";
import { download, h } from "../widgets/dom.ts";
import { actions, dialog } from "../widgets/panel.ts";

async function exportAtPoints({ bench, field }: App, source: Source): Promise<void> {
  const request = field.request.value;
  if (!request) return;
  const csv = await bench.activities.run("Computing at the points", (task) =>
    bench.compute.run("exportPoints", { ...request, source, exact: true }, task),
  );
  if (csv) download(`${sourceName(source).split(".")[0]}_${request.settings.functional}.csv`, csv);
}

async function openSource(app: App, source: Source): Promise<void> {
  const opened = await app.bench.open(source);
  const name = sourceName(source);
  if (opened?.kind === "points" && opened.isGeographic) {
    const text = [`${name} holds ${opened.count.toLocaleString("en")} points.`, ...opened.warnings].join(" ");
    app.notices.info(text, { label: "Export the field at them", run: () => void exportAtPoints(app, source) });
  } else if (opened?.kind === "points") {
    app.notices.error(
      new InputError(`${name} gives eastings and northings. A global model needs columns lon,lat,height.`),
    );
  } else if (opened?.kind === "grid") {
    const { columns, rows } = opened.nodes;
    app.notices.error(
      new InputError(
        `${name} is a grid of ${columns} × ${rows} nodes. The page opens coefficient files and point lists; for layers from grids, use "plumbline forward".`,
      ),
    );
  }
}

async function openFiles(app: App, files: Iterable<File>): Promise<void> {
  for (const file of [...files]) await openSource(app, file);
}

export function acceptDrops(app: App): void {
  const cover = h(
    "div",
    { class: "drop-cover", hidden: true },
    h("p", {}, "Drop to open. The file stays on this computer."),
  );
  document.body.append(cover);
  const invite = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    cover.hidden = false;
  };
  addEventListener("dragenter", invite);
  addEventListener("dragover", invite);
  addEventListener("dragleave", ({ relatedTarget }) => {
    if (!relatedTarget) cover.hidden = true;
  });
  addEventListener("drop", (event) => {
    cover.hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void openFiles(app, event.dataTransfer.files);
  });
}

export function pickFiles(app: App): void {
  const picker = h("input", { type: "file", multiple: true, change: () => void openFiles(app, picker.files ?? []) });
  picker.click();
}

export function openMenuItems(app: App): MenuItem[] {
  const address = h("input", {
    type: "url",
    required: true,
    pattern: "[hH][tT][tT][pP][sS]?://.+",
    placeholder: "https://…/model.gfc",
  });
  const submit = Object.assign(
    button("Open", () => undefined),
    { type: "submit" },
  );
  const form = h(
    "form",
    { method: "dialog", submit: () => void openSource(app, address.value) },
    h("label", { class: "stacked" }, "Address of a coefficient file", address),
    h(
      "p",
      { class: "note" },
      "The server must let other sites read the file. If it does not, download the file and drop it here.",
    ),
    actions(submit),
  );
  const prompt = dialog("Open from an address", form);
  const ask = (): void => {
    prompt.showModal();
    address.focus();
  };
  return [
    { label: "File…", run: () => pickFiles(app) },
    { label: "Address…", run: ask },
  ];
}
