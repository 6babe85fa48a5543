import type { Task } from "../../numerics/task.ts";
import type { Session } from "./session.ts";

type Job<Input, Output> = (session: Session, input: Input, task: Task) => Promise<Output>;

/** A job whose code is loaded when it is first asked for. */
export function onDemand<Input, Output>(load: () => Promise<Job<Input, Output>>): Job<Input, Output> {
  return async (session, input, task) => (await load())(session, input, task);
}
