import { nice, quantile, rgb } from "d3";
import type { Summary } from "../../project/summary.ts";
import type { ColourMap } from "./colour-maps.ts";

export const PALETTE_SIZE = 512;
/** The share of the area that a fitted range leaves out at each end, so that a few peaks do not wash out the rest. */
const CLIPPED_SHARE = 0.004;

export type Range = readonly [low: number, high: number];

export interface ColourScale {
  readonly range: Range;
  /** RGBA bytes of `PALETTE_SIZE` colours, evenly spaced over the range. */
  readonly palette: Uint8ClampedArray<ArrayBuffer>;
}

/** A round range for the data, symmetric about zero if `centred`. */
export function fitRange({ sample }: Pick<Summary, "sample">, centred: boolean): Range {
  const [low = 0, high = 0] = [quantile(sample, CLIPPED_SHARE), quantile(sample, 1 - CLIPPED_SHARE)];
  if (centred) {
    const [, reach] = nice(0, Math.max(-low, high) || 1, 8);
    return [-reach, reach];
  }
  return high - low > 1e-12 * Math.abs(high) ? nice(low, high, 12) : [low - 1, high + 1];
}

export function createColourScale(map: ColourMap, range: Range): ColourScale {
  const [low, high] = range;
  const hingesAtZero = map.diverging && low < 0 && high > 0;
  const palette = new Uint8ClampedArray(4 * PALETTE_SIZE);
  for (let index = 0; index < PALETTE_SIZE; index++) {
    const share = (index + 0.5) / PALETTE_SIZE;
    const value = low + share * (high - low);
    const { r, g, b } = rgb(map.at(hingesAtZero ? 0.5 + value / (2 * (value < 0 ? -low : high)) : share));
    palette.set([r, g, b, 255], 4 * index);
  }
  return { range, palette };
}

/** Of a value's colour. Values beyond the range take that of its end. */
export function paletteIndex({ range }: ColourScale, value: number): number {
  const index = Math.floor(((value - range[0]) * PALETTE_SIZE) / (range[1] - range[0]));
  return Math.min(Math.max(index, 0), PALETTE_SIZE - 1);
}

export function paletteColour(scale: ColourScale, value: number): string {
  const first = 4 * paletteIndex(scale, value);
  return `rgb(${scale.palette.subarray(first, first + 3).join()})`;
}

/** Colours values that run from south to north into an image that runs from top to bottom. NaN stays clear. */
export function colourize(values: ArrayLike<number>, columns: number, scale: ColourScale): ImageData {
  const rows = values.length / columns;
  const image = new ImageData(columns, rows);
  const [pixels, colours] = [new Uint32Array(image.data.buffer), new Uint32Array(scale.palette.buffer)];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const index = paletteIndex(scale, values[row * columns + column]);
      if (Number.isNaN(index)) continue;
      pixels[(rows - 1 - row) * columns + column] = colours[index];
    }
  }
  return image;
}
