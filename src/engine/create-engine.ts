import { CpuEngine } from "./cpu/cpu-engine.ts";
import type { Engine, EngineOptions } from "./engine.ts";

export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return CpuEngine.create(options.threads);
}
