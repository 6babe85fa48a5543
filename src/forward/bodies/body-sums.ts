import type { Shape } from "../../data/shapes.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Task } from "../../numerics/task.ts";
import type { KernelRequest, KernelSums } from "../kernel.ts";
import { checkShape } from "./shapes.ts";

export interface BodyProperty {
  /** A number, which holds at the body's top, or a formula of position. */
  readonly value: number | string;
  readonly depthTerms?: readonly number[];
  readonly compactionDepth?: number;
}

export async function bodySums(
  _engine: Engine,
  shape: Shape,
  _property: BodyProperty,
  _request: KernelRequest,
  _task: Task,
): Promise<KernelSums> {
  checkShape(shape);
  throw new Error("The fields of bodies are not computed yet.");
}
