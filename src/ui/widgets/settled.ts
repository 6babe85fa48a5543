import { effect, type ReadonlySignal, signal } from "@preact/signals-core";

/** Follows `read` once that has stayed the same for `delay` milliseconds. */
export function settled<Value>(read: () => Value, delay: number): ReadonlySignal<Value | undefined> {
  const latest = signal<Value>();
  effect(() => {
    const value = read();
    const timer = setTimeout(() => {
      latest.value = value;
    }, delay);
    return () => clearTimeout(timer);
  });
  return latest;
}
