/** What ties the workspace's forms to the study. */
import type { ReadonlySignal } from "@preact/signals-core";
import type { DataEntry } from "../../project/entry-types.ts";
import { changeSource, changeStudy } from "../../project/study/edits.ts";
import type { SourceSpec, Study } from "../../project/study/study.ts";
import type { Binding } from "../widgets/form.ts";
import type { Editor } from "./editor.ts";

export function bindStudy({ study, edit }: Editor): Binding<Study> {
  return { get: () => study.value, set: (changed, gesture) => edit(changeStudy(changed), gesture) };
}

export function bindSource<Source extends SourceSpec>(
  { edit }: Editor,
  source: ReadonlySignal<Source | undefined>,
): Binding<Source> {
  return { get: () => source.value, set: (changed, gesture) => edit(changeSource(changed.id, changed), gesture) };
}

/** Hides the noise that dragging and converting leave in the last digits. */
export function tidy(value: number, decimals = 2): number {
  return Number(value.toFixed(decimals));
}

export function tidied({ get, set }: Binding<number>, decimals?: number): Binding<number> {
  return { get: () => (get() === undefined ? undefined : tidy(get() as number, decimals)), set };
}

const OPPOSITES: Readonly<Record<string, readonly [other: string, side: number]>> = {
  west: ["east", 1],
  east: ["west", -1],
  south: ["north", 1],
  north: ["south", -1],
  bottom: ["top", 1],
  top: ["bottom", -1],
};

/** Sets a number. A limit that passes its opposite takes it along, so that a box can be moved by typing. */
export function withLimit<Box extends object>(box: Box, key: string, value: number): Box {
  const [other, side] = OPPOSITES[key] ?? ["", 0];
  const [before, opposite] = [key, other].map((name) => Number(Reflect.get(box, name)));
  const passes = side * (opposite - value) <= 0;
  return { ...box, [key]: value, ...(passes && { [other]: opposite + value - before }) };
}

/** Options for `Form.choice`: the names of the open files of these kinds, by id. */
export function fileNames({ data }: Editor, ...kinds: DataEntry["kind"][]): Record<string, string> {
  return Object.fromEntries(data.value.filter(({ kind }) => kinds.includes(kind)).map(({ id, name }) => [id, name]));
}

/** Shows a missing choice as the option with an empty key. */
export function orNone<Key extends string>(
  isShown: () => unknown,
  { get, set }: Binding<Key | undefined>,
): Binding<string> {
  return {
    get: () => (isShown() ? (get() ?? "") : undefined),
    set: (key, gesture) => set((key || undefined) as Key | undefined, gesture),
  };
}
