/** Node's threads. Its modules are fetched at run time, so that one bundle also serves browsers. */
import type { Endpoint } from "comlink";
import { IS_NODE } from "../runtime.ts";

/** A running script. */
export interface Thread {
  readonly endpoint: Endpoint;
  /** Whether it keeps the program from ending. */
  setBusy(busy: boolean): void;
  terminate(): void;
}

export function nodeParentPort(): Endpoint | undefined {
  return IS_NODE ? (process.getBuiltinModule("node:worker_threads").parentPort as unknown as Endpoint) : undefined;
}

export function nodeCoreCount(): number {
  return process.getBuiltinModule("node:os").availableParallelism();
}

/** Node 20 has relaxed SIMD only behind a flag. It adds instructions and changes nothing else. */
export function enableRelaxedSimdInNode(): void {
  if (Number.parseInt(process.versions.v8, 10) >= 12) return;
  process.getBuiltinModule("node:v8").setFlagsFromString("--experimental-wasm-relaxed-simd");
}

export function startNodeThread(script: string, onCrash: (error: Error) => void): Thread {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const worker = new Worker(script, { eval: true, execArgv: [] });
  worker.on("error", onCrash);
  return {
    endpoint: {
      postMessage: (message, transfers) => worker.postMessage(message, transfers as ArrayBuffer[]),
      addEventListener: (_, listener) =>
        worker.on("message", (data) => (listener as EventListener)({ data } as MessageEvent)),
      removeEventListener: () => worker.removeAllListeners("message"),
    },
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}
