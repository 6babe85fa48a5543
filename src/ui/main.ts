import "./styles/index.css";
import { signal } from "@preact/signals-core";
import { ComputeClient } from "../project/compute/client.ts";
import { FieldEvaluation } from "../project/evaluation/field-evaluation.ts";
import { Workbench } from "../project/workbench.ts";
import type { App, WorkspaceEntry } from "./app.ts";
import { FieldView } from "./field/field-view.ts";
import { fieldWorkspace } from "./field/workspace.ts";
import { loadCoastlines } from "./map/coastlines.ts";
import { modelWorkspace } from "./model/workspace.ts";
import { engineInAddress } from "./shell/device-panel.ts";
import { Notices } from "./shell/notices.ts";
import { mountShell } from "./shell/shell.ts";
import { startTheme } from "./theme.ts";

const WORKSPACES: Record<string, WorkspaceEntry> = {
  field: { label: "Field", create: fieldWorkspace },
  model: { label: "Model", create: modelWorkspace },
};

startTheme();
const notices = new Notices();
const showError = (error: unknown): void => notices.error(error);
addEventListener("error", ({ error }) => error && showError(error));
addEventListener("refused", (event) => showError((event as ErrorEvent).error));
addEventListener("unhandledrejection", ({ reason }) => showError(reason));

const bench = new Workbench(new ComputeClient(document.baseURI), showError);
void bench.chooseEngine(engineInAddress());
void bench.openBuiltInEarth(document.baseURI);
loadCoastlines().catch(showError);

const field = new FieldEvaluation(bench);
const app: App = { bench, notices, field, fieldView: new FieldView(field, showError), workspace: signal("field") };
mountShell(app, WORKSPACES);
