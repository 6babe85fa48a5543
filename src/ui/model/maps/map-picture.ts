/** The part of a map that is made of pixels: the raster and the stations. */
import { type ColourScale, colourize, paletteColour, paletteIndex } from "../../colour/colour-scale.ts";
import { MAP_INK } from "../../map/trace.ts";
import type { MapLens } from "./map-lens.ts";
import type { SceneStations, Sheet } from "./scene.ts";

/** Square pixels of map for each station in view, from which they are drawn as discs, and as dark specks. */
const ROOM_FOR = { discs: 90, specks: 9 };
const MAX_DISCS = 5000;
/** Black at 35 %, as RGBA bytes in little-endian order. */
const SPECK = 0x59000000;

export interface MapPicture {
  readonly sheet: Sheet;
  readonly scale: ColourScale;
  readonly stations?: { readonly places: SceneStations; readonly values: Float64Array };
}

function canvasOf(image: ImageData): OffscreenCanvas {
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function paintSheet(context: CanvasRenderingContext2D, lens: MapLens, { sheet, scale }: MapPicture): void {
  const { west, south, stepX, stepY, columns, rows } = sheet.nodes;
  const { values } = sheet;
  const image = typeof values === "number" ? colourize([values], 1, scale) : colourize(values, columns, scale);
  const [left, top] = lens.toPixel([west - stepX / 2, south + (rows - 0.5) * stepY]);
  const [width, height] = [columns * stepX, rows * stepY].map((metres) => metres / lens.metresPerPixel);
  context.drawImage(canvasOf(image), left, top, width, height);
}

/** Discs in their values' colours; specks where those would hide the raster; bare colours where specks would too. */
function paintStations(context: CanvasRenderingContext2D, lens: MapLens, { stations, scale }: MapPicture): void {
  if (!stations) return;
  const { places, values } = stations;
  const { x, y } = places;
  const { west, east, south, north } = lens.window;
  const seen: number[] = [];
  for (let i = 0; i < x.length; i++) {
    if (x[i] >= west && x[i] < east && y[i] > south && y[i] <= north && !Number.isNaN(values[i])) seen.push(i);
  }
  const { width, height } = lens.size;
  const room = (width * height) / seen.length;
  if (room >= ROOM_FOR.discs && seen.length <= MAX_DISCS) {
    const radius = Math.min(3.5, Math.sqrt(room) / 6);
    Object.assign(context, { strokeStyle: `${MAP_INK}b0`, lineWidth: 0.6 });
    for (const i of seen) {
      context.fillStyle = paletteColour(scale, values[i]);
      context.beginPath();
      context.arc(...lens.toPixel([x[i], y[i]]), radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
    return;
  }
  // Writing pixels takes a few milliseconds for 100,000 stations, where paths would take a second.
  const dots = Math.min(context.getTransform().a, 1.5) / lens.metresPerPixel;
  const image = new ImageData(Math.floor((east - west) * dots) + 1, Math.floor((north - south) * dots) + 1);
  const [pixels, colours] = [new Uint32Array(image.data.buffer), new Uint32Array(scale.palette.buffer)];
  for (const i of seen) {
    const pixel = Math.floor((north - y[i]) * dots) * image.width + Math.floor((x[i] - west) * dots);
    pixels[pixel] = room >= ROOM_FOR.specks ? SPECK : colours[paletteIndex(scale, values[i])];
  }
  const stretch = 1 / (dots * lens.metresPerPixel);
  context.drawImage(canvasOf(image), 0, 0, image.width * stretch, image.height * stretch);
}

export function paintMap(context: CanvasRenderingContext2D, lens: MapLens, picture: MapPicture): void {
  paintSheet(context, lens, picture);
  paintStations(context, lens, picture);
}
