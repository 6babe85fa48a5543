import { batch, computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { changeInversion, type MethodName } from "../../project/invert/inversion.ts";
import type { InversionMethod } from "../../project/invert/method.ts";
import { chosenMethod, INVERSION_METHODS } from "../../project/invert/methods.ts";
import { InversionRun } from "../../project/invert/run.ts";
import type { App } from "../app.ts";
import { Editor, type Subject } from "../model/editor.ts";
import type { MethodContext, MethodPage } from "./method-page.ts";
import { METHOD_PAGES } from "./methods.ts";

/** Under this subject the inspector shows the method's settings. */
const SETTINGS: Subject = "fit";

export interface OfferedMethod extends Pick<MethodContext, "run" | "readout"> {
  readonly name: MethodName;
  readonly method: InversionMethod;
  readonly page: MethodPage;
}

/** What the parts of the Invert workspace share: the methods with their runs, and an editor of the study. */
export class Inverter {
  readonly app: App;
  readonly editor: Editor;
  readonly methods: readonly OfferedMethod[];
  readonly isShown = computed(() => this.app.workspace.value === "invert");
  readonly chosen: ReadonlySignal<OfferedMethod>;
  readonly usesStudy: ReadonlySignal<boolean>;
  /** Whether the chosen method has nothing to invert. */
  readonly lacksData = computed(() => {
    const { request, fault } = this.chosen.value.run;
    return !request.value && !fault.value;
  });
  /** Whether the inspector has the method's settings, and not a part of the study or a file. */
  readonly showsSettings = computed(() => {
    const subject = this.editor.subject.value;
    const hasStudy = this.usesStudy.value && !!this.editor.study.value;
    return subject === SETTINGS || !(hasStudy || String(subject).startsWith("file "));
  });

  constructor(app: App) {
    const { bench } = app;
    this.app = app;
    const offered = (Object.entries(INVERSION_METHODS) as [MethodName, InversionMethod][]).flatMap(([name, method]) => {
      const createPage = METHOD_PAGES[name];
      return createPage ? { name, method, createPage } : [];
    });
    const entry = computed(() => offered.find(({ name }) => name === chosenMethod(bench.project.value)) ?? offered[0]);
    this.usesStudy = computed(() => entry.value.method.usesStudy(bench.project.value));
    this.editor = new Editor(app, () => this.isShown.value && this.usesStudy.value);
    entry.subscribe(() => this.editor.inspect(SETTINGS));
    this.methods = offered.map(({ name, method, createPage }) => {
      const isWanted = computed(() => this.isShown.value && entry.value.name === name);
      const run = new InversionRun(bench, name, method, () => isWanted.value);
      const readout = signal<string>();
      // Each page knows its own method's types.
      const context = { app, editor: this.editor, run, readout } as MethodContext<never, never, never>;
      return { name, method, run, readout, page: createPage(context) };
    });
    this.chosen = computed(() => this.methods[offered.indexOf(entry.value)]);
  }

  /** Also brings its settings into the inspector. */
  choose(method = this.chosen.peek().name): void {
    batch(() => {
      if (method !== chosenMethod(this.app.bench.project.peek())) this.editor.apply(changeInversion({ method }));
      this.editor.inspect(SETTINGS);
    });
  }

  /** One method computes at a time. The run of another stops, and can be resumed. */
  go(how: "start" | "resume"): void {
    const chosen = this.chosen.peek();
    for (const other of this.methods) if (other !== chosen) other.run.rest();
    void chosen.run[how]();
  }
}
