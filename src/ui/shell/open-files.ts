/** The three ways in for a file: drop, picker and address. */
import type { OpenRequest } from "../../project/compute/open-job.ts";
import { isFieldData } from "../../project/entry-types.ts";
import { LINK_START } from "../../project/file/document.ts";
import { mayBeProject } from "../../project/file/recognise.ts";
import type { Source } from "../../project/source.ts";
import type { App } from "../app.ts";
import { button, type MenuItem } from "../widgets/buttons.ts";
import { h } from "../widgets/dom.ts";
import { actions, dialog } from "../widgets/panel.ts";
import { showEarlierWork } from "./project-dialogs.ts";
import { askAbout } from "./question-dialog.ts";

/** Many faults are summed up, or they would push each other off the screen. */
function reportFaults({ notices }: App, [first, ...others]: readonly string[]): void {
  if (others.length > 2) notices.warn(`${first} Another ${others.length} files could not be read either.`);
  else for (const fault of first ? [first, ...others] : []) notices.warn(fault);
}

async function openData(app: App, request: OpenRequest, isAskedFor = false): Promise<void> {
  const isForBody = app.workspace.value === "model" && app.bench.project.value.showsBody;
  const opened = await app.bench.open(request, isAskedFor, isForBody);
  if (!opened) return;
  reportFaults(app, opened.faults);
  for (const entry of opened.data) {
    if (entry.kind === "love_numbers") app.notices.info(`The water column now uses the Love numbers of ${entry.name}.`);
    else if (entry.kind === "shape" || (!isFieldData(entry) && app.workspace.value !== "invert"))
      app.workspace.value = "model";
  }
  app.bench.lastOpened.value = opened;
  for (const doubt of opened.doubts) {
    const answers = await askAbout(doubt);
    const sources = [request.sources[doubt.index]];
    if (answers) await openData(app, { sources, choices: { ...request.choices, ...answers } });
  }
}

/** Projects open first, so that the files that came with one join it. */
async function openSources(app: App, all: Iterable<Source>, isAskedFor = false): Promise<void> {
  const sources: Source[] = [];
  for (const file of [...all]) {
    const outcome = (await mayBeProject(file)) ? await app.projects.open({ file }) : "data";
    if (outcome === "refused") return;
    if (outcome === "data") sources.push(file);
  }
  if (sources.length > 0) await openData(app, { sources }, isAskedFor);
}

/** @param isAsking - whether the page is asking for a missing model */
export function acceptDrops(app: App, isAsking: () => boolean): void {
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
    void openSources(app, event.dataTransfer.files, isAsking());
  });
}

export function pickFiles(app: App, isAskedFor = false): void {
  const picker = h("input", {
    type: "file",
    multiple: true,
    change: () => void openSources(app, picker.files ?? [], isAskedFor),
  });
  picker.click();
}

function openAddress(app: App, address: string): Promise<unknown> {
  return address.includes(LINK_START) ? app.projects.open({ link: address }) : openSources(app, [address]);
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
    { method: "dialog", submit: () => void openAddress(app, address.value) },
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
    { label: "Earlier work…", run: () => void showEarlierWork(app) },
  ];
}
