/** A run's state in a file, from which the same command goes on. */
import { readFile, stat } from "node:fs/promises";
import { Deserializer, Serializer } from "node:v8";
import type { InversionState } from "../../inversion/solver.ts";
import { InputError } from "../../numerics/errors.ts";
import { fingerprint } from "../../project/storage/fingerprint.ts";
import { openOutput, STANDARD_STREAM } from "../files.ts";

const SIGNATURE = "Plumbline checkpoint 1\n";

export interface Saved<State> {
  readonly state: State;
  /** The limit under which it was reached. */
  readonly mostSteps: number;
}

export interface Checkpoint<State> {
  readonly saved?: Saved<State>;
  save(saved: Saved<State>): Promise<void>;
}

function decode<State>(path: string, bytes: Buffer): Saved<State> & { problem: string } {
  if (bytes.toString("latin1", 0, SIGNATURE.length) !== SIGNATURE) {
    throw new InputError(`${path} is no checkpoint, and is left as it is. Name another file with --checkpoint.`);
  }
  try {
    const reader = new Deserializer(bytes.subarray(SIGNATURE.length));
    reader.readHeader();
    return reader.readValue();
  } catch {
    throw new InputError(`The checkpoint ${path} is damaged. Delete it to start again.`);
  }
}

/** @param identity - plain data that differ between any two problems */
export async function openCheckpoint<State extends InversionState>(
  path: string,
  identity: object,
): Promise<Checkpoint<State>> {
  const status = await stat(path).catch(() => undefined);
  if (path === STANDARD_STREAM || (status && !status.isFile())) {
    throw new InputError(`--checkpoint needs an ordinary file, and ${path} is none.`);
  }
  const write = await openOutput(path);
  const problem = fingerprint(identity);
  const saved = status?.size ? decode<State>(path, await readFile(path)) : undefined;
  if (saved && saved.problem !== problem) {
    throw new InputError(
      `The checkpoint ${path} is of other data or settings. Repeat the command that wrote it, or delete it to start again.`,
    );
  }
  return {
    saved,
    save(reached): Promise<void> {
      const writer = new Serializer();
      writer.writeHeader();
      writer.writeValue({ ...reached, problem });
      return write([SIGNATURE, writer.releaseBuffer()]);
    },
  };
}

/** A run that ended at its step limit goes on under a higher one. */
export function stateToResume<State extends InversionState>(saved: Saved<State>, mostSteps: number): State {
  const { state } = saved;
  const done = state.history.length - 1;
  const wasCutShort = state.verdict?.converged === false && done >= saved.mostSteps && done < mostSteps;
  return wasCutShort ? { ...state, verdict: undefined } : state;
}
