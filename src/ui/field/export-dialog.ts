import { computed, signal } from "@preact/signals-core";
import { isInMetres } from "../../project/project.ts";
import type { App } from "../app.ts";
import { mapFigureButton } from "../figure/figure-dialog.ts";
import { button, enabledWhen } from "../widgets/buttons.ts";
import { download, h, live, shownWhen } from "../widgets/dom.ts";
import { bindSignal, Form, labelsOf } from "../widgets/form.ts";
import { actions, dialog } from "../widgets/panel.ts";
import { coefficientExport, type Export, fileExport, gridExport, stationExport } from "./exports.ts";

/** Returns a function that opens the dialog, set to what is on the screen. */
export function fieldExportDialog(app: App): () => void {
  const all = [fileExport(app), stationExport(app), gridExport(app), coefficientExport(app)];
  const offered = computed(() => all.filter(({ isOffered }) => isOffered()));
  const label = signal("");
  const chosen = computed((): Export | undefined => offered.value.find((one) => one.label === label.value));
  const content = new Form().choice(
    "Content",
    bindSignal(label, () => offered.value.length > 1),
    () => labelsOf(Object.fromEntries(offered.value.map((one) => [one.label, one]))),
  );
  const save = async (): Promise<void> => {
    const make = chosen.value?.make;
    if (!make) return;
    element.close();
    const made = await app.bench.activities.run("Exporting", make);
    if (made) download(made.name.replace(/[^\p{L}\p{N}-]+/gu, "_").replace(/_+$/, "") + made.extension, made.file);
  };
  const element = dialog(
    "Export",
    content.element,
    ...all.map((one) => shownWhen(one.form.element, () => one === chosen.value)),
    live(h("p", { class: "note" }), () => [chosen.value?.note(), chosen.value?.fault?.()].filter(Boolean).join(" ")),
    actions(
      shownWhen(mapFigureButton(app), () => !isInMetres(app.bench.shownData.value)),
      enabledWhen(button("Export", save), () => chosen.value && !chosen.value.fault?.()),
    ),
  );
  return () => {
    label.value = offered.value.at(0)?.label ?? "";
    for (const one of all) one.prepare?.();
    element.showModal();
  };
}
