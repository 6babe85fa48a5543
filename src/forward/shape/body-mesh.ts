import type { ClosedBody, TriangleMesh } from "../../data/closed-shapes.ts";
import type { Engine } from "../../engine/engine.ts";
import { InputError } from "../../numerics/errors.ts";
import { solidOf } from "./solid-of.ts";

export const DEFAULT_FACES = 5120;
export const MOST_FACES = 2_000_000;

export function checkFaceCount(faces: number): void {
  if (!(faces >= 20 && faces <= MOST_FACES))
    throw new InputError(`A surface takes 20 to ${MOST_FACES} faces, not ${faces}.`);
}

/** A polyhedron's own mesh, or one of about `faces` faces whose vertices lie on a layered body's outer surface. */
export async function bodyMesh(engine: Engine, body: ClosedBody, faces = DEFAULT_FACES): Promise<TriangleMesh> {
  checkFaceCount(faces);
  return body.kind === "polyhedron" ? body.mesh : (await solidOf(engine, body, {})).skin(faces).mesh;
}
