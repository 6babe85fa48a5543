import type { Vector } from "../../data/magnetism.ts";
import type { Frame } from "./frame.ts";
import { placeMesh } from "./mesh.ts";
import type { Polygon } from "./polygon.ts";
import type { Bounds, Geometry, Mesh } from "./solid.ts";

/** A drawn outline stays within 0.3% of the true one. */
const MERIDIANS = 64;
const BANDS = 32;

/** An ellipsoid about the origin of a frame. */
export class Oval implements Geometry {
  readonly kind = "oval";

  constructor(
    readonly frame: Frame,
    readonly semiAxes: readonly [number, number, number],
  ) {}

  /** Entry (i, j) of the matrix M, on the map's axes, for which the surface is rᵀM⁻¹r = 1. */
  #spread(i: number, j: number): number {
    return this.frame.axes.reduce((sum, axis, k) => sum + axis[i] * axis[j] * this.semiAxes[k] ** 2, 0);
  }

  bounds(): Bounds {
    const [x, y, z] = this.frame.origin;
    const [dx, dy, dz] = [0, 1, 2].map((i) => Math.sqrt(this.#spread(i, i)));
    return { west: x - dx, east: x + dx, south: y - dy, north: y + dy, bottom: z - dz, top: z + dz };
  }

  /** Outside and near the surface, to the plane that touches the surface on the line to the centre. */
  distance(x: number, y: number, z: number): number {
    const { 0: a, 1: b, 2: c } = this.semiAxes;
    const radius = Math.sqrt((x / a) ** 2 + (y / b) ** 2 + (z / c) ** 2);
    if (radius < 0.99) return (radius - 1) * Math.min(a, b, c);
    return ((radius - 1) * radius) / Math.sqrt((x / a / a) ** 2 + (y / b / b) ** 2 + (z / c / c) ** 2);
  }

  isNearEdge(): boolean {
    return false;
  }

  footprint(): Polygon {
    const [x, y] = this.frame.origin;
    const wide = Math.sqrt(this.#spread(0, 0));
    const lean = this.#spread(0, 1) / wide;
    const tall = Math.sqrt(Math.max(0, this.#spread(1, 1) - lean * lean));
    return circle().map(([cosine, sine]) => [x + wide * cosine, y + lean * cosine + tall * sine]);
  }

  mesh(): Mesh {
    const [a, b, c] = this.semiAxes;
    const vertices: Vector[] = [[0, 0, c]];
    for (let band = 1; band < BANDS; band++) {
      const [radius, height] = [Math.sin((Math.PI * band) / BANDS), Math.cos((Math.PI * band) / BANDS)];
      vertices.push(...circle().map(([cosine, sine]): Vector => [a * radius * cosine, b * radius * sine, c * height]));
    }
    vertices.push([0, 0, -c]);
    const at = (band: number, meridian: number): number =>
      Math.min(vertices.length - 1, Math.max(0, 1 + (band - 1) * MERIDIANS + (meridian % MERIDIANS)));
    const indices: number[] = [];
    for (let band = 0; band < BANDS; band++) {
      for (let i = 0; i < MERIDIANS; i++) {
        if (band > 0) indices.push(at(band, i), at(band + 1, i + 1), at(band, i + 1));
        if (band < BANDS - 1) indices.push(at(band, i), at(band + 1, i), at(band + 1, i + 1));
      }
    }
    return placeMesh(this.frame, vertices, indices);
  }
}

function circle(): Polygon {
  const step = (2 * Math.PI) / MERIDIANS;
  return Array.from({ length: MERIDIANS }, (_, i) => [Math.cos(i * step), Math.sin(i * step)]);
}
