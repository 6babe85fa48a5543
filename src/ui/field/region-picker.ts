import { computed, signal } from "@preact/signals-core";
import { tickStep } from "d3";
import type { Region } from "../../data/grid.ts";
import { longitudeNear, type Place } from "../../project/geography.ts";
import type { Lens } from "../map/lens.ts";
import type { Drag, Pixel } from "../widgets/drag.ts";

/** The box between two places, with round limits. */
function boxBetween(from: Place, to: Place, pixelSize: number): Region | undefined {
  const step = tickStep(0, 6 * pixelSize, 1);
  const round = (degrees: number): number => Number((Math.round(degrees / step) * step).toFixed(6));
  const [west, east] = [round(from.lon), round(longitudeNear(to.lon, from.lon))].sort((a, b) => a - b);
  const [south, north] = [round(from.lat), round(to.lat)].sort((a, b) => a - b);
  const turns = longitudeNear(west) - west;
  return east > west && north > south ? { west: west + turns, east: east + turns, south, north } : undefined;
}

/** Lets the user drag a box on a map. */
export class RegionPicker {
  readonly #receiver = signal<(region: Region) => void>();
  readonly isActive = computed(() => this.#receiver.value !== undefined);
  /** The box being dragged. */
  readonly draft = signal<Region>();

  /** The next box goes to `receiver`. */
  start(receiver: (region: Region) => void): void {
    this.#receiver.value = receiver;
  }

  stop(): void {
    this.#receiver.value = undefined;
    this.draft.value = undefined;
  }

  beginDrag(lens: Lens, at: Pixel): Drag | undefined {
    const from = this.isActive.value ? lens.invert(at) : undefined;
    if (!from) return undefined;
    return {
      move: (pixel) => {
        const to = lens.invert(pixel);
        if (to && this.isActive.value) this.draft.value = boxBetween(from, to, lens.pixelSize);
      },
      end: () => {
        const [region, receiver] = [this.draft.value, this.#receiver.value];
        if (!region) return;
        this.stop();
        receiver?.(region);
      },
    };
  }
}
