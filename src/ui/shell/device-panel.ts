import { effect, signal } from "@preact/signals-core";
import type { JobOutput } from "../../project/compute/jobs.ts";
import type { EngineChoice, EngineStatus } from "../../project/compute/session.ts";
import type { App } from "../app.ts";
import { duration } from "../format.ts";
import { button, enabledWhen } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { Form } from "../widgets/form.ts";
import { actions, dialog, facts } from "../widgets/panel.ts";

type Report = JobOutput<"deviceReport">;

const ENGINE_CHOICES: Record<EngineChoice, string> = { auto: "Automatic", gpu: "GPU (WebGPU, f32)", cpu: "CPU (f64)" };

/** From `?engine=`. */
export function engineInAddress(): EngineChoice {
  const asked = new URLSearchParams(location.search).get("engine") ?? "";
  return Object.hasOwn(ENGINE_CHOICES, asked) ? (asked as EngineChoice) : "auto";
}

function reason({ choice, fallback }: EngineStatus): string {
  return fallback ?? (choice === "auto" ? "This GPU passed the quick check against f64." : "You chose it.");
}

function table(heads: readonly string[], rows: readonly (readonly string[])[]): HTMLElement {
  const row = (tag: "th" | "td", cells: readonly string[]): HTMLElement =>
    h("tr", {}, ...cells.map((cell) => h(tag, {}, cell)));
  return h("table", {}, h("thead", {}, row("th", heads)), h("tbody", {}, ...rows.map((cells) => row("td", cells))));
}

function reportView({ passed, adapter, software, checks, timings }: Report): HTMLElement[] {
  return [
    h(
      "p",
      { class: passed ? "verdict" : "warning" },
      `${adapter} ${passed ? "passed every check" : "failed. Use the CPU engine"}.`,
    ),
    table(
      ["Check against f64", "Error", "Tolerance", "Result"],
      checks.map((check) => [
        check.name,
        check.error.toExponential(1),
        check.tolerance.toExponential(0),
        check.passed ? "passed" : "FAILED",
      ]),
    ),
    table(
      ["Work", software ? "Software adapter, not a GPU" : "GPU", "CPU"],
      timings.map(({ name, gpuSeconds, cpuSeconds }) => [name, duration(gpuSeconds), duration(cpuSeconds)]),
    ),
  ];
}

/** Says which engine computes and why, lets the user pick another, and checks their GPU. */
export function devicePanel({ bench, notices, fieldView }: App): HTMLDialogElement {
  const status = bench.compute.engine;
  effect(() => {
    if (status.value?.fallback) notices.info(`Computing on the CPU. ${status.value.fallback}`);
  });

  const asked = signal<EngineChoice>();
  const choose = async (choice: EngineChoice): Promise<void> => {
    asked.value = choice;
    await bench.chooseEngine(choice);
    asked.value = undefined;
  };
  const form = new Form().choice(
    "Engine",
    { get: () => asked.value ?? status.value?.choice, set: choose },
    () => ENGINE_CHOICES,
  );
  const summary = live(h("div"), () =>
    facts({
      Computing: status.value?.label,
      Why: status.value && reason(status.value),
      Drawing: fieldView.graphics.value,
    }),
  );

  const report = signal<Report>();
  const check = signal<AbortController>();
  const runCheck = async (): Promise<void> => {
    check.value = new AbortController();
    const work = bench.activities.run(
      "Checking the GPU",
      (task) => bench.compute.run("deviceReport", undefined, task),
      check.value,
    );
    report.value = await work;
    check.value = undefined;
  };
  const progress = h("progress", { "aria-label": "Progress of the check" });
  effect(() => {
    progress.value = (check.value && bench.activities.running.value.get(check.value)?.progress) ?? 0;
  });
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(report.value?.text ?? "");
    notices.info("The report is on the clipboard.");
  };
  return dialog(
    "Engine and device",
    form.element,
    summary,
    h(
      "p",
      { class: "note" },
      "Shader compilers differ. The full check compares each GPU kernel with f64 values and times both engines.",
    ),
    live(h("div", { class: "report" }), () => (report.value ? reportView(report.value) : [])),
    shownWhen(progress, () => check.value),
    actions(
      shownWhen(
        button("Stop", () => check.value?.abort()),
        () => check.value,
      ),
      shownWhen(button("Copy the report", copy), () => report.value && !check.value),
      enabledWhen(button("Run the full check", runCheck), () => !check.value),
    ),
  );
}
