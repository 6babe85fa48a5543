/** What a method supplies in the page. */
import type { Signal } from "@preact/signals-core";
import type { DataEntry } from "../../project/entry-types.ts";
import type { InversionRun } from "../../project/invert/run.ts";
import type { App } from "../app.ts";
import type { FigureSource } from "../figure/figure.ts";
import type { Editor } from "../model/editor.ts";

export interface MethodContext<Request = unknown, Layout = unknown, Picture = unknown> {
  readonly app: App;
  /** The Invert workspace's own: the study, its frame, layers and observation. Forms set through `editor.edit`. */
  readonly editor: Editor;
  readonly run: InversionRun<Request, Layout, Picture>;
  /** What the model view has under the pointer, for the status bar. */
  readonly readout: Signal<string | undefined>;
}

export interface MethodPage {
  /** The method's settings, in the inspector. They show while `request` gives one or throws, and if the study is not used. */
  readonly panels: readonly HTMLElement[];
  /**
   * The model, drawn from `run.shown`, and before a run from `run.overview`. It is stretched over a box of at least
   * 520 × 220 pixels inside `.study-view`, whose styles for figures and colour bars apply. `planeMap` makes a map.
   */
  readonly view: HTMLElement;
  /** A sentence or two on what such a model can and cannot tell. It stands under the result. */
  readonly note: string;
  /** Facts about the shown model, with their units, under the misfit. Reads signals. */
  facts?(): Readonly<Record<string, string | undefined>>;
  /**
   * Whether a dropped file is for this method, and not for the study. If the method is not the chosen one, taking
   * a file chooses it, so it should want only what no other could use.
   */
  wants?(entry: DataEntry, isChosen: boolean): boolean;
  /** Is given the files that it wants, after any others have joined the study. */
  take?(entries: readonly DataEntry[]): void | Promise<void>;
  /** Figures of the shown model, by their label. */
  figures?(): Readonly<Record<string, FigureSource>>;
}

/** Is called once, when the workspace is first shown. */
export type CreateMethodPage = (context: MethodContext<never, never, never>) => MethodPage;
