// An independent oracle for stations outside the mass: Newton's law and the dipole's, summed on Gauss nodes.
import { gaussLegendre } from "../../src/numerics/gauss-legendre.ts";

/** Nodes of a unit cube cut into `pieces`³ boxes, which `place` maps to [x, y, z, weight]. */
export function volumeNodes(place, pieces = 2, count = 10) {
  const { nodes, weights } = gaussLegendre(count);
  const axis = Array.from({ length: pieces * count }, (_, i) => [
    (Math.floor(i / count) + nodes[i % count]) / pieces,
    weights[i % count] / pieces,
  ]);
  return axis.flatMap(([u, a]) =>
    axis.flatMap(([v, b]) =>
      axis.map(([w, c]) => {
        const [x, y, z, size] = place(u, v, w);
        return [x, y, z, size * a * b * c];
      }),
    ),
  );
}

/** V, gx, gy, gz, Txx, Tyy, Tzz, Txy, Txz, Tyz for G = 1. */
export function newtonField(masses, station) {
  const sums = new Float64Array(10);
  for (const [east, north, up, mass] of masses) {
    const [x, y, z] = [east - station[0], north - station[1], up - station[2]];
    const r = Math.hypot(x, y, z);
    const tensor = [3 * x * x - r * r, 3 * y * y - r * r, 3 * z * z - r * r, 3 * x * y, 3 * x * z, 3 * y * z];
    const terms = [r ** 4, x * r * r, y * r * r, z * r * r, ...tensor];
    for (let i = 0; i < 10; i++) sums[i] += (mass * terms[i]) / r ** 5;
  }
  return sums;
}

/** B in nT, east, north and up, where each node's weight multiplies one magnetisation in A/m. */
export function dipoleField(volumes, moment, station) {
  const sums = [0, 0, 0];
  for (const node of volumes) {
    const to = station.map((value, axis) => value - node[axis]);
    const r = Math.hypot(...to);
    const along = to.reduce((sum, value, axis) => sum + value * moment[axis], 0);
    for (let i = 0; i < 3; i++) sums[i] += 100 * node[3] * ((3 * along * to[i]) / r ** 5 - moment[i] / r ** 3);
  }
  return sums;
}

export const pointsOf = (positions) => ({
  x: positions.map(([x]) => x),
  y: positions.map(([, y]) => y),
  z: positions.map(([, , z]) => z),
});
