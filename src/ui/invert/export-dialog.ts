import { computed, signal } from "@preact/signals-core";
import type { ExportOffer } from "../../project/invert/results.ts";
import type { ShownRun } from "../../project/invert/run.ts";
import type { ExportedFile } from "../../project/study/results.ts";
import { chartFigure } from "../charts/chart-view.ts";
import type { FigureSource } from "../figure/figure.ts";
import { chooseFigure } from "../figure/figure-dialog.ts";
import { flatPainter, mapKeys } from "../model/figure/maps-painter.ts";
import { keyRow, stacked } from "../model/figure/paper.ts";
import { FIELD_LABELS, FIELD_NAMES } from "../model/maps/scene.ts";
import { planeOf } from "../model/maps/study-scene.ts";
import { button } from "../widgets/buttons.ts";
import { download } from "../widgets/dom.ts";
import { bindSignal, Form, labelsOf } from "../widgets/form.ts";
import { actions, dialog, note } from "../widgets/panel.ts";
import { convergenceChart, runWords } from "./convergence.ts";
import type { DataMaps } from "./data-maps.ts";
import type { Inverter } from "./inverter.ts";

const COMMON: Readonly<Record<string, ExportOffer>> = {
  residuals: {
    label: "Values at the stations",
    note: "Observed, computed, residual and error, as CSV with the verdict.",
  },
  convergence: { label: "Convergence", note: "The misfit of each step, as CSV." },
};

function mapsFigure(maps: DataMaps, shown: ShownRun): FigureSource | undefined {
  const { frame, camera, coasts } = maps.place;
  const drawn = FIELD_NAMES.flatMap((name) => {
    const [picture, scale, spread] = [maps.picture(name), maps.colours[name].scale.value, maps.spreads[name].value];
    return picture && scale && spread ? { name, label: FIELD_LABELS[name], shown: picture, scale, spread } : [];
  });
  const [plane, { unit, components }] = [frame(), shown.overview.data];
  if (!plane || drawn.length < FIELD_NAMES.length) return undefined;
  const layOut = flatPainter({ plane: planeOf(plane), camera: camera.value, coasts: coasts() });
  const component = components && (components.find((name) => name === maps.component.value) ?? components[0]);
  return {
    ...runWords(shown),
    name: "inversion maps",
    title: component ? `Fit of the inversion: ${component}` : "Fit of the inversion",
    draw: (width, density) => stacked([layOut(drawn, width, density), keyRow(mapKeys(drawn, unit), width)], 6),
  };
}

/** Returns a function that opens the dialog. What it saves is the shown run, with that run's settings. */
export function runExportDialog({ chosen, app }: Inverter, maps: DataMaps): () => void {
  const shown = computed(() => chosen.value.run.shown.value);
  const offered = computed(() => ({ ...shown.value?.overview.exports, ...COMMON }));
  const name = signal("");
  const files = async (): Promise<ExportedFile[] | undefined> => {
    if (name.value !== "convergence") return chosen.value.run.export(name.value in COMMON ? undefined : name.value);
    const table = shown.value && convergenceChart(shown.value).table?.();
    return table && [{ extension: ".csv", blob: new Blob([...table], { type: "text/csv" }) }];
  };
  const save = async (): Promise<void> => {
    element.close();
    const stem = name.value;
    for (const { extension, blob } of (await files()) ?? []) download(stem + extension, blob);
  };
  const figure = (): void => {
    element.close();
    if (!shown.value) return;
    const ofMaps = mapsFigure(maps, shown.value);
    const Convergence = chartFigure(convergenceChart(shown.value));
    chooseFigure(app, { ...chosen.value.page.figures?.(), ...(ofMaps && { Maps: ofMaps }), Convergence });
  };
  const caveat = (): string | false => {
    const { isStale, isAdded } = chosen.value.run;
    if (isStale.value && !isAdded.value) return "This run was made with earlier settings or data.";
    return !shown.value?.progress.verdict?.converged && "This run has not converged.";
  };
  const element = dialog(
    "Export the inversion",
    new Form().choice("Content", bindSignal(name), () => labelsOf(offered.value)).element,
    note(() => offered.value[name.value]?.note),
    note(caveat),
    actions(
      button("Figure…", figure),
      button("Export", () => void save()),
    ),
  );
  return () => {
    if (!offered.value[name.value]) name.value = Object.keys(offered.value)[0];
    element.showModal();
  };
}
