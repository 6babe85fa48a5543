/** Between a study's positions and the coordinates of imported data. */
import { InputError } from "../../numerics/errors.ts";
import type { DataEntry, GridEntry } from "../entry-types.ts";
import { type Position, StudyFrame, type StudyGeometry } from "./frame.ts";
import { loadProjection } from "./projection.ts";

export type Placed = Pick<GridEntry, "name" | "frame" | "crs">;

export interface Placing {
  /** Whether the data's coordinates are the study's own, but for whole turns of longitude. */
  readonly isSame: boolean;
  toStudy(x: number, y: number): Position;
  toData(position: Position): readonly [x: number, y: number];
}

export async function frameOf({ geometry, radius }: { geometry: StudyGeometry; radius?: number }): Promise<StudyFrame> {
  return new StudyFrame(geometry, radius, geometry.crs ? await loadProjection(geometry.crs) : undefined);
}

export function entryOf<Kind extends DataEntry["kind"]>(
  entries: readonly DataEntry[],
  id: string,
  kinds: readonly Kind[],
  role: string,
): Extract<DataEntry, { kind: Kind }> {
  const entry = entries.find((listed) => listed.id === id && kinds.includes(listed.kind as Kind));
  if (!entry)
    throw new InputError(`${role} is no longer among the project's data. Open its file again, or choose another.`);
  return entry as Extract<DataEntry, { kind: Kind }>;
}

/** Data in metres that name no coordinate system are taken to be in a local study's own. */
export async function placingOf({ name, frame: dataFrame, crs }: Placed, frame: StudyFrame): Promise<Placing> {
  const { geometry } = frame;
  const isInMetres = dataFrame === "local";
  if (isInMetres && geometry.frame === "local" && (!crs || !geometry.crs || crs === geometry.crs)) {
    return { isSame: true, toStudy: (x, y) => ({ x, y }), toData: ({ x, y }) => [x, y] };
  }
  if (!frame.isOnGlobe) {
    throw new InputError(
      `${name} is in degrees, and the study's place on the globe is not known. Name its coordinate system.`,
    );
  }
  if (isInMetres && !crs) {
    throw new InputError(
      `${name} is in metres of no named coordinate system, and the study is in degrees. Start a study from it instead.`,
    );
  }
  const projection = isInMetres && crs ? await loadProjection(crs) : undefined;
  return {
    isSame: !isInMetres && geometry.frame === "geographic",
    toStudy(x, y): Position {
      const [lon, lat] = projection?.toDegrees(x, y) ?? [x, y];
      return frame.fromDegrees({ lon, lat }) as Position;
    },
    toData(position): readonly [number, number] {
      const { lon, lat } = frame.toDegrees(position) ?? { lon: Number.NaN, lat: Number.NaN };
      return projection?.toMetres(lon, lat) ?? [lon, lat];
    },
  };
}
