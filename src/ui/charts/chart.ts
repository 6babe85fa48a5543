import type { FigureSource } from "../figure/figure.ts";
import type { Size } from "../widgets/dom.ts";
import type { Pixel } from "../widgets/drag.ts";

/** The colours and type of a chart, on the screen or on paper. */
export interface ChartStyle {
  readonly text: string;
  readonly muted: string;
  readonly rule: string;
  readonly series: readonly string[];
  /** As a canvas takes it, for measuring. */
  readonly font: string;
}

/** A place among a chart's data: a sample of a curve, or an order and a degree. */
export type Cursor = readonly [across: number, down: number];

export interface Reading {
  readonly heading: string;
  /** Where the cursor is. A curve has only an x. */
  readonly x: number;
  readonly rows: readonly {
    readonly label: string;
    readonly text: string;
    readonly colour?: string;
    readonly y?: number;
  }[];
}

/** A chart at one size. */
export interface Plot {
  readonly element: SVGElement;
  readonly frame: Frame;
  locate(pixel: Pixel): Cursor;
  /** The nearest cursor that has data. */
  limit(cursor: Cursor): Cursor;
  read(cursor: Cursor): Reading;
}

/** The area inside the axes, in pixels. */
export interface Frame {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Chart extends Omit<FigureSource, "draw"> {
  /** @param density - dots in a pixel, for any part that is a picture */
  plot(size: Size, style: ChartStyle, density: number): Plot;
}

export type ChartWords = Pick<Chart, "name" | "title" | "subtitle" | "notes">;
