/** The downward attraction of terrain at a station, for Gρ = 1, on a plane and on a sphere. Heights are in metres. */

/** m */
export const EARTH_RADIUS = 6_371_000;

export interface Ring {
  /** Of a thin vertical column on the ring, per unit of its area. Differences between two heights have a meaning. */
  column(top: number): number;
  /** Of all within the ring, from sea level to `top`; of opposite sign where that is below sea level. */
  disc(top: number): number;
}

/** At a distance from a station of that height, on a plane. */
export class FlatRing implements Ring {
  readonly #height: number;
  readonly #distance: number;

  constructor(height: number, distance: number) {
    this.#height = height;
    this.#distance = distance;
  }

  column(top: number): number {
    const below = this.#height - top;
    return 1 / Math.sqrt(this.#distance * this.#distance + below * below);
  }

  disc(top: number): number {
    const upTo = (level: number): number => 1 / this.column(level) - Math.abs(this.#height - level);
    return 2 * Math.PI * (upTo(top) - upTo(0));
  }
}

/** The same on the sphere, with the distance along sea level. Both are Newton's integral over the radius, exactly. */
export class SphericalRing implements Ring {
  /** The station's radius. */
  readonly #p: number;
  readonly #cos: number;
  /** The station's distance from the column's axis, squared. */
  readonly #offAxis2: number;
  /** sin ψ/ψ over R², which turns an area on the map into a solid angle. */
  readonly #perArea: number;

  constructor(height: number, distance: number) {
    const angle = distance / EARTH_RADIUS;
    this.#p = EARTH_RADIUS + height;
    this.#cos = Math.cos(angle);
    this.#offAxis2 = (this.#p * Math.sin(angle)) ** 2;
    this.#perArea = Math.sin(angle) / (angle * EARTH_RADIUS ** 2);
  }

  /** ln(x + l), without cancellation where x is negative. */
  #logarithm(x: number, length: number): number {
    return Math.log(x >= 0 ? x + length : this.#offAxis2 / (length - x));
  }

  column(top: number): number {
    const p = this.#p;
    const t = this.#cos;
    const s = EARTH_RADIUS + top;
    const x = s - p * t;
    const length = Math.sqrt(x * x + this.#offAxis2);
    const algebraic = ((s * s + 3 * p * p) * t + (1 - 6 * t * t) * p * s) / length;
    return -this.#perArea * (algebraic + p * (3 * t * t - 1) * this.#logarithm(x, length));
  }

  disc(top: number): number {
    const p = this.#p;
    const foot = p * this.#cos;
    const upTo = (s: number): number => {
      const x = s - foot;
      const length = Math.sqrt(x * x + this.#offAxis2);
      const rim =
        length * ((x * x - 2 * this.#offAxis2) / 3 + foot * s) - foot * this.#offAxis2 * this.#logarithm(x, length);
      return rim - (Math.abs(p - s) * (p * p + p * s + s * s)) / 3;
    };
    return (2 * Math.PI * (upTo(EARTH_RADIUS + top) - upTo(EARTH_RADIUS))) / (p * p);
  }
}
