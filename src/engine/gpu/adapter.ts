import { InputError } from "../../numerics/errors.ts";
import { IS_NODE } from "../runtime.ts";
import { loadDawn } from "./dawn.node.ts";

export interface FoundAdapter {
  readonly gpu: GPU;
  readonly adapter: GPUAdapter;
  readonly name: string;
  /** It runs on the CPU, so its speed says nothing of a GPU's. */
  readonly isSoftware: boolean;
}

/** @throws InputError where there is none */
export async function findAdapter(): Promise<FoundAdapter> {
  const gpu = IS_NODE ? await loadDawn() : navigator.gpu;
  if (!gpu) throw new InputError("This browser does not offer WebGPU here.");
  const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new InputError("WebGPU found no adapter on this machine.");
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = [vendor, architecture, description].filter(Boolean).join(" ") || "unnamed adapter";
  return { gpu, adapter, name, isSoftware: isFallbackAdapter || /swiftshader|llvmpipe/i.test(name) };
}
