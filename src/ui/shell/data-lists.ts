import { computed } from "@preact/signals-core";
import { isBuiltIn } from "../../project/built-in.ts";
import { removeData, removeModel, selectModel, showData, subtractModel } from "../../project/edits.ts";
import { type DataEntry, isFieldData, type ModelEntry } from "../../project/entry-types.ts";
import { canSubtract } from "../../project/field-choices.ts";
import { coversModel } from "../../project/project.ts";
import type { App } from "../app.ts";
import { count } from "../format.ts";
import { iconButton } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { listRow, panel } from "../widgets/panel.ts";
import { pickFiles } from "./open-files.ts";

/** A long list scrolls, and keeps its chosen row in view. */
function rowList(rows: () => HTMLElement[]): HTMLElement {
  const list = live(h("ul", { class: "list" }), rows);
  const reveal = (): void => list.querySelector('[aria-pressed="true"]')?.scrollIntoView({ block: "nearest" });
  new MutationObserver(reveal).observe(list, { childList: true });
  return list;
}

/** @param askForMissing - opens the prompt for the models that the project only names */
export function modelList(app: App, askForMissing: () => void): HTMLElement {
  const { project, history, model: active, shownData } = app.bench;
  const models = computed(() => project.value.models);
  const isInField = (): boolean => app.workspace.value === "field";
  const row = (model: ModelEntry): HTMLElement => {
    const { id, name, maxDegree } = model;
    const isMissing = app.bench.missingIds.value.has(id);
    const isActive = id === active.value?.id;
    const isSubtracted = !isActive && isInField() && id === app.field.request.value?.minus?.id;
    const subtract = (): void => history.apply(subtractModel(isSubtracted ? undefined : id));
    const isCovered = isInField() && coversModel(shownData.value);
    const offersDifference = !isActive && isInField() && !isCovered && active.value && canSubtract(active.value, model);
    return listRow({
      key: id,
      name,
      detail: isMissing ? "supply its file…" : isSubtracted ? "subtracted" : `degree ${maxDegree}`,
      isSelected: isActive && !isCovered,
      action: offersDifference
        ? iconButton("difference", `${isSubtracted ? "Stop subtracting" : "Subtract"} ${name}`, subtract)
        : undefined,
      select: isMissing ? askForMissing : () => history.apply(selectModel(id)),
      remove: isBuiltIn(id) ? undefined : () => history.apply(removeModel(id)),
    });
  };
  const list = rowList(() => models.value.map(row));
  const isEmpty = (): boolean => models.value.length < 2 && project.value.data.length === 0;
  const invitation = live(
    h("p", { class: "note" }),
    () => isEmpty() && "Drop projects, models, grids or stations anywhere.",
  );
  return panel(
    "Models",
    [list, invitation],
    iconButton("plus", "Open a file", () => pickFiles(app)),
  );
}

/** A few words for a list. */
export function sizeOf(entry: DataEntry): string {
  if (entry.kind === "grid") return `${entry.columns} × ${entry.rows}`;
  if (entry.kind === "voxels") return `${entry.columns} × ${entry.rows} × ${entry.levels}`;
  if (entry.kind === "image") return `${entry.width} × ${entry.height} pixels`;
  if (entry.kind === "prisms") return count(entry.count, "prism");
  if (entry.kind === "tesseroids") return count(entry.count, "tesseroid");
  if (entry.kind === "layers") return count(entry.layerNames.length, "layer");
  if (entry.kind === "shape") return count(entry.faces, "face");
  return entry.kind === "points" ? count(entry.count, "station") : "Love numbers";
}

/** Grids, stations and tables. Choosing the shown one again puts it away. */
export function dataList({ bench: { project, history, shownData } }: App): HTMLElement {
  const data = computed(() => project.value.data.filter(isFieldData));
  const list = rowList(() =>
    data.value.map((entry) => {
      const isSelected = entry === shownData.value;
      return listRow({
        key: entry.id,
        name: entry.name,
        detail: sizeOf(entry),
        isSelected,
        select: () => history.apply(showData(isSelected ? undefined : entry.id)),
        remove: () => history.apply(removeData(entry.id)),
      });
    }),
  );
  return shownWhen(panel("Data", [list]), () => data.value.length);
}
