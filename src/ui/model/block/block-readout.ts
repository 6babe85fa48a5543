import { format } from "d3";
import type { Vector } from "../../../data/magnetism.ts";
import { decimalsFor, fixed, placeName } from "../../format.ts";
import { longerSide } from "./block-extent.ts";
import type { BlockScene } from "./block-scene.ts";
import { voxelAt } from "./voxel-cells.ts";

/** What lies under the pointer. */
export interface Hit {
  readonly point: Vector;
  /** Of its source. */
  readonly id?: number;
  /** The axis across which a slice lies. */
  readonly across?: number;
  /** Of a surface. */
  readonly name?: string;
}

/** The place, and the surface's name or the voxel's value. */
export function describeHit({ plane, imports }: BlockScene, { point, id, name }: Hit): string {
  const [x, y, z] = point;
  const metres = (value: number): string => fixed(value, decimalsFor(longerSide(plane.region), 3));
  const [lon, lat] = (plane.isGeographic && plane.degrees?.to([x, y])) || [];
  const source = imports.find((one) => one.source.id === id)?.source;
  const value = source && "mesh" in source ? source.values[voxelAt(source.mesh, point)] : undefined;
  return [
    lon === undefined || lat === undefined ? `${metres(x)} E ${metres(y)} N` : placeName({ lon, lat }),
    `height ${metres(z)} m`,
    name ?? (Number.isFinite(value) && `${format(".4~r")(value as number)} ${source?.unit}`),
  ]
    .filter(Boolean)
    .join(" · ");
}
