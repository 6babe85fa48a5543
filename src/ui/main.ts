import "./styles/index.css";
import "./shell/projects.css";
import { effect, signal } from "@preact/signals-core";
import { BUILT_IN_EARTH } from "../project/built-in.ts";
import { ComputeClient } from "../project/compute/client.ts";
import { FieldEvaluation } from "../project/evaluation/field-evaluation.ts";
import type { Example } from "../project/examples.ts";
import { keepModels } from "../project/storage/keep-models.ts";
import { Workbench } from "../project/workbench.ts";
import type { App, WorkspaceEntry } from "./app.ts";
import { FieldView } from "./field/field-view.ts";
import { fieldWorkspace } from "./field/workspace.ts";
import { loadCoastlines } from "./map/coastlines.ts";
import { withWholeBody } from "./model/shape/workspace.ts";
import { modelWorkspace } from "./model/workspace.ts";
import { engineInAddress } from "./shell/device-panel.ts";
import { lazyWorkspace } from "./shell/lazy-workspace.ts";
import { Notices } from "./shell/notices.ts";
import { Projects } from "./shell/projects.ts";
import { mountShell } from "./shell/shell.ts";
import { startTheme } from "./theme.ts";

const WORKSPACES: Record<string, WorkspaceEntry> = {
  field: { label: "Field", create: fieldWorkspace },
  model: { label: "Model", create: (app) => withWholeBody(app, modelWorkspace(app)) },
  invert: {
    label: "Invert",
    create: (app) => lazyWorkspace(app, "invert", async () => (await import("./invert/workspace.ts")).invertWorkspace),
  },
};

/** Milliseconds. */
const LONGEST_LULL = 2500;

startTheme();
const notices = new Notices();
const showError = (error: unknown): void => notices.error(error);
addEventListener("error", ({ error }) => error && showError(error));
addEventListener("refused", (event) => notices.error((event as ErrorEvent).error, event.target));
addEventListener("accepted", ({ target }) => target && notices.withdraw(target));
addEventListener("unhandledrejection", ({ reason }) => showError(reason));

const bench = new Workbench(new ComputeClient(document.baseURI), showError);
void bench.chooseEngine(engineInAddress());
void bench.openBuiltIn(BUILT_IN_EARTH);
loadCoastlines().catch(showError);

const field = new FieldEvaluation(bench);
const shared = {
  bench,
  notices,
  field,
  fieldView: new FieldView(field, showError),
  workspace: signal("field"),
  lastExample: signal<Example>(),
};
const app: App = { ...shared, projects: new Projects(shared, Object.keys(WORKSPACES)) };
mountShell(app, WORKSPACES);

/** Resolves once the first globe is drawn, or nothing has happened for so long that none will be. */
function firstGlobe(): Promise<void> {
  return new Promise((resolve) => {
    new PerformanceObserver((marks) => marks.getEntriesByName("first-globe").length > 0 && resolve()).observe({
      type: "mark",
    });
    const stop = effect(() => {
      if (bench.activities.running.value.size > 0) return undefined;
      const timer = setTimeout(() => {
        stop();
        resolve();
      }, LONGEST_LULL);
      return () => clearTimeout(timer);
    });
  });
}

// Storage waits, so that it cannot delay the first globe.
void firstGlobe().then(async () => {
  await keepModels(bench, (trouble) => notices.warn(trouble));
  await app.projects.start();
});
