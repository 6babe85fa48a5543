import type { Signal } from "@preact/signals-core";
import type { Timing } from "../project/compute/session.ts";
import type { DataEntry } from "../project/entry-types.ts";
import type { FieldEvaluation } from "../project/evaluation/field-evaluation.ts";
import type { Query } from "../project/evaluation/query.ts";
import type { Example } from "../project/examples.ts";
import type { Workbench } from "../project/workbench.ts";
import type { FieldView } from "./field/field-view.ts";
import type { Notices } from "./shell/notices.ts";
import type { Projects } from "./shell/projects.ts";

/** What all workspaces share. */
export interface App {
  readonly bench: Workbench;
  readonly notices: Notices;
  readonly projects: Projects;
  readonly field: FieldEvaluation;
  /** The one globe, lent to whichever workspace is showing. */
  readonly fieldView: FieldView;
  /** The name of the workspace that is showing. */
  readonly workspace: Signal<string>;
  /** Another object each time that one is opened. */
  readonly lastExample: Signal<Example | undefined>;
}

/** A workspace's part of the status bar. */
export interface Status {
  /** Of what is under the cursor. */
  readonly readout?: string;
  /** The figure to keep an eye on. */
  readonly headline?: string;
  readonly timing?: Timing;
  readonly errorEstimate?: string;
}

/** One tab of the page. Its functions read signals, and the shell follows them. */
export interface Workspace {
  /** Panels under the list of models. */
  readonly sidebar: readonly HTMLElement[];
  readonly inspector: readonly HTMLElement[];
  stage(): HTMLElement;
  status(): Status;
  /** The queries behind what is shown. */
  queries(): readonly Pick<Query<unknown, unknown>, "isStalled" | "retry">[];
  canExport(): boolean;
  openExport(): void;
  /** Told of the data that files have just added to the project, whichever workspace is showing. */
  onOpened?(entries: DataEntry[]): void;
}

export interface WorkspaceEntry {
  readonly label: string;
  readonly create: (app: App) => Workspace;
}
