/** Which column of a table gives a surface's place in the vertical. */
import { parseLabel } from "../../../formats/points/point-columns.ts";
import type { DataEntry, StationsEntry } from "../../entry-types.ts";
import { namesValues } from "../../study/guess-survey.ts";

const DEPTH = /(^|_)(depths?|tvdss|tiefe|teufe|profondeur|profundidade?|profondita)(_|$)/;
const ERROR = /(^|_)(err(or)?|sigma|std|sd|unc(ertainty)?)(_|$)/;

export function depthColumns(labels: readonly string[]): string[] {
  return labels.filter((label) => {
    const { name } = parseLabel(label, 0);
    return DEPTH.test(name) && !ERROR.test(name);
  });
}

/** A table of depths or heights, and of no field. */
export function mayHoldControls(entry: DataEntry): entry is StationsEntry {
  if (entry.kind !== "points" || namesValues(entry)) return false;
  return depthColumns(entry.columnNames).length > 0 || !!entry.heightLabel;
}
