import { forwardShape } from "../../src/forward/shape/forward-shape.ts";
import { starMesh } from "../../src/forward/shape/skin.ts";

export const VECTOR = ["potential", "g_e", "g_n", "g_z"];
export const TENSOR = ["g_ee", "g_nn", "g_zz", "g_en", "g_ez", "g_nz"];

/** Of a box whose vertex i has the high x, y and z where bits 0, 1 and 2 are set. */
export const BOX_QUADS = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

export const boxMesh = (bounds) => ({
  positions: new Float64Array(24).map((_, i) => bounds[2 * (i % 3) + ((Math.floor(i / 3) >> (i % 3)) & 1)]),
  indices: Uint32Array.from(BOX_QUADS.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
});

export const ellipsoidRadius =
  ([a, b, c]) =>
  (x, y, z) =>
    1 / Math.hypot(x / a, y / b, z / c);

export function ellipsoidMesh(semiAxes, faces) {
  const { positions, indices } = starMesh(faces, () => 1);
  return { positions: positions.map((value, i) => value * semiAxes[i % 3]), indices };
}

export const reversed = ({ positions, indices }) => ({ positions, indices: indices.toReversed() });

export const joined = (a, b) => ({
  positions: Float64Array.from([...a.positions, ...b.positions]),
  indices: Uint32Array.from([...a.indices, ...b.indices.map((index) => index + a.positions.length / 3)]),
});

export const triples = (values) =>
  Array.from({ length: values.length / 3 }, (_, i) => [...values.slice(3 * i, 3 * i + 3)]);

export const objText = ({ positions, indices }, base = 1) =>
  [
    ...triples(positions).map((v) => `v ${v.join(" ")}\n`),
    ...triples(indices).map((f) => `f ${f.map((i) => i + base).join(" ")}\n`),
  ].join("");

export const polyhedron = (mesh, density = 2670) => ({ kind: "polyhedron", mesh, density });

export function asStations(points) {
  const [x, y, z] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  return { x, y, z };
}

/** Evenly spread unit vectors, on a spiral. */
export const directions = (count) =>
  Array.from({ length: count }, (_, i) => {
    const z = (2 * i + 1) / count - 1;
    return [Math.sqrt(1 - z * z) * Math.cos(2.39996 * i), Math.sqrt(1 - z * z) * Math.sin(2.39996 * i), z];
  });

/** A global grid of a function of the unit vector, on nodes or on cells' centres. */
export function gridOf(f, step, isCentred = false) {
  const [west, south] = isCentred ? [step / 2 - 180, step / 2 - 90] : [0, -90];
  const [columns, rows] = [360 / step + Number(!isCentred), 180 / step + Number(!isCentred)];
  const values = new Float64Array(columns * rows).map((_, i) => {
    const [lon, lat] = [west + step * (i % columns), south + step * Math.floor(i / columns)].map(
      (d) => (d * Math.PI) / 180,
    );
    return f(Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat));
  });
  return { west, south, stepX: step, stepY: step, columns, rows, values };
}

/** One row of values a station. */
export const rowsOf = ({ fields }) => [...fields[0].values].map((_, i) => fields.map(({ values }) => values[i]));

export const shapeRows = async (engine, body, points, options = {}) =>
  rowsOf(await forwardShape(engine, body, asStations(points), { fields: VECTOR, ...options }));
