/** The three ways in for a file: drop, picker and address. */
import type { OpenRequest } from "../../project/compute/open-job.ts";
import type { App } from "../app.ts";
import { button, type MenuItem } from "../widgets/buttons.ts";
import { h } from "../widgets/dom.ts";
import { actions, dialog } from "../widgets/panel.ts";
import { askAbout } from "./question-dialog.ts";

/** Many faults are summed up, or they would push each other off the screen. */
function reportFaults({ notices }: App, [first, ...others]: readonly string[]): void {
  if (others.length > 2) notices.warn(`${first} Another ${others.length} files could not be read either.`);
  else for (const fault of first ? [first, ...others] : []) notices.warn(fault);
}

async function open(app: App, request: OpenRequest): Promise<void> {
  const opened = await app.bench.open(request);
  if (!opened) return;
  reportFaults(app, opened.faults);
  // The picture may have failed for want of the very model that has now come.
  if (opened.models.length > 0) app.field.whole.retry();
  for (const { kind, name } of opened.data) {
    if (kind === "love_numbers") app.notices.info(`The water column now uses the Love numbers of ${name}.`);
    else app.workspace.value = "field";
  }
  for (const doubt of opened.doubts) {
    const answers = await askAbout(doubt);
    const sources = [request.sources[doubt.index]];
    if (answers) await open(app, { sources, choices: { ...request.choices, ...answers } });
  }
}

async function openFiles(app: App, files: Iterable<File>): Promise<void> {
  const sources = [...files];
  if (sources.length > 0) await open(app, { sources });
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
    { method: "dialog", submit: () => void open(app, { sources: [address.value] }) },
    h("label", { class: "stacked" }, "Address of a file", address),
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
