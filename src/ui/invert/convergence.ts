import { computed, signal } from "@preact/signals-core";
import { range } from "d3";
import { describeOutcome } from "../../project/invert/results.ts";
import type { ShownRun } from "../../project/invert/run.ts";
import type { Chart, ChartWords, Cursor } from "../charts/chart.ts";
import { chartView } from "../charts/chart-view.ts";
import { type Curve, lineChart } from "../charts/line-chart.ts";
import { shownWhen } from "../widgets/dom.ts";
import type { Inverter } from "./inverter.ts";
import { misfitFacts, stepsTaken } from "./standing.ts";

/** More steps than this are drawn as a plain line. */
const MOST_DOTS = 40;

/** What a figure or a table says of the run. */
export function runWords({ overview: { data, plan }, progress }: ShownRun): Pick<ChartWords, "subtitle" | "notes"> {
  return {
    subtitle: `${data.label}; misfit ${misfitFacts(progress, data.unit).RMS} RMS after ${stepsTaken(progress)}`,
    notes: { ...data.conventions, ...plan.notes, verdict: describeOutcome(progress.verdict) },
  };
}

export function convergenceChart(shown: ShownRun): Chart {
  const { history, measure } = shown.progress;
  const { label, stepName, target } = measure;
  const steps = range(history.length);
  const step = stepName[0].toUpperCase() + stepName.slice(1);
  const misfits = history.map(({ misfit }) => misfit);
  const curves: Curve[] = [{ label, x: steps, y: misfits, colour: 0, hasDots: steps.length <= MOST_DOTS }];
  if (target !== undefined) curves.push({ label: "Target", x: steps, y: steps.map(() => target), dash: "dashed" });
  const alphas = history.map(({ alpha = Number.NaN }) => alpha);
  return lineChart({
    ...runWords(shown),
    name: "convergence",
    title: "Convergence",
    x: { label: step, isWhole: true },
    y: { label, isLog: true },
    curves,
    columns: alphas.some(Number.isFinite) ? { alpha: alphas } : undefined,
    heading: (index) => (index === 0 ? "Start" : `${step} ${index}`),
  });
}

export function convergenceView({ chosen }: Inverter): HTMLElement {
  const shown = computed(() => chosen.value.run.shown.value);
  const chart = computed(() => shown.value && convergenceChart(shown.value));
  return shownWhen(chartView(chart, signal<Cursor>()), () => shown.value);
}
