/** A contact binary by formula: two ellipsoids that are blended at the neck, with swells and craters. */
import { randomLcg, range } from "d3";
import type { TriangleMesh } from "../../../data/closed-shapes.ts";
import { measureMesh } from "../../../forward/shape/polyhedron/measured-mesh.ts";
import { starMesh } from "../../../forward/shape/skin.ts";
import type { LobesForm } from "../../shape/body.ts";

/** Each lobe's semi-axes over its radius. */
const AXES = [
  [1, 0.86, 0.74],
  [1, 0.88, 0.8],
];
/** The rest is in units of the smaller radius. */
const BLEND = 0.12;
const SWELL = 0.016;
/** Of a crater, over its radius. */
const DEPTH = 0.26;
const CRATERS = 26;
const SWELLS = 9;
const HALVINGS = 40;

/** Stored projects hold only a form's few numbers, so nothing here may change what they give. */
function features(): { swells: number[][]; craters: number[][] } {
  const random = randomLcg(0.433);
  const direction = (): number[] => {
    const [z, angle] = [2 * random() - 1, 2 * Math.PI * random()];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  };
  return {
    swells: range(SWELLS).map((index) => [...direction().map((part) => part * (1.6 + 0.4 * index)), 7 * random()]),
    craters: range(CRATERS).map((index) => [...direction(), 0.17 + 0.36 * 0.85 ** index]),
  };
}

/** A bowl within a raised rim, by the distance from its centre over its radius. */
function craterHeight(distance: number): number {
  return 0.22 * Math.exp(-14 * (distance - 1) ** 2) - (distance < 1 ? (1 - distance ** 2) ** 1.5 : 0);
}

/** About its centre of mass. */
export function lobesMesh({ radii: metres, overlap }: Omit<LobesForm, "density">, faces: number): TriangleMesh {
  const unit = Math.min(...metres);
  const radii = metres.map((radius) => radius / unit);
  const centres = [overlap / 2 - radii[0], radii[1] - overlap / 2];
  const { swells, craters } = features();
  const bowls = craters.map(([x, y, z, size], index) => {
    const lobe = index % 2;
    const [a, b, c] = AXES[lobe].map((axis) => axis * radii[lobe]);
    return [centres[lobe] + a * x, b * y, c * z, size];
  });
  const outside = (x: number, y: number, z: number): number => {
    const [one, other] = AXES.map(([a, b, c], lobe) => Math.hypot((x - centres[lobe]) / a, y / b, z / c) - radii[lobe]);
    return -BLEND * Math.log(Math.exp(-one / BLEND) + Math.exp(-other / BLEND));
  };
  const relief = (x: number, y: number, z: number): number =>
    swells.reduce((sum, [u, v, w, phase]) => sum + SWELL * Math.sin(u * x + v * y + w * z + phase), 0) +
    bowls.reduce(
      (sum, [u, v, w, size]) => sum + DEPTH * size * craterHeight(Math.hypot(x - u, y - v, z - w) / size),
      0,
    );

  const { positions, indices } = starMesh(faces, () => 1);
  for (let at = 0; at < positions.length; at += 3) {
    // Rays leave the line between the centres, which lies inside, and spread so that no two cross.
    const [u, v, w] = positions.subarray(at, at + 3);
    const start = centres[0] + ((centres[1] - centres[0]) * (1 + Math.sin((Math.PI / 2) * u))) / 2;
    const ray = [u ** 3, v, w].map((part) => part / Math.hypot(u ** 3, v, w));
    const pointAt = (length: number): [number, number, number] => [
      start + length * ray[0],
      length * ray[1],
      length * ray[2],
    ];
    let [low, high] = [0, 4 * (radii[0] + radii[1])];
    for (let step = 0; step < HALVINGS; step++) {
      const middle = (low + high) / 2;
      if (outside(...pointAt(middle)) < 0) low = middle;
      else high = middle;
    }
    const point = pointAt(low + relief(...pointAt(low)));
    positions.set(
      point.map((value) => unit * value),
      at,
    );
  }
  const { sphere, inertia } = measureMesh({ positions, indices });
  const centre = inertia.first.map((moment, axis) => sphere.centre[axis] + moment / inertia.mass);
  return { positions: positions.map((value, index) => value - centre[index % 3]), indices };
}
