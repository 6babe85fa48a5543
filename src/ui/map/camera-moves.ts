/** Where the camera goes when a globe or a world map is dragged or zoomed. */
import { clamp, longitudeNear } from "../../project/geography.ts";
import type { Pixel } from "../widgets/drag.ts";
import type { Camera, WorldLens } from "./lens.ts";

/** About 20 m a pixel on the Earth: past the resolution of degree 10,800. */
export const MAX_ZOOM = 800;

export function draggedCamera(lens: WorldLens, { zoom }: Camera, by: Pixel): Camera {
  const { lon, lat } = lens.dragged(by);
  return { lon: longitudeNear(lon), lat, zoom };
}

/** Zooms about a pixel, or towards the camera's place. */
export function zoomedCamera(
  lensOf: (camera: Camera) => WorldLens,
  from: Camera,
  factor: number,
  about?: Pixel,
): Camera {
  const before = lensOf(from);
  const anchor = about && before.invert(about);
  // A map that fits the view cannot centre on the camera's place, but heads for it as it grows.
  const { lon, lat } = !about && before.project(from.lon, from.lat)[2] >= 0 ? from : before.centre;
  let camera: Camera = { lon, lat, zoom: clamp(from.zoom * factor, 1, MAX_ZOOM) };
  for (let pass = 0; about && anchor && pass < 4; pass++) {
    const lens = lensOf(camera);
    const [x, y] = lens.project(longitudeNear(anchor.lon, lens.centre.lon), anchor.lat);
    camera = draggedCamera(lens, camera, [about[0] - x, about[1] - y]);
  }
  return camera;
}
