import { InputError } from "../numerics/errors.ts";
import type { DataFile } from "./registry.ts";

export type Kind = DataFile["kind"];
export type FileOfKind<K extends Kind> = Extract<DataFile, { kind: K }>;

const NOUNS: Record<Kind, string> = {
  gravity: "a gravity model",
  magnetic: "a magnetic model",
  surface: "a surface model",
  love_numbers: "Love numbers",
  grid: "a grid",
  points: "a table of points",
};

/** The file, if it holds that kind of data. */
export function expectKind<K extends Kind>(file: DataFile, kind: K, name: string): FileOfKind<K> {
  if (file.kind === kind) return file as FileOfKind<K>;
  throw new InputError(
    `${name} holds ${NOUNS[file.kind]}, but ${NOUNS[kind]} ${kind === "love_numbers" ? "are" : "is"} needed here. Choose another file.`,
  );
}
