import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals-core";
import { max, pairs } from "d3";
import type { Region } from "../../../data/grid.ts";
import { longitudeNear, type Place, regionCentre } from "../../../project/geography.ts";
import { angleBetween, directionOf } from "../../../project/study/directions.ts";
import { placeOnSection } from "../../../project/study/section.ts";
import { zoomedCamera } from "../../map/camera-moves.ts";
import type { Camera, WorldLens } from "../../map/lens.ts";
import { PROJECTIONS, type ProjectionName } from "../../map/projections.ts";
import { outline } from "../../map/trace.ts";
import type { Size } from "../../widgets/dom.ts";
import type { Pixel } from "../../widgets/drag.ts";
import { settled } from "../../widgets/settled.ts";
import { chosenFor, onePer, type Views } from "../maps/views.ts";
import { GlobeLens } from "./globe-lens.ts";

/** The share of a view from its centre to the edge of a region that fills it. */
const FILL = 0.455;

/** Milliseconds of stillness that end a turn. */
const REST = 250;

const edgeOf = (region: Region): [lon: number, lat: number][] =>
  pairs(outline(region)).filter((_, index) => index % 2 === 0);

/** The pole that a region goes round, if it does: 1 for the north and −1 for the south. */
function poleOf({ west, east, south, north }: Region): number {
  return east - west > 180 && south * north > 0 ? Math.sign(north) : 0;
}

/** Radians from a place to the farthest point of a region's edge. */
function reachFrom({ lon, lat }: Place, region: Region): number {
  const centre = directionOf({ x: lon, y: lat });
  return max(edgeOf(region), ([x, y]) => angleBetween(centre, directionOf({ x, y }))) ?? 0;
}

/** Where the globes look, which they all do together. They stand in for the maps where no flat frame holds the region. */
export class Globes {
  readonly projection = signal<ProjectionName>("globe");
  /** Absent until the user turns or zooms them. */
  readonly moved: Signal<Camera | undefined>;
  readonly camera: ReadonlySignal<Camera>;
  /** They are drawn coarsely meanwhile. */
  readonly isTurning: ReadonlySignal<boolean>;
  /** The flat projection that suits the region. */
  readonly usualMap: ReadonlySignal<ProjectionName>;
  /** Width over height of the whole projection, roughly. */
  readonly aspect = computed(() => (["globe", "north", "south", "mercator"].includes(this.projection.value) ? 1 : 1.9));
  readonly #views: Views;
  /** By size, for the present camera. */
  readonly #lenses = computed(() => {
    void [this.camera.value, this.projection.value, this.#views.scene.plane.value];
    return new Map<string, GlobeLens>();
  });

  constructor(views: Views) {
    const { study, frame } = views.editor;
    this.#views = views;
    const region = computed(() => frame.value?.geometry.region);
    const section = computed(() => study.value?.section);
    const regionKey = computed(() => JSON.stringify(region.value));
    this.moved = chosenFor(() => regionKey.value + this.projection.value);
    const resting = settled(() => this.moved.value, REST);
    this.isTurning = computed(() => !!this.moved.value && this.moved.value !== resting.value);
    regionKey.subscribe(() => {
      this.projection.value = "globe";
    });
    this.usualMap = computed(() => {
      const { south = 0, north = 0 } = region.value ?? {};
      return south >= 45 ? "north" : north <= -45 ? "south" : "equalEarth";
    });
    this.camera = computed((): Camera => {
      if (this.moved.value) return this.moved.value;
      if (!region.value || !frame.value || !section.value) return { lon: 0, lat: 0, zoom: 1 };
      const [{ lon, lat }, pole] = [regionCentre(region.value), poleOf(region.value)];
      const centre = { lon: longitudeNear(lon), lat: pole ? 90 * pole : lat };
      const reach = reachFrom(centre, region.value);
      if (reach < Math.PI / 2) return { ...centre, zoom: this.#zoomToHold(region.value, centre) };
      // Of a region that no one view holds, the section is the part at hand.
      const { x, y } = placeOnSection(frame.value, section.value, 0.5);
      return { lon: longitudeNear(x), lat: y, zoom: 1 };
    });
  }

  /** Globes of one size get the same lens, and so share what it has worked out. Reads signals. */
  lens(size: Size): GlobeLens | undefined {
    const [lenses, plane, key] = [this.#lenses.value, this.#views.scene.plane.value, `${size.width} ${size.height}`];
    if (!plane?.degrees) return undefined;
    // Resizing leaves a trail of sizes.
    if (lenses.size > 4) lenses.clear();
    const lens = lenses.get(key) ?? new GlobeLens(this.#world(this.camera.value, size), this.camera.value, plane);
    lenses.set(key, lens);
    return lens;
  }

  zoom(factor: number, about?: Pixel, size: Size = { width: 400, height: 400 }): void {
    this.moved.value = zoomedCamera((camera) => this.#world(camera, size), this.camera.value, factor, about);
  }

  /** At which a region fills the view as the whole projection does at 1. */
  #zoomToHold(region: Region, centre: Place): number {
    const lens = this.#world({ ...centre, zoom: 1 }, { width: 1000 * this.aspect.value, height: 1000 });
    const [x, y] = lens.project(centre.lon, centre.lat);
    const share = max(edgeOf(region), ([lon, lat]) => {
      const [right, down] = lens.project(longitudeNear(lon, centre.lon), lat);
      return Math.max(Math.abs(right - x) / this.aspect.value, Math.abs(down - y)) / (1000 * FILL);
    });
    return Math.max(1, 1 / (share || 1));
  }

  #world(camera: Camera, size: Size): WorldLens {
    return PROJECTIONS[this.projection.value].lens(camera, size);
  }
}

export const globesOf = onePer((views: Views) => new Globes(views));
