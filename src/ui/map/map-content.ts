import type { FieldImage } from "../../project/compute/field-image.ts";
import type { PictureAnswer } from "../../project/evaluation/field-evaluation.ts";
import { nodeExtent, regionContains, sampleRaster } from "../../project/geography.ts";
import { describeRequest, functionalNamed } from "../field/describe.ts";
import { angle, decimalsFor, fixed, placeName } from "../format.ts";
import type { WorldView } from "./world-view.ts";

/** What a map shows, whether a model's field or a grid from a file. */
export interface MapContent {
  /** A colour range or contour interval that the user set holds for all contents with the same key. */
  readonly key: string;
  readonly title: string;
  readonly subtitle: string;
  /** The model's or the file's, for the read-out and the names of exported files. */
  readonly name: string;
  readonly unit: string;
  /** Whether it varies about zero, and so takes diverging colours. */
  readonly signed: boolean;
  /** From `createFieldImage`. It may be regional and have gaps. */
  readonly whole: FieldImage;
  /** Finer, and shown in place of `whole` where it reaches. */
  readonly detail?: FieldImage;
  /** Only the Earth has coastlines. */
  readonly isEarth: boolean;
  /** Of the body, m. */
  readonly radius: number;
  /** For a figure's caption and metadata. */
  readonly conventions: Readonly<Record<string, string>>;
}

export function contentOf(whole: PictureAnswer, detail?: PictureAnswer): MapContent {
  const { input, output } = detail ?? whole;
  const { model, settings } = input.request;
  const functional = functionalNamed(settings.functional);
  return {
    key: settings.functional,
    title: functional?.label ?? settings.functional,
    subtitle: `${describeRequest(input.request)} · ${angle(output.image.nodes.stepY)} grid`,
    name: model.name,
    unit: output.unit,
    signed: functional?.signed ?? true,
    whole: whole.output.image,
    detail: detail?.output.image,
    isEarth: model.isEarth,
    radius: model.radius,
    conventions: output.conventions,
  };
}

/** A grid's value under the cursor, interpolated between its nodes. Reads signals. */
export function gridReadout({ whole, unit, name }: MapContent, { cursor, lens }: WorldView): string | undefined {
  const at = cursor.value;
  if (!at) return undefined;
  const { mean, min, max } = whole.summary;
  const value = regionContains(nodeExtent(whole.nodes), at) ? mean + sampleRaster(whole, at.lon, at.lat) : Number.NaN;
  const text = Number.isNaN(value) ? "no value" : `${fixed(value, decimalsFor(max - min, 4))} ${unit}`;
  const decimals = Math.max(1, Math.ceil(-Math.log10(lens.value?.pixelSize ?? 1)));
  return `${placeName(at, decimals)} · ${text} · ${name}`;
}
