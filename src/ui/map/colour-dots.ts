import type { GridNodes } from "../../data/grid.ts";
import type { CellValues } from "../../data/layer.ts";
import { type ColourScale, paletteIndex } from "../colour/colour-scale.ts";
import type { DotPlaces } from "./dot-places.ts";

/** The bare globe, in a grey that no colour map has; RGBA bytes in little-endian order. */
const NO_DATA = 0xffc4bdb8;

/**
 * Colours the dots by a raster in degrees, which reaches half a step past its outer nodes. This takes a millisecond or
 * two for a small globe and needs no graphics device, so several can follow a drag.
 *
 * @returns RGBA bytes
 */
export function colourDots(
  { lon, lat }: DotPlaces,
  { west, south, stepX, stepY, columns, rows }: GridNodes,
  values: CellValues,
  scale: ColourScale,
): Uint8ClampedArray<ArrayBuffer> {
  const [dots, colours] = [new Uint32Array(lat.length), new Uint32Array(scale.palette.buffer)];
  const turn = 360 / stepX;
  const wraps = Math.abs(columns - turn) < 0.5;
  for (let dot = 0; dot < dots.length; dot++) {
    if (Number.isNaN(lat[dot])) continue;
    dots[dot] = NO_DATA;
    const free = (lon[dot] - west) / stepX;
    const x = free - turn * Math.floor((free + 0.5) / turn);
    const y = (lat[dot] - south) / stepY;
    if ((!wraps && x > columns - 0.5) || y < -0.501 || y > rows - 0.499) continue;
    let value = values as number;
    if (typeof values !== "number") {
      const column = Math.floor(x);
      const row = Math.floor(y);
      const left = column >= 0 ? column : wraps ? columns - 1 : 0;
      const right = column + 1 < columns ? column + 1 : wraps ? 0 : column;
      const lower = Math.max(row, 0) * columns;
      const upper = Math.min(row + 1, rows - 1) * columns;
      const below = values[lower + left] + (x - column) * (values[lower + right] - values[lower + left]);
      const above = values[upper + left] + (x - column) * (values[upper + right] - values[upper + left]);
      value = below + (y - row) * (above - below);
      // Beside a gap, the nearest node stands alone.
      if (Number.isNaN(value)) value = values[(y - row < 0.5 ? lower : upper) + (x - column < 0.5 ? left : right)];
    }
    if (!Number.isNaN(value)) dots[dot] = colours[paletteIndex(scale, value)];
  }
  return new Uint8ClampedArray(dots.buffer);
}
