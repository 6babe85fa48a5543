/** The full accuracy suite and a GPU-against-CPU benchmark, on the user's own machine. */
import { anomalyTrial, convolutionTrial, FULL_CHECKS } from "../engine/check/cases.ts";
import { type CheckResult, runChecks, type Trial } from "../engine/check/run-checks.ts";
import { sampleSeries } from "../engine/check/samples.ts";
import { CpuEngine } from "../engine/cpu/cpu-engine.ts";
import type { Engine } from "../engine/engine.ts";
import { findAdapter } from "../engine/gpu/adapter.ts";
import { GpuContext } from "../engine/gpu/context.ts";
import { GpuEngine } from "../engine/gpu/gpu-engine.ts";
import { subtask, type Task } from "../numerics/task.ts";

export interface Timing {
  readonly name: string;
  readonly gpuSeconds: number;
  readonly cpuSeconds: number;
}

export interface DeviceReport {
  readonly passed: boolean;
  readonly adapter: string;
  /** The adapter runs on the CPU, so its times are not a GPU's. */
  readonly software: boolean;
  readonly checks: readonly CheckResult[];
  /** Uploads and read-backs included. */
  readonly timings: readonly Timing[];
  /** All of it as plain text, to copy. */
  readonly text: string;
}

interface Workload {
  readonly name: string;
  readonly prepare: () => Trial;
}

function globalGrid(maxDegree: number, minutes: number): Workload {
  const step = minutes / 60;
  const latitudes = Array.from({ length: 5400 / minutes + 1 }, (_, ring) => (ring * minutes) / 60);
  const longitudes = { first: -180, step, count: 21600 / minutes };
  return {
    name: `Degree ${maxDegree}, global ${minutes}′ grid`,
    prepare: (): Trial => anomalyTrial(sampleSeries(maxDegree), latitudes, longitudes),
  };
}

function layer(cells: number): Workload {
  return {
    name: `Layer convolution, ${cells} × ${cells} cells`,
    prepare: (): Trial => convolutionTrial(cells, cells, 16),
  };
}

const SMALL_WORKLOADS = [globalGrid(360, 15), layer(128)];
/** A software adapter would take minutes over these. */
const LARGE_WORKLOADS = [globalGrid(2190, 5), layer(512)];

async function timeWorkloads(gpu: Engine, workloads: readonly Workload[], task: Task): Promise<Timing[]> {
  const timings: Timing[] = [];
  for (const [index, { name, prepare }] of workloads.entries()) {
    const trial = prepare();
    const seconds = async (engine: Engine, turn: number): Promise<number> => {
      const start = performance.now();
      await trial(engine, subtask(task, 2 * index + turn, 2 * workloads.length));
      return (performance.now() - start) / 1000;
    };
    timings.push({ name, gpuSeconds: await seconds(gpu, 0), cpuSeconds: await seconds(gpu.exact, 1) });
  }
  return timings;
}

function asText({ passed, adapter, software, checks, timings }: Omit<DeviceReport, "text">, cpuLabel: string): string {
  const device = software ? "software adapter" : "GPU";
  return [
    `Plumbline device report: ${passed ? "passed" : "FAILED"}`,
    `Adapter: ${adapter}${software ? " (software: its times say nothing of a GPU)" : ""}`,
    `Reference: ${cpuLabel}`,
    ...(globalThis.navigator ? [`Browser: ${navigator.userAgent}`] : []),
    "",
    "Relative RMS error against f64",
    ...checks.map(
      (check) =>
        `  ${check.passed ? "pass" : "FAIL"}  ${check.error.toExponential(1)} (limit ${check.tolerance.toExponential()})  ${check.name}`,
    ),
    "",
    "Time, with uploads and read-backs",
    ...timings.map(
      (run) => `  ${device} ${run.gpuSeconds.toFixed(3)} s, CPU ${run.cpuSeconds.toFixed(3)} s  ${run.name}`,
    ),
  ].join("\n");
}

/** It opens engines of its own, so that it also reports on an adapter that the page has refused. */
export async function runDeviceReport(task: Task = {}): Promise<DeviceReport> {
  const found = await findAdapter();
  const context = await GpuContext.create(found);
  const gpu = new GpuEngine(context, await CpuEngine.create());
  try {
    const checks = await runChecks(gpu, FULL_CHECKS, subtask(task, 0, 2));
    const workloads = found.isSoftware ? SMALL_WORKLOADS : [...SMALL_WORKLOADS, ...LARGE_WORKLOADS];
    const timings = await timeWorkloads(gpu, workloads, subtask(task, 1, 2));
    const report = {
      passed: checks.every(({ passed }) => passed),
      adapter: found.name,
      software: found.isSoftware,
      checks,
      timings,
    };
    return { ...report, text: asText(report, gpu.exact.label) };
  } finally {
    gpu.dispose();
    gpu.exact.dispose();
  }
}
