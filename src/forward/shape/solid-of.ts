import type { ClosedBody } from "../../data/closed-shapes.ts";
import type { Engine } from "../../engine/engine.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { layeredSolid } from "./layered/layered-solid.ts";
import { polyhedronSolid } from "./polyhedron/polyhedron-solid.ts";
import type { Solid } from "./solid.ts";

/** @throws InputError where the body is not valid */
export async function solidOf(engine: Engine, body: ClosedBody, { signal }: Task): Promise<Solid> {
  signal?.throwIfAborted();
  if (body?.kind === "polyhedron") return polyhedronSolid(body);
  if (body?.kind === "layered") return layeredSolid(engine, body, { signal });
  throw new InputError('A body is of the kind "polyhedron" or "layered".');
}
