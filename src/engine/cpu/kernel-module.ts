import plainKernels from "virtual:kernels/plain";
import relaxedKernels from "virtual:kernels/relaxed";
import { IS_NODE } from "../runtime.ts";
import { enableRelaxedSimdInNode } from "./threads.node.ts";

function decode(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** The build with fused multiply-adds where it is allowed and the runtime takes it, otherwise the plain one. */
export function compileKernels(allowRelaxed: boolean): Promise<WebAssembly.Module> {
  if (allowRelaxed && IS_NODE) enableRelaxedSimdInNode();
  const relaxed = decode(relaxedKernels);
  return WebAssembly.compile(allowRelaxed && WebAssembly.validate(relaxed) ? relaxed : decode(plainKernels));
}
