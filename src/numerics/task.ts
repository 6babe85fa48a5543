/** Controls that every long-running call accepts. */
export interface Task {
  /** Aborting rejects the call with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Receives the finished fraction, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Step `index` of `count` equal steps of a task. */
export function subtask({ signal, onProgress }: Task, index: number, count: number): Task {
  return { signal, onProgress: onProgress && ((fraction) => onProgress((index + fraction) / count)) };
}
