import type { PlaneProjection } from "./frame.ts";

/** Loads proj4 on first use. */
export async function loadProjection(crs: string): Promise<PlaneProjection> {
  const { createProjection } = await import("../../survey/projection.ts");
  return createProjection(crs);
}
