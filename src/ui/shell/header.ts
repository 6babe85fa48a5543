import { batch, computed, effect, type ReadonlySignal } from "@preact/signals-core";
import { EXAMPLES, type Example } from "../../project/examples.ts";
import { showBody } from "../../project/shape/edits.ts";
import { isBlank } from "../../project/storage/autosave.ts";
import { asExample } from "../../project/work.ts";
import type { App, Workspace, WorkspaceEntry } from "../app.ts";
import { toggleTheme } from "../theme.ts";
import { button, enabledWhen, iconButton, menu, segmented } from "../widgets/buttons.ts";
import { h, live } from "../widgets/dom.ts";
import { icon } from "../widgets/icons.ts";
import { openMenuItems } from "./open-files.ts";
import { share } from "./project-dialogs.ts";

export async function openExample(app: App, example: Example): Promise<void> {
  const { bench, workspace, notices, fieldView } = app;
  if (example.needs && !(await bench.openBuiltIn(example.needs))) return;
  const edit =
    example.open ?? (await bench.activities.run("Making the example", async (task) => example.prepare?.(bench, task)));
  if (!edit) return;
  batch(() => {
    bench.history.apply(
      asExample((project) => edit(example.workspace !== "field" ? showBody(false)(project) : project)),
    );
    workspace.value = example.workspace;
    if (!example.place) return;
    fieldView.world.camera.value = { ...example.place, zoom: 1 };
    fieldView.contours.isOn.value = example.showsContours ?? false;
  });
  app.lastExample.value = { ...example };
  notices.hint(example.hint);
}

function projectTitle({ bench: { project, history }, projects: { autosave } }: App): HTMLElement {
  const rename = (): void => history.apply((present) => ({ ...present, name: field.value.trim() || undefined }));
  const attributes = { type: "text", "aria-label": "Project name", placeholder: "Untitled", maxlength: 120 };
  const field = h("input", { ...attributes, spellcheck: "false", change: rename });
  const [name, pageTitle] = [computed(() => project.value.name), document.title];
  effect(() => {
    field.value = name.value ?? "";
    document.title = name.value ? `${name.value} · Plumbline` : pageTitle;
  });
  const state = live(h("span", { class: "autosave" }), () =>
    autosave.trouble.value ? "Not autosaved" : !isBlank(project.value) && "Autosaved",
  );
  effect(() => {
    state.title = autosave.trouble.value ?? "";
    state.classList.toggle("troubled", autosave.trouble.value !== undefined);
    state.ariaBusy = String(autosave.isWriting.value);
  });
  return h("div", { class: "project-title" }, field, state);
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
  const explained = (title: string, element: HTMLElement): HTMLElement => Object.assign(element, { title });
  return h(
    "header",
    { class: "top-bar" },
    h("h1", {}, icon("plumb"), "Plumbline"),
    h("nav", {}, segmented("Workspace", entries, app.workspace)),
    projectTitle(app),
    enabledWhen(undo, () => history.canUndo.value),
    enabledWhen(redo, () => history.canRedo.value),
    h("hr"),
    menu("Examples", () =>
      EXAMPLES.map((example, index) => ({
        label: example.title,
        heading: example.workspace === EXAMPLES[index - 1]?.workspace ? undefined : entries[example.workspace].label,
        run: () => void openExample(app, example),
      })),
    ),
    explained(
      "Start an empty project",
      button("New", () => app.projects.startAnew()),
    ),
    menu("Open", () => openItems),
    explained(
      "Save the project with its data (Ctrl+S)",
      button("Save", () => void app.projects.save()),
    ),
    enabledWhen(exportButton, () => active.value.canExport()),
    explained(
      "Put the project in a link",
      button("Share", () => void share(app)),
    ),
    h("hr"),
    iconButton("theme", "Switch between light and dark", toggleTheme),
  );
}
