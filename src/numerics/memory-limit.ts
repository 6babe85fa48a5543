import { InputError } from "./errors.ts";

/** Bytes. What a browser tab can usually be asked for; the command line can raise it. */
export const USUAL_MEMORY_LIMIT = 3e9;

export function describeBytes(bytes: number): string {
  return bytes < 995e6 ? `${Math.max(1, Math.round(bytes / 1e6))} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

/** @param advice - a sentence on how to need less */
export function checkMemory(work: string, bytes: number, advice: string, limit = USUAL_MEMORY_LIMIT): void {
  if (bytes <= limit) return;
  throw new InputError(
    `${work} would need about ${describeBytes(bytes)} of memory, and the limit is ${describeBytes(limit)}. ${advice}`,
  );
}
