/** The mass that each node of a lattice stands for: one array a slab, indexed [z][y][x]. */
import { gaussLegendre } from "../../../numerics/gauss-legendre.ts";
import type { SampledProperty } from "../mass.ts";
import type { Pace } from "../pace.ts";
import { POINT_STRIDE } from "../point-field.ts";
import { LagrangeBasis } from "./lagrange.ts";
import { type Lattice, type NodeAxis, nodeCount, nodePlaces, type Slab } from "./lattice.ts";

function emptyMasses({ x, y, z }: Slab): Float64Array {
  return new Float64Array(nodeCount(x) * nodeCount(y) * nodeCount(z));
}

/** The property at each node, times the node's Gauss weight (Wu 2018, equations 30–32). */
export async function sampleMasses(body: SampledProperty, lattice: Lattice, pace: Pace): Promise<Float64Array[]> {
  const masses = lattice.slabs.map(emptyMasses);
  for (const [index, { x, y, z }] of lattice.slabs.entries()) {
    const [weightsX, weightsY, weightsZ] = [x, y, z].map((axis) => gaussLegendre(axis.nodes).weights);
    const volume = x.side * y.side * (lattice.dimensions === 3 ? z.side : 1);
    const row = { x: nodePlaces(x), y: new Float64Array(nodeCount(x)), z: new Float64Array(nodeCount(x)) };
    let at = 0;
    for (const [k, height] of nodePlaces(z).entries()) {
      row.z.fill(height);
      for (const [j, northing] of nodePlaces(y).entries()) {
        row.y.fill(northing);
        const values = body.sample(row);
        const weight = volume * weightsY[j % y.nodes] * weightsZ[k];
        for (let i = 0; i < values.length; i++) masses[index][at++] = weight * weightsX[i % x.nodes] * values[i];
        if (pace.isDue) await pace.breathe();
      }
    }
  }
  return masses;
}

/** Shares a position among the nodes of the sub-cell that holds it. */
class AxisShares extends LagrangeBasis {
  constructor(readonly axis: NodeAxis) {
    super(gaussLegendre(axis.nodes).nodes);
  }

  /** Sets the shares, and returns the first node that has one. */
  locate(position: number): number {
    const { origin, side, first, count, nodes } = this.axis;
    const offset = side > 0 ? (position - origin) / side - first : 0;
    const cell = Math.min(count - 1, Math.max(0, Math.floor(offset)));
    this.moveTo(offset - cell);
    return cell * nodes;
  }
}

/**
 * Shares the points of rules that are fitted to the body among the nodes, by the nodes' Lagrange polynomials. That
 * interpolates the kernel within each sub-cell, so the error falls exponentially even where the surface cuts it.
 */
export class SpreadMasses {
  readonly masses: Float64Array[];
  readonly #shares: AxisShares[][];

  constructor(readonly lattice: Lattice) {
    this.masses = lattice.slabs.map(emptyMasses);
    this.#shares = lattice.slabs.map(({ x, y, z }) => [x, y, z].map((axis) => new AxisShares(axis)));
  }

  add(rule: Float64Array): void {
    const { slabs } = this.lattice;
    for (let at = 0, slab = 0; at < rule.length; at += POINT_STRIDE) {
      while (slab > 0 && rule[at + 2] < slabs[slab].z.origin) slab--;
      while (slab + 1 < slabs.length && rule[at + 2] > slabs[slab + 1].z.origin) slab++;
      const { 0: x, 1: y, 2: z } = this.#shares[slab];
      const masses = this.masses[slab];
      const columns = nodeCount(x.axis);
      const rows = nodeCount(y.axis);
      const corner = x.locate(rule[at]) + columns * (y.locate(rule[at + 1]) + rows * z.locate(rule[at + 2]));
      for (let k = 0; k < z.shares.length; k++) {
        for (let j = 0; j < y.shares.length; j++) {
          const mass = rule[at + 3] * rule[at + 4] * z.shares[k] * y.shares[j];
          const first = corner + columns * (j + rows * k);
          for (let i = 0; i < x.shares.length; i++) masses[first + i] += mass * x.shares[i];
        }
      }
    }
  }
}
