import type { FieldImage } from "../../project/compute/field-image.ts";
import type { PictureAnswer } from "../../project/evaluation/field-evaluation.ts";
import { describeRequest, functionalNamed, REDUCTION_LABELS } from "../field/describe.ts";
import { angle } from "../format.ts";

/** What a map shows, whether a model's field or a grid from a file. */
export interface MapContent {
  /** A colour range or contour interval that the user set holds for all contents with the same key. */
  readonly key: string;
  readonly title: string;
  readonly subtitle: string;
  /** The model's or the file's, for the names of exported files. */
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
  const { model, minus, settings } = input.request;
  const functional = functionalNamed(settings.functional);
  const reduced = settings.reduction ? ` (${REDUCTION_LABELS[settings.reduction.kind]})` : "";
  return {
    key: [settings.functional + reduced, output.unit, settings.derivativesOf, minus && "difference"].join(),
    title: `${functional?.label ?? settings.functional}${minus ? " difference" : reduced}`,
    subtitle: `${describeRequest(input.request, output.facts?.max_used_degree)} · ${angle(output.image.nodes.stepY)} grid`,
    name: model.name,
    unit: output.unit,
    signed: minus !== undefined || (functional?.signed ?? true),
    whole: whole.output.image,
    detail: detail?.output.image,
    isEarth: model.isEarth,
    radius: model.radius,
    conventions: output.conventions,
  };
}
