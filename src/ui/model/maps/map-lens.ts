import type { Region } from "../../../data/grid.ts";
import { clamp } from "../../../project/geography.ts";
import type { Size } from "../../widgets/dom.ts";
import type { Pixel } from "../../widgets/drag.ts";
import type { Point } from "./scene.ts";

const MAX_ZOOM = 500;

/** Where the maps look. */
export interface MapCamera {
  readonly centre: Point;
  /** 1 shows the whole region. */
  readonly zoom: number;
}

/** Converts between a view's metres and its pixels. */
export interface Viewport {
  toPixel(point: Point): Pixel;
  fromPixel(pixel: Pixel): Point;
}

/** A map that is true to shape. It takes as much of its room as the region fills, and never looks past the region. */
export class MapLens implements Viewport {
  readonly size: Size;
  readonly metresPerPixel: number;
  /** What is in view. */
  readonly window: Region;
  readonly camera: MapCamera;

  constructor({ west, east, south, north }: Region, room: Size, camera?: MapCamera) {
    const zoom = camera?.zoom ?? 1;
    this.metresPerPixel = Math.max((east - west) / room.width, (north - south) / room.height) / zoom;
    const width = Math.min(room.width, (east - west) / this.metresPerPixel);
    const height = Math.min(room.height, (north - south) / this.metresPerPixel);
    const [halfX, halfY] = [(width * this.metresPerPixel) / 2, (height * this.metresPerPixel) / 2];
    const x = clamp(camera?.centre[0] ?? west, west + halfX, east - halfX);
    const y = clamp(camera?.centre[1] ?? south, south + halfY, north - halfY);
    this.size = { width, height };
    this.window = { west: x - halfX, east: x + halfX, south: y - halfY, north: y + halfY };
    this.camera = { centre: [x, y], zoom };
  }

  toPixel([x, y]: Point): Pixel {
    return [(x - this.window.west) / this.metresPerPixel, (this.window.north - y) / this.metresPerPixel];
  }

  fromPixel([x, y]: Pixel): Point {
    return [this.window.west + x * this.metresPerPixel, this.window.north - y * this.metresPerPixel];
  }

  dragged([right, down]: Pixel): MapCamera {
    const { centre, zoom } = this.camera;
    return { centre: [centre[0] - right * this.metresPerPixel, centre[1] + down * this.metresPerPixel], zoom };
  }

  /** @param about - stays where it is on the screen */
  zoomed(factor: number, about = this.camera.centre): MapCamera {
    const { centre, zoom: before } = this.camera;
    const zoom = clamp(before * factor, 1, MAX_ZOOM);
    const [x, y] = about.map((value, axis) => value + ((centre[axis] - value) * before) / zoom);
    return { centre: [x, y], zoom };
  }
}
