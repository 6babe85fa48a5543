import { batch, type ReadonlySignal } from "@preact/signals-core";
import { EXAMPLES, type Example } from "../../project/examples.ts";
import type { App, Workspace, WorkspaceEntry } from "../app.ts";
import { toggleTheme } from "../theme.ts";
import { button, enabledWhen, iconButton, menu, segmented } from "../widgets/buttons.ts";
import { h } from "../widgets/dom.ts";
import { icon } from "../widgets/icons.ts";
import { openMenuItems } from "./open-files.ts";

export async function openExample({ bench, workspace, notices, fieldView }: App, example: Example): Promise<void> {
  if (example.needs && !(await bench.openBuiltIn(example.needs))) return;
  batch(() => {
    bench.history.apply(example.open);
    workspace.value = example.workspace;
    if (!example.place) return;
    fieldView.world.camera.value = { ...example.place, zoom: 1 };
    fieldView.contours.isOn.value = example.showsContours ?? false;
  });
  notices.hint(example.hint);
}

export function header(
  app: App,
  entries: Readonly<Record<string, WorkspaceEntry>>,
  active: ReadonlySignal<Workspace>,
): HTMLElement {
  const { history } = app.bench;
  const openItems = openMenuItems(app);
  const undo = iconButton("undo", "Undo (Ctrl+Z)", () => history.undo());
  const redo = iconButton("redo", "Redo (Ctrl+Shift+Z)", () => history.redo());
  const exportButton = button("Export…", () => active.value.openExport());
  return h(
    "header",
    { class: "top-bar" },
    h("h1", {}, icon("plumb"), "Plumbline"),
    h("nav", {}, segmented("Workspace", entries, app.workspace)),
    enabledWhen(undo, () => history.canUndo.value),
    enabledWhen(redo, () => history.canRedo.value),
    h("hr"),
    menu("Examples", () =>
      EXAMPLES.map((example) => ({ label: example.title, run: () => void openExample(app, example) })),
    ),
    menu("Open", () => openItems),
    enabledWhen(exportButton, () => active.value.canExport()),
    h("hr"),
    iconButton("theme", "Switch between light and dark", toggleTheme),
  );
}
