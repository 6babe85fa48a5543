import { computed, effect, signal } from "@preact/signals-core";
import { format } from "d3";
import { changeGrid } from "../../project/edits.ts";
import type { FieldDataEntry, GridEntry, StationsEntry } from "../../project/entry-types.ts";
import type { DataEvaluation } from "../../project/evaluation/data-evaluation.ts";
import type { App } from "../app.ts";
import { angle, count, distance, regionName, summaryFacts } from "../format.ts";
import { parsePositive } from "../parse.ts";
import { button } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { bindSignal, Form } from "../widgets/form.ts";
import { facts, panel, warningList } from "../widgets/panel.ts";

type Facts = Record<string, string | undefined>;

/** Offered first: quick, and as fine as the map's first picture. */
const USUAL_DEGREE = 360;

function extentFacts({ frame, extent }: GridEntry | StationsEntry): Facts {
  if (frame === "geographic") return { Extent: regionName(extent) };
  const between = (...limits: number[]): string => `${limits.map(format(".1~f")).join(" to ")}\u00a0m`;
  return { Easting: between(extent.west, extent.east), Northing: between(extent.south, extent.north) };
}

function entryFacts(entry: FieldDataEntry): Facts {
  if (entry.kind === "love_numbers")
    return { Holds: `Load Love numbers to degree ${entry.maxDegree}, for the water column` };
  if (entry.kind === "points") {
    return {
      Holds: count(entry.count, "station"),
      ...extentFacts(entry),
      Heights: entry.heightLabel ?? "None; taken as 0",
      Columns: entry.columnNames.join(", "),
    };
  }
  const steps = [entry.stepX, entry.stepY].map(entry.frame === "geographic" ? angle : distance);
  return {
    Quantity: entry.quantity,
    Nodes: `${entry.columns} × ${entry.rows}`,
    Step: [...new Set(steps)].join(" × "),
    ...extentFacts(entry),
    System: entry.crs,
  };
}

/** What the shown file holds. */
export function dataCard(
  { bench: { shownData, history }, fieldView }: App,
  data: DataEvaluation,
  openExport: () => void,
): HTMLElement {
  const content = live(h("div"), () => {
    const entry = shownData.value;
    if (!entry) return [];
    const summary =
      data.flatGrid.value?.output.summary ??
      (fieldView.grid.value?.key === entry.id && fieldView.grid.value.whole.summary);
    const statistics = summary && entry.kind === "grid" ? summaryFacts(summary, entry.unit) : {};
    return [
      facts({ Source: entry.source, Format: entry.format, ...entryFacts(entry), ...statistics }),
      ...warningList(entry.warnings),
    ];
  });
  const grid = (): GridEntry | undefined => (shownData.value?.kind === "grid" ? shownData.value : undefined);
  const change = (values: Parameters<typeof changeGrid>[1]): void =>
    history.apply(changeGrid(grid()?.id ?? "", values));
  const form = new Form()
    .choice(
      "Coordinates",
      { get: () => (grid()?.isFrameOpen ? grid()?.frame : undefined), set: (frame) => change({ frame }) },
      () => ({ geographic: "Degrees", local: "Metres" }),
    )
    .text("Body radius, m", {
      get: () => (grid()?.frame === "geographic" ? grid()?.radius.toString() : undefined),
      set: (text) => change({ radius: parsePositive(text) }),
    })
    .explain("Sets the map's scale. Only a body of the Earth's size gets its coastlines");
  const heading = shownWhen(h("h3", {}, "Assumed"), () => grid()?.isFrameOpen || !grid()?.statesRadius);
  const assumed = h("div", { class: "assumed" }, heading, form.element);
  shownWhen(assumed, () => grid()?.isFrameOpen || grid()?.frame === "geographic");
  const exportButton = button("Export the field at them…", openExport);
  exportButton.classList.add("wide");
  shownWhen(exportButton, () => data.stations.value?.input.frame === "geographic");
  return shownWhen(panel("File", [content, assumed, exportButton]), () => shownData.value);
}

/** Turns a global grid into coefficients. */
export function analysisPanel({ bench }: App): HTMLElement {
  const grid = computed(() => (bench.shownData.value?.kind === "grid" ? bench.shownData.value : undefined));
  const highest = computed(() => (grid.value?.frame === "geographic" ? grid.value.analysisDegree : undefined));
  const degree = signal(0);
  effect(() => {
    degree.value = Math.min(highest.value ?? 0, USUAL_DEGREE);
  });
  const { get } = bindSignal(degree);
  const set = (wanted: number): void => {
    degree.value = Math.min(wanted, highest.value ?? 0);
  };
  const start = button("Analyse", () => grid.value && void bench.analyse(grid.value, degree.value));
  start.classList.add("wide");
  const content = [
    live(h("p", { class: "note" }), () => `This grid can become a surface model of degree ${highest.value} at most.`),
    new Form().number("To degree", { get, set }, { min: 0, step: 1 }).element,
    start,
  ];
  return shownWhen(panel("Coefficients", content), () => highest.value !== undefined);
}
