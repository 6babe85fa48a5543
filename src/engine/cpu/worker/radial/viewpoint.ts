/**
 * Chooses Gauss rules for patches of directions, as one station sees them. The integrand is singular in the station's
 * own direction, so patches shrink towards it. Their limits are offsets from the station's longitude and latitude, and
 * distances are those between points (direction, ln r), in which both the station and the origin can be approached.
 */

/** What a patch's rule needs to know of the layer there. */
export interface Relief {
  /** ln r of the lowest bottom and the highest top. */
  readonly low: number;
  readonly high: number;
  /** The surfaces' lengths per angle, east and north: slopes bring the singularities closer. */
  readonly stretchX: number;
  readonly stretchY: number;
  /** The highest top over the layer's mean thickness. Times a patch's size, it bounds its share of the attraction. */
  readonly share: number;
}

export type PatchVisitor = (west: number, east: number, south: number, north: number, at: Viewpoint) => void;

/** Beyond this, sines and cosines limit a rule more than the singularity does. */
const FARTHEST = 1.5;
/** The share of the tolerance that one patch may use. */
export const MARGIN = 0.05;

/** A rule of n nodes errs by this to the power −2n, for a singularity `ratio` half-lengths from the interval. */
export const convergence = (ratio: number): number => ratio + Math.sqrt(1 + ratio * ratio);

export const nodesNeeded = (ratio: number, error: number): number =>
  Math.max(1, Math.ceil(-Math.log(MARGIN * error) / (2 * Math.log(convergence(ratio)))));

export class Viewpoint {
  /** Of the patch measured last. The counts of nodes are infinite where it must be split. */
  columns = 0;
  rows = 0;
  distance = 0;
  size = 0;
  #isWide = false;
  readonly #latitude: number;
  readonly #cosLatitude: number;
  readonly #logRadius: number;
  readonly #tolerance: number;

  constructor(latitude: number, radius: number, tolerance: number) {
    this.#latitude = latitude;
    this.#cosLatitude = Math.cos(latitude);
    this.#logRadius = Math.log(radius);
    this.#tolerance = tolerance;
  }

  measure(west: number, east: number, south: number, north: number, relief: Relief): void {
    const cosSouth = Math.cos(this.#latitude + south);
    const cosNorth = Math.cos(this.#latitude + north);
    const halfX = Math.sin(Math.max(0, west, -east) / 2);
    const halfY = Math.sin(Math.max(0, south, -north) / 2);
    const narrowest = Math.max(0, Math.min(cosSouth, cosNorth));
    const gap = Math.max(0, relief.low - this.#logRadius, this.#logRadius - relief.high);
    const squared = 4 * (halfY * halfY + this.#cosLatitude * narrowest * halfX * halfX) + gap * gap;
    const sizeX = (east - west) * Math.max(cosSouth, cosNorth) * relief.stretchX;
    const sizeY = (north - south) * relief.stretchY;
    this.distance = Math.min(FARTHEST, Math.sqrt(squared));
    this.size = Math.max(sizeX, sizeY);
    this.#isWide = sizeX > sizeY;
    if (2 * this.distance < this.size) {
      this.columns = Infinity;
      this.rows = Infinity;
      return;
    }
    const error = this.#tolerance / Math.min(1, this.size * relief.share);
    this.columns = nodesNeeded(2 * Math.min(this.distance / sizeX, FARTHEST / (east - west)), error);
    this.rows = nodesNeeded((2 * this.distance) / sizeY, error);
  }

  /** Halves a patch until each part has a rule, or is too small to matter, and visits the former. */
  subdivide(west: number, east: number, south: number, north: number, relief: Relief, visit: PatchVisitor): void {
    this.measure(west, east, south, north, relief);
    if (this.columns < Infinity) {
      visit(west, east, south, north, this);
      return;
    }
    if (this.size * relief.share < MARGIN * this.#tolerance) return;
    if (this.#isWide) {
      this.subdivide(west, (west + east) / 2, south, north, relief, visit);
      this.subdivide((west + east) / 2, east, south, north, relief, visit);
    } else {
      this.subdivide(west, east, south, (south + north) / 2, relief, visit);
      this.subdivide(west, east, (south + north) / 2, north, relief, visit);
    }
  }
}
