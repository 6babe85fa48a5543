import { afterAll, beforeAll, describe } from "vitest";
import { CpuEngine } from "../../src/engine/cpu/cpu-engine.ts";
import { findAdapter } from "../../src/engine/gpu/adapter.ts";
import { GpuContext } from "../../src/engine/gpu/context.ts";
import { GpuEngine } from "../../src/engine/gpu/gpu-engine.ts";

/** Without failover, so that a GPU test cannot pass on the CPU. */
export async function bareGpuEngine(options = {}, find = findAdapter) {
  return new GpuEngine(await GpuContext.create(await find(), options), await CpuEngine.create(2));
}

/** The adapter at hand, with the workgroup shapes and the trust that a real GPU gets. */
export const asHardware = async () => ({ ...(await findAdapter()), isSoftware: false });

export const OPENERS = { cpu: () => CpuEngine.create(2), gpu: bareGpuEngine };

/** An engine that lives as long as the enclosing suite; call the result inside a test. */
export function useEngine(open = OPENERS.cpu) {
  let engine = null;
  beforeAll(async () => {
    engine = await open();
  });
  afterAll(() => {
    engine?.dispose();
    engine?.exact.dispose();
  });
  return () => engine;
}

/** Runs a suite on both engines. `pick` chooses the f64 or the f32 value of a tolerance. */
export function describeOnBothEngines(title, suite) {
  describe.each(["cpu", "gpu"])(`${title} (%s)`, (backend) => {
    suite({ engine: useEngine(OPENERS[backend]), backend, pick: (f64, f32) => (backend === "cpu" ? f64 : f32) });
  });
}
