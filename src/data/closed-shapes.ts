/** Whole bodies, in their own right-handed axes and in metres. Longitude runs from +x to +y, and +z is north. */
import type { Grid } from "./grid.ts";
import type { Coefficients } from "./harmonic-model.ts";

/** Results are cached by a mesh's identity: copy it to change it. */
export interface TriangleMesh {
  /** x, y and z of each vertex. */
  readonly positions: Float64Array;
  /** Three vertices a face, counted from 0, anticlockwise as seen from outside the mass. */
  readonly indices: Uint32Array;
}

/** A closed mesh of uniform density. It may have several parts, and cavities. */
export interface Polyhedron {
  readonly kind: "polyhedron";
  readonly mesh: TriangleMesh;
  /** kg/m³ */
  readonly density: number;
}

/**
 * A function of direction: a constant, a global grid in degrees of longitude and spherical latitude, which is
 * interpolated by cubics, or a 4π-normalised series.
 */
export type SphereFunction = number | Grid | Coefficients;

export interface RadialLayer {
  /** Distance from the origin. */
  readonly top: SphereFunction;
  /** Absent where the layer reaches the origin. */
  readonly bottom?: SphereFunction;
  /** Entry n multiplies (r/referenceRadius)ⁿ, kg/m³. */
  readonly density: readonly SphereFunction[];
}

/** Layers between radius functions (Fukushima 2017). Where they overlap, their densities add. */
export interface LayeredBody {
  readonly kind: "layered";
  readonly referenceRadius: number;
  readonly layers: readonly RadialLayer[];
}

export type ClosedBody = Polyhedron | LayeredBody;

/** In metres. */
export const LENGTH_UNITS = { m: 1, km: 1000 } as const;
export type LengthUnit = keyof typeof LENGTH_UNITS;

export function scaleMesh(mesh: TriangleMesh, factor: number): TriangleMesh {
  return factor === 1 ? mesh : { positions: mesh.positions.map((value) => value * factor), indices: mesh.indices };
}

/** factor · f + offset: from kilometres to metres, or from heights to radii. */
export function rescaleFunction(f: SphereFunction, factor: number, offset = 0): SphereFunction {
  if (typeof f === "number") return factor * f + offset;
  if (factor === 1 && offset === 0) return f;
  if ("values" in f) return { ...f, values: f.values.map((value) => factor * value + offset) };
  const c = f.c.map((value, index) => factor * value + (index === 0 ? offset : 0));
  return { maxDegree: f.maxDegree, c, s: f.s.map((value) => factor * value) };
}

/** Over the sphere; for a grid, of its nodes that are no gaps, weighted by area. */
export function meanOfFunction(f: SphereFunction): number {
  if (typeof f === "number") return f;
  if (!("values" in f)) return f.c[0];
  let [sum, area] = [0, 0];
  for (let row = 0; row < f.rows; row++) {
    const weight = Math.cos(((f.south + row * f.stepY) * Math.PI) / 180);
    for (const value of f.values.subarray(row * f.columns, (row + 1) * f.columns)) {
      if (Number.isNaN(value)) continue;
      sum += weight * value;
      area += weight;
    }
  }
  return sum / area;
}
