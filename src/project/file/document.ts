/** A project with all that it refers to, apart from any worker: what a file, a link or an autosave holds. */
import type { Model } from "../../data/harmonic-model.ts";
import type { Frame } from "../../formats/format.ts";
import type { Data } from "../compute/holdings.ts";
import type { ModelEntry } from "../entry-types.ts";
import type { Project } from "../project.ts";
import { leavesOf } from "./walk.ts";

export const FORMAT = "plumbline-project";
export const EXTENSION = ".plumbline";
export const MANIFEST = "project.json";
export const LINK_START = "#project=";

/** What the page showed. It decides no number. */
export interface SavedView {
  readonly workspace: string;
  readonly camera?: { readonly lon: number; readonly lat: number; readonly zoom: number };
}

/** All of a project but its lists. Models and data are named in it by their ids. */
export type Settings = Omit<Project, "models" | "data" | "work">;

/** A built-in model has only its entry, and a large one no content. */
export interface StoredModel {
  readonly entry: ModelEntry;
  /** Of a model without content, unless its coefficients were out of reach when it was saved. */
  readonly checksum?: string;
  readonly content?: Model;
}

/** Its entry is described anew from the content, except for what was guessed or set by the user. */
export interface StoredData {
  readonly id: string;
  readonly frame?: Frame;
  readonly radius?: number;
  readonly content: Data;
}

export interface ProjectDocument {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly view: SavedView;
  readonly settings: Settings;
  readonly models: readonly StoredModel[];
  readonly data: readonly StoredData[];
}

/** The project as it stands, with what the page shows of it. */
export interface Snapshot {
  readonly project: Project;
  readonly view: SavedView;
}

export function settingsOf({ models: _models, data: _data, work: _work, ...settings }: Project): Settings {
  return settings;
}

/** Those that the settings name, and their geoid corrections. */
export function modelsInUse(project: Project): ModelEntry[] {
  const named = new Set(leavesOf(settingsOf(project)));
  for (const { id, correction } of project.models) if (named.has(id)) named.add(correction?.series);
  return project.models.filter(({ id }) => named.has(id));
}
