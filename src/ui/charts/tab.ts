import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { FieldRequest } from "../../project/compute/field-request.ts";
import type { JobInput, JobName, JobOutput } from "../../project/compute/jobs.ts";
import { Query } from "../../project/evaluation/query.ts";
import type { App } from "../app.ts";
import { functionalNamed } from "../field/describe.ts";
import type { Chart, Cursor } from "./chart.ts";

/** The field on the map, which every chart is about. */
export interface Subject {
  readonly request: FieldRequest;
  /** The functional's. */
  readonly label: string;
  /** Those of the map, with the engine that computes charts. */
  readonly notes: Readonly<Record<string, string>>;
}

export interface TabContext {
  readonly app: App;
  /** Absent unless the tab is open and applies, so that no other computes or marks the map. */
  readonly subject: ReadonlySignal<Subject | undefined>;
  readonly cursor: ReadonlySignal<Cursor | undefined>;
}

export interface TabContent {
  readonly controls: readonly Node[];
  readonly chart: ReadonlySignal<Chart | undefined>;
  readonly query: Pick<Query<unknown, unknown>, "isCurrent" | "isStalled" | "retry">;
}

export interface ChartTab {
  readonly label: string;
  /** Why it has nothing to show for a field, if so. */
  obstacle(request: FieldRequest): string | undefined;
  create(context: TabContext): TabContent;
}

/**
 * A chart that follows a job of the compute worker.
 *
 * @param input - reads signals; what it gives besides the job's input is passed on to `draw`
 */
export function followJob<Name extends JobName, Input extends JobInput<Name>>(
  { app: { bench }, subject }: TabContext,
  job: Name,
  input: (subject: Subject) => Input | undefined,
  draw: (input: Input, output: JobOutput<Name>) => Chart,
): Omit<TabContent, "controls"> & { output: ReadonlySignal<JobOutput<Name> | undefined> } {
  const query = new Query<Input, JobOutput<Name>>(bench.activities, {
    label: "Computing the chart",
    input: () => subject.value && input(subject.value),
    run: (asked, task) => bench.compute.run(job, asked, task),
  });
  return {
    query,
    output: computed(() => query.answer.value?.output),
    chart: computed(() => query.answer.value && draw(query.answer.value.input, query.answer.value.output)),
  };
}

export function needsCoefficients({ model }: FieldRequest): string | undefined {
  return model.kind === "grid" ? "A grid has no coefficients. Analyse it first, or choose a model." : undefined;
}

/** @param what - that which only such a functional has */
export function needsDegreeSum(request: FieldRequest, what: string): string | undefined {
  const functional = functionalNamed(request.settings.functional);
  if (request.model.kind === "grid" || functional?.hasBlockMeans) return needsCoefficients(request);
  const advice = request.model.kind === "gravity" ? " Choose one that is, such as the radial gradient." : "";
  return `This quantity is not a weighted sum of degrees, and so has no ${what}.${advice}`;
}

export function without<Value>(record: Readonly<Record<string, Value>>, ...keys: string[]): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}
