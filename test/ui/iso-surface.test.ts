import { randomLcg, range } from "d3";
import { expect, it } from "vitest";
import { isoSurface } from "../../src/ui/model/block/iso-surface.ts";

function traced(...input) {
  const work = isoSurface(...input);
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

const centres = (edges) => range(edges.length - 1).map((cell) => (edges[cell] + edges[cell + 1]) / 2);
const sampled = ({ x, y, z }, value) =>
  centres(z).flatMap((up) => centres(y).flatMap((north) => centres(x).map((east) => value(east, north, up))));
const corners = ({ positions }) => range(0, positions.length, 3).map((at) => positions.slice(at, at + 3));
const faces = ({ indices }) => range(0, indices.length, 3).map((at) => indices.slice(at, at + 3));

/** By the divergence theorem, so positive only if the faces turn outward. */
function volume(surface) {
  const points = corners(surface);
  return faces(surface).reduce((sum, face) => {
    const [a, b, c] = face.map((vertex) => points[vertex]);
    const cross = (i, j) => b[i] * c[j] - b[j] * c[i];
    return sum + (a[0] * cross(1, 2) + a[1] * cross(2, 0) + a[2] * cross(0, 1)) / 6;
  }, 0);
}

it.each([1, -1])("finds a sphere on an uneven mesh, on side %i", (side) => {
  const edges = (power) => Float64Array.from(range(41), (edge) => -1.5 + 3 * (edge / 40) ** power);
  const mesh = { x: edges(1), y: edges(1.3), z: edges(0.8) };
  const values = sampled(mesh, (x, y, z) => side * (3 - Math.hypot(x, y, z)));
  const surface = traced(mesh, values, 2 * side, side);
  // A chord of a cell 0.1 wide sags by 0.1²/8.
  for (const point of corners(surface)) expect(Math.abs(Math.hypot(...point) - 1)).toBeLessThan(0.002);
  expect(volume(surface) / ((4 / 3) * Math.PI)).toBeCloseTo(1, 2);
});

it("is closed for any values, with air among them", () => {
  const [random, edges] = [randomLcg(7), Float64Array.from(range(13))];
  const mesh = { x: edges, y: edges, z: edges };
  const values = sampled(mesh, () => (random() < 0.1 ? Number.NaN : random()));
  const surface = traced(mesh, values, 0.5);
  expect(surface.positions.every(Number.isFinite)).toBe(true);
  const sides = faces(surface).flatMap((face) => face.map((from, at) => [from, face[(at + 1) % 3]]));
  expect(sides.length).toBeGreaterThan(1000);
  expect(sides.map(String).sort()).toEqual(sides.map((side) => String(side.toReversed())).sort());
});

it("ends on the cells' faces at the mesh's sides and under air", () => {
  const mesh = { x: Float64Array.of(0, 1, 4), y: Float64Array.of(10, 20), z: Float64Array.of(-9, -5, -4, 0) };
  const points = corners(traced(mesh, [1, 1, 1, 1, Number.NaN, Number.NaN], 0.5));
  const limits = (axis) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[axis])));
  expect([0, 1, 2].flatMap(limits)).toEqual([0, 4, 10, 20, -9, -4]);
});
