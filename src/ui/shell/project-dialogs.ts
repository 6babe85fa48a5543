/** Sharing a project, reopening earlier work, and asking for the models that a project only names. */

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { timeFormat } from "d3";
import type { Link } from "../../project/compute/project-jobs.ts";
import { modelsInUse } from "../../project/file/document.ts";
import type { WorkCard } from "../../project/storage/work-store.ts";
import type { App } from "../app.ts";
import { button, iconButton } from "../widgets/buttons.ts";
import { h, live } from "../widgets/dom.ts";
import { actions, dialog, facts, note } from "../widgets/panel.ts";

/** Characters beyond which some mail and chat programs cut a link. */
const SAFE_LINK = 4000;

function showOnce(title: string, ...content: Node[]): HTMLDialogElement {
  const element = dialog(title, ...content);
  element.addEventListener("close", () => element.remove());
  element.showModal();
  return element;
}

function offerLink(address: string, { named, held }: Link): void {
  const field = h("input", { type: "text", readonly: true, value: address, focus: () => field.select() });
  const outcome = h("p", { class: "note", "aria-live": "polite" });
  const copy = async (): Promise<void> => {
    field.focus();
    try {
      await navigator.clipboard.writeText(address);
      outcome.textContent = "Copied.";
    } catch {
      outcome.textContent = "The browser does not let this page copy. Press Ctrl+C.";
    }
  };
  const remarks = [
    "The link holds the project itself, as it is now. Nothing is uploaded.",
    held.length > 0 ? `Whoever has it can read all of: ${held.join(", ")}.` : "It holds none of your files.",
    address.length > SAFE_LINK && `It has ${address.length.toLocaleString("en")} characters, which some programs cut.`,
    named.length > 0 && `Whoever opens it needs the file of ${named.join(" and of ")}.`,
  ];
  const label = h("label", { class: "stacked" }, "Link", field);
  showOnce("Share", label, note(remarks.filter(Boolean).join(" ")), outcome, actions(button("Copy the link", copy)));
  field.focus();
}

export async function share({ bench, projects }: App): Promise<void> {
  const explain = (error: Error): undefined => {
    if (error.name !== "InputError") throw error;
    const save = button("Save the file", () => {
      element.close();
      void projects.save();
    });
    const element = showOnce("Share", h("p", {}, error.message), actions(save));
  };
  const link = await bench.activities.run("Making a link", (task) => projects.link(task).catch(explain));
  if (link) offerLink(location.origin + location.pathname + link.fragment, link);
}

export async function showEarlierWork({ bench, projects, notices }: App): Promise<void> {
  const works = signal(await projects.autosave.list().catch(() => undefined));
  /** Deleting cannot be undone, so it takes a second click. */
  const doomed = signal<string>();
  const remove = async (card: WorkCard): Promise<void> => {
    await projects.autosave.remove(card).catch((error) => notices.error(error));
    works.value = await projects.autosave.list();
  };
  const row = (card: WorkCard): HTMLElement => {
    const { id, title, description, saved } = card;
    const isOpen = id === bench.project.peek().work;
    const reopen = (): void => {
      element.close();
      if (!isOpen) void projects.open({ work: card });
    };
    const when = h("small", {}, isOpen ? "open now" : timeFormat("%-d %b %Y, %H:%M")(new Date(saved)));
    const parts = [h("span", {}, title), when, h("small", {}, description)];
    const removal =
      doomed.value === id
        ? button("Delete for good", () => void remove(card))
        : iconButton("close", `Delete ${title}`, () => Object.assign(doomed, { value: id }));
    removal.dataset.key = `delete ${id}`;
    removal.disabled = isOpen;
    return h(
      "li",
      {},
      h("button", { type: "button", class: "work", "data-key": id, click: reopen }, ...parts),
      removal,
    );
  };
  const remark = (): string => {
    if (!works.value) return "The browser's storage is blocked or out of reach, so nothing is autosaved.";
    if (works.value.length === 0) return "Nothing yet. Projects are autosaved here as you work.";
    return "Autosaved in this browser, which may clear them with its other data. Save what matters to a file.";
  };
  const list = live(h("ul", { class: "works" }), () => works.value?.map(row));
  const element = showOnce("Earlier work", list, note(remark));
}

/** Opens by itself for a project that uses a missing model, and closes when all have come. */
export function missingModelsDialog({ bench, projects }: App, pick: () => void): HTMLDialogElement {
  const cards = live(h("div", { class: "missing" }), () =>
    bench.missingModels.value.map(({ name, maxDegree, source }) =>
      facts({ Model: `${name}, to degree ${maxDegree}`, File: source }),
    ),
  );
  const element = dialog(
    "Supply a model",
    h("p", {}, "This project names a large model that this browser does not have. Drop its file here, or choose it."),
    cards,
    note("It is recognised by its coefficients, whatever the file is called. You can work on and save without it."),
    actions(
      button("Later", () => element.close()),
      button("Choose the file…", pick),
    ),
  );
  const isNeeded = (): boolean => modelsInUse(bench.project.value).some(({ id }) => bench.missingIds.value.has(id));
  projects.opened.subscribe(() => untracked(isNeeded) && !element.open && element.showModal());
  const isComplete = computed(() => bench.missingModels.value.length === 0);
  effect(() => void (isComplete.value && element.close()));
  return element;
}
