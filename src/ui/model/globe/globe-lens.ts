import type { GridNodes } from "../../../data/grid.ts";
import { longitudeNear } from "../../../project/geography.ts";
import { type DotPlaces, dotPlaces } from "../../map/dot-places.ts";
import type { Camera, WorldLens } from "../../map/lens.ts";
import type { Pixel } from "../../widgets/drag.ts";
import type { Viewport } from "../maps/map-lens.ts";
import type { Plane, Point } from "../maps/scene.ts";

/** Far off any screen. */
const HIDDEN: Pixel = [1e6, 1e6];

/** A globe or a world map, for things that are given in the metres of the study's plane. */
export class GlobeLens implements Viewport {
  readonly world: WorldLens;
  readonly camera: Camera;
  readonly plane: Plane;
  readonly degrees: NonNullable<Plane["degrees"]>;
  #places?: { readonly density: number; readonly places: DotPlaces };

  constructor(world: WorldLens, camera: Camera, plane: Plane) {
    if (!plane.degrees) throw new Error("A plane without degrees has no place on a globe.");
    this.world = world;
    this.camera = camera;
    this.plane = plane;
    this.degrees = plane.degrees;
  }

  toPixel(point: Point): Pixel {
    const [lon, lat] = this.degrees.to(point);
    const [x, y, depth] = this.world.project(longitudeNear(lon, this.world.centre.lon), lat);
    return depth >= 0 ? [x, y] : HIDDEN;
  }

  /** NaN off the world. */
  fromPixel(pixel: Pixel): Point {
    const { lon = Number.NaN, lat = Number.NaN } = this.world.invert(pixel) ?? {};
    return this.degrees.from([lon, lat]);
  }

  nodesInDegrees(nodes: GridNodes): GridNodes {
    const [west, south] = this.degrees.to([nodes.west, nodes.south]);
    const [nextX, nextY] = this.degrees.to([nodes.west + nodes.stepX, nodes.south + nodes.stepY]);
    return { ...nodes, west, south, stepX: nextX - west, stepY: nextY - south };
  }

  /** @param density - dots in a pixel */
  places(density: number): DotPlaces {
    if (this.#places?.density !== density) this.#places = { density, places: dotPlaces(this.world, density) };
    return this.#places.places;
  }
}
