/** Integrals over whole layers: exact in radius, by Gauss's rule in latitude, and by equal steps in longitude. */
import { type Coefficients, coefficientCount, coefficientIndex } from "../../../data/harmonic-model.ts";
import type { TabulatedLayer } from "../../../engine/jobs.ts";
import { legendreColumn } from "../../../numerics/legendre.ts";
import { gaussRule } from "../../../numerics/sphere-quadrature.ts";
import { sampleLattice, sharedDetail } from "../../../numerics/sphere-table.ts";
import type { Task } from "../../../numerics/task.ts";
import { Pace } from "../../bodies/pace.ts";
import type { Inertia } from "../solid.ts";

const LEAST_RINGS = 128;

export interface Ring {
  readonly sinLatitude: number;
  readonly cosLatitude: number;
  /** Equal steps from 0. */
  readonly longitudes: Float64Array;
  /** Of each node. */
  readonly solidAngle: number;
  /** For each layer and node: the top, the bottom, and the density's terms. */
  readonly values: readonly (readonly Float64Array[])[];
}

export async function eachRing(
  layers: readonly TabulatedLayer[],
  task: Task,
  visit: (ring: Ring) => void,
): Promise<void> {
  const functions = layers.map(({ top, bottom, density }) => [top, bottom, ...density]);
  const half = Math.ceil(Math.max(LEAST_RINGS, Math.PI / sharedDetail(functions.flat())) / 2);
  const [rule, columns, pace] = [gaussRule(2 * half), 4 * half, new Pace(task)];
  const longitudes = new Float64Array(columns).map((_, column) => (2 * Math.PI * column) / columns);
  const values = functions.map((own) => own.map(() => new Float64Array(columns)));
  for (let ring = 0; ring < 2 * half; ring++) {
    const [sinLatitude, cosLatitude] = [rule.sinLatitude[ring >> 1] * (ring % 2 ? -1 : 1), rule.cosLatitude[ring >> 1]];
    const lattice = { longitudes, latitudes: Float64Array.of(Math.atan2(sinLatitude, cosLatitude)), columns, rows: 1 };
    for (const [layer, own] of functions.entries()) {
      for (const [index, table] of own.entries()) sampleLattice(table, lattice, values[layer][index]);
    }
    visit({
      sinLatitude,
      cosLatitude,
      longitudes,
      solidAngle: (4 * Math.PI * rule.weights[ring >> 1]) / columns,
      values,
    });
    await pace.breathe(ring / (2 * half));
  }
}

/** Sets `powers[k]` to ∫ (r/radius)ᵏ dm over the rays of one node. */
function radialPowers({ values, solidAngle }: Ring, node: number, radius: number, powers: Float64Array): void {
  powers.fill(0);
  for (const own of values) {
    const top = own[0][node];
    const bottom = own[1][node];
    for (let term = 2; term < own.length; term++) {
      const density = solidAngle * own[term][node];
      let outer = density * top ** (term + 1);
      let inner = density * bottom ** (term + 1);
      for (let k = 0; k < powers.length; k++, outer *= top / radius, inner *= bottom / radius) {
        powers[k] += (outer - inner) / (term + 1 + k);
      }
    }
  }
}

/** In the layers' own unit of length. The volume is that within the outer surface. */
export async function layerInertia(layers: readonly TabulatedLayer[], task: Task): Promise<Inertia> {
  const [first, second, powers] = [[0, 0, 0], new Array<number>(9).fill(0), new Float64Array(3)];
  let [volume, mass] = [0, 0];
  await eachRing(layers, task, (ring) => {
    for (const [node, longitude] of ring.longitudes.entries()) {
      const unit = [ring.cosLatitude * Math.cos(longitude), ring.cosLatitude * Math.sin(longitude), ring.sinLatitude];
      radialPowers(ring, node, 1, powers);
      volume += (ring.solidAngle * ring.values.reduce((outer, own) => Math.max(outer, own[0][node]), 0) ** 3) / 3;
      mass += powers[0];
      for (let i = 0; i < 3; i++) first[i] += powers[1] * unit[i];
      for (let i = 0; i < 9; i++) second[i] += powers[2] * unit[Math.floor(i / 3)] * unit[i % 3];
    }
  });
  return { volume, mass, first, second };
}

/** About the origin, in the layers' own unit of length. */
export async function layerMoments(
  layers: readonly TabulatedLayer[],
  radius: number,
  maxDegree: number,
  task: Task,
): Promise<Coefficients> {
  const [c, s, ringC, ringS] = [0, 1, 2, 3].map(() => new Float64Array(coefficientCount(maxDegree)));
  const [powers, legendre, cos, sin] = [0, 1, 2, 3].map(() => new Float64Array(maxDegree + 1));
  await eachRing(layers, task, (ring) => {
    ringC.fill(0);
    ringS.fill(0);
    cos[0] = 1;
    for (const [node, longitude] of ring.longitudes.entries()) {
      radialPowers(ring, node, radius, powers);
      const cosOne = Math.cos(longitude);
      const sinOne = Math.sin(longitude);
      for (let n = 0, at = 0; n <= maxDegree; n++) {
        if (n > 0) {
          cos[n] = cos[n - 1] * cosOne - sin[n - 1] * sinOne;
          sin[n] = sin[n - 1] * cosOne + cos[n - 1] * sinOne;
        }
        for (let m = 0; m <= n; m++, at++) {
          ringC[at] += powers[n] * cos[m];
          ringS[at] += powers[n] * sin[m];
        }
      }
    }
    for (let m = 0; m <= maxDegree; m++) {
      legendreColumn(m, maxDegree, ring.sinLatitude, ring.cosLatitude, legendre);
      for (let n = m; n <= maxDegree; n++) {
        const at = coefficientIndex(n, m);
        c[at] += legendre[n] * ringC[at];
        s[at] += legendre[n] * ringS[at];
      }
    }
  });
  return { maxDegree, c, s };
}
