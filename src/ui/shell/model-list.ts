import { computed } from "@preact/signals-core";
import { BUILT_IN_EARTH } from "../../project/built-in.ts";
import { removeModel, selectModel } from "../../project/edits.ts";
import type { App } from "../app.ts";
import { iconButton } from "../widgets/buttons.ts";
import { h, live } from "../widgets/dom.ts";
import { listRow, panel } from "../widgets/panel.ts";
import { pickFiles } from "./open-files.ts";

export function modelList(app: App): HTMLElement {
  const { project, history, model: active } = app.bench;
  const models = computed(() => project.value.models);
  const list = live(h("ul", { class: "list" }), () =>
    models.value.map(({ id, name, maxDegree }) =>
      listRow({
        key: id,
        name,
        detail: `degree ${maxDegree}`,
        isSelected: id === active.value?.id,
        select: () => history.apply(selectModel(id)),
        remove: id === BUILT_IN_EARTH.id ? undefined : () => history.apply(removeModel(id)),
      }),
    ),
  );
  const invitation = live(h("p", { class: "note" }), () => models.value.length < 2 && "Drop a .gfc file anywhere.");
  return panel(
    "Models",
    [list, invitation],
    iconButton("plus", "Open a file", () => pickFiles(app)),
  );
}
