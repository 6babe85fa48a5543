import { type ScaleLinear, scaleLinear } from "d3";
import type { Frame } from "../../charts/chart.ts";
import type { Range } from "../../colour/colour-scale.ts";
import type { Size } from "../../widgets/dom.ts";
import type { Pixel } from "../../widgets/drag.ts";
import type { Viewport } from "../maps/map-lens.ts";
import type { Point } from "../maps/scene.ts";
import type { SectionData } from "./profiles.ts";

const MARGIN = { left: 58, right: 14, top: 6, between: 12, bottom: 34 };
/** Of the height, for the fields. */
const FIELD_SHARE = 0.38;
/** Pixels that labels of six digits and more take besides. */
const LONG_LABELS = 14;

type Scale = ScaleLinear<number, number>;

/** Lays a section out: the fields above, and below them the ground, to which its pixels refer. */
export class SectionLens implements Viewport {
  /** From metres along the line, the field's unit and metres of height. */
  readonly x: Scale;
  readonly field: Scale;
  readonly height: Scale;
  readonly upper: Frame;
  readonly lower: Frame;

  constructor(
    size: Size,
    { distances, heights, fieldRange: [low, high] }: Pick<SectionData, "distances" | "heights" | "fieldRange">,
  ) {
    const left = MARGIN.left + (Math.max(-low, high) >= 1e5 || high - low < 0.01 ? LONG_LABELS : 0);
    const right = size.width - MARGIN.right;
    const divide = Math.round(MARGIN.top + FIELD_SHARE * (size.height - MARGIN.top - MARGIN.bottom));
    this.upper = { left, right, top: MARGIN.top, bottom: divide };
    this.lower = { left, right, top: divide + MARGIN.between, bottom: size.height - MARGIN.bottom };
    const margin = high - low > 1e-12 * Math.abs(high) ? 0.05 * (high - low) : 1;
    this.x = scaleLinear(distances, [left, right]);
    this.field = scaleLinear([low - margin, high + margin], [divide, MARGIN.top]);
    this.height = scaleLinear(heights, [this.lower.bottom, this.lower.top]);
  }

  get distances(): Range {
    return this.x.domain() as [number, number];
  }

  get heights(): Range {
    return this.height.domain() as [number, number];
  }

  get exaggeration(): number {
    return (this.height(0) - this.height(1)) / (this.x(1) - this.x(0));
  }

  toPixel([distance, height]: Point): Pixel {
    return [this.x(distance), this.height(height)];
  }

  fromPixel([x, y]: Pixel): Point {
    return [this.x.invert(x), this.height.invert(y)];
  }
}
