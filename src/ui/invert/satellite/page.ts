import { observablesIn } from "../../../project/invert/satellite/columns.ts";
import { LAYER_THICKNESS } from "../../../project/invert/satellite/method.ts";
import { observeTable } from "../../../project/invert/satellite/settings.ts";
import { distance } from "../../format.ts";
import { misfitText } from "../../model/status.ts";
import { enabledWhen, wideButton } from "../../widgets/buttons.ts";
import { panel } from "../../widgets/panel.ts";
import type { MethodPage } from "../method-page.ts";
import { blockMaps, type SatelliteContext } from "./block-maps.ts";
import { isTableOnGlobe, satellitePanels } from "./panels.ts";

/** No survey on the ground has these. */
const FROM_ORBIT = ["second_r_derivative", "disturbing_potential"];

function facts({ run }: SatelliteContext): Record<string, string | undefined> {
  const { alpha, closedLoop } = run.shown.value?.progress.picture ?? {};
  return {
    Smoothing: `α = ${alpha}`,
    "True field": closedLoop && `${misfitText(closedLoop.signal)} mGal RMS`,
    Difference: closedLoop && `${misfitText(closedLoop.error)} mGal RMS`,
  };
}

/** Opens the exported grid, as if it had been saved and dropped. */
async function showInField({ run, app }: SatelliteContext): Promise<void> {
  const [file] = (await run.export("anomalies")) ?? [];
  const opened =
    file && (await app.bench.open({ sources: [new File([file.blob], `Recovered anomalies${file.extension}`)] }));
  if (opened) app.workspace.value = "field";
}

export function satellitePage(context: SatelliteContext): MethodPage {
  const show = enabledWhen(
    wideButton("Show in Field", () => void showInField(context)),
    () => context.run.shown.value,
  );
  return {
    panels: [...satellitePanels(context), panel("Recovered grid", [show])],
    view: blockMaps(context),
    note: `Waves shorter than about the height are lost, and peaks flattened. Adding it to the model starts a new study of these observations, with a layer ${distance(LAYER_THICKNESS)} thick at height 0 that has the same field, less the reference. Its densities are no geology.`,
    facts: () => facts(context),
    wants: (entry, isChosen) =>
      isTableOnGlobe(entry) && observablesIn(entry.columnNames).some((name) => isChosen || FROM_ORBIT.includes(name)),
    take: (entries) => void context.editor.apply(observeTable(entries.findLast(isTableOnGlobe))),
  };
}
