import { computed, effect } from "@preact/signals-core";
import { isPainted } from "../../project/study/study.ts";
import type { App, WorkspaceEntry } from "../app.ts";
import { h, live } from "../widgets/dom.ts";
import { modelList } from "./data-lists.ts";
import { header } from "./header.ts";
import { acceptDrops } from "./open-files.ts";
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

/** Nothing is saved, so edited layers would be lost with the tab. */
function warnBeforeUnload({ bench: { history } }: App): void {
  addEventListener("beforeunload", (event) => {
    const studies = history.states.value.flatMap(({ study }) => study ?? []);
    if (studies.some((study) => isPainted(study) || study.layers !== studies[0].layers)) event.preventDefault();
  });
}

/** Builds the page around the workspaces. */
export function mountShell(app: App, entries: Readonly<Record<string, WorkspaceEntry>>): void {
  const workspaces = new Map(Object.entries(entries).map(([name, { create }]) => [name, create(app)]));
  const active = computed(() => workspaces.get(app.workspace.value) ?? [...workspaces.values()][0]);
  const stage = computed(() => active.value.stage());
  const models = modelList(app);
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
    document.body.ariaBusy = String(app.bench.activities.running.value.size > 0);
  });
  acceptDrops(app);
  bindUndoKeys(app);
  warnBeforeUnload(app);
}
