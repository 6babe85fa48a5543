import { execFileSync } from "node:child_process";

/** What one run prints, as a line of JSON. */
export interface Measurement {
  readonly seconds: number;
  /** Some of the results, to show that both sides did the same work. */
  readonly samples: readonly number[];
  readonly peakBytes?: number;
}

export function run(command: string, words: readonly (string | number)[]): string {
  return execFileSync(command, words.map(String), {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "inherit"],
  });
}

export async function timed<Result>(work: () => Result | Promise<Result>): Promise<[seconds: number, result: Result]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The largest difference, over the largest value. */
export function disagreement(ours: readonly number[], theirs: readonly number[]): number {
  if (ours.length === 0 || ours.length !== theirs.length) return NaN;
  return Math.max(...ours.map((value, i) => Math.abs(value - theirs[i]))) / Math.max(...theirs.map(Math.abs));
}
