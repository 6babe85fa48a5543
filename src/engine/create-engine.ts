import { InputError } from "../numerics/errors.ts";
import { QUICK_CHECKS } from "./check/cases.ts";
import { requireChecks } from "./check/run-checks.ts";
import { CpuEngine } from "./cpu/cpu-engine.ts";
import type { Engine, EngineOptions } from "./engine.ts";
import { FailoverEngine } from "./failover-engine.ts";
import { type FoundAdapter, findAdapter } from "./gpu/adapter.ts";
import { type ContextOptions, GpuContext } from "./gpu/context.ts";
import { GpuEngine } from "./gpu/gpu-engine.ts";
import { IS_NODE } from "./runtime.ts";

const BACKENDS = ["auto", "cpu", "gpu"];
const MOST_THREADS = 256;

/** Shader compilers differ, and a wrong map looks as good as a right one: no adapter is used unchecked. */
async function openCheckedGpu(found: FoundAdapter, cpu: Engine, options: ContextOptions): Promise<GpuEngine> {
  let gpu: GpuEngine | undefined;
  try {
    gpu = new GpuEngine(await GpuContext.create(found, options), cpu);
    await requireChecks(gpu, QUICK_CHECKS);
    return gpu;
  } catch (cause) {
    gpu?.dispose();
    throw new InputError(`The GPU (${found.name}) failed its check: ${(cause as Error).message}.`, { cause });
  }
}

/** The checked GPU in front of `cpu`, or with "auto" `cpu` itself if there is none to trust. */
export async function preferGpu(
  cpu: Engine,
  { backend, onFallback }: EngineOptions,
  find: () => Promise<FoundAdapter> = findAdapter,
  contextOptions: ContextOptions = {},
): Promise<Engine> {
  try {
    const found = await find();
    if (found.isSoftware && backend !== "gpu") {
      throw new InputError("The only WebGPU adapter is a software one, which is slower than the CPU engine.");
    }
    return new FailoverEngine(await openCheckedGpu(found, cpu, contextOptions), onFallback);
  } catch (error) {
    if (backend === "gpu") {
      cpu.dispose();
      throw error;
    }
    onFallback?.((error as Error).message);
    return cpu;
  }
}

/**
 * Starts an engine. Call its `dispose` when done.
 *
 * @throws InputError if the backend "gpu" is asked for and there is no adapter, or it computes wrongly
 */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  const { backend = "auto", threads } = options;
  if (!BACKENDS.includes(backend))
    throw new InputError(`Unknown backend "${backend}". Choose from: ${BACKENDS.join(", ")}.`);
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) {
    throw new InputError(`The number of threads, ${threads}, is not a whole number from 1 to ${MOST_THREADS}.`);
  }
  const cpu = await CpuEngine.create(threads);
  return backend === "cpu" || (backend === "auto" && IS_NODE) ? cpu : preferGpu(cpu, options);
}
