import { computed, effect } from "@preact/signals-core";
import type { App, Workspace, WorkspaceEntry } from "../app.ts";
import { h, live } from "../widgets/dom.ts";
import { modelList } from "./data-lists.ts";
import { header } from "./header.ts";
import { acceptDrops, pickFiles } from "./open-files.ts";
import { missingModelsDialog } from "./project-dialogs.ts";
import { statusBar } from "./status-bar.ts";

function bindUndoKeys({ bench: { history } }: App): void {
  const onKey = (event: KeyboardEvent): void => {
    const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
    const key = event.key.toLowerCase();
    if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) history.redo();
    else history.undo();
  };
  // lil-gui stops key events from bubbling.
  addEventListener("keydown", onKey, { capture: true });
}

function bindSaveKey({ projects }: App): void {
  const onKey = (event: KeyboardEvent): void => {
    if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey || event.key.toLowerCase() !== "s") return;
    event.preventDefault();
    if (event.repeat) return;
    // Leaving a field applies what is typed in it.
    const focused = document.activeElement as HTMLElement | null;
    focused?.blur();
    focused?.focus();
    void projects.save();
  };
  addEventListener("keydown", onKey, { capture: true });
}

function announceFiles({ bench }: App, workspaces: readonly Workspace[]): void {
  bench.lastOpened.subscribe((opened) => {
    for (const workspace of workspaces) {
      // A query may have failed for want of the very model that has now come.
      if (opened?.models.length) for (const query of workspace.queries()) query.retry();
      if (opened?.data.length) workspace.onOpened?.(opened.data);
    }
  });
}

/** Builds the page around the workspaces. */
export function mountShell(app: App, entries: Readonly<Record<string, WorkspaceEntry>>): void {
  const workspaces = new Map(Object.entries(entries).map(([name, { create }]) => [name, create(app)]));
  const active = computed(() => workspaces.get(app.workspace.value) ?? [...workspaces.values()][0]);
  const stage = computed(() => active.value.stage());
  const supplyPrompt = missingModelsDialog(app, () => pickFiles(app, true));
  const models = modelList(app, () => supplyPrompt.showModal());
  const inspector = live(h("aside", { class: "inspector", "aria-label": "Settings" }), () => [
    ...active.value.inspector,
  ]);
  // Other data bring other panels, which start at the top.
  const shownId = computed(() => app.bench.shownData.value?.id);
  shownId.subscribe(() => inspector.scrollTo(0, 0));
  document.body.prepend(
    header(app, entries, active),
    h(
      "aside",
      { class: "sidebar", "aria-label": "Data" },
      models,
      live(h("div"), () => [...active.value.sidebar]),
    ),
    live(h("main"), () => stage.value),
    inspector,
    statusBar(app, active),
  );
  effect(() => {
    document.body.ariaBusy = String(app.bench.activities.running.value.size > 0 || app.projects.isStarting.value);
  });
  acceptDrops(app, () => supplyPrompt.open);
  bindUndoKeys(app);
  bindSaveKey(app);
  announceFiles(app, [...workspaces.values()]);
}
