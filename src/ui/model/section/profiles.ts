/** What a section is drawn from. */
import type { Backdrop } from "../../../project/study/study.ts";
import type { ColourScale, Range } from "../../colour/colour-scale.ts";
import type { FlagName } from "../maps/map-lines.ts";
import type { FieldName, Point, SceneBody, SceneLayer } from "../maps/scene.ts";
import type { CutCell } from "./cuts.ts";

/** Points along the line, as distance and height or value. NaN marks a gap. */
export type Profile = readonly Point[];

export function heightsOf(profiles: readonly Profile[]): number[] {
  return profiles.flatMap((points) => points.map(([, height]) => height));
}

export interface FieldTrace {
  readonly name: FieldName;
  /** Through the map's raster. */
  readonly curve: Profile;
  /** At the stations near the line. */
  readonly points: Profile;
}

export interface LayerProfile {
  readonly layer: SceneLayer;
  readonly top: Profile;
  readonly bottom: Profile;
}

/** The lower panel. Lengths are in metres. */
export interface Geology {
  readonly length: number;
  readonly isGreatCircle: boolean;
  readonly ground?: Profile;
  readonly stations: Profile;
  readonly flags: readonly { readonly name: FlagName; readonly points: Profile }[];
  readonly layers: readonly LayerProfile[];
  readonly bodies: readonly { readonly body: SceneBody; readonly outlines: readonly Profile[] }[];
}

export interface SectionData extends Geology {
  /** These two are what is in view. */
  readonly distances: Range;
  readonly heights: Range;
  readonly unit: string;
  readonly fieldRange: Range;
  readonly traces: readonly FieldTrace[];
}

/** What is painted behind the section's lines. */
export interface SectionPicture {
  readonly backdrop?: Backdrop & { readonly bitmap: ImageBitmap };
  readonly cuts: readonly { readonly cells: readonly CutCell[]; readonly scale: ColourScale }[];
}
