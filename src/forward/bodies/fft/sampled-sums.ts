/** Conv-Gauss-FFT as published: the property is sampled at the nodes, and stations may lie in the mass. */
import { pickStations } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { gaussLegendre } from "../../../numerics/gauss-legendre.ts";
import { COMPONENT } from "../../../numerics/rectangle-field.ts";
import type { Task } from "../../../numerics/task.ts";
import { type Kernel, singleKernel, usesTensor } from "../../kernel.ts";
import type { SampledProperty } from "../mass.ts";
import { Pace } from "../pace.ts";
import { pointKernel } from "../point-field.ts";
import type { Lattice, Slab } from "./lattice.ts";
import { convolveNodes } from "./node-convolution.ts";
import { sampleMasses } from "./node-masses.ts";

/**
 * What the nodes of a uniform sub-cell miss of the tensor's diagonal at its corner. Cubes with equal node counts give
 * nothing there, so eight of them miss −4π/3 of each term.
 */
function cornerDeficit({ x, y, z }: Slab, dimensions: number): number[] {
  const sides = [x.side, y.side, z.side].slice(0, dimensions);
  const volume = sides.reduce((product, side) => product * side);
  const [u, v, w] = [x, y, z].map((axis) => gaussLegendre(axis.nodes));
  return sides.map((side, axis) => {
    const kernel = singleKernel(COMPONENT.txx + axis);
    let missed =
      dimensions === 3 ? -Math.atan(volume / (side * side * Math.hypot(...sides))) : -2 * Math.atan(volume / side ** 2);
    for (const [k, c] of w.nodes.entries()) {
      for (const [j, b] of v.nodes.entries()) {
        for (const [i, a] of u.nodes.entries()) {
          const weight = volume * u.weights[i] * v.weights[j] * w.weights[k];
          missed -= weight * pointKernel(kernel, dimensions, a * x.side, b * y.side, c * z.side);
        }
      }
    }
    return missed;
  });
}

/** Mends the tensor's diagonal at stations in the mass. On a level face it becomes the limit from above. */
function repairDiagonal(
  body: SampledProperty,
  lattice: Lattice,
  height: number,
  kernels: readonly Kernel[],
  values: Float64Array[],
): void {
  const { dimensions, grid, slabs } = lattice;
  const stations = pickStations({ ...grid, height }, [...values[0].keys()]);
  const up = dimensions - 1;
  const corners = 2 ** dimensions;
  for (let corner = 0; corner < corners; corner++) {
    const [east, north, above] = [0, 1, 2].map((axis) => (axis < dimensions ? (corner >> axis) % 2 || -1 : 0));
    const hair = 1e-6 * slabs[0].x.side;
    const slab = slabs.find(({ z }) => Math.abs(z.origin + (above < 0 ? z.side : 0) - height) < hair);
    if (!slab) continue;
    const deficit = cornerDeficit(slab, dimensions);
    deficit[up] -= ((corner >> up || -1) * 4 * Math.PI) / corners;
    const property = body.sample({
      x: Float64Array.from(stations.x, (x) => x + east * hair),
      y: Float64Array.from(stations.y, (y) => y + north * hair),
      z: Float64Array.from(stations.z, (z) => z + above * hair),
    });
    for (const [k, kernel] of kernels.entries()) {
      const missed = deficit.reduce((sum, term, axis) => sum + term * kernel[COMPONENT.txx + axis], 0);
      for (let i = 0; i < property.length; i++) values[k][i] += missed * property[i];
    }
  }
}

/** @param lattice - with the corners of its sub-cells at the stations' height */
export async function sampledSums(
  engine: Engine,
  body: SampledProperty,
  lattice: Lattice,
  height: number,
  kernels: readonly Kernel[],
  task: Task,
): Promise<Float64Array[]> {
  const masses = await sampleMasses(body, lattice, new Pace(task));
  const fields = await convolveNodes(engine, lattice, masses, { kernels, heights: [height] }, task);
  const values = fields.map(([level]) => level);
  if (kernels.some(usesTensor)) repairDiagonal(body, lattice, height, kernels, values);
  return values;
}
